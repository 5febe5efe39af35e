"""The verdict on E[cost] <= bound * OPT, from the recorded costs of independent runs.

Let x >= 0 have a mean of at most 1. For any t from 0 to 1, the product of 1 + t (x - 1) over the runs
is then a supermartingale that starts at 1, and so is its average over several t. By Ville's inequality
it ever reaches a value v with probability 1/v at most, whenever the sampling stops.

Against the claim, x is cost / (bound * OPT). For it, x is what a run leaves of the total weight,
over what it would leave at that cost.
"""

from decimal import Decimal
from fractions import Fraction

from .audit import Audit
from .basics import Span
from .bounds import DOWN, UP
from .comparison import HOLDS, INCONCLUSIVE, VIOLATED, Finding, surely_beyond, surely_within
from .runs import Run
from .tails import power

STAKES = [Fraction(1, 2**i) for i in range(16)]


def on_the_mean(audit: Audit, run: Run, bound: Span) -> Finding:
    limit = surely_beyond(bound, audit.bracket.upper)
    if limit:
        tail = chance([(cost / limit, count) for cost, count in run.sample])
    else:
        tail = Decimal(0 if any(cost for cost, _ in run.sample) else 1)
    if tail < audit.alpha:
        return Finding(VIOLATED, ("sample",), tail=tail)
    tails = {name: chance_of_so_cheap(audit, run, bound, lower) for name, lower in audit.bracket.lowers.items()}
    enough = tuple(name for name, tail in tails.items() if tail < audit.alpha)
    return Finding(HOLDS, enough, tail=min(tails.values())) if enough else Finding(INCONCLUSIVE)


def chance_of_so_cheap(audit: Audit, run: Run, bound: Span, lower: Fraction) -> Decimal:
    total, limit = Fraction(audit.variables["W"]), surely_within(bound, lower)
    if limit >= total:
        return Decimal(0)
    return chance([((total - cost) / (total - limit), count) for cost, count in run.sample])


def chance(values: list[tuple[Fraction, int]]) -> Decimal:
    """One over the average of the products, rounded up."""
    total = Decimal(0)
    for t in STAKES:
        product = Decimal(1)
        for x, count in values:
            factor = DOWN.divide(*(1 + t * (x - 1)).as_integer_ratio())
            product = DOWN.multiply(product, power(factor, count, DOWN))
        total = DOWN.add(total, product)
    return min(UP.divide(len(STAKES), total), Decimal(1))
