"""The greedy algorithm."""

import time
from fractions import Fraction
from heapq import heapify, heappop, heapreplace

import numpy as np

from seipcheck._core.arrays import Array, Rows
from seipcheck._core.deadline import Deadline
from seipcheck._core.jit import compiled, inlined
from seipcheck.algos.run import Piece, Run, Settings, Step, traced_run
from seipcheck.instance import Instance, view

_BLOCK = 32


def greedy(instance: Instance, settings: Settings, deadline: Deadline) -> Run:
    """cost <= H(k) * OPT, where k is the largest set's size and H(k) = 1 + 1/2 + ... + 1/k. Tight.

    Each step takes the set of least weight per newly covered element, the first one on a tie, and
    gives each of those elements that price. Takes O(z log m) time for z memberships and m sets.
    Source: Algorithm 1 of Yu, Yao and Zhou, after Chvatal.
    """
    view(instance).holders  # noqa: B018 - building the instance's index is no part of the search
    started = time.perf_counter()
    chosen, step_of = greedy_order(instance)
    seconds = time.perf_counter() - started
    newly = Rows.from_pairs(len(chosen), step_of, np.arange(instance.n_elements)).lists()
    units, unit = view(instance).scaled.units[chosen].tolist(), view(instance).scaled.unit
    trace = []
    for source, weight, elements in zip(chosen.tolist(), units, map(tuple, newly), strict=True):
        price = Fraction(weight * unit.numerator, len(elements) * unit.denominator)
        trace.append(Step((Piece(source, elements),), None, elements, price))
    return traced_run(instance, (step.added[0] for step in trace), trace, seconds)


def greedy_order(instance: Instance) -> tuple[Array, Array]:
    """The sets that greedy takes, in order, and for each element the step that covers it."""
    units = view(instance).scaled.units
    if units.dtype != object and int(units.max()) * instance.max_set_size < 2**63:
        return greedy_on_arrays(view(instance).rows, view(instance).holders, units)
    queue = RatioQueue(instance)
    chosen: list[int] = []
    step_of = np.empty(instance.n_elements, np.int32)
    while queue.n_uncovered:
        source = queue.cheapest()
        elements = queue.uncovered_in(source)
        step_of[list(elements)] = len(chosen)
        chosen.append(source)
        queue.cover(elements)
    return np.array(chosen), step_of


class RatioQueue:
    """The sets by weight per uncovered element, for weights of any width."""

    def __init__(self, instance: Instance, prefer_fewer_elements: bool = False) -> None:
        self.units: list[int] = view(instance).scaled.units.tolist()
        self.sets = instance.sets
        self.holders = view(instance).holders.lists()
        self.fresh = [len(members) for members in self.sets]
        self.covered = [False] * instance.n_elements
        self.n_uncovered = instance.n_elements
        # Ratios with denominators up to k differ by 1/k^2 or more, so this scale keeps their order.
        self._scale = instance.max_set_size**2
        self._prefer_fewer = prefer_fewer_elements
        self._heap = [self._key(j) for j, size in enumerate(self.fresh) if size]
        heapify(self._heap)

    def _key(self, j: int) -> tuple[int, int, int]:
        size = self.fresh[j] if self._prefer_fewer and self.units[j] else 0
        return self.units[j] * self._scale // self.fresh[j], size, j

    def cheapest(self) -> int:
        # Keys only rise, so a top entry that is up to date is the least.
        while True:
            j = self._heap[0][2]
            if not self.fresh[j]:
                heappop(self._heap)
            elif (key := self._key(j)) != self._heap[0]:
                heapreplace(self._heap, key)
            else:
                return j

    def uncovered_in(self, j: int) -> tuple[int, ...]:
        return tuple(e for e in self.sets[j] if not self.covered[e])

    def cover(self, elements: tuple[int, ...]) -> None:
        self.n_uncovered -= len(elements)
        for e in elements:
            self.covered[e] = True
            for j in self.holders[e]:
                self.fresh[j] -= 1


@inlined
def _best_in_block(block: int, units: Array, fresh: Array, entry: Array) -> None:
    best, weight, count = -1, 1, 0
    for j in range(block * _BLOCK, min(block * _BLOCK + _BLOCK, len(units))):
        if fresh[j] > 0 and units[j] * count < weight * fresh[j]:
            best, weight, count = j, units[j], fresh[j]
    entry[0], entry[1], entry[2] = weight, count, best


@inlined
def _precedes(heap: Array, a: int, b: int) -> bool:
    left, right = heap[a, 0] * heap[b, 1], heap[b, 0] * heap[a, 1]
    return bool(left < right or (left == right and heap[a, 2] < heap[b, 2]))


@inlined
def _sift_down(heap: Array, at: int) -> None:
    while 2 * at + 1 < len(heap):
        child = 2 * at + 1
        if child + 1 < len(heap) and _precedes(heap, child + 1, child):
            child += 1
        if not _precedes(heap, child, at):
            break
        for column in range(3):
            heap[at, column], heap[child, column] = heap[child, column], heap[at, column]
        at = child


@compiled
def greedy_on_arrays(sets: Rows, holders: Rows, units: Array) -> tuple[Array, Array]:
    """A lazy heap of (weight, uncovered, set), one entry for each block of sets.

    Rescanning a block refreshes many sets for one heap operation. A spent block has the ratio 1/0.
    """
    n = len(holders.starts) - 1
    fresh = np.empty(len(units), np.int32)
    for j in range(len(units)):
        fresh[j] = sets.starts[j + 1] - sets.starts[j]
    heap = np.empty(((len(units) + _BLOCK - 1) // _BLOCK, 3), np.int64)
    for block in range(len(heap) - 1, -1, -1):
        _best_in_block(block, units, fresh, heap[block])
        _sift_down(heap, block)
    chosen, step_of = np.empty(n, np.int64), np.full(n, -1, np.int32)
    steps, uncovered = 0, n
    while uncovered:
        best = heap[0, 2]
        if fresh[best] == heap[0, 1]:
            for e in sets.items[sets.starts[best] : sets.starts[best + 1]]:
                if step_of[e] < 0:
                    step_of[e] = steps
                    uncovered -= 1
                    for j in holders.items[holders.starts[e] : holders.starts[e + 1]]:
                        fresh[j] -= 1
            chosen[steps] = best
            steps += 1
        _best_in_block(best // _BLOCK, units, fresh, heap[0])
        _sift_down(heap, 0)
    return chosen[:steps], step_of
