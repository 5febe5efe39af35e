"""The instance, and what some of its sets cover and cost."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from .basics import Json, listed, over_one_denominator, require, whole


class Instance(NamedTuple):
    """The elements are 0..n-1, and set j weighs `units[j] * unit`. So every cost is a multiple of `unit`."""

    n: int
    sets: list[frozenset[int]]
    units: list[int]
    unit: Fraction

    @property
    def m(self) -> int:
        return len(self.sets)

    def cost(self, chosen: Iterable[int]) -> Fraction:
        return sum(self.units[j] for j in chosen) * self.unit

    def covered(self, chosen: Iterable[int]) -> set[int]:
        return {e for j in chosen for e in self.sets[j]}

    def is_cover(self, chosen: Iterable[int]) -> bool:
        return len(self.covered(chosen)) == self.n

    def read_sets(self, data: Json) -> list[int]:
        chosen = [whole(j, self.m, "set") for j in listed(data, "a cover")]
        require(len(set(chosen)) == len(chosen), "a cover must list each set once")
        return chosen


def read_instance(data: Json) -> Instance:
    n = whole(data["elements"], 2**31, "the number of elements")
    sets = [frozenset(whole(e, n, "element") for e in members) for members in listed(data["sets"], "the sets")]
    numerators, denominator = over_one_denominator(data["weights"], "the weights")
    require(len(numerators) == len(sets), "there must be one weight for each set")
    factor = math.gcd(*numerators) or 1
    instance = Instance(n, sets, [numerator // factor for numerator in numerators], Fraction(factor, denominator))
    require(n > 0 and instance.is_cover(range(len(sets))), "an element is in no set")
    return instance
