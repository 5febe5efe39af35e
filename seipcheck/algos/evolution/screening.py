"""Finds, a batch at a time, the next step whose child might be accepted.

One step alone costs mostly mispredicted branches, above all on its number of flips. Here steps are
grouped by that number, the draws are made in loops that vectorise, and only the few children that
have any hope are judged one by one.
"""

import numpy as np

from seipcheck._core.arrays import Array
from seipcheck._core.jit import hot, inlined
from seipcheck.algos.evolution.population import LARGEST_BATCH, N_MEMBERS, SCREENED_FLIPS, Population
from seipcheck.algos.evolution.randomness import advanced, peek_below, scramble
from seipcheck.algos.evolution.selection import REJECTED, hope, judge, outline_of, with_flip

_U = np.uint64
# Where each column starts in `screened`: the key of each step; the steps with more flips than the group
# has; and for the group its steps, their keys, doubts and hopes, the hopeful ones, and the draws.
_KEY, _LATER, _STEP, _GROUP_KEY, _DOUBT, _HOPE, _HOPEFUL, _DRAWS = (_U(i * LARGEST_BATCH) for i in range(8))


@hot
def idle_steps(p: Population, thresholds: Array, size: int) -> int:
    """How many of the next steps, up to `size`, certainly change nothing."""
    table, state, later, idle = p.screened, p.random[0], _U(0), size
    for i in range(_U(size)):
        table[_KEY + i] = np.int64(scramble(advanced(state, i + _U(1))))
    for i in range(_U(size)):
        table[_LATER + later] = i
        later += _U(_U(table[_KEY + i]) >> _U(1) >= thresholds[0])
    for n_flips in range(1, SCREENED_FLIPS + 1):
        while later and table[_LATER + later - _U(1)] >= idle:
            later -= _U(1)
        if later == 0:
            return idle
        group, later = _split(table, later, thresholds[n_flips])
        _draw(p, group, n_flips)
        if n_flips == 1:  # a constant unrolls the inner loop
            _weigh(p, group, 1)
        elif n_flips == 2:
            _weigh(p, group, 2)
        else:
            _weigh(p, group, n_flips)
        idle = _first_accepted(p, group, n_flips, idle)
    return min(idle, table[_LATER]) if later else idle


@inlined
def _split(table: Array, present: np.uint64, threshold: np.uint64) -> tuple[np.uint64, np.uint64]:
    later = _U(0)
    for at in range(present):
        step = table[_LATER + at]
        key = table[_KEY + _U(step)]
        table[_LATER + later] = table[_STEP + at - later] = step
        table[_GROUP_KEY + at - later] = key
        later += _U(_U(key) >> _U(1) >= threshold)
    return present - later, later


@inlined
def _draw(p: Population, group: np.uint64, n_flips: int) -> None:
    """The parent and the flips. A draw that has to be made again shifts the later ones, which leaves a doubt."""
    table, members, m = p.screened, p.counters[N_MEMBERS], len(p.weights)
    for at in range(group):
        table[_DRAWS + at], table[_DOUBT + at] = peek_below(_U(table[_GROUP_KEY + at]), 1, members)
    for flip in range(1, n_flips + 1):
        column = _DRAWS + _U(flip * LARGEST_BATCH)
        for at in range(group):
            table[column + at], doubt = peek_below(_U(table[_GROUP_KEY + at]), flip + 1, m)
            table[_DOUBT + at] |= doubt
        for earlier in range(1, flip):
            for at in range(group):
                table[_DOUBT + at] |= table[column + at] == table[_DRAWS + _U(earlier * LARGEST_BATCH) + at]


@inlined
def _weigh(p: Population, group: np.uint64, n_flips: int) -> None:
    table = p.screened
    for at in range(group):
        parent = _U(table[_DRAWS + at])
        outline = outline_of(p, parent)
        for flip in range(1, n_flips + 1):
            outline = with_flip(p, parent, _U(table[_DRAWS + _U(flip * LARGEST_BATCH) + at]), outline)
        table[_HOPE + at] = hope(p, outline)


@inlined
def _first_accepted(p: Population, group: np.uint64, n_flips: int, idle: int) -> int:
    table, hopeful = p.screened, _U(0)
    for at in range(group):
        table[_HOPEFUL + hopeful] = at
        hopeful += _U(table[_HOPE + at] & (table[_DOUBT + at] - 1) >= 0)
    for i in range(hopeful):
        place = _U(table[_HOPEFUL + i])
        for flip in range(n_flips):
            p.flips[flip] = table[_DRAWS + _U((flip + 1) * LARGEST_BATCH) + place]
        if table[_DOUBT + place] or judge(p, table[_DRAWS + place], n_flips) != REJECTED:
            return int(table[_STEP + place])
    return idle
