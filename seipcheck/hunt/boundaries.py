"""The worst weights for a black box: each is pushed until the algorithm changes its mind."""

from fractions import Fraction

from seipcheck.hunt.candidate import tame
from seipcheck.hunt.referee import Referee
from seipcheck.hunt.trial import Trial

_BISECTIONS = 7


def push_weights(trial: Trial, referee: Referee, most_tries: int) -> Trial:
    """Sets that the optimum uses get cheaper, and all others dearer, for as long as the output stays."""
    end = referee.tried + most_tries
    for j in referee.rng.sample(range(len(trial.candidate.masks)), len(trial.candidate.masks)):
        if referee.tried >= end or trial.is_plain_fault:
            break
        trial = _push(trial, j, referee)
    return trial


def _push(trial: Trial, j: int, referee: Referee) -> Trial:
    def holds_at(weight: Fraction) -> bool:
        nonlocal trial
        moved = referee(trial.candidate.with_weight(j, tame(weight)))
        if moved is None or moved.height < trial.height or moved.candidate == trial.candidate:
            return False
        trial = moved
        return True

    inside, cheaper = trial.candidate.weights[j], j in trial.optimum
    if not inside or holds_at(outside := inside / 4 if cheaper else inside * 4):
        return trial
    for _ in range(_BISECTIONS):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if holds_at(middle) else (inside, middle)
    # A boundary is nearly always a tie with a small multiple of another weight: try those exactly.
    c, (low, high) = trial.candidate, sorted([inside, outside])
    multiples = {Fraction(a, b) for a in range(1, c.masks[j].bit_count() + 1) for b in range(1, c.k + 1)}
    others = {weight for i, weight in enumerate(c.weights) if i != j}
    ties = sorted(
        {tie for w in others for factor in multiples if low <= (tie := w * factor) <= high}, reverse=not cheaper
    )
    for tie in ties[:3]:
        if holds_at(tie) or holds_at(tie * (1 + Fraction(1 if cheaper else -1, 10**11))):
            break
    return trial
