"""The linear relaxation of a large program, roughly, by primal-dual hybrid gradients. Nothing here is trusted.

Every variable has two bounds, so any multipliers give a valid bound, and the best ones seen are kept.
"""

import math

import numpy as np

from seipcheck._core.arrays import Array
from seipcheck._core.deadline import Deadline
from seipcheck.problems.program import Multipliers, Program

_WORK = 2_500_000_000  # entries visited, over all rounds
_MOST_ROUNDS, _ROUNDS_TO_A_RESTART = 6000, 100
_PRECISION = 30  # bits


def solve(program: Program, deadline: Deadline) -> tuple[Multipliers, Array]:
    from scipy.sparse import csc_matrix

    (starts, rows, values), demands = program.matrix, program.demands.astype(float)
    matrix = csc_matrix((values.astype(float), rows, starts), shape=(len(demands), len(program.costs)))
    # Each row is scaled to entries of at most 1, and the costs to about 1.
    heights = np.maximum(abs(matrix).max(axis=1).toarray().ravel(), 1)
    matrix, demands = csc_matrix(matrix.multiply(1 / heights[:, None])), demands / heights
    bits = max(
        int(np.median(np.abs(program.costs[program.costs != 0]).astype(object))) if program.costs.any() else 1, 1
    ).bit_length()
    costs = (np.clip(program.costs.astype(object), -(2 ** (bits + 40)), 2 ** (bits + 40)) / 2**bits).astype(float)
    by_column, by_row = matrix.T, matrix.tocsr()
    x_steps, y_steps = (1 / np.maximum(np.asarray(abs(matrix).sum(axis=axis)).ravel(), 1e-9) for axis in (0, 1))
    x, y, best, best_y = np.zeros(len(costs)), np.zeros(len(demands)), -math.inf, np.zeros(len(demands))
    for _ in range(min(_MOST_ROUNDS, _WORK // (2 * len(values) + 8 * len(costs))) // _ROUNDS_TO_A_RESTART + 1):
        x_sum, y_sum = np.zeros_like(x), np.zeros_like(y)
        for _ in range(_ROUNDS_TO_A_RESTART):
            if deadline.passed:
                return _exact(best_y / heights, bits), x
            moved = np.clip(x - x_steps * (costs - by_column @ y), 0, 1)
            y, x = np.maximum(y + y_steps * (demands - by_row @ (2 * moved - x)), 0), moved
            x_sum += x
            y_sum += y
        mean = y_sum / _ROUNDS_TO_A_RESTART
        if (bound := demands @ mean + np.minimum(costs - by_column @ mean, 0).sum()) > best:
            best, best_y = bound, mean
    return _exact(best_y / heights, bits), x_sum


def _exact(y: Array, bits: int) -> Multipliers:
    """y * 2^bits, over a power of two."""
    shift = _PRECISION - math.frexp(y.max())[1]
    numerators = np.rint(np.ldexp(y, shift)).astype(np.int64)
    if shift >= bits:
        return Multipliers.of(numerators, 1 << (shift - bits))
    return Multipliers.of(numerators.astype(object) << (bits - shift), 1)
