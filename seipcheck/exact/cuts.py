"""Rows that every 0/1 solution meets, and that the relaxation's does not. Floats choose them, and integers make them.

Each is a combination of earlier rows, divided and rounded up, so that the checker can follow it.
"""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from seipcheck._core.arrays import Array, Rows
from seipcheck._core.deadline import Deadline
from seipcheck._core.masks import bits
from seipcheck.exact.magnifier import Magnifier
from seipcheck.exact.simplex import Simplex
from seipcheck.problems.program import NO_MULTIPLIERS, Multipliers, Program

_MOST_ROUNDS, _MOST_IN_A_ROUND, _PATIENCE = 25, 150, 4
_MOST_HALVED_ROWS, _MOST_ENTRIES = 1500, 200
_LEAST_VIOLATION = 0.05
_LEAST_GAIN = Fraction(1, 50)  # of the gap, for a round to be worth its rows


class Row(NamedTuple):
    entries: dict[int, int]
    demand: int
    parts: tuple[tuple["Row | int", int], ...] = ()  # a number is one of the program's own rows
    divisor: int = 1


class Strengthened(NamedTuple):
    """`cuts` derive new rows in turn. The program has only those that are of use, whose numbers are in `names`."""

    program: Program
    cuts: tuple[Multipliers, ...]
    names: Array


def strengthened(program: Program, target: int, most_work: float, deadline: Deadline) -> Strengthened | None:
    """For a program with no negative entry. None if cuts gain too little."""
    separator, n = _Separator(program), len(program.demands)
    kept, trial, best, stalled = list[Row](), list[Row](), None, 0
    for _ in range(_MOST_ROUNDS):
        extended = program.with_rows([(row.entries, row.demand) for row in trial])
        simplex, magnifier = Simplex(extended), Magnifier(extended, NO_MULTIPLIERS, Fraction(target))
        if (guess := magnifier.guess(simplex, extended.whole, target, most_work, deadline)) is None:
            break
        most_work, value = most_work - simplex.work, extended.estimate(guess.y, extended.whole).value
        if best is None or value - best > _LEAST_GAIN * (target - best):
            best, stalled, kept = value, 0, [trial[i - n] for i in guess.y.rows.tolist() if i >= n]
            trial = kept
        elif (stalled := stalled + 1) > _PATIENCE:  # a relaxation with many optima needs several rounds to move
            break
        if value > target - 1 or not (found := separator.violated(guess.x, trial)):
            break
        trial = trial + found
    return _with_derivations(program, kept) if kept else None


def _with_derivations(program: Program, rows: list[Row]) -> Strengthened:
    n, cuts, numbers = len(program.demands), list[Multipliers](), dict[int, int]()

    def number_of(row: Row | int) -> int:
        if not isinstance(row, int) and id(row) not in numbers:
            parts = np.array([(number_of(part), times) for part, times in row.parts])
            numbers[id(row)] = n + len(cuts)
            cuts.append(Multipliers(parts[:, 0], parts[:, 1], row.divisor))
        return row if isinstance(row, int) else numbers[id(row)]

    names = np.array([*range(n), *map(number_of, rows)])
    return Strengthened(program.with_rows([(row.entries, row.demand) for row in rows]), tuple(cuts), names)


