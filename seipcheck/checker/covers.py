"""The instance, and what some of its sets cover and cost."""

import math
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from .basics import Json, listed, number, over_one_denominator, require, whole

SET_COVER, PROBLEMS = "set cover", ("at_least", "demands", "budget")


class Instance(NamedTuple):
    """The elements are 0..n-1, and set j weighs `units[j] * unit`. So every cost is a multiple of `unit`."""

    n: int
    sets: list[frozenset[int]]
    units: list[int]
    unit: Fraction
    # At most one of these poses another problem than set cover.
    at_least: int | None = None
    demands: list[int] | None = None
    budget: Fraction | None = None

    @property
    def m(self) -> int:
        return len(self.sets)

    def cost(self, chosen: Iterable[int]) -> Fraction:
        return sum(self.units[j] for j in chosen) * self.unit

    def covered(self, chosen: Iterable[int]) -> set[int]:
        return {e for j in chosen for e in self.sets[j]}

    def is_cover(self, chosen: Iterable[int]) -> bool:
        return len(self.covered(chosen)) == self.n

    @property
    def problem(self) -> str:
        return next((name for name in PROBLEMS if getattr(self, name) is not None), SET_COVER)

    @property
    def sign(self) -> int:
        """Every objective is minimised here, so one that is maximised is negated."""
        return -1 if self.budget is not None else 1

    def objective(self, chosen: Iterable[int]) -> Fraction:
        return Fraction(-len(self.covered(chosen))) if self.budget is not None else self.cost(chosen)

    def is_feasible(self, chosen: Iterable[int]) -> bool:
        if self.budget is not None:
            return self.cost(chosen) <= self.budget
        if self.demands is not None:
            supplies = Counter(e for j in chosen for e in self.sets[j])
            return all(supplies[e] >= demand for e, demand in enumerate(self.demands))
        return len(self.covered(chosen)) >= (self.at_least or self.n)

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
    require(len(data.keys() & set(PROBLEMS)) <= 1, "the instance poses two problems")
    if "at_least" in data:
        require(whole(data["at_least"], n + 1, "at_least") > 0, "at_least is 0")
        return instance._replace(at_least=data["at_least"])
    if "demands" in data:
        demands = [whole(demand, len(sets) + 1, "a demand") for demand in listed(data["demands"], "demands")]
        require(len(demands) == n and any(demands), "there must be a demand for each element, and not all 0")
        return instance._replace(demands=demands)
    return instance._replace(budget=number(data["budget"])) if "budget" in data else instance
