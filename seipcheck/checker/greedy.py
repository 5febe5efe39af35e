"""Greedy, replayed: each step takes the set of least weight per new element, the first on a tie."""

from collections.abc import Iterable
from fractions import Fraction
from heapq import heapify, heappop, heapreplace
from typing import NamedTuple

from .basics import Json, listed, number, whole
from .covers import Instance
from .sizes import largest_set


class Piece(NamedTuple):
    """Some elements of a set, bought at that set's weight."""

    source: int
    elements: frozenset[int]


class Step(NamedTuple):
    added: tuple[Piece, ...]
    withdrawn: Piece | None
    new: tuple[int, ...]  # the elements that it is the first to cover
    price: Fraction  # its net cost for each of those


def read_trace(instance: Instance, data: Json) -> list[Step]:
    def elements(values: Json) -> tuple[int, ...]:
        return tuple(whole(e, instance.n, "element") for e in listed(values, "a step's elements"))

    def piece(value: Json) -> Piece:
        return Piece(whole(value["set"], instance.m, "set"), frozenset(elements(value["elements"])))

    def step(value: Json) -> Step:
        withdrawn = piece(value["withdrawn"]) if "withdrawn" in value else None
        return Step(tuple(map(piece, value["added"])), withdrawn, elements(value["new"]), number(value["price"]))

    return list(map(step, listed(data, "a trace")))


class Offers:
    """The sets by weight per uncovered element, as more and more elements are covered."""

    def __init__(self, instance: Instance, prefer_fewer: bool = False) -> None:
        self.instance, self.uncovered, self.prefer_fewer = instance, set(range(instance.n)), prefer_fewer
        # Two different ratios with denominators up to k are 1/k^2 or more apart, so this scale keeps their order.
        self.scale = largest_set(instance) ** 2
        self.heap = [self.key(j) for j, members in enumerate(instance.sets) if members]
        heapify(self.heap)

    def new_in(self, j: int) -> frozenset[int]:
        return self.instance.sets[j] & self.uncovered

    def key(self, j: int) -> tuple[int, int, int]:
        weight, size = self.instance.units[j], len(self.new_in(j))
        return weight * self.scale // size, size if self.prefer_fewer and weight else 0, j

    def best(self) -> int:
        """Keys only rise, so the top of the heap is the least as soon as it is up to date."""
        while True:
            j = self.heap[0][2]
            if not self.new_in(j):
                heappop(self.heap)
            elif self.key(j) != self.heap[0]:
                heapreplace(self.heap, self.key(j))
            else:
                return j

    def price(self, j: int) -> Fraction:
        return self.instance.cost([j]) / len(self.new_in(j))

    def cover(self, elements: Iterable[int]) -> None:
        self.uncovered.difference_update(elements)


def greedy_steps(instance: Instance) -> list[Step]:
    offers, steps = Offers(instance), []
    while offers.uncovered:
        j = offers.best()
        new = offers.new_in(j)
        steps.append(Step((Piece(j, new),), None, tuple(sorted(new)), offers.price(j)))
        offers.cover(new)
    return steps