class _Separator:
    def __init__(self, program: Program) -> None:
        (starts, rows, self._values), self._demands = program.matrix, program.demands
        self._variables = np.repeat(np.arange(len(program.costs)), np.diff(starts))
        self._by_row = Rows.from_pairs(len(self._demands), rows, np.arange(len(rows)))
        # Two variables are neighbours if some row wants one of them.
        self._edges, self._neighbours = dict[frozenset[int], int](), Counter[int]()
        for row in np.flatnonzero((self._by_row.sizes() == 2) & (self._demands == 1)).tolist():
            u, v = self._variables[self._by_row.row(row)].tolist()
            self._edges[frozenset((u, v))] = row
            self._neighbours[u] |= 1 << v
            self._neighbours[v] |= 1 << u

    def violated(self, x: Array, cuts: list[Row]) -> list[Row]:
        values, found = x.tolist(), dict[frozenset[int], tuple[float, Row]]()
        for row in list(self._cliques(values)) or self._halves(x, cuts):
            violation = row.demand - sum(values[j] * entry for j, entry in row.entries.items())
            if violation > _LEAST_VIOLATION and len(row.entries) <= _MOST_ENTRIES:
                found[frozenset(row.entries)] = violation / len(row.entries) ** 0.5, row
        return [row for _, row in sorted(found.values(), key=lambda each: -each[0])[:_MOST_IN_A_ROUND]]

    def _combined(self, parts: list[tuple[Row | int, int]], divisor: int) -> Row:
        total, demand = Counter[int](), 0
        for part, times in parts:
            row = self._own(part) if isinstance(part, int) else part
            total.update({j: times * entry for j, entry in row.entries.items()})
            demand += times * row.demand
        return Row(
            {j: -(-entry // divisor) for j, entry in total.items()}, -(-demand // divisor), tuple(parts), divisor
        )

    def _own(self, row: int) -> Row:
        places = self._by_row.row(row)
        return Row(
            dict(zip(self._variables[places].tolist(), self._values[places].tolist(), strict=True)),
            int(self._demands[row]),
        )

    def _cliques(self, x: list[float]) -> Iterator[Row]:
        """All but one of a clique are taken.

        That row for t variables, taken t - 1 times, plus a new variable's t edges, over t rounds to the row for t + 1.
        """
        seen = set[frozenset[int]]()
        for start in (v for v in self._neighbours if x[v] < 1 - _LEAST_VIOLATION):
            clique, common = [start], self._neighbours[start]
            while common:
                clique.append(
                    max(bits(common), key=lambda v: (1.1 - x[v]) * (1 + (self._neighbours[v] & common).bit_count()))
                )
                common &= self._neighbours[clique[-1]]
            if sum(1 - x[v] for v in clique) > 1 + _LEAST_VIOLATION and frozenset(clique) not in seen:
                seen.add(frozenset(clique))
                row: Row | int = self._edges[frozenset(clique[:2])]
                for size, v in enumerate(clique[2:], 2):
                    row = self._combined(
                        [(row, size - 1), *((self._edges[frozenset((u, v))], 1) for u in clique[:size])], size
                    )
                yield self._own(row) if isinstance(row, int) else row

    def _halves(self, x: Array, cuts: list[Row]) -> Iterator[Row]:
        """Half the sum of tight rows with an odd demand, as around an odd cycle. Elimination makes the columns even."""
        slacks = self._by_row.sums(self._values * x[self._variables]) - self._demands
        tight = [i for i in np.argsort(slacks.round(6), kind="stable")[:_MOST_HALVED_ROWS].tolist() if slacks[i] < 0.3]
        parts: list[Row | int] = [*cuts, *tight]
        columns = [j for j in np.argsort(-x.round(6), kind="stable").tolist() if x[j] > 1e-6]
        bit_of, pivots = {j: 1 << place for place, j in enumerate(columns)}, dict[int, tuple[int, int, int]]()
        hopeful = []
        for place, part in enumerate(parts):
            row = self._own(part) if isinstance(part, int) else part
            odd, used, parity = (
                sum(bit_of.get(j, 0) for j, entry in row.entries.items() if entry % 2),
                1 << place,
                row.demand % 2,
            )
            while odd and (pivot := pivots.get(odd & -odd)):
                odd, used, parity = odd ^ pivot[0], used ^ pivot[1], parity ^ pivot[2]
            if odd:
                pivots[odd & -odd] = odd, used, parity
            if parity and sum(x[columns[place]] for place in bits(odd)) < 1 - 2 * _LEAST_VIOLATION:
                hopeful.append(used)
        for used in sorted(hopeful, key=int.bit_count)[: 2 * _MOST_IN_A_ROUND]:
            yield self._combined([(parts[place], 1) for place in bits(used)], 2)
