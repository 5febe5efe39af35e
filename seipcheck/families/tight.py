"""Instances on which greedy or GAWW is at its worst, or close to a decision."""

from fractions import Fraction
from random import Random

from seipcheck.families.problem_i import problem_i
from seipcheck.instance import Instance

_MARGIN = Fraction(1, 100)


def perturbed_problem_i(rng: Random, k: int = 3, copies: int = 2, epsilon: Fraction = _MARGIN) -> Instance:
    """Problem I shuffled, with weights moved by up to epsilon and some sets added across columns."""
    base = problem_i(k, copies, epsilon)
    pairs = [(s, w * (1 + epsilon * rng.randint(-10, 10) / 10)) for s, w in zip(base.sets, base.weights, strict=True)]
    for _ in range(rng.randint(0, copies + 1)):
        members = rng.sample(range(base.n_elements), rng.randint(2, k))
        pairs.append((tuple(members), sum(Fraction(1, e % k + 1) for e in members) * (1 - epsilon * rng.randint(0, 1))))
    rng.shuffle(pairs)
    return Instance(*zip(*pairs, strict=True))


def greedy_tight(k: int = 3, copies: int = 1, epsilon: Fraction = Fraction(0)) -> Instance:
    """Greedy's weighted worst case: row j of a k by `copies` grid costs 1/j an element, a column 1 + epsilon."""
    width = min(copies, k)
    rows = [range(j * width, j * width + width) for j in range(k)]
    columns = [range(i, k * width, width) for i in range(width)]
    return Instance([*rows, *columns], [Fraction(width, j + 1) for j in range(k)] + [1 + epsilon] * width)


def greedy_tight_unweighted(k: int = 8) -> Instance:
    """Two rows of k elements cover everything, but greedy takes blocks that halve what is left of them."""
    blocks, start = [], 0
    while start < k:
        width = max(1, min((k - start + 1) // 2, k // 2))
        blocks.append([e for column in range(start, start + width) for e in (column, k + column)][:k])
        start += width
    return Instance([*blocks, list(range(k)), list(range(k, 2 * k))])


def withdrawal_threshold(rng: Random, k: int = 3, copies: int = 1, epsilon: Fraction = _MARGIN) -> Instance:
    """Columns priced so that withdrawing a singleton for its column is within epsilon of GAWW's threshold."""
    alpha, sets, weights = 1 - Fraction(1, k**3), [], []
    for first in range(0, k * copies, k):
        prices = [Fraction(1, k)]
        for left in range(k - 1, 0, -1):
            threshold = (1 + epsilon - prices[-1]) / left / alpha * (1 + rng.choice([-1, 0, 1]) * epsilon)
            prices.append(min(threshold, Fraction(1, left)))
        sets += [[first + i] for i in range(k)] + [list(range(first, first + k))]
        weights += [*prices, 1 + epsilon]
    return Instance(sets, weights)
