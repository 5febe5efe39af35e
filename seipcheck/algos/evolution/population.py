"""The state of an evolutionary run, as arrays that the compiled loops share."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from seipcheck._core import limits
from seipcheck._core.arrays import Array
from seipcheck.algos.evolution.randomness import MOST_FLIPS, initial_state
from seipcheck.algos.run import TIES
from seipcheck.instance import Instance, view

SEIP, SEMO, ONE_PLUS_ONE, ONE_PLUS_ONE_AS_PRINTED = range(4)
REPLACE, KEEP, ALL = range(3)
COST, SIZE, COVERED, HASH = range(4)  # columns of `members`
STEP, N_MEMBERS, LAST_CHANGE, NEXT_EVENT, EVENTS = range(5)  # entries of `counters`
LIMB_BITS = 32
LARGEST_BATCH = 248  # of steps screened; rows of a power of two would share their cache sets
SCREENED_FLIPS = 6  # one step in 12,000 has more


class Population(NamedTuple):
    """Member i is row i of `members`, `bits`, `counts` and `limbs`.

    Costs are int64. Weights too wide for that lose their low bits there, which decides every
    comparison that is more than `slack` apart; closer ones use the exact costs in `limbs`.
    """

    selection: int
    ties: int
    slack: int
    starts: Array
    elements: Array
    weights: Array
    weight_limbs: Array
    members: Array
    bits: Array  # which sets a member has
    counts: Array  # how often it covers each element
    limbs: Array
    rival: Array  # by number covered: the member that a child has to match, or -1
    ceiling: Array  # by number covered: no rival there or below costs more
    next_open: Array  # by number covered: no place from there up to this one is without a rival
    buckets: Array  # a hash table of the members, for the tie rule `all`; entries count from 1
    chain: Array
    flips: Array
    counters: Array
    random: Array  # gives each step one draw, its key
    step_random: Array  # starts from the key, and gives the parent and then the flips
    screened: Array  # room for `idle_steps` to work in


def new_population(instance: Instance, selection: int, ties: str, seed: int) -> Population:
    """With no members yet. Rows cost memory only once they are written to."""
    n, m, units = instance.n_elements, instance.n_sets, view(instance).scaled.units
    shift = max(0, int(units.sum()).bit_length() - 61)
    n_limbs = -(-int(units.max()).bit_length() // LIMB_BITS) if shift else 0
    weight_limbs = np.empty((m, n_limbs), np.int64)
    for limb in range(n_limbs):
        weight_limbs[:, limb] = (units >> LIMB_BITS * limb) & (2**LIMB_BITS - 1)
    words = -(-m // 64)
    single = selection in (ONE_PLUS_ONE, ONE_PLUS_ONE_AS_PRINTED)
    unbounded = ties == "all" and not single
    wanted = 1 if single else 2 ** min(m, 24) if unbounded else n + 1
    room = limits.POPULATION_BYTES // (8 * (words + n_limbs + 6) + 4 * n)
    rows = max(1, min(wanted, room)) + 1  # the last row is for a child that is being built
    return Population(
        selection=selection,
        ties=REPLACE if single else TIES.index(ties),
        slack=m if shift else 0,
        starts=view(instance).rows.starts,
        elements=view(instance).rows.items,
        weights=(units >> shift).astype(np.int64),
        weight_limbs=weight_limbs,
        members=np.zeros((rows, 4), np.int64),
        bits=np.zeros((rows, words), np.int64),
        counts=np.zeros((rows, n), np.int32),
        limbs=np.zeros((rows, n_limbs), np.int64),
        rival=np.full(n + 1, -1, np.int64),
        ceiling=np.zeros(n + 1, np.int64),
        next_open=np.zeros(n + 1, np.int64),
        buckets=np.zeros(1 << min(rows.bit_length(), 22) if unbounded else 1, np.int32),
        chain=np.zeros(rows, np.int32),
        flips=np.zeros(MOST_FLIPS, np.int64),
        counters=np.zeros(5, np.int64),
        random=np.array([initial_state(seed)], np.uint64),
        step_random=np.zeros(1, np.uint64),
        screened=np.zeros((8 + SCREENED_FLIPS) * LARGEST_BATCH, np.int64),
    )


def chosen_sets(population: Population, member: int) -> tuple[int, ...]:
    octets = population.bits[member].astype("<i8").view(np.uint8)
    return tuple(np.flatnonzero(np.unpackbits(octets, bitorder="little")).tolist())


def exact_units(population: Population, members: slice) -> list[int]:
    if not population.slack:
        return list(population.members[members, COST].tolist())
    return [sum(limb << LIMB_BITS * i for i, limb in enumerate(row)) for row in population.limbs[members].tolist()]


def exact_cost(population: Population, member: int, unit: Fraction) -> Fraction:
    return exact_units(population, slice(member, member + 1))[0] * unit
