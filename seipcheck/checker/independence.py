"""The evidence of the line `k-extendible`: small systems, each given by its largest independent sets."""

from fractions import Fraction
from itertools import combinations

from .account import Account, shown
from .basics import Json, listed, number, require, whole
from .runs import RECORD
from .tails import binomial_below, chance_to_rise

ALPHA = Fraction(1, 10**18)
MOST_ELEMENTS = 14
Sets = set[frozenset[int]]


def subsets(elements: frozenset[int]) -> list[frozenset[int]]:
    return [frozenset(part) for size in range(len(elements) + 1) for part in combinations(elements, size)]


def is_extendible(bases: Sets, independent: Sets, size: int, k: int) -> bool:
    """If a part of a base can take an element, the base can too, for at most k elements outside that part."""
    for base in bases:
        for x in set(range(size)) - base:
            ways = [out for out in subsets(base) if len(out) <= k and base - out | {x} in independent]
            if any(kept | {x} in independent and not any(map(kept.isdisjoint, ways)) for kept in subsets(base)):
                return False
    return True


def refutes(system: Json, account: Account) -> bool:
    account.sort_fields(system, "systems.", "k weights bases greedy runs", "kind")
    weights, k = list(map(number, listed(system["weights"], "weights"))), whole(system["k"], MOST_ELEMENTS, "k")
    size = len(weights)
    require(0 < size <= MOST_ELEMENTS and min(weights) >= 0, "a system has too many elements, or a negative weight")
    bases = {frozenset(whole(e, size, "element") for e in base) for base in listed(system["bases"], "bases")}
    independent = {part for base in bases for part in subsets(base)}
    require(is_extendible(bases, independent, size, k), "a system is not k-extendible")
    optimum = max(sum(weights[e] for e in base) for base in bases)

    def is_enough(chosen: Json) -> bool:
        require(frozenset(chosen) in independent, "an output is not independent")
        return bool(k * sum(weights[e] for e in set(chosen)) >= optimum)

    greedy = frozenset[int]()
    for e in sorted(range(size), key=lambda e: -weights[e]):
        greedy = greedy | {e} if greedy | {e} in independent else greedy
    require(system["greedy"] == sorted(greedy), "the output is not greedy's")
    is_refuted = not is_enough(greedy)
    for run in listed(system["runs"], "runs"):
        account.sort_fields(run, "systems.runs.", "mutation steps best", "seed")
        require(run["mutation"] in ("one-bit", "bit-wise"), "unknown mutation")
        # The potential is a size, so it rises once for each element at most.
        missed = max(whole(run["steps"], 10**18, "steps") - is_enough(run["best"]), 0)
        is_refuted |= binomial_below(size, missed, chance_to_rise(size, size, run["mutation"] == "bit-wise")) < ALPHA
    result = "a ratio is below 1/k" if is_refuted else "greedy and SEIP reach 1/k"
    account.state(f"k-extendible, on a system of {shown(system.get('kind'))}: {result}", [RECORD])
    return is_refuted
