"""Lemmas 4 to 10, on the steps of greedy and GAWW against a disjoint optimum.

w*(e) is the weight of e's column, and N(e) the number of its elements still uncovered just after e
is covered; elements of one column that one step covers count down one by one.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from seipcheck.algos.run import Step
from seipcheck.claims.steps import Inequality, StepClaim
from seipcheck.claims.verdict import Case
from seipcheck.framework.analysis import columns_of
from seipcheck.instance import view


class _Element(NamedTuple):
    column: int
    weight: Fraction  # w*(e)
    left: int  # N(e)

    @property
    def charge(self) -> Fraction:
        return self.weight / (self.left + 1)


class _Move(NamedTuple):
    number: int
    step: Step
    cost: Fraction  # the weight added less the weight withdrawn
    elements: list[_Element]
    k: int

    @property
    def charge(self) -> Fraction:
        return sum((e.charge for e in self.elements), Fraction(0))

    def share(self, divisor: int) -> Fraction:
        return sum((e.weight for e in self.elements), Fraction(0)) / divisor

    @property
    def saving(self) -> Fraction:
        return self.share(8 * self.k**8)

    @property
    def is_open_greedy_step(self) -> bool:
        return not self.step.withdrawn and any(e.left for e in self.elements)

    @property
    def has_a_bargain(self) -> bool:
        return any(self.step.price < e.charge - e.weight / (4 * self.k**5) for e in self.elements)


def _moves(case: Case) -> list[_Move]:
    instance, moves = case.setting.instance, []
    columns = columns_of(instance, case.bracket.cover)
    column_of = {e: j for j, column in columns.items() for e in column}
    left = {j: len(column) for j, column in columns.items()}
    for number, step in enumerate(case.run.trace, 1):
        elements = []
        for j in (column_of[e] for e in step.newly_covered):
            left[j] -= 1
            elements.append(_Element(j, instance.weights[j], left[j]))
        refund = instance.weights[step.withdrawn.source] if step.withdrawn else 0
        cost = sum((instance.weights[piece.source] for piece in step.added), Fraction(0)) - refund
        moves.append(_Move(number, step, cost, elements, instance.max_set_size))
    return moves


def _lemma_4(case: Case) -> Iterator[Inequality]:
    instance = case.setting.instance
    optimal = set(case.bracket.cover)
    uncovered = {j: len(instance.sets[j]) for j in optimal}
    for number, step in enumerate(case.run.trace, 1):
        touched = [j for e in step.newly_covered for j in view(instance).holders.row(e).tolist() if j in optimal]
        for j in dict.fromkeys(touched):
            what = f"the price against the weight of optimal set {j} over its uncovered part"
            yield Inequality(number, what, step.price, instance.weights[j] / uncovered[j])
        for j in touched:
            uncovered[j] -= 1


def _lemma_5(case: Case) -> Iterator[Inequality]:
    held: Counter[int] = Counter()
    for number, step in enumerate(case.run.trace, 1):
        held.subtract(step.withdrawn.elements if step.withdrawn else ())
        added = [e for piece in step.added for e in piece.elements]
        held.update(added)
        yield Inequality(number, "the most chosen sets that share an element", max(held[e] for e in added), 1)


def _each(
    chosen: Callable[[_Move], bool], saved: Callable[[_Move], Fraction]
) -> Callable[[Case], Iterator[Inequality]]:
    def inequalities(case: Case) -> Iterator[Inequality]:
        for move in filter(chosen, _moves(case)):
            what = "the step's cost against its elements' w*/(N+1), less the saving"
            yield Inequality(move.number, what, move.cost, move.charge - saved(move))

    return inequalities


def _lemma_9(reading: str) -> Callable[[Case], Iterator[Inequality]]:
    def inequalities(case: Case) -> Iterator[Inequality]:
        instance, moves = case.setting.instance, _moves(case)
        # A refutation should meet the paper's every assumption, so also that all columns are full.
        if reading != "repaired" and len(case.bracket.cover) * instance.max_set_size != instance.n_elements:
            return
        for move in moves:
            if move.is_open_greedy_step and not move.has_a_bargain:
                later = (moves[i] for i in range(move.number, len(moves)))
                if second := next((m for m in later if reading != "repaired" or _concerns(m, move)), None):
                    allowed = move.charge - move.saving + (0 if reading == "printed" else second.charge)
                    what = f"its cost and that of step {second.number} against w*/(N+1), less the saving"
                    yield Inequality(move.number, what, move.cost + second.cost, allowed)

    return inequalities


def _concerns(later: _Move, move: _Move) -> bool:
    columns = {e.column for e in move.elements}
    return later.step.withdrawn in move.step.added or any(e.column in columns for e in later.elements)


def _gaww(name: str, statement: str, inequalities: Callable[[Case], Iterator[Inequality]]) -> StepClaim:
    return StepClaim(f"lemma-{name}", statement, f"Lemma {name.split('-')[0]}", ("gaww",), inequalities)


LEMMA_4 = StepClaim(
    "lemma-4",
    "the price of a newly covered e is at most w(M*(e)) over the uncovered part of M*(e)",
    "Lemma 4",
    ("greedy",),
    _lemma_4,
)
LEMMA_5 = StepClaim("lemma-5", "GAWW's chosen sets stay disjoint", "Lemma 5", ("gaww",), _lemma_5, False)
LEMMA_5_AS_PRINTED = StepClaim(
    "lemma-5-as-printed", "so do those of GAWW as printed", "Lemma 5", ("gaww-as-printed",), _lemma_5, False
)
LEMMA_6 = _gaww(
    "6",
    "no generality is lost: a step that takes two elements of one column costs at most sum w*/(N+1) - w*/(8k^8)",
    _each(lambda move: len({e.column for e in move.elements}) < len(move.elements), lambda move: move.saving),
)
LEMMA_7 = _gaww(
    "7",
    "a withdrawal costs at most sum w*/(N+1) - w*/k^4 over the new elements",
    _each(lambda move: move.step.withdrawn is not None, lambda move: move.share(move.k**4)),
)
LEMMA_8 = _gaww(
    "8",
    "a greedy step, not last-covered, with a price below some w*(1/(N+1) - 1/(4k^5)) saves sum w*/(8k^8)",
    _each(lambda move: move.is_open_greedy_step and move.has_a_bargain, lambda move: move.saving),
)
LEMMA_9 = _gaww("9", "one with no such price saves as much together with the next step", _lemma_9("next"))
LEMMA_9_AS_PRINTED = _gaww(
    "9-as-printed", "the same, with the next step's elements left out of the right side", _lemma_9("printed")
)
LEMMA_9_REPAIRED = _gaww(
    "9-repaired",
    "the same, together with the first later step that withdraws its set or covers an element of its columns",
    _lemma_9("repaired"),
)
LEMMA_10 = _gaww(
    "10",
    "a last-covered greedy step costs at most sum w*/(N+1)",
    _each(lambda move: not move.step.withdrawn and not move.is_open_greedy_step, lambda move: Fraction(0)),
)
