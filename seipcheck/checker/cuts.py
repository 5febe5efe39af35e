"""More rows for a 0/1 program, each of which all its solutions meet.

Take multipliers y >= 0. Every solution has (y'A) x >= y'b. As x >= 0, that stays true when each entry on the left is
rounded up. The left side is then whole, so the right side may be rounded up as well.
"""

from collections import Counter

from .basics import Json, listed
from .branching import Program, read_multipliers


def with_cuts(program: Program, cuts: Json) -> Program:
    """Each cut may use the rows of those before it."""
    extended = Program(program.costs, [dict(column) for column in program.columns], list(program.demands))
    rows: list[dict[int, int]] = [{} for _ in program.demands]
    for j, column in enumerate(program.columns):
        for row, entry in column.items():
            rows[row][j] = entry
    for cut in listed(cuts, "the cuts"):
        (y, denominator), total = read_multipliers(extended, cut), Counter[int]()
        for row, multiplier in y.items():
            total.update({j: multiplier * entry for j, entry in rows[row].items()})
        rows.append({j: rounded_up(entry, denominator) for j, entry in total.items()})
        for j, entry in rows[-1].items():
            extended.columns[j][len(extended.demands)] = entry
        extended.demands.append(rounded_up(sum(y[row] * extended.demands[row] for row in y), denominator))
    return extended


def rounded_up(numerator: int, denominator: int) -> int:
    return -(-numerator // denominator)
