"""The worst weights for a run of greedy or GAWW: those that keep its steps form a polyhedron."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from seipcheck._core.arrays import Array
from seipcheck._core.deadline import Deadline
from seipcheck._core.lp import minimise
from seipcheck._core.masks import union
from seipcheck.algos.run import Piece
from seipcheck.hunt.candidate import Candidate, tame
from seipcheck.hunt.trial import Trial

_MOST_ROWS = 3000
_MARGINS = (0.0, 1e-9)


def worst_weights(trial: Trial, withdrawals: bool, deadline: Deadline) -> Iterator[Candidate]:
    """Rational weights at and just inside the LP's optimum. Only a replay says what they are worth."""
    c, m = trial.candidate, len(trial.candidate.masks)
    rows = [row for row, _ in zip(_inequalities(trial, withdrawals), range(_MOST_ROWS), strict=False) if row.any()]
    gain, budget = np.zeros(m), np.zeros(m)
    gain[list(trial.run.cover or ())] = 1
    budget[list(trial.optimum)] = 1
    # Ties go to the first set, so the run's own sets go first.
    order = list(dict.fromkeys([*(piece.source for step in trial.run.trace for piece in step.added), *range(m)]))
    for margin in _MARGINS:
        limits = np.array([margin] * len(rows) + [-1.0])
        solution = minimise(1e-7 - gain, np.array([*rows, -budget]), limits, deadline)
        if solution is not None:
            values = [Fraction(max(value, 1e-12)) for value in solution.values.tolist()]
            weights = [tame(v) if margin else v.limit_denominator(10**5) or Fraction(1, 10**12) for v in values]
            yield c.weighted(weights).keeping(order)


def _inequalities(trial: Trial, withdrawals: bool) -> Iterator[Array]:
    """Rows r with r @ weights >= 0."""
    masks = trial.candidate.masks
    unit, alpha = np.eye(len(masks)), 1 - trial.candidate.k**-3
    uncovered, pieces = union(masks), list[Piece]()
    for step in trial.run.trace:
        price = sum(unit[piece.source] for piece in step.added) - (unit[step.withdrawn.source] if step.withdrawn else 0)
        price = price / len(step.newly_covered)
        for j, mask in enumerate(masks):
            if fresh := (mask & uncovered).bit_count():
                yield unit[j] / fresh * (alpha if step.withdrawn else 1) - price
        for piece in pieces if withdrawals else ():
            for q in _covers(masks, sum(1 << e for e in piece.elements)):
                if fresh := (union(masks[j] for j in q) & uncovered).bit_count():
                    yield (unit[list(q)].sum(0) - unit[piece.source]) / fresh - price * (1 if step.withdrawn else alpha)
        pieces = [piece for piece in pieces if piece != step.withdrawn] + list(step.added)
        uncovered &= ~sum(1 << e for e in step.newly_covered)


def _covers(masks: Sequence[int], wanted: int) -> Iterator[tuple[int, ...]]:
    if not wanted:
        yield ()
    for j, mask in enumerate(masks):
        if mask & wanted & -wanted:
            yield from ((j, *rest) for rest in _covers(masks, wanted & ~mask))
