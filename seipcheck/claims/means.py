"""The claim E[cost] <= bound * OPT, tested on a sample of runs. docs/claims.md has the argument.

For x >= 0 with a mean of at most 1, the product of 1 + t (x - 1) over fresh runs is a supermartingale
for any t from 0 to 1, and so is the average over several t. By Ville's inequality, it ever reaches a
value with probability 1 / value at most, whenever the sampling stops.
"""

from decimal import Decimal
from fractions import Fraction

from seipcheck.algos.run import Sample
from seipcheck.claims.tails import DOWN, UP, power

_STAKES = [Fraction(1, 2**i) for i in range(16)]


def chance_if_at_most(sample: Sample, mean: Fraction) -> Decimal:
    """A bound on the probability of costs this high, if their true mean is `mean` or less."""
    if mean == 0:
        return Decimal(not any(cost for cost, _ in sample))
    return _chance([(cost / mean, count) for cost, count in sample])


def chance_if_at_least(sample: Sample, mean: Fraction, total_weight: Fraction) -> Decimal:
    """The same for costs this low: what a run leaves of the total weight is never negative."""
    if mean >= total_weight:
        return Decimal(0)
    return _chance([((total_weight - cost) / (total_weight - mean), count) for cost, count in sample])


def _chance(values: list[tuple[Fraction, int]]) -> Decimal:
    if sum((x - 1) * count for x, count in values) <= 0:  # then no product is above 1
        return Decimal(1)
    rounded, total = [(DOWN.divide(*x.as_integer_ratio()), count) for x, count in values], Decimal(0)
    for stake in _STAKES:
        t, wealth = DOWN.divide(*stake.as_integer_ratio()), Decimal(1)  # exact, as is 1 - t
        for x, count in rounded:
            wealth = DOWN.multiply(wealth, power(DOWN.fma(t, x, DOWN.subtract(1, t)), count, DOWN))
        total = DOWN.add(total, wealth)
    return min(UP.divide(len(_STAKES), total), Decimal(1))
