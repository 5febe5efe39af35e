"""The Markov chain of LSEIP or GSEIP on a small instance, built from the pseudocode alone."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from seipcheck._core import limits
from seipcheck._core.deadline import Deadline
from seipcheck._core.masks import bit_masks
from seipcheck.instance import Instance, view

REACHED = -1
Population = tuple[tuple[int, ...], ...]  # by elements covered: its members, as bit masks of sets


@dataclass(frozen=True)
class Chain:
    """From state i, a step goes to j != i with probability `moves[i][j] / totals[i]`. State 0 is the start."""

    populations: list[Population]
    moves: list[dict[int, int]]
    totals: list[int]


def check_chain_fits(instance: Instance, bit_wise: bool) -> None:
    most_sets = limits.CHAIN_SETS_BIT_WISE if bit_wise else limits.CHAIN_SETS
    limits.check("sets for an exact Markov chain and its states", instance.n_sets, most_sets)
    limits.check("elements for an exact Markov chain and its states", instance.n_elements, limits.CHAIN_ELEMENTS)


def build_chain(instance: Instance, bit_wise: bool, ties: str, target: Fraction, deadline: Deadline) -> Chain:
    """Every population with a cover that costs `target` or less is the one state REACHED."""
    n, m = instance.n_elements, instance.n_sets
    masks, units, most = (
        bit_masks(instance.sets),
        view(instance).scaled.units.tolist(),
        target // view(instance).scaled.unit,
    )
    if bit_wise:
        mutations, total = [(flips, (m - 1) ** (m - flips.bit_count())) for flips in range(1, 2**m)], m**m
    else:
        mutations, total = [(1 << j, 1) for j in range(m)], m

    @cache
    def merit(x: int) -> tuple[int, tuple[int, int]]:
        chosen, covered = [j for j in range(m) if x >> j & 1], 0
        for j in chosen:
            covered |= masks[j]
        return covered.bit_count(), (sum(units[j] for j in chosen), len(chosen))

    @cache
    def children(x: int) -> list[tuple[int, int, int, tuple[int, int]]]:
        return [(x ^ flips, chance, *merit(x ^ flips)) for flips, chance in mutations]

    def changes(population: Population) -> Iterator[tuple[Population | None, int]]:
        bars = [merit(members[0])[1] if members else None for members in population]
        for x in (x for members in population for x in members):
            for child, chance, covered, quality in children(x):
                bar, members = bars[covered], population[covered]
                if bar is None or quality < bar or (quality == bar and ties != "keep" and child not in members):
                    kept = tuple(sorted((*members, child))) if ties == "all" and quality == bar else (child,)
                    arrived = covered == n and quality[0] <= most
                    yield None if arrived else (*population[:covered], kept, *population[covered + 1 :]), chance

    start: Population = ((0,), *[()] * n)
    chain, number, work = Chain([start], [], []), {start: 0}, 0
    for population in chain.populations:
        deadline.check()
        row: dict[int, int] = {}
        for following, chance in changes(population):
            j = REACHED if following is None else number.setdefault(following, len(number))
            if following is not None and j == len(chain.populations):
                chain.populations.append(following)
            row[j] = row.get(j, 0) + chance
        size = sum(map(len, population))
        chain.moves.append(row)
        chain.totals.append(size * total)
        work += size * len(mutations)
        limits.check("states in the Markov chain", len(number), limits.CHAIN_STATES)
        limits.check("mutations tried for the Markov chain", work, limits.CHAIN_MUTATIONS)
    return chain
