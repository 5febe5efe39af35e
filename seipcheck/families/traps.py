"""Instances that lead evolutionary algorithms astray."""

from fractions import Fraction

from seipcheck.instance import Instance


def grid_trap(k: int = 6) -> Instance:
    """A k by k grid: the rows, at 100 each, are optimal; the columns cost 99, but the last 100 + k."""
    rows = [range(i * k, i * k + k) for i in range(k)]
    columns = [range(j, k * k, k) for j in range(k)]
    return Instance([*rows, *columns], [100] * k + [99] * (k - 1) + [100 + k])


def one_plus_one_trap(k: int = 6, copies: int = 1, epsilon: Fraction = Fraction(1, 100)) -> Instance:
    """k singletons of weight epsilon against one set of weight 1: leaving it takes k + 1 flips at once."""
    stars = [list(range(i * k, i * k + k)) for i in range(copies)]
    return Instance(stars + [[e] for e in range(k * copies)], [1] * copies + [epsilon] * (k * copies))


def singletons(n: int = 20) -> Instance:
    """n singletons of weight 1, where every two solutions of one size tie."""
    return Instance([[e] for e in range(n)])
