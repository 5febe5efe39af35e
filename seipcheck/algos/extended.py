"""The extended input: every non-empty subset of a set, at the least weight of a set that holds it."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations

import numpy as np

from seipcheck._core import limits
from seipcheck._core.arrays import Rows
from seipcheck.algos.run import Piece, Run
from seipcheck.instance import Instance, Scaled, view


@dataclass(frozen=True)
class Closure:
    instance: Instance
    sources: tuple[int, ...]  # for each subset, the original set that gives its weight

    def mapped_back(self, run: Run, original: Instance) -> Run:
        """The run in original sets. Two subsets of one set are paid for once, so the cost can fall."""
        if run.cover is None:
            return run

        def lifted(piece: Piece) -> Piece:
            return Piece(self.sources[piece.source], piece.elements)

        cover = tuple(sorted({self.sources[j] for j in run.cover}))
        trace = tuple(
            step._replace(added=tuple(map(lifted, step.added)), withdrawn=step.withdrawn and lifted(step.withdrawn))
            for step in run.trace
        )
        return replace(run, cover=cover, cost=original.cost(cover), trace=trace)


def check_closure_fits(instance: Instance) -> None:
    sizes, counts = np.unique(view(instance).rows.sizes(), return_counts=True)
    subsets = sum(int(count) * (2 ** int(size) - 1) for size, count in zip(sizes, counts, strict=True))
    what = f"subsets in the extended input, where the largest set has {instance.max_set_size:,} elements"
    limits.check(what, subsets, limits.CLOSURE_SUBSETS)


@lru_cache(maxsize=1)
def closure(instance: Instance) -> Closure:
    check_closure_fits(instance)
    units = view(instance).scaled.units
    source_of: dict[tuple[int, ...], int] = {}
    # Dearest first, so that the cheapest holder of a subset is the one that stays.
    for j in reversed(np.argsort(units, kind="stable").tolist()):
        members = instance.sets[j]
        for size in range(1, len(members) + 1):
            source_of.update(dict.fromkeys(combinations(members, size), j))
    sources = tuple(source_of.values())
    scaled = Scaled.from_integers(units[list(sources)], view(instance).scaled.unit)
    rows = Rows.from_lists(list(source_of))
    return Closure(Instance._packed(instance.n_elements, rows, scaled, None, instance.element_names), sources)


def search_space(instance: Instance, extended: bool) -> Instance:
    return closure(instance).instance if extended else instance
