"""A dual simplex method in floats that goes on from its last basis. Nothing here is trusted.

Every variable has two finite bounds, so any basis is dual feasible for any costs once each other
variable stands at the bound that its reduced cost prefers.
"""

from typing import NamedTuple

import numpy as np

from seipcheck._core.arrays import Array
from seipcheck._core.deadline import Deadline
from seipcheck._core.jit import hot
from seipcheck.exact.basis import COLUMNS, PIVOTS, Basis, add_column, exchange, solve_column, solve_row, worth
from seipcheck.problems.program import Box, Matrix, Program

_OPTIMAL, _CUT_OFF, _PAUSED = range(3)
_FEASIBLE, _TIED, _LEAST_PIVOT = 1e-8, 1e-11, 1e-7
_WORK_BETWEEN_PAUSES = 100_000_000


class _Vectors(NamedTuple):
    """By variable, but the last three by row."""

    low: Array
    high: Array
    x: Array
    reduced: Array
    norms: Array  # of the basic variables' rows of the inverse, for the steepest edge
    alphas: Array
    column: Array
    other: Array
    unit: Array
    movable: Array  # the variables outside the basis that are not fixed
    y: Array
    row: Array
    side: Array


class Relaxed(NamedTuple):
    """`value` is counted from the least that the costs of the box's variables can add up to."""

    value: float
    x: Array  # of the box's free variables
    y: Array
    is_optimal: bool
    is_unfinished: bool


class Simplex:
    def __init__(self, program: Program) -> None:
        self.matrix, self.demands = program.matrix, program.demands.astype(np.float64)
        self.n, self.m = len(program.demands), len(program.costs)
        self.basis, self.work = Basis.of_slacks(self.n, self.m), 0
        by_variable, by_row = np.zeros((9, self.m + self.n)), np.zeros((3, self.n))
        self.v = _Vectors._make([*by_variable, np.zeros(self.m + self.n, np.int64), *by_row])
        self.v.norms[:] = 1
        supplies = np.bincount(self.matrix.rows, np.maximum(self.matrix.values, 0), self.n)
        self.v.high[self.m :] = np.maximum(supplies - self.demands, 0) + 1

    def solve(self, costs: Array, box: Box, cutoff: float, most_work: float, deadline: Deadline) -> Relaxed:
        """`costs` has the columns' and then the slacks'. Stops once the value reaches `cutoff`."""
        limit, status = self.work + most_work, _PAUSED
        while status == _PAUSED:
            status, value, work = _iterate(self.matrix, self.demands, self.basis, self.v, costs, *box, cutoff)
            self.work += work
            if self.work > limit or deadline.passed:
                break
        return Relaxed(value, self.v.x[box.free], self.v.y.copy(), status == _OPTIMAL, status == _PAUSED)


@hot
def _iterate(
    matrix: Matrix, demands: Array, basis: Basis, v: _Vectors, costs: Array, free: Array, ones: Array, cutoff: float
) -> tuple[int, float, int]:
    m, entries = len(matrix.starts) - 1, 0
    for j in free:
        entries += matrix.starts[j + 1] - matrix.starts[j] + 4
    work = m + entries
    if _is_stale(basis):
        work += _invert_afresh(matrix, basis, v)
    value = _start(matrix, demands, basis, v, costs, free, ones)
    while work < _WORK_BETWEEN_PAUSES or basis.counts[PIVOTS] < 10:
        leaving = _most_infeasible(basis, v, m)
        if leaving < 0:
            return _OPTIMAL, value, work
        bound = v.low[leaving] if v.x[leaving] < v.low[leaving] else v.high[leaving]
        shortfall = bound - v.x[leaving]
        sign = 1.0 if shortfall > 0 else -1.0
        _solve_unit_row(matrix, basis, v, leaving)
        count = _list_movable(basis, v, free, m)
        entering, step = _ratio_test(matrix, v, count, sign)
        to_cutoff = max(cutoff - value, 0.0) / abs(shortfall)
        for i in range(len(v.y)):
            v.y[i] -= sign * min(step, to_cutoff) * v.row[i]
        if step >= to_cutoff:  # so also where nothing can enter, as the box holds no solution
            return _CUT_OFF, max(cutoff, value), work
        value += step * abs(shortfall)
        for variable in v.movable[:count]:
            v.reduced[variable] += sign * step * v.alphas[variable]
        v.reduced[leaving] = sign * step
        _solve_variable(matrix, basis, v, entering)
        _move(matrix, basis, v, leaving, entering, shortfall)
        v.x[leaving] = bound
        exchange(basis, m, leaving, entering, v.row, v.column)
        work += entries + 2 * basis.counts[COLUMNS] ** 2 + 12 * len(demands)
        if _is_stale(basis):
            break
    return _PAUSED, value, work


