"""Whether a child enters the population, and its entry.

A child is a parent and the first `n_flips` entries of `flips`. It is judged from the flipped sets
alone; only one that enters is written out.
"""

from typing import Any

import numpy as np

from seipcheck._core.arrays import Array
from seipcheck._core.jit import hot, inlined
from seipcheck.algos.evolution.population import (
    ALL,
    COST,
    COVERED,
    HASH,
    KEEP,
    LIMB_BITS,
    N_MEMBERS,
    ONE_PLUS_ONE,
    ONE_PLUS_ONE_AS_PRINTED,
    SEIP,
    SEMO,
    SIZE,
    Population,
)
from seipcheck.algos.evolution.randomness import draw, scramble

REJECTED = -1
ENTERED, IMPROVED, FULL = range(3)
Outline = tuple[Any, Any, Any]  # of a child: its cost, and the least and the most elements that it can cover


@inlined
def _direction(p: Population, member: int, j: int) -> int:
    """+1 if flipping set j adds it, -1 if that removes it."""
    return int(1 - 2 * ((p.bits[member, j >> 6] >> (j & 63)) & 1))


@inlined
def _hash_of(j: int) -> int:
    return np.int64(scramble(np.uint64(j + 1)))  # type: ignore[return-value]


@inlined
def _recount(p: Population, member: int, j: int, direction: int) -> int:
    """Add or remove set j in a member's counts; returns the change in elements covered."""
    change = 0
    for at in range(p.starts[j], p.starts[j + 1]):
        e = np.uint32(p.elements[at])
        before = p.counts[member, e]
        p.counts[member, e] = before + direction
        change += np.int64(before == 0) - np.int64(before + direction == 0)  # type: ignore[assignment]
    return change


@inlined
def _covered_by_child(p: Population, parent: int, n_flips: int) -> int:
    covered = int(p.members[parent, COVERED])
    for i in range(n_flips - 1):
        covered += _recount(p, parent, p.flips[i], _direction(p, parent, p.flips[i]))
    j = p.flips[n_flips - 1]
    direction = _direction(p, parent, j)
    critical, hits = (1 - direction) >> 1, 0
    counts = p.counts[np.uint32(parent)]
    for at in range(np.uint64(p.starts[j]), np.uint64(p.starts[j + 1])):  # unsigned indices skip a sign check
        hits += counts[np.uint32(p.elements[at])] == critical
    for i in range(n_flips - 1):
        _recount(p, parent, p.flips[i], -_direction(p, parent, p.flips[i]))
    return covered + direction * hits


@inlined
def _compare_cost(p: Population, parent: int, n_flips: int, cost: int, other: int) -> int:
    """A number with the sign of the child's exact cost minus that of `other`."""
    difference = int(cost - p.members[other, COST])
    if p.slack == 0 or abs(difference) > p.slack:
        return difference
    carry, remainder = 0, 0
    for limb in range(p.limbs.shape[1]):
        carry += p.limbs[parent, limb] - p.limbs[other, limb]
        for i in range(n_flips):
            carry += _direction(p, parent, p.flips[i]) * p.weight_limbs[p.flips[i], limb]
        remainder |= carry & ((1 << LIMB_BITS) - 1)
        carry >>= LIMB_BITS
    return carry if carry else remainder


@inlined
def _already_present(p: Population, parent: int, n_flips: int, rival: int) -> bool:
    key = p.members[parent, HASH]
    for i in range(n_flips):
        key ^= _hash_of(p.flips[i])
    other = p.buckets[key & (len(p.buckets) - 1)] - 1 if p.ties == ALL else rival
    while other >= 0:
        if p.members[other, HASH] == key:
            differing = 0
            for word in range(p.bits.shape[1]):
                mask = p.bits[parent, word] ^ p.bits[other, word]
                while mask:
                    mask &= mask - 1
                    differing += 1
            for i in range(n_flips):
                differing += _direction(p, parent, p.flips[i]) * _direction(p, other, p.flips[i])
            if differing == 0:
                return True
        other = p.chain[other] - 1
    return False


@inlined
def with_flip(p: Population, row: np.uint64, j: np.uint64, outline: Outline) -> Outline:
    cost, least, most = outline
    removed = np.int64(np.uint64(p.bits[row, j >> np.uint64(6)]) >> (j & np.uint64(63))) & 1
    length = p.starts[j + np.uint64(1)] - p.starts[j]
    return cost + ((p.weights[j] ^ -removed) + removed), least - (length & -removed), most + (length & (removed - 1))


@inlined
def outline_of(p: Population, row: np.uint64) -> Outline:
    return p.members[row, COST], p.members[row, COVERED], p.members[row, COVERED]


@inlined
def hope(p: Population, outline: Outline) -> int:
    """Negative for a child that costs more than every rival that it could meet, as most do."""
    cost, least, most = outline
    most = min(most, len(p.rival) - 1)
    return int((p.ceiling[np.uint64(most)] + p.slack - cost) & (most - p.next_open[np.uint64(max(least, 0))]))


