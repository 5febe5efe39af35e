"""The compiled loops: step by step, and from one possible change to the next."""

import math

import numpy as np

from seipcheck._core.arrays import Array
from seipcheck._core.jit import hot, inlined
from seipcheck.algos.evolution.population import (
    EVENTS,
    LARGEST_BATCH,
    LAST_CHANGE,
    N_MEMBERS,
    NEXT_EVENT,
    STEP,
    Population,
)
from seipcheck.algos.evolution.randomness import advanced, below, draw, uniform
from seipcheck.algos.evolution.screening import idle_steps
from seipcheck.algos.evolution.selection import ENTERED, FULL, REJECTED, enter, judge, refresh_ceilings

# After selection's ENTERED, IMPROVED and FULL:
PAUSED, IDLE, LISTED_MOVE = range(3, 6)
_SMALLEST_BATCH = 24


@inlined
def _mutate(p: Population, thresholds: Array) -> tuple[int, int]:
    """Draw a parent, and distinct sets into `flips`; returns the parent and how many."""
    p.step_random[0] = key = draw(p.random)
    parent, drawn = below(p.step_random, p.counters[N_MEMBERS]), 0
    while key >> np.uint64(1) >= thresholds[drawn]:
        j = below(p.step_random, len(p.weights))
        p.flips[drawn] = j
        repeated = False
        for i in range(drawn):
            repeated |= p.flips[i] == j
        drawn += not repeated
    return parent, drawn


@inlined
def _allowance(p: Population, patience: int) -> int:
    return int(1000 + patience * p.counters[N_MEMBERS]) if patience else 2**62


@hot
def change(p: Population, parent: int, n_flips: int) -> int:
    """Make an accepted child part of the step that `counters` shows."""
    return _admit(p, parent, n_flips, judge(p, parent, n_flips))


@inlined
def _admit(p: Population, parent: int, n_flips: int, covered: int) -> int:
    outcome = enter(p, parent, n_flips, covered)
    if outcome == FULL:
        p.counters[STEP] -= 1
    else:
        p.counters[LAST_CHANGE] = p.counters[STEP]
    return outcome


@hot
def take_steps(p: Population, thresholds: Array, until: int, patience: int, work: int) -> int:
    """Run to step `until`, or until the best cover improves or nothing has changed for long.

    `patience` is in steps for each member, here and in `skip_steps`.
    """
    refresh_ceilings(p)
    step = p.counters[STEP]
    end = min(until, p.counters[LAST_CHANGE] + _allowance(p, patience))
    gap = 0  # the usual number of steps between changes
    while step < end:
        # A change makes the rest of a batch stale, so where changes come fast there is none.
        size = min(max(gap, step - p.counters[LAST_CHANGE]) >> 1, LARGEST_BATCH, end - step - 1)
        idle = idle_steps(p, thresholds, size) if size >= _SMALLEST_BATCH else 0
        p.random[0] = advanced(p.random[0], idle)
        step += idle + 1
        parent, n_flips = _mutate(p, thresholds)
        covered = judge(p, parent, n_flips) if n_flips else REJECTED
        if covered != REJECTED:
            gap += step - p.counters[LAST_CHANGE] - gap >> 3
            p.counters[STEP] = step
            outcome = _admit(p, parent, n_flips, covered)
            work -= 64 + len(p.rival) + p.bits.shape[1] + p.counters[N_MEMBERS]
            if outcome != ENTERED or work < 0:
                return outcome
            end = min(until, step + _allowance(p, patience))
    p.counters[STEP] = step
    return IDLE if step >= p.counters[LAST_CHANGE] + _allowance(p, patience) else PAUSED


@hot
def count_moves(p: Population, parent: int, n_flips: int, seen: int, sample: Array) -> int:
    """Add to `seen` the accepted ways to flip this many sets; `sample` stays a uniform one of them."""
    m = len(p.weights)
    for i in range(n_flips):
        p.flips[i] = i
    while True:
        if judge(p, parent, n_flips) != REJECTED:
            seen += 1
            if uniform(p.random) * seen <= 1:
                sample[0] = parent
                for i in range(n_flips):
                    sample[1 + i] = p.flips[i]
        last = n_flips - 1
        while last >= 0 and p.flips[last] == m - n_flips + last:
            last -= 1
        if last < 0:
            return seen
        p.flips[last] += 1
        for i in range(last + 1, n_flips):
            p.flips[i] = p.flips[i - 1] + 1


@hot
def skip_steps(
    p: Population, thresholds: Array, listed: float, unlisted: float, until: int, patience: int, work: int
) -> int:
    """Jump over the steps that are known to change nothing.

    A step is an accepted move among those counted with probability `listed`, and one that flips
    more sets, which has to be tried, with probability `unlisted`.
    """
    log_idle = math.log1p(-min(listed + unlisted, 1.0))
    for _ in range(work):
        if p.counters[NEXT_EVENT] <= p.counters[STEP]:
            wait = min(math.log(uniform(p.random)) / log_idle, 4e18)
            p.counters[NEXT_EVENT] = p.counters[STEP] + 1 + int(wait)
        if p.counters[NEXT_EVENT] > until:
            p.counters[STEP] = until
            return PAUSED
        p.counters[STEP] = p.counters[NEXT_EVENT]
        if uniform(p.random) * (listed + unlisted) <= listed:
            return LISTED_MOVE
        parent, n_flips = _mutate(p, thresholds)
        if judge(p, parent, n_flips) != REJECTED:
            return change(p, parent, n_flips)
        p.counters[EVENTS] += 1
        if p.counters[EVENTS] >= _allowance(p, patience):
            return IDLE
    return PAUSED
