"""Instances on which greedy meets its guarantee for partial cover, multicover or maximum coverage."""

from fractions import Fraction

from seipcheck._core import limits
from seipcheck.instance import Instance

_LITTLE = Fraction(1, 1000)


def partial_tight(k: int = 3, at_least: int = 3, n: int = 1, epsilon: Fraction = _LITTLE) -> Instance:
    """For --at-least u: singletons at harmonic prices, where one set would do. Greedy nears H(min(k, u))."""
    priced, size = min(k, at_least), max(k, at_least, n)
    sets, weights = [[e] for e in range(priced)], [Fraction(1, priced - e) for e in range(priced)]
    # What is needed beyond one set is all but free, and what is not needed is too dear to take.
    for e in range(k, size):
        sets.append([e])
        weights.append(epsilon / (size * k) if e < at_least else Fraction(2))
    return Instance([*sets, list(range(k))], [*weights, 1 + epsilon])


def multicover_tight(k: int = 3, demand: int = 2, epsilon: Fraction = _LITTLE) -> Instance:
    """For --demand: all but the last cover of each element are all but free, and then the ratio nears H(k)."""
    sets = [*[range(k)] * demand, *([e] for e in range(k))]
    return Instance(
        sets, [*[epsilon / (demand * k)] * (demand - 1), 1 + epsilon, *(Fraction(1, k - e) for e in range(k))]
    )


def coverage_tight(budget: int = 3) -> Instance:
    """For --budget b: b columns hold everything, but decoys tie with them. The ratio is 1 - (1 - 1/b)^b."""
    b = max(int(budget), 1)
    limits.check("b", b, 7)
    # Each decoy takes a b-th of what is left of every column. The last step takes the rest of one column.
    height, decoys, start = b ** (b - 1), [], 0
    for _ in range(b - 1):
        end = start + (height - start) // b
        decoys.append([column * height + row for column in range(b) for row in range(start, end)])
        start = end
    return Instance([*decoys, *(range(column * height, (column + 1) * height) for column in range(b))])


def budget_decoy(k: int = 5, budget: Fraction = Fraction(1), epsilon: Fraction = _LITTLE) -> Instance:
    """For --budget: a tiny set has the best ratio, and leaves too little for the one large set."""
    return Instance([[0], range(1, k + 1)], [budget * epsilon / k, budget])
