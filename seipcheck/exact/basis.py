"""A simplex basis for A x - s = b, by the inverse of its square part: basic columns by tight rows.

That part is no larger than the smaller side of A, and mostly far smaller. Variable j < m is a
column, and variable m + i is the slack of row i, which is basic unless the row is tight.
"""

from typing import NamedTuple

import numpy as np

from seipcheck._core.arrays import Array
from seipcheck._core.jit import hot
from seipcheck.problems.program import Matrix

COLUMNS, ROWS, PIVOTS = range(3)


class Basis(NamedTuple):
    inverse: Array  # [place of a basic column, place of a tight row]
    columns: Array
    rows: Array
    places: Array  # for each variable, its place in `columns` or `rows`, or -1
    counts: Array  # of COLUMNS, ROWS, and PIVOTS since the inverse was last made afresh
    scratch: Array

    @classmethod
    def of_slacks(cls, n: int, m: int) -> "Basis":
        side = min(n, m) + 1
        lists = np.zeros(side, np.int64), np.zeros(side, np.int64)
        return cls(np.zeros((side, side)), *lists, np.full(m + n, -1), np.zeros(3, np.int64), np.zeros(side))


@hot
def solve_column(matrix: Matrix, basis: Basis, side: Array, values: Array) -> None:
    """Give the basic variables the `values` at which their columns add up to `side`."""
    m, size, tight = len(matrix.starts) - 1, basis.counts[COLUMNS], basis.scratch
    for place in range(size):
        tight[place] = side[basis.rows[place]]
    for i in range(len(side)):
        values[m + i] = -side[i]
    for place in range(size):
        j, value = basis.columns[place], _dot(basis.inverse[place], tight, size)
        values[j] = value
        if value:
            for at in range(matrix.starts[j], matrix.starts[j + 1]):
                values[m + matrix.rows[at]] += value * matrix.values[at]


@hot
def _dot(a: Array, b: Array, size: int) -> float:
    """In four sums, which do not wait for each other."""
    s0, s1, s2, s3 = 0.0, 0.0, 0.0, 0.0
    for i in range(size // 4):
        s0 += a[4 * i] * b[4 * i]
        s1 += a[4 * i + 1] * b[4 * i + 1]
        s2 += a[4 * i + 2] * b[4 * i + 2]
        s3 += a[4 * i + 3] * b[4 * i + 3]
    for i in range(size - size % 4, size):
        s0 += a[i] * b[i]
    return s0 + s1 + s2 + s3


@hot
def solve_row(matrix: Matrix, basis: Basis, costs: Array, y: Array) -> None:
    """The `y` at which every basic variable's column is worth its cost."""
    m, size, tight = len(matrix.starts) - 1, basis.counts[COLUMNS], basis.scratch
    for i in range(len(y)):
        y[i] = -costs[m + i] if basis.places[m + i] < 0 else 0.0
    for place in range(size):
        tight[place] = 0.0
    for place in range(size):
        j = basis.columns[place]
        rest = costs[j] - worth(matrix, j, y)
        if rest:
            line = basis.inverse[place]
            for other in range(size):
                tight[other] += rest * line[other]
    for place in range(size):
        y[basis.rows[place]] = tight[place]


@hot
def worth(matrix: Matrix, variable: int, y: Array) -> float:
    m, total = len(matrix.starts) - 1, 0.0
    if variable >= m:
        return float(-y[variable - m])
    for at in range(np.uint64(matrix.starts[variable]), np.uint64(matrix.starts[variable + 1])):
        total += y[np.uint32(matrix.rows[at])] * matrix.values[at]  # unsigned: no test for a negative index
    return total


@hot
def add_column(matrix: Matrix, variable: int, times: float, side: Array) -> None:
    m = len(matrix.starts) - 1
    if variable >= m:
        side[variable - m] -= times
    else:
        for at in range(matrix.starts[variable], matrix.starts[variable + 1]):
            side[matrix.rows[at]] += times * matrix.values[at]


@hot
def exchange(basis: Basis, m: int, leaving: int, entering: int, row: Array, column: Array) -> None:
    """`row` is the leaving variable's row of the whole inverse, and `column` the entering one's solved column."""
    inverse, counts, places, pivot_row = basis.inverse, basis.counts, basis.places, basis.scratch
    if leaving >= m:
        places[leaving], basis.rows[counts[ROWS]] = counts[ROWS], leaving - m
        for place in range(counts[COLUMNS]):
            inverse[place, counts[ROWS]] = 0.0
        counts[ROWS] += 1
    width = counts[ROWS]
    for place in range(width):
        pivot_row[place] = row[basis.rows[place]] / column[leaving]
    for place in range(counts[COLUMNS]):
        factor = column[basis.columns[place]]
        if factor:
            line = inverse[place]
            for other in range(width):
                line[other] -= factor * pivot_row[other]
    if leaving < m:
        counts[COLUMNS] -= 1
        gap, last = places[leaving], counts[COLUMNS]
        for other in range(width):
            inverse[gap, other] = inverse[last, other]
        basis.columns[gap] = basis.columns[last]
        places[basis.columns[gap]] = gap
        places[leaving] = -1
    if entering < m:
        places[entering], basis.columns[counts[COLUMNS]] = counts[COLUMNS], entering
        for other in range(width):
            inverse[counts[COLUMNS], other] = pivot_row[other]
        counts[COLUMNS] += 1
    else:
        counts[ROWS] -= 1
        gap, last = places[entering], counts[ROWS]
        for place in range(counts[COLUMNS]):
            inverse[place, gap] = inverse[place, last]
        basis.rows[gap] = basis.rows[last]
        places[m + basis.rows[gap]] = gap
        places[entering] = -1
    counts[PIVOTS] += 1
