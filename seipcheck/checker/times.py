"""Verdicts on the time that an evolutionary run takes to meet a bound. docs/claims.md has the arguments."""

from decimal import Decimal

from .audit import Audit
from .catalogue import Promise
from .comparison import HOLDS, INCONCLUSIVE, VIOLATED, Finding, compare, surely_beyond, surely_within
from .problems import goal_of
from .runs import ONE_BIT, Run
from .tails import FOR_EVER, binomial_below, chance_to_rise, too_many_misses


def over_time(audit: Audit, run: Run, promise: Promise) -> Finding:
    too_dear = surely_beyond(promise.bound, audit.bracket.upper)
    missed = run.missed_for(too_dear)
    refuted = Finding(VIOLATED, ("record",), missed_for=min(missed, run.steps))

    # A frozen run refutes a claim about every run, but not one about a share of the runs.
    if missed == FOR_EVER and promise.share == 1:
        return refuted

    tail = None
    if promise.is_paced:
        tail = chance_of_missing(audit, run, missed)
        if tail < audit.alpha:
            return refuted._replace(tail=tail)
    elif promise.mean is not None and missed >= 2 * promise.mean:
        length, tail = too_many_misses(audit.misses(run.setting, too_dear), promise.mean, promise.share, audit.alpha)
        if missed >= length:
            return refuted._replace(tail=tail)

    undecided = Finding(INCONCLUSIVE, missed_for=refuted.missed_for, tail=tail)
    met_at = run.first_within(surely_within(promise.bound, audit.bracket.lower))
    if met_at is None or run.cost is None:
        return undecided
    # While OPT is not known, the step at which the run surely met the bound can come too late to count.
    if promise.is_paced and chance_of_missing(audit, run, max(met_at - 1, 0)) < audit.alpha:
        return undecided
    evidence = compare(run.cost, promise.bound, audit.bracket).evidence
    return undecided._replace(status=HOLDS, evidence=evidence, met_at=met_at)


def chance_of_missing(audit: Audit, run: Run, steps: int) -> Decimal:
    """The potential has to rise at most once for each unit of progress, with a fixed chance in each step."""
    n = goal_of(audit.instance)
    return binomial_below(n, steps, chance_to_rise(n, audit.bits_of(run.extended), run.algorithm not in ONE_BIT))