@hot
def _start(matrix: Matrix, demands: Array, basis: Basis, v: _Vectors, costs: Array, free: Array, ones: Array) -> float:
    """The multipliers, reduced costs and solution that belong to the basis; returns their value."""
    m = len(matrix.starts) - 1
    for j in range(m):
        v.low[j] = v.high[j] = v.x[j] = 0.0
    for j in free:
        v.high[j] = 1.0
    for i in range(len(demands)):
        v.side[i] = demands[i]
    for j in ones:
        v.low[j] = v.high[j] = v.x[j] = 1.0
        if basis.places[j] < 0:
            add_column(matrix, j, -1.0, v.side)
    solve_row(matrix, basis, costs, v.y)
    for variable in v.movable[: _list_movable(basis, v, free, m)]:
        v.reduced[variable] = costs[variable] - worth(matrix, variable, v.y)
        v.x[variable] = v.high[variable] if v.reduced[variable] < -10 * _TIED else 0.0
        if v.x[variable]:
            add_column(matrix, variable, -v.x[variable], v.side)
    solve_column(matrix, basis, v.side, v.column)
    value = 0.0
    for j in basis.columns[: basis.counts[COLUMNS]]:
        v.x[j] = v.column[j]
        if v.low[j] == v.high[j]:
            value += costs[j] * (v.x[j] - v.low[j])
    for slack in range(m, len(v.x)):
        if basis.places[slack] < 0:
            v.x[slack] = v.column[slack]
        value += costs[slack] * v.x[slack]
    for j in free:
        value += costs[j] * v.x[j] - min(costs[j], 0.0)
    return value


@hot
def _list_movable(basis: Basis, v: _Vectors, free: Array, m: int) -> int:
    count = 0
    for j in free:
        v.movable[count] = j
        count += basis.places[j] < 0
    for i in basis.rows[: basis.counts[COLUMNS]]:
        v.movable[count] = m + i
        count += 1
    return count


@hot
def _most_infeasible(basis: Basis, v: _Vectors, m: int) -> int:
    best, best_score, size = -1, 0.0, basis.counts[COLUMNS]
    for place in range(size + len(v.y)):
        variable = basis.columns[place] if place < size else m + place - size
        excess = max(v.low[variable] - v.x[variable], v.x[variable] - v.high[variable])
        if excess > _FEASIBLE and excess * excess > best_score * v.norms[variable]:
            best, best_score = variable, excess * excess / v.norms[variable]
    return best


@hot
def _ratio_test(matrix: Matrix, v: _Vectors, count: int, sign: float) -> tuple[int, float]:
    """The variable whose reduced cost reaches 0 first; of those that nearly tie, the one with the largest pivot."""
    longest = np.inf
    for variable in v.movable[:count]:
        v.alphas[variable] = worth(matrix, variable, v.row)
        side = -1.0 if v.x[variable] else 1.0
        pace = -sign * side * v.alphas[variable]
        if pace > _LEAST_PIVOT:
            longest = min(longest, (max(side * v.reduced[variable], 0.0) + _TIED) / pace)
    best, best_pace, step = -1, _LEAST_PIVOT, np.inf
    for variable in v.movable[:count]:
        side = -1.0 if v.x[variable] else 1.0
        pace = -sign * side * v.alphas[variable]
        if pace > best_pace and side * v.reduced[variable] <= longest * pace:
            best, best_pace, step = variable, pace, max(side * v.reduced[variable], 0.0) / pace
    return best, step


@hot
def _move(matrix: Matrix, basis: Basis, v: _Vectors, leaving: int, entering: int, shortfall: float) -> None:
    """Update the basic variables and their norms for the pivot to come."""
    m, size, pivot, norm = len(matrix.starts) - 1, basis.counts[COLUMNS], v.column[leaving], 0.0
    for entry in v.row:
        norm += entry * entry
    solve_column(matrix, basis, v.row, v.other)
    for place in range(size + len(v.y)):
        variable = basis.columns[place] if place < size else m + place - size
        if v.column[variable] and (place < size or basis.places[variable] < 0):
            share = v.column[variable] / pivot
            v.x[variable] += shortfall * share
            v.norms[variable] = max(v.norms[variable] - 2 * share * v.other[variable] + share * share * norm, 1e-4)
    v.x[entering] -= shortfall / pivot
    v.norms[entering] = max(norm / (pivot * pivot), 1e-4)


@hot
def _solve_unit_row(matrix: Matrix, basis: Basis, v: _Vectors, variable: int) -> None:
    v.unit[variable] = 1.0
    solve_row(matrix, basis, v.unit, v.row)
    v.unit[variable] = 0.0


@hot
def _solve_variable(matrix: Matrix, basis: Basis, v: _Vectors, variable: int) -> None:
    for i in range(len(v.side)):
        v.side[i] = 0.0
    add_column(matrix, variable, 1.0, v.side)
    solve_column(matrix, basis, v.side, v.column)


@hot
def _is_stale(basis: Basis) -> bool:
    return bool(basis.counts[PIVOTS] > 300 + 6 * basis.counts[COLUMNS])


@hot
def _invert_afresh(matrix: Matrix, basis: Basis, v: _Vectors) -> int:
    """Rounding errors add up, so pivot the same columns into the basis of slacks again. Returns the work."""
    m, size = len(matrix.starts) - 1, basis.counts[COLUMNS]
    columns, slacks = v.movable[:size], v.movable[size : 2 * size]
    for place in range(size):
        columns[place], slacks[place] = basis.columns[place], m + basis.rows[place]
        basis.places[columns[place]] = basis.places[slacks[place]] = -1
    for count in range(len(basis.counts)):
        basis.counts[count] = 0
    for j in columns:
        _solve_variable(matrix, basis, v, j)
        leaving, largest = -1, _LEAST_PIVOT
        for slack in slacks:
            if basis.places[slack] < 0 and abs(v.column[slack]) > largest:
                leaving, largest = slack, abs(v.column[slack])
        if leaving >= 0:
            _solve_unit_row(matrix, basis, v, leaving)
            exchange(basis, m, leaving, j, v.row, v.column)
    for slack in slacks:
        v.norms[slack] = 1.0
    basis.counts[PIVOTS] = 0
    return int(size * (size * size // 2 + 4 * len(v.y)))
