"""Marks, a batch at a time, the few steps whose child might be accepted.

One step alone costs mostly mispredicted branches, above all on its number of flips. Here each pass
adds one flip to all the children that have another, and has no branch that depends on a draw.
"""

import numpy as np

from seipcheck._core.arrays import Array
from seipcheck._core.jit import hot
from seipcheck.algos.evolution.population import KEY, LEAST, MOST, N_MEMBERS, PARENT, PRICE, SEEN, WAITING, Population
from seipcheck.algos.evolution.randomness import advanced, peek_below, scramble
from seipcheck.algos.evolution.selection import hope, outline_of, with_flip

_U = np.uint64


@hot
def screen(p: Population, thresholds: Array, size: int) -> None:
    """Of the next `size` steps, those with a negative entry in `hopes` change nothing, until one step does."""
    table, hopes, state = p.screened, p.hopes, p.random[0]
    m, members, waiting = len(p.weights), p.counters[N_MEMBERS], _U(0)
    for i in range(size):
        table[KEY, i], hopes[i] = np.int64(scramble(advanced(state, i + 1))), -1
    for i in range(size):
        table[WAITING, waiting] = i
        waiting += _U(_U(table[KEY, i]) >> _U(1) >= thresholds[0])
    for at in range(waiting):
        step = _U(table[WAITING, at])
        parent, doubt = peek_below(_U(table[KEY, step]), 1, members)
        table[PRICE, step], table[LEAST, step], table[MOST, step] = outline_of(p, parent)
        table[PARENT, step], table[SEEN, step] = parent, -int(doubt)
    flips = 0
    while waiting:
        flips += 1
        present, waiting, threshold = waiting, _U(0), thresholds[flips]
        for at in range(present):
            step = _U(table[WAITING, at])
            key, seen = _U(table[KEY, step]), table[SEEN, step]
            j, doubt = peek_below(key, flips + 1, m)
            outline = with_flip(
                p, _U(table[PARENT, step]), j, (table[PRICE, step], table[LEAST, step], table[MOST, step])
            )
            table[PRICE, step], table[LEAST, step], table[MOST, step] = outline
            # A draw that may have been repeated shifts the later ones: all bits set leaves the step to `judge`.
            bit = 1 << np.int64(j & _U(63))
            seen |= bit | -int(doubt | (seen & bit != 0))
            table[SEEN, step], hopes[step] = seen, hope(p, outline) & -int(seen != -1)
            table[WAITING, waiting] = step
            waiting += _U(key >> _U(1) >= threshold)
