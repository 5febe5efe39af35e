"""The greedy algorithm with withdrawals, as meant and as printed."""

import time
from fractions import Fraction
from heapq import heappop, heappush

from seipcheck._core.deadline import Deadline
from seipcheck.algos.greedy import RatioQueue
from seipcheck.algos.run import Piece, Run, Settings, Step, traced_run
from seipcheck.algos.withdrawal import Withdrawal, best_withdrawal
from seipcheck.instance import Instance, view


def gaww(instance: Instance, settings: Settings, deadline: Deadline) -> Run:
    """cost <= (H(k) - (k-1)/(8k^9)) * OPT, where k is the largest set's size. Not tight.

    Each step is greedy's, unless replacing one chosen set S by up to k sets Q that cover S costs,
    per newly covered element, less than 1 - 1/k^3 times greedy's price. It works on the extended
    input without writing that out; ties go to fewer sets, then to fewer elements. The search for
    Q is exact, so exponential in k at worst. Source: Algorithm 2 of Yu, Yao and Zhou, after Hassin
    and Levin.
    """
    deadline.check()
    started = time.perf_counter()
    queue = RatioQueue(instance, prefer_fewer_elements=True)
    cube, unit = instance.max_set_size**3, view(instance).scaled.unit
    pieces: set[Piece] = set()
    # A piece's best withdrawal only gets dearer as elements are covered, so each waits in this
    # heap under a lower bound on its ratio, and is searched again only when that could be enough.
    waiting: list[tuple[Fraction, Piece]] = []
    trace = []
    while queue.n_uncovered:
        deadline.check()
        source = queue.cheapest()
        weight, size = queue.units[source], queue.fresh[source]
        bar = Withdrawal(weight * (cube - 1), size * cube, ())
        withdrawn, best = _best_of_all(waiting, queue, bar, deadline)
        if withdrawn:
            step = _withdrawal_step(withdrawn, best, queue, unit)
            pieces.remove(withdrawn)
        else:
            elements = queue.uncovered_in(source)[: size if weight else 1]
            step = Step((Piece(source, elements),), None, elements, Fraction(weight, size) * unit)
        queue.cover(step.newly_covered)
        pieces.update(step.added)
        for piece in step.added:
            heappush(waiting, (Fraction(0), piece))
        trace.append(step)
    return traced_run(instance, pieces, trace, time.perf_counter() - started)


def _best_of_all(
    waiting: list[tuple[Fraction, Piece]], queue: RatioQueue, bar: Withdrawal, deadline: Deadline
) -> tuple[Piece | None, Withdrawal]:
    threshold = Fraction(bar.extra, bar.n_new)
    withdrawn, best, searched = None, bar, []
    while waiting and waiting[0][0] < threshold:
        _, piece = heappop(waiting)
        if not any(queue.fresh[j] for e in piece.elements for j in queue.holders[e]):
            continue  # nothing uncovered lies next to it, now or later
        if found := best_withdrawal(piece, queue, best, deadline):
            withdrawn, best = piece, found
        searched.append((Fraction(best.extra, best.n_new), piece))
    for entry in searched:
        if entry[1] != withdrawn:
            heappush(waiting, entry)
    return withdrawn, best


def _withdrawal_step(withdrawn: Piece, best: Withdrawal, queue: RatioQueue, unit: Fraction) -> Step:
    newly = {e for j in best.sources for e in queue.uncovered_in(j)}
    unassigned = newly.union(withdrawn.elements)
    added = []
    for j in best.sources:
        added.append(Piece(j, tuple(e for e in queue.sets[j] if e in unassigned)))
        unassigned.difference_update(queue.sets[j])
    return Step(tuple(added), withdrawn, tuple(sorted(newly)), Fraction(best.extra, best.n_new) * unit)


def gaww_as_printed(instance: Instance, settings: Settings, deadline: Deadline) -> Run:
    """No guarantee: line 4 does not ask Q to cover S, so the output may be no cover.

    Without that condition the best S is the heaviest chosen set, and the best Q is one set: a
    second brings elements at the greedy ratio or more, which cannot lower a ratio below it.
    Takes O(m) time a step.
    """
    started = time.perf_counter()
    queue = RatioQueue(instance)
    alpha, units, unit = 1 - Fraction(1, instance.max_set_size**3), queue.units, view(instance).scaled.unit
    pieces: list[Piece] = []
    trace = []
    while queue.n_uncovered:
        deadline.check()
        source, withdrawn = queue.cheapest(), None
        price = Fraction(units[source], queue.fresh[source])
        if pieces:
            heaviest = max(pieces, key=lambda piece: units[piece.source])
            refund = units[heaviest.source]
            ratio, j = min((Fraction(units[j] - refund, size), j) for j, size in enumerate(queue.fresh) if size)
            if ratio < price * alpha:
                source, withdrawn, price = j, heaviest, ratio
                pieces.remove(heaviest)
        pieces.append(Piece(source, queue.sets[source]))
        trace.append(Step((pieces[-1],), withdrawn, queue.uncovered_in(source), price * unit))
        queue.cover(trace[-1].newly_covered)
    return traced_run(instance, pieces, trace, time.perf_counter() - started)
