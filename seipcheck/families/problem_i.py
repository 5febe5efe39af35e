"""Problem I of Yu, Yao and Zhou, on which greedy's ratio is H(k)/(1+eps)."""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from seipcheck._core.errors import InputError
from seipcheck._core.rationals import rounded_text
from seipcheck.instance import Instance, view

LARGEST_K = 5_000


class Shape(NamedTuple):
    k: int
    copies: int
    epsilon: Fraction
    harmonic: Fraction

    def ratio_with(self, columns: int) -> Fraction:
        """The paper's bound on the ratio of a cover that has this many optimal sets."""
        return self.harmonic - Fraction(columns, self.copies) * (self.harmonic - 1)


def harmonic_number(k: int) -> Fraction:
    return sum((Fraction(1, j) for j in range(1, k + 1)), Fraction(0))


def problem_i(k: int = 3, copies: int = 1, epsilon: Fraction = Fraction(1, 100)) -> Instance:
    """Disjoint columns of k elements and weight 1 + eps; the j-th element of each is also a set of weight 1/j."""
    if not 2 <= k <= LARGEST_K:
        raise InputError(f"problem I needs k from 2 to {LARGEST_K:,}")
    if not 0 < epsilon < harmonic_number(k) - 1:
        raise InputError(f"problem I needs 0 < epsilon < H(k) - 1, which is {rounded_text(harmonic_number(k) - 1)}")
    columns = [list(range(i * k, i * k + k)) for i in range(copies)]
    singleton_weights = [Fraction(1, j) for j in range(1, k + 1)] * copies
    return Instance(columns + [[e] for e in range(k * copies)], [1 + epsilon] * copies + singleton_weights)


@lru_cache(maxsize=1)
def recognise(instance: Instance) -> Shape | None:
    """The parameters, if this is a problem I in any order of sets and elements."""
    n, k, sizes = instance.n_elements, instance.max_set_size, view(instance).rows.sizes()
    if not 2 <= k <= LARGEST_K or n % k or instance.n_sets != n + n // k:
        return None
    columns, singletons = np.flatnonzero(sizes == k).tolist(), np.flatnonzero(sizes == 1).tolist()
    if len(columns) != n // k or instance.uncovered(columns) or instance.uncovered(singletons):
        return None
    weight_of = {instance.sets[j][0]: instance.weights[j] for j in singletons}
    expected, weight = [Fraction(1, j) for j in range(k, 0, -1)], instance.weights[columns[0]]
    for j in columns:
        if instance.weights[j] != weight or sorted(weight_of[e] for e in instance.sets[j]) != expected:
            return None
    harmonic = harmonic_number(k)
    return Shape(k, n // k, weight - 1, harmonic) if 1 < weight < harmonic else None
