"""When a chain reaches its goal: in rationals where it is small, else in floats with a rigorous error bound."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy.sparse import csr_matrix, diags
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from seipcheck._core import limits
from seipcheck._core.deadline import Deadline
from seipcheck._core.errors import LimitError
from seipcheck.runtime.chain import REACHED, Chain

_RATIONAL_WORK = 4_000_000
_DENSE_STATES = 1_000
_ROUNDING = Fraction(1, 2**52)


class Figure(NamedTuple):
    """The true number is within `error` of `value`."""

    value: Fraction
    error: Fraction = Fraction(0)


class Absorption:
    def __init__(self, chain: Chain, deadline: Deadline) -> None:
        self.chain, self.deadline = chain, deadline
        size = len(chain.moves)
        pairs = [(i, j, chance / chain.totals[i]) for i, row in enumerate(chain.moves) for j, chance in row.items()]
        tails, heads, chances = map(np.array, zip(*pairs, strict=True)) if pairs else (np.zeros(0, int),) * 3
        inner = heads != REACHED
        self._exits = np.bincount(tails[~inner], chances[~inner], size)
        self._steps = csr_matrix((chances[inner], (tails[inner], heads[inner])), shape=(size, size))
        count, labels = connected_components(self._steps, connection="strong")
        graph = nx.empty_graph(count, nx.DiGraph)
        links = np.unique(labels[tails[inner]].astype(np.int64) * count + labels[heads[inner]])
        graph.add_edges_from((a, b) for a, b in (divmod(link, count) for link in links.tolist()) if a != b)
        blocks: list[list[int]] = [[] for _ in range(count)]
        for state, label in enumerate(labels.tolist()):
            blocks[label].append(state)
        hopeful = {int(labels[i]) for i, row in enumerate(chain.moves) if REACHED in row}
        self._blocks = []  # those that can still reach the goal, each after all that it leads to
        for label in reversed(list(nx.topological_sort(graph))):
            if label in hopeful or not hopeful.isdisjoint(graph[label]):
                hopeful.add(label)
                self._blocks.append(blocks[label])
        self.traps = sorted(blocks[label] for label in graph if label not in hopeful and not graph[label])
        self._live = [state for block in reversed(self._blocks) for state in block]
        self.is_rational = 10 * len(pairs) + sum(len(block) ** 3 for block in self._blocks) <= _RATIONAL_WORK

    @cached_property
    def _chances(self) -> tuple[dict[int, Fraction], Fraction]:
        if not self.traps:
            return dict.fromkeys(self._live, Fraction(1)), Fraction(0)
        return self._solve(lambda i: Fraction(self.chain.moves[i].get(REACHED, 0), self.chain.totals[i]))

    @property
    def probability(self) -> Figure:
        """Of ever reaching the goal. Whether it is 0 or 1 follows from the chain's structure alone."""
        values, error = self._chances
        return Figure(values.get(0, Fraction(0)), error)

    @cached_property
    def mean_if_reached(self) -> Figure | None:
        chances, slip = self._chances
        if not self._live:
            return None
        values, error = self._solve(chances.__getitem__)
        error += slip * self._longest_stay if slip else 0
        if chances[0] <= slip:
            raise LimitError("the chance of reaching the ratio is too small for floating point")
        mean = values[0] / chances[0]
        return Figure(mean, (values[0] + error) / (chances[0] - slip) - mean)

    def _solve(self, gain: Callable[[int], Fraction]) -> tuple[dict[int, Fraction], Fraction]:
        """The expected sum of `gain` over the steps spent in states that can still reach the goal."""
        if self.is_rational or not self._live:
            values: dict[int, Fraction] = {}
            for block in self._blocks:
                self._eliminate(block, gain, values)
            return values, Fraction(0)
        values, residual = self._in_floats(gain)
        return values, residual * self._longest_stay

    def _eliminate(self, block: list[int], gain: Callable[[int], Fraction], values: dict[int, Fraction]) -> None:
        """Bareiss's elimination, which stays in the integers; the matrix needs no pivoting."""
        rows = [self.chain.moves[i] for i in block]
        sides = [
            gain(i) * self.chain.totals[i] + sum(chance * values[j] for j, chance in row.items() if j in values)
            for i, row in zip(block, rows, strict=True)
        ]
        common, previous = math.lcm(*(side.denominator for side in sides)), 1
        table = [
            [sum(row.values()) if j == i else -row.get(j, 0) for j in block] + [int(side * common)]
            for i, row, side in zip(block, rows, sides, strict=True)
        ]
        for at, pivot in enumerate(table):
            self.deadline.check()
            for line in table[at + 1 :]:
                line[at:] = [
                    (a * pivot[at] - line[at] * b) // previous for a, b in zip(line[at:], pivot[at:], strict=True)
                ]
            previous = pivot[at]
        scaled = [0] * len(block)
        for at, line in reversed(list(enumerate(table))):
            scaled[at] = (line[-1] * previous - sum(map(int.__mul__, line[at:-1], scaled[at:]))) // line[at]
        values.update((i, Fraction(value, previous * common)) for i, value in zip(block, scaled, strict=True))

    @cached_property
    def _factors(self) -> Any:
        leaving = np.asarray(self._steps.sum(axis=1)).ravel() + self._exits
        matrix = (diags(leaving) - self._steps).tocsr()[self._live][:, self._live]
        return splu(matrix.tocsc(), permc_spec="NATURAL", diag_pivot_thresh=0)

    def _in_floats(self, gain: Callable[[int], Fraction]) -> tuple[dict[int, Fraction], Fraction]:
        """An approximate solution, and its largest residual in exact arithmetic."""
        gains = list(map(gain, self._live))
        solution: Sequence[float] = self._factors.solve(np.array(gains, float)).tolist()
        scaled = {state: int(value * 2.0**80) for state, value in zip(self._live, solution, strict=True)}
        worst = Fraction(0)
        for i, wanted in zip(self._live, gains, strict=True):
            flow = sum(chance * (scaled[i] - scaled.get(j, 0)) for j, chance in self.chain.moves[i].items())
            worst = max(worst, abs(Fraction(flow, self.chain.totals[i] << 80) - wanted))
        return {state: Fraction(value, 2**80) for state, value in scaled.items()}, worst

    @cached_property
    def _longest_stay(self) -> Fraction:
        """The system's inverse is not negative, so this times a residual bounds the error that it causes."""
        values, residual = self._in_floats(lambda _: Fraction(1))
        if residual >= Fraction(1, 2):
            raise LimitError("the chain is too slow to be solved in floating point")
        return max(values.values()) / (1 - residual)

    def within(self, steps: int) -> Figure:
        """The probability of having reached the goal by this step."""
        size = len(self.chain.moves)
        if steps <= 200 and steps * (self._steps.nnz + size) <= _RATIONAL_WORK // 100:
            return Figure(self._within_exactly(steps))
        staying = [
            1 - sum(row.values()) / total for row, total in zip(self.chain.moves, self.chain.totals, strict=True)
        ]
        matrix, chances = (self._steps + diags(staying)).tocsr(), np.zeros(size)
        # Each step adds a few roundings for each entry of a row, and a stochastic matrix enlarges none.
        if size <= _DENSE_STATES:
            dense = np.block([[matrix.toarray(), self._exits[:, None]], [np.zeros(size), 1]])
            with np.errstate(all="ignore"):
                found = np.linalg.matrix_power(dense, min(steps, 10**11))[0, -1]
            return self._or_the_limit(
                steps, Figure(Fraction(found), 2 * min(steps, 10**11) * (size + 4) * _ROUNDING), 10**11
            )
        most, per_step = limits.CHAIN_PRODUCTS // matrix.nnz, (int(np.diff(matrix.indptr).max()) + 4) * _ROUNDING
        ceiling = float(self.probability.value) - 1e-10
        for done in range(1, min(steps, most) + 1):
            self.deadline.check()
            chances = matrix @ chances + self._exits
            if chances[0] > ceiling:
                return self._or_the_limit(steps, Figure(Fraction(chances[0]), 2 * done * per_step), done)
        return self._or_the_limit(steps, Figure(Fraction(chances[0]), 2 * min(steps, most) * per_step), most)

    def _or_the_limit(self, steps: int, found: Figure, done: int) -> Figure:
        """After more steps than were done, the probability lies between that one and the final one."""
        if steps <= done:
            return found
        low, high = found.value - found.error, self.probability.value + self.probability.error
        return Figure((low + high) / 2, (high - low) / 2)

    def _within_exactly(self, steps: int) -> Fraction:
        chances = {REACHED: Fraction(1)} | dict.fromkeys(range(len(self.chain.moves)), Fraction(0))
        for _ in range(steps):
            before = chances.copy()
            for i, (row, total) in enumerate(zip(self.chain.moves, self.chain.totals, strict=True)):
                chances[i] += sum((chance * (before[j] - before[i]) for j, chance in row.items()), Fraction(0)) / total
        return chances[0]
