"""The verdict on each claim of the paper's analysis, as opposed to a plain bound."""

from fractions import Fraction
from itertools import combinations

from . import populations
from .audit import Audit
from .bounds import exactly
from .bracket import TRUSTED
from .catalogue import Promise, forgiving
from .comparison import HOLDS, INCONCLUSIVE, NOT_APPLICABLE, Finding
from .lemmas import AGAINST_OPTIMUM, WITHOUT_OPTIMUM, by_inequalities, potential
from .runs import Run
from .times import over_time

MOST_SETS_LISTED = 10
ON_POPULATIONS = {
    "population-size": populations.population_size,
    "population-size-as-printed": populations.population_size,
    "lemma-1": populations.lemma_1,
    "random-start": populations.random_start,
}


def judge_analysis(audit: Audit, name: str, run: Run, stated: str) -> Finding:
    if name in ON_POPULATIONS:
        return ON_POPULATIONS[name](audit, run)
    if name == "theorem-1" and (run.extended or audit.instance.m > MOST_SETS_LISTED):
        return Finding(NOT_APPLICABLE)
    if name not in ("theorem-1", "lemma-3") and not run.trace:
        return Finding(INCONCLUSIVE)
    if name in WITHOUT_OPTIMUM:
        return by_inequalities(list(WITHOUT_OPTIMUM[name](audit, run)))
    if audit.bracket.lower < audit.bracket.upper:
        return Finding(INCONCLUSIVE)
    if name == "lemma-3":  # true of every instance, so only a claim to the contrary can be unsound
        return Finding(INCONCLUSIVE) if stated == INCONCLUSIVE else Finding(HOLDS, ("exhaustive",))
    finding = theorem_1(audit, run) if name == "theorem-1" else by_inequalities(list(AGAINST_OPTIMUM[name](audit, run)))
    evidence = audit.bracket.evidence
    return finding._replace(trust=(TRUSTED[evidence],)) if evidence in TRUSTED else finding


def theorem_1(audit: Audit, run: Run) -> Finding:
    """With the potential as the reference function, r is the potential's last value over OPT."""
    values, optimum = potential(audit), audit.bracket.upper
    if not has_steps_within(audit, values):
        return Finding(NOT_APPLICABLE)
    bound = forgiving(audit, exactly(values[-1] / optimum if optimum else 1))
    return over_time(audit, run, Promise(bound, is_paced=True))._replace(bound=bound)


def has_steps_within(audit: Audit, values: list[Fraction]) -> bool:
    """Whether each partial solution within the potential can add one set for what the potential gains."""
    instance = audit.instance
    for chosen in (chosen for size in range(instance.m + 1) for chosen in combinations(range(instance.m), size)):
        covered = instance.covered(chosen)
        here = values[len(covered)]
        if len(covered) < instance.n and instance.cost(chosen) <= here:
            onward = ((j, len(covered | members)) for j, members in enumerate(instance.sets) if members - covered)
            if not any(instance.cost([j]) <= values[size] - here for j, size in onward):
                return False
    return True
