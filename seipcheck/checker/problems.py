"""Each problem as a 0/1 program, and its greedy. The first variables are the sets, and the first rows the elements."""

from fractions import Fraction
from heapq import heapify, heappop, heappush

from .branching import Program
from .covers import Instance


def program_of(instance: Instance) -> tuple[Program, Fraction]:
    """With the unit of its costs."""
    n, columns = instance.n, [dict.fromkeys(members, 1) for members in instance.sets]
    if instance.at_least is not None:
        # A variable for each element lets it go without a set, and row n allows n - u of those.
        skipping = [{e: 1, n: -1} for e in range(n)]
        return Program(instance.units + [0] * n, columns + skipping, [1] * n + [instance.at_least - n]), instance.unit
    if instance.budget is not None:
        return coverage_program(instance, columns), Fraction(1)
    return Program(instance.units, columns, instance.demands or [1] * n), instance.unit


def most_units(instance: Instance) -> int:
    """Every cost is a multiple of the unit, and at most that of all sets."""
    total = sum(instance.units)
    return total if instance.budget is None else min(instance.budget // instance.unit, total)


def coverage_program(instance: Instance, columns: list[dict[int, int]]) -> Program:
    """A variable for each element earns 1, and needs one of its sets. Row n + 1 is the budget.

    Row n is the budget with all its numbers divided by one power of two and rounded down. A solution meets it too, as
    a sum of rounded parts is at most the rounded sum. A set that is dearer than the budget may count as just above it.
    """
    n, most = instance.n, most_units(instance)
    shift, weights = max((most + 1).bit_length() - 16, 0), [min(units, most + 1) for units in instance.units]
    sets = [column | {n: -(weight >> shift), n + 1: -weight} for column, weight in zip(columns, weights, strict=True)]
    earning = [{e: -1} for e in range(n)]
    return Program([0] * instance.m + [-1] * n, sets + earning, [0] * n + [-(most >> shift), -most])


def goal_of(instance: Instance) -> int:
    """The most progress that counts: one for each time that an element is held, up to its demand."""
    return instance.at_least or sum(instance.demands or [1] * instance.n)


def greedy_choice(instance: Instance) -> tuple[list[int], set[int]]:
    """The sets that greedy takes, each the first with the least weight for its progress; and its output."""
    wanted, needed, room, taken = (
        list(instance.demands or [1] * instance.n),
        goal_of(instance),
        most_units(instance),
        [],
    )
    prices = [
        (Fraction(units, len(s)), j, len(s))
        for j, (s, units) in enumerate(zip(instance.sets, instance.units, strict=True))
        if s
    ]
    heapify(prices)
    while prices and needed:
        _, j, earlier_gain = heappop(prices)
        gain = min(sum(wanted[e] > 0 for e in instance.sets[j]), needed) if instance.units[j] <= room else 0
        if gain == earlier_gain:  # the other prices can only have risen
            for e in instance.sets[j]:
                wanted[e] -= 1
            taken.append(j)
            needed, room = needed - gain, room - instance.units[j]
        elif gain:
            heappush(prices, (Fraction(instance.units[j], gain), j, gain))
    # Within a budget, the best single set wins if it covers more.
    singles = [[j] for j in range(instance.m) if instance.budget is not None and instance.is_feasible([j])]
    return taken, set(min([taken, *singles], key=instance.objective))
