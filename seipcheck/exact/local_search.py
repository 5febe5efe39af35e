"""Cheaper covers by local search, on the sets that the dual likes and after the exact reductions."""

from random import Random
from typing import NamedTuple

import numpy as np

from seipcheck._core.arrays import Array, Rows
from seipcheck._core.deadline import Deadline
from seipcheck.exact import reductions, swaps
from seipcheck.exact.bracket import Bracket
from seipcheck.instance import view

_WORK_A_SECOND = 6 * 10**8  # roughly; effort is counted in work so that it does not depend on the machine
_WORK_BETWEEN_PAUSES = 2 * 10**7
_CORE_SIZES = (3, 5, 4, 8)  # sets for each element, in one round after another
_FEWEST_FOR_AN_ELEMENT = 4
_REGION = 250  # elements


class LocalSearch(NamedTuple):
    forced: list[int]
    sources: Array
    state: swaps.State | None  # None if the reductions leave nothing to choose

    @classmethod
    def on_core(cls, bracket: Bracket, turn: int, deadline: Deadline) -> "LocalSearch":
        instance = bracket._dual.instance
        candidates = likely_sets(bracket, _CORE_SIZES[turn % len(_CORE_SIZES)] * instance.n_elements)
        core = reductions.reduce(instance, candidates, deadline)
        assert core is not None  # the best cover is among the candidates
        if not core.parts:
            return cls(core.forced, candidates[:0], None)
        sources = np.concatenate([part.sources for part in core.parts])
        offsets = np.cumsum([0, *(part.n_elements for part in core.parts)])
        sets = Rows.from_sizes(
            np.concatenate([part.sets.sizes() for part in core.parts]),
            np.concatenate([part.sets.items + offset for part, offset in zip(core.parts, offsets, strict=False)]),
        )
        units = view(instance).scaled.units[sources]
        # Weights that are too wide lose their low bits here. Each cover is priced exactly before it counts.
        costs = (units >> max(int(units.sum()).bit_length() - 60, 0)).astype(np.int64)
        state = swaps.start(sets, int(offsets[-1]), costs, np.flatnonzero(np.isin(sources, bracket.cover)), turn)
        return cls(core.forced, sources, state)

    def cover(self, effort: float, deadline: Deadline) -> list[int]:
        """The best that it finds with this effort; no cover, if it finds none."""
        if self.state is None:
            return self.forced
        end = int(effort * _WORK_A_SECOND)
        while (work := swaps.work_of(self.state)) < end and not deadline.passed:
            swaps.advance(self.state, min(end, work + _WORK_BETWEEN_PAUSES), 0)
            if swaps.work_of(self.state) == work:
                break
        found = swaps.best_of(self.state)
        return self.forced + ([] if found is None else self.sources[found].tolist())


def likely_sets(bracket: Bracket, size: int) -> Array:
    """The sets with the least slack in the dual, overall and for each element; and the best cover."""
    instance = bracket._dual.instance
    if instance.n_sets <= 2 * size:
        return np.arange(instance.n_sets)
    ranks = np.argsort(np.argsort(bracket._dual.slacks(), kind="stable"))
    holders, is_in = view(instance).holders, ranks < size
    by_rank = holders.items[np.lexsort((ranks[holders.items], holders.owners()))]
    places = np.arange(len(by_rank)) - np.repeat(holders.starts[:-1], holders.sizes())
    is_in[by_rank[places < _FEWEST_FOR_AN_ELEMENT]] = is_in[list(bracket.cover)] = True
    return np.flatnonzero(is_in)


def neighbourhood(bracket: Bracket, likely: Array, seed: int) -> Array:
    """The best cover, and those of the likely sets that lie in one region. The rest of the cover is then forced."""
    instance = bracket._dual.instance
    sets, is_inside = view(instance).rows.take(likely), np.zeros(instance.n_elements, np.int64)
    holders, queue = sets.transposed(instance.n_elements), [Random(seed).randrange(instance.n_elements)]
    is_inside[queue] = 1
    for e in queue:
        if len(queue) >= _REGION:
            break
        reached = np.unique(sets.take(holders.row(e)).items)
        queue += reached[is_inside[reached] == 0].tolist()
        is_inside[reached] = 1
    return np.union1d(likely[2 * sets.sums(is_inside) > sets.sizes()], bracket.cover)
