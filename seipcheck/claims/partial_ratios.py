"""Lemma 2 and Theorems 1 and 2, for set cover with its coverage isolation."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from seipcheck._core import limits
from seipcheck._core.errors import LimitError
from seipcheck._core.rationals import readable_text
from seipcheck._core.statuses import NOT_APPLICABLE
from seipcheck.algos.extended import search_space
from seipcheck.algos.run import Goal
from seipcheck.claims.guarantees import pace_of
from seipcheck.claims.interval import exactly
from seipcheck.claims.ratio import Promise, RatioClaim, undecided
from seipcheck.claims.steps import Inequality, StepClaim
from seipcheck.claims.tails import E_ROUNDED_UP, MeanTail, mean_steps
from seipcheck.claims.verdict import Case, Claim, Setting, Verdict
from seipcheck.exact.bracket import Bracket
from seipcheck.framework.analysis import Reference, check_theorem_1, potential
from seipcheck.framework.isolations import coverage
from seipcheck.framework.search import set_cover
from seipcheck.instance import Instance, view

_MOST_SETS = 10


def _scaled_potential(instance: Instance, bracket: Bracket) -> tuple[Reference, Fraction]:
    """The potential as a reference function that ends at OPT, and the factor taken out of it."""
    try:
        values = potential(instance, bracket.cover).values
        factor = values[-1] / bracket.upper if bracket.upper else Fraction(1)
        return Reference(value / factor for value in values), factor
    except LimitError:
        raise LimitError(
            f"lemma-2 and theorem-1 need a reference function whose values here are above the limit of "
            f"{limits.WEIGHT_DIGITS:,} digits; the optimum's sets are too large, or its weights too long"
        ) from None


def _along_greedy(reference_for: Callable[[Case], Reference]) -> Callable[[Case], Iterator[Inequality]]:
    def inequalities(case: Case) -> Iterator[Inequality]:
        # Running totals: evaluating each prefix afresh would take time quadratic in the steps.
        instance, values = case.setting.instance, reference_for(case).values
        chosen: set[int] = set()
        covered: set[int] = set()
        cost = Fraction(0)
        for number, step in enumerate(case.run.trace, 1):
            sources, before = {piece.source for piece in step.added} - chosen, len(covered)
            chosen |= sources
            covered.update(e for j in sources for e in view(instance).rows.row(j).tolist())
            added, old, new = instance.cost(sources), values[before], values[len(covered)]
            if old and new and new != old:
                given = f"L({before}) = {readable_text(old)} and L({len(covered)}) = {readable_text(new)}"
                what = f"with {given}, p-ratio(z) against max(p-ratio(x), p-ratio(y given x))"
                yield Inequality(number, what, (cost + added) / new, max(cost / old, added / (new - old)))
            cost += added

    return inequalities


def _falling(case: Case) -> Reference:
    return Reference([0] + [2 * case.bracket.upper] * (case.setting.instance.n_elements - 1) + [case.bracket.upper])


class _Theorem1(Claim):
    """The conditions are checked on every solution; the conclusion then has the potential's tail."""

    def failed_hypothesis(self, setting: Setting) -> str | None:
        unlisted = setting.extended or setting.instance.n_sets > _MOST_SETS
        why = f"its conditions are listed only on the raw input with up to {_MOST_SETS} sets"
        return super().failed_hypothesis(setting) or (why if unlisted else None)

    def _conclusion(self, setting: Setting, bracket: Bracket) -> RatioClaim:
        promise = Promise(exactly(_scaled_potential(setting.instance, bracket)[1]), pace_of(setting))
        return RatioClaim(self.id, self.statement, self.source, self.algorithms, lambda _: [promise])

    def goals(self, setting: Setting, bracket: Bracket, runs: int) -> list[Goal]:
        return self._conclusion(setting, bracket).goals(setting, bracket, runs)

    def check(self, case: Case) -> Verdict:
        if not case.bracket.proven:
            return undecided(self.id, case)
        instance = case.setting.instance
        conditions = check_theorem_1(
            set_cover(instance), coverage(instance), *_scaled_potential(instance, case.bracket)
        )
        if not conditions:
            return Verdict(self.id, case.index, NOT_APPLICABLE, reason=conditions.reason)
        return self._conclusion(case.setting, case.bracket).check(case)


def _optimum_in_q_rises(setting: Setting) -> list[Promise]:
    """What Theorem 2 promises on every instance, and so does Theorem 1 as printed.

    The prefixes of an optimal cover are a non-negligible path of gap 1 whose ratios sum to 1. And
    under the falling L(i) = OPT + n - i, no step has a conditional partial ratio above 0.
    """
    space = search_space(setting.instance, setting.extended)
    mean = mean_steps(E_ROUNDED_UP * space.n_elements * (space.n_elements + 1), space.n_sets, 1)
    return [Promise(exactly(1), MeanTail(mean, "e q (q+1) m"))]


LEMMA_2 = StepClaim(
    "lemma-2",
    "p-ratio(z) <= max(p-ratio(x), p-ratio(y given x)) for an increasing reference function",
    "Lemma 2",
    ("greedy",),
    _along_greedy(lambda case: _scaled_potential(case.setting.instance, case.bracket)[0]),
)
LEMMA_2_AS_PRINTED = replace(
    LEMMA_2,
    id="lemma-2-as-printed",
    statement="p-ratio(z) <= max(p-ratio(x), p-ratio(y given x)) for any reference function",
    inequalities=_along_greedy(_falling),
)
THEOREM_1 = _Theorem1(
    "theorem-1",
    "steps of conditional partial ratio r or less lead SEIP to the ratio r, for an increasing reference function",
    "Theorem 1",
    ("lseip", "gseip"),
    on_request=True,
)
THEOREM_1_AS_PRINTED = RatioClaim(
    "theorem-1-as-printed",
    "the same for any reference function; L(i) = OPT + n - i then promises the optimum",
    "Theorem 1",
    ("lseip", "gseip"),
    _optimum_in_q_rises,
    on_request=True,
)
THEOREM_2 = RatioClaim(
    "theorem-2",
    "any non-negligible path of gap c gives GSEIP its ratio in O(q^2 m^c) expected steps",
    "Theorem 2",
    ("gseip",),
    _optimum_in_q_rises,
    on_request=True,
)
