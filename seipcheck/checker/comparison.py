"""The verdict on cost <= bound * OPT, where the bound and OPT are each known only between two ends.

With the cost and OPT negated, the same line says covered >= bound * OPT.
"""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from .basics import Span
from .bracket import Bracket

HOLDS, VIOLATED, INCONCLUSIVE, NOT_APPLICABLE = "holds", "violated", "inconclusive", "not-applicable"


class Finding(NamedTuple):
    """The status that the evidence gives, each kind of evidence that is enough for it, and its figures."""

    status: str
    evidence: tuple[str | None, ...] = (None,)
    bound: Span | None = None
    met_at: int | None = None
    missed_for: int | None = None
    tail: Decimal | None = None
    inequalities: tuple[tuple[int, Fraction | int, Fraction | int], ...] = ()  # those that a verdict may show
    trust: tuple[str, ...] = ()


def surely_within(bound: Span, lower: Fraction) -> Fraction:
    """This cost or less is at most bound * OPT, as OPT >= lower."""
    return min(max(end, Fraction(0)) * lower for end in bound)


def surely_beyond(bound: Span, upper: Fraction) -> Fraction:
    """Any higher cost is above bound * OPT, as OPT <= upper."""
    return max(max(end, Fraction(0)) * upper for end in bound)


def compare(cost: Fraction, bound: Span, bracket: Bracket) -> Finding:
    if cost > surely_beyond(bound, bracket.upper):
        return Finding(VIOLATED, ("covers",))
    enough = tuple(name for name, lower in bracket.lowers.items() if cost <= surely_within(bound, lower))
    return Finding(HOLDS, enough) if enough else Finding(INCONCLUSIVE)