@inlined
def judge(p: Population, parent: int, n_flips: int) -> int:
    """The number of elements that the child covers if it changes the population, else REJECTED."""
    n = len(p.rival) - 1
    outline = outline_of(p, np.uint64(parent))
    for i in range(n_flips):
        outline = with_flip(p, np.uint64(parent), np.uint64(p.flips[i]), outline)
    if hope(p, outline) < 0:
        return REJECTED
    cost, covered = outline[0], _covered_by_child(p, parent, n_flips)
    if p.selection == ONE_PLUS_ONE_AS_PRINTED:
        accepted = p.members[parent, COVERED] == n and _compare_cost(p, parent, n_flips, cost, parent) <= 0
        return covered if accepted else REJECTED
    rival = p.rival[covered]
    if rival < 0:
        return covered
    order = _compare_cost(p, parent, n_flips, cost, rival)
    if p.selection == ONE_PLUS_ONE:
        return covered if order <= 0 and covered == p.members[rival, COVERED] else REJECTED
    if order == 0:
        size = p.members[parent, SIZE]
        for i in range(n_flips):
            size += _direction(p, parent, p.flips[i])
        order = 1 if p.members[rival, COVERED] > covered else size - p.members[rival, SIZE]
    if order == 0:
        return REJECTED if p.ties == KEEP or _already_present(p, parent, n_flips, rival) else covered
    return covered if order < 0 else REJECTED


@inlined
def _copy_row(source: Array, target: Array) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@inlined
def _copy(p: Population, source: int, target: int) -> None:
    if source == target:
        return
    for column in range(4):
        p.members[target, column] = p.members[source, column]
    _copy_row(p.bits[source], p.bits[target])
    _copy_row(p.counts[source], p.counts[target])
    _copy_row(p.limbs[source], p.limbs[target])


@inlined
def _flip(p: Population, member: int, j: int) -> None:
    direction = _direction(p, member, j)
    p.bits[member, j >> 6] ^= 1 << (j & 63)
    p.members[member, COST] += direction * p.weights[j]
    p.members[member, SIZE] += direction
    p.members[member, COVERED] += _recount(p, member, j, direction)
    p.members[member, HASH] ^= _hash_of(j)
    for limb in range(p.limbs.shape[1]):
        p.limbs[member, limb] += direction * p.weight_limbs[j, limb]


@hot
def _link(p: Population, member: int) -> None:
    if p.ties == ALL:
        bucket = p.members[member, HASH] & (len(p.buckets) - 1)
        p.chain[member], p.buckets[bucket] = p.buckets[bucket], member + 1


@hot
def _index_members(p: Population) -> None:
    for covered in range(len(p.rival)):
        p.rival[covered] = -1
    for member in range(p.counters[N_MEMBERS]):
        p.rival[p.members[member, COVERED]] = member
        _link(p, member)
    if p.selection != SEIP:
        for covered in range(len(p.rival) - 2, -1, -1):
            if p.rival[covered] < 0:
                p.rival[covered] = p.rival[covered + 1]


@hot
def refresh_ceilings(p: Population) -> None:
    """Rivals only get cheaper and places only fill, so stale values are merely less sharp."""
    n = len(p.rival) - 1
    if p.selection > SEMO and p.rival[n] < 0:
        return  # the (1+1)-EA's cost may still rise
    highest, next_open = 0, n + 1
    for covered in range(n + 1):
        if p.rival[covered] >= 0:
            highest = max(highest, p.members[p.rival[covered], COST])
        p.ceiling[covered] = highest
        if p.rival[n - covered] < 0:
            next_open = n - covered
        p.next_open[n - covered] = next_open


@hot
def found(p: Population, at_random: bool) -> None:
    """The first member: the empty solution, or a uniformly random one."""
    for j in range(len(p.weights) if at_random else 0):
        if draw(p.random) >> np.uint64(63):
            _flip(p, 0, j)
    p.counters[N_MEMBERS] = 1
    _index_members(p)


@hot
def _displaces(p: Population, child: int, member: int) -> bool:
    gain = p.members[child, COVERED] - p.members[member, COVERED]
    if gain < 0 or (gain > 0 and p.selection == SEIP):
        return False
    order = _compare_cost(p, child, 0, p.members[child, COST], member)
    if order != 0 or gain > 0:
        return order <= 0
    return bool(p.ties != ALL or p.members[child, SIZE] < p.members[member, SIZE])


@hot
def enter(p: Population, parent: int, n_flips: int, covered: int) -> int:
    """Put in a child that `judge` accepted. IMPROVED means that it is the cheapest cover yet."""
    count, rival = p.counters[N_MEMBERS], p.rival[covered]
    cost = p.members[parent, COST]
    for i in range(n_flips):
        cost += _direction(p, parent, p.flips[i]) * p.weights[p.flips[i]]
    cheaper = rival < 0 or _compare_cost(p, parent, n_flips, cost, rival) < 0
    outcome = IMPROVED if cheaper and covered == len(p.rival) - 1 else ENTERED
    in_place = p.selection > SEMO or (p.ties != ALL and rival >= 0 and (p.selection == SEIP or not cheaper))
    child = max(rival, 0) if in_place else count
    _copy(p, parent, child)
    for i in range(n_flips):
        _flip(p, child, p.flips[i])
    if in_place:
        if p.selection > SEMO and (rival < 0 or p.selection == ONE_PLUS_ONE_AS_PRINTED):
            _index_members(p)
        return outcome
    first = count
    if (p.selection == SEMO and cheaper) or (rival >= 0 and _displaces(p, child, rival)):
        first = 0
        while first < count and not _displaces(p, child, first):
            first += 1
    if first == len(p.members) - 1:
        return FULL
    if first == count and (p.selection == SEIP or not cheaper):
        p.counters[N_MEMBERS] += 1
        p.rival[covered] = child
        _link(p, child)
        return outcome
    for member in range(count):
        p.buckets[p.members[member, HASH] & (len(p.buckets) - 1)] = 0
    remaining = max(count, first + 1)
    for member in range(count - 1, first, -1):
        if _displaces(p, child, member):
            remaining -= 1
            _copy(p, remaining, member)
    _copy(p, child, first)
    p.counters[N_MEMBERS] = remaining
    _index_members(p)
    return outcome
