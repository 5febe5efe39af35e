"""That a proof lists every set system or graph of its size, in one order or in all."""

import math
from collections.abc import Iterable, Iterator
from itertools import combinations, combinations_with_replacement, permutations, product
from typing import NamedTuple

from .basics import require
from .covers import Instance
from .sizes import largest_set, poses

Family = tuple[frozenset[int], ...]  # the sets, or a graph's edges
MOST_LABELLED = 5_000_000


class Size(NamedTuple):
    n: int  # the most elements, or vertices
    k: int
    m: int
    graph: str | None
    all_orders: bool

    def holds(self, system: Instance) -> bool:
        if self.graph:
            return system.m <= self.n and largest_set(system) <= self.k and poses(system, self.graph)
        return system.n <= self.n and system.m <= self.m and largest_set(system) <= self.k


def lists_all(size: Size, systems: list[Instance]) -> bool:
    for n in range(1, size.n + 1):
        families = [family_of(each, size.graph) for each in systems if (each.m if size.graph else each.n) == n]
        parts = list(map(frozenset, combinations(range(n), 2))) if size.graph else subsets(n, size.k)
        if not set(labelled(size, n, parts)) <= set(relabelled(size, n, parts, families)):
            return False
    return True


def subsets(n: int, k: int) -> list[frozenset[int]]:
    return [frozenset(part) for count in range(1, k + 1) for part in combinations(range(n), count)]


def family_of(system: Instance, graph: str | None) -> Family:
    if graph == "vertex-cover":
        return tuple(frozenset(j for j, members in enumerate(system.sets) if e in members) for e in range(system.n))
    if graph:
        return tuple(frozenset((u, v)) for u, members in enumerate(system.sets) for v in members if u < v)
    return tuple(system.sets)


def labelled(size: Size, n: int, parts: list[frozenset[int]]) -> Iterator[bytes]:
    """Each as the places of its sets or edges among `parts`."""
    places, masks = range(len(parts)), [sum(1 << e for e in part) for part in parts]
    if size.graph:
        require(2 ** len(parts) <= MOST_LABELLED, "there are too many graphs of that size")
        own = size.graph == "dominating-set"  # a set holds its own vertex, and a graph needs no edge
        for family in (each for count in range(1 - own, len(parts) + 1) for each in combinations(places, count)):
            if size.k >= n or all(own + sum(v in parts[i] for i in family) <= size.k for v in range(n)):
                yield bytes(family)
        return
    count = len(parts) ** size.m if size.all_orders else math.comb(len(parts) + size.m - 1, size.m)
    require(count <= MOST_LABELLED, "there are too many set systems of that size")
    for m in range(1, size.m + 1):
        for family in product(places, repeat=m) if size.all_orders else combinations_with_replacement(places, m):
            covered = 0
            for i in family:
                covered |= masks[i]
            if covered == 2**n - 1:
                yield bytes(family)


def relabelled(size: Size, n: int, parts: list[frozenset[int]], families: list[Family]) -> Iterator[bytes]:
    place = {part: i for i, part in enumerate(parts)}
    orders: Iterable[Iterable[int]] = [range(n)] if size.all_orders else permutations(range(n))
    listed = [bytes(place[part] for part in family) for family in families]
    for names in map(list, orders):
        table = bytes(place[frozenset(names[e] for e in part)] for part in parts).ljust(256, b"\0")
        for family in listed:
            yield family if size.all_orders and not size.graph else bytes(sorted(family.translate(table)))
