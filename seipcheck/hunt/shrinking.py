"""From a violating instance to one that loses the violation with any set or element."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import takewhile

from seipcheck._core.deadline import OutOfTime
from seipcheck.hunt.candidate import Candidate
from seipcheck.hunt.domains import SetSystems
from seipcheck.hunt.referee import Referee, Trial

_EFFORT_FOR_WEIGHTS = 12_000  # tries times sets
_SCALES = (*range(1, 13), 15, 20, 24, 30, 60, 99, 120, 420, 840, *(6 * 10**power for power in range(2, 13)))


def shrink(trial: Trial, referee: Referee, domain: SetSystems) -> tuple[Trial, bool]:
    """The smallest instance found with the same kind of fault (or as tight, with none), and whether it finished."""
    if trial.fault != "hangs":
        return _shrink(trial, referee, domain)
    # Waiting out the whole limit on each try would leave time for few, so only the result does.
    plan = referee.plan
    brief = min(max(0.1, 10 * referee.slowest_call), plan.settings.call_timeout or math.inf)
    referee.plan = replace(plan, settings=replace(plan.settings, call_timeout=brief))
    deadline, referee.deadline = referee.deadline, referee.deadline.share(0.7)
    small, finished = _shrink(trial, referee, domain)
    referee.plan, referee.deadline = plan, deadline
    with suppress(OutOfTime):
        if (confirmed := referee(small.candidate)) and confirmed.fault == trial.fault:
            return confirmed, finished
    return trial, False


def _shrink(best: Trial, referee: Referee, domain: SetSystems) -> tuple[Trial, bool]:
    seen = {best.candidate}

    def first_as_bad(candidates: Iterator[Candidate]) -> Trial | None:
        size = best.candidate.size
        for candidate in candidates:
            if candidate not in seen and candidate.size < size:
                seen.add(candidate)
                if (
                    (trial := referee(candidate))
                    and trial.fault == best.fault
                    and (trial.fault or trial.rank >= best.rank)
                ):
                    return trial
        return None

    # Only sets and elements are shrunk to the very end; tidy weights are a courtesy.
    effort = _EFFORT_FOR_WEIGHTS // (1 if best.fault and best.run.improvements is None else 10)
    start = referee.tried
    try:
        while True:
            while found := first_as_bad(domain.smaller(best.candidate)):
                best = found
            simpler = takewhile(
                lambda c: (referee.tried - start) * len(c.masks) < effort, _simpler_weights(best.candidate)
            )
            if not (found := first_as_bad(simpler)):
                return best, True
            best = found
    except OutOfTime:
        return best, False


def _simpler_weights(c: Candidate) -> Iterator[Candidate]:
    yield c.weighted([1] * len(c.weights))
    heaviest, distinct = max(c.weights) or 1, sorted(set(c.weights))
    yield c.weighted(distinct.index(w) + 1 for w in c.weights)
    for scale in _SCALES:
        yield c.weighted(round(w / heaviest * scale) for w in c.weights)
        yield c.weighted(math.ceil(w / heaviest * scale) for w in c.weights)
    common = Fraction(math.lcm(*(w.denominator for w in c.weights)), math.gcd(*(w.numerator for w in c.weights)) or 1)
    for factor in common, 1 / Fraction(heaviest), Fraction(10), Fraction(1, 10):
        yield c.weighted(w * factor for w in c.weights)
    for power in range(1, 13):  # whole numbers with a near tie kept as a near tie, but a wider one
        simple = [(w / heaviest).limit_denominator(60) for w in c.weights]
        scale = math.lcm(*(w.denominator for w in simple)) * 10 ** (power - 1)
        sides = [(w / heaviest > s) - (w / heaviest < s) for w, s in zip(c.weights, simple, strict=True)]
        yield c.weighted(s * scale + side for s, side in zip(simple, sides, strict=True))
    for j, weight in enumerate(c.weights):
        nearby = [weight.limit_denominator(10**power) for power in range(0, 12, 2)]
        halves = [Fraction(math.ceil(weight * (1 - Fraction(1, 2**power)))) for power in range(1, 4)]
        for simpler in Fraction(1), *distinct, *nearby, *halves:
            yield c.with_weight(j, simpler)
