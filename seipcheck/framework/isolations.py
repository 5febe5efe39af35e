"""The isolation functions of Section 3 of Yu, Yao and Zhou."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from seipcheck._core.errors import InputError
from seipcheck._core.rationals import rational
from seipcheck.framework.search import Isolation, Problem, Solution
from seipcheck.instance import Instance


def coverage(sets: Instance | Sequence[Iterable[int]]) -> Isolation:
    """The elements that a solution covers, where bit j covers `sets[j]`."""
    instance = sets if isinstance(sets, Instance) else Instance(sets)
    return Isolation(instance.n_elements, lambda x: (e for j in x for e in instance.sets[j]), _instance=instance)


def feasibility(problem: Problem) -> Isolation:
    """Feasible solutions apart from infeasible ones."""
    return Isolation(1, lambda x: [0] * bool(problem.is_feasible(x)))


def single() -> Isolation:
    """All solutions together, which makes SEIP a (1+1)-EA on the evaluation function alone."""
    return Isolation(0, lambda x: ())


def objectives(*others: tuple[Callable[[Solution], int], int]) -> Isolation:
    """Simulates a multi-objective EA: solutions compete only when their other objectives all agree.

    Each is given as a function with whole values from 0, and its largest value.
    """

    def code(x: Solution) -> range:
        number = 0
        for objective, largest in others:
            if not 0 <= (value := objective(x)) <= largest:
                raise InputError(f"an objective gave {value}, outside 0..{largest}")
            number = number * (largest + 1) + value
        return range(number)

    return Isolation(math.prod(largest + 1 for _, largest in others) - 1, code)


def aggregated(*others: tuple[Callable[[Solution], int | float | Fraction], int], factor: object = 2) -> Isolation:
    """Like `objectives`, but values within a factor of each other share a box, as in DEMO."""
    base = rational(factor)
    if base <= 1:
        raise InputError("the factor must be above 1")

    def box(value: object) -> int:
        count, edge, exact = 0, base, rational(value)
        while edge <= 1 + exact:
            count, edge = count + 1, edge * base
        return count

    def boxed(objective: Callable[[Solution], object]) -> Callable[[Solution], int]:
        return lambda x: box(objective(x))

    return objectives(*((boxed(objective), box(largest)) for objective, largest in others))
