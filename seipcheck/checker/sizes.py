"""What bounds and claims read off an instance: its sizes, its extended input, and whether it is a problem I."""

from collections import Counter
from fractions import Fraction
from itertools import accumulate, combinations

from .basics import require
from .bounds import SUMMED_UP_TO, harmonic
from .covers import Instance

Variables = dict[str, Fraction | int]
MOST_SUBSETS = 5_000_000


def largest_set(instance: Instance) -> int:
    return max(map(len, instance.sets))


def variables_of(instance: Instance, graph: str | None) -> Variables:
    frequencies = Counter(e for members in instance.sets for e in members)
    sizes: Variables = {"n": instance.n, "m": instance.m, "k": largest_set(instance), "f": max(frequencies.values())}
    sizes["W"] = instance.cost(range(instance.m))
    sizes |= dict.fromkeys(("wmax", "w_max", "max_weight"), max(instance.units) * instance.unit)
    sizes |= dict.fromkeys(("wmin", "w_min", "min_weight"), min(instance.units) * instance.unit)
    if instance.at_least is not None:
        sizes["u"] = instance.at_least
    if instance.budget is not None:  # b is the most sets that fit it
        totals = accumulate(sorted(instance.units))
        sizes |= {"B": instance.budget, "b": sum(total * instance.unit <= instance.budget for total in totals)}
    return sizes | problem_i(instance) | graph_sizes(instance, graph)


def poses(instance: Instance, problem: str) -> bool:
    """Whether set j can be vertex j: with its edges as elements, or with itself and its neighbours."""
    if problem == "vertex-cover":
        return max(Counter(e for members in instance.sets for e in members).values()) <= 2
    if problem != "dominating-set" or instance.n != instance.m:
        return False
    return all(j in members and all(j in instance.sets[e] for e in members) for j, members in enumerate(instance.sets))


def graph_sizes(instance: Instance, problem: str | None) -> Variables:
    problem = problem or next((each for each in ("dominating-set", "vertex-cover") if poses(instance, each)), None)
    if problem == "dominating-set":
        n_edges = (sum(map(len, instance.sets)) - instance.m) // 2
        return {"vertices": instance.m, "edges": n_edges, "Delta": largest_set(instance) - 1}
    return {"vertices": instance.m, "edges": instance.n, "Delta": largest_set(instance)} if problem else {}


def problem_i(instance: Instance) -> Variables:
    """On a problem I: the number L of its disjoint columns of k elements, and their weight C. Else nothing.

    Its other sets are one singleton for each element, which weigh 1, 1/2, ..., 1/k within each column.
    """
    k = largest_set(instance)
    columns = [j for j, members in enumerate(instance.sets) if len(members) == k]
    singletons = [j for j, members in enumerate(instance.sets) if len(members) == 1]
    if not (2 <= k <= SUMMED_UP_TO and len(columns) * k == len(singletons) == instance.n == instance.m - len(columns)):
        return {}
    if not (instance.is_cover(columns) and instance.is_cover(singletons)):
        return {}
    weight_alone = {min(instance.sets[j]): instance.cost([j]) for j in singletons}
    prices, weight = {Fraction(1, i + 1) for i in range(k)}, instance.cost(columns[:1])
    are_alike = all(instance.cost([j]) == weight for j in columns)
    are_priced = all({weight_alone[e] for e in instance.sets[j]} == prices for j in columns)
    return {"L": len(columns), "C": weight} if are_alike and are_priced and 1 < weight < harmonic(k)[0] else {}


def extended_input(instance: Instance) -> tuple[Instance, list[int]]:
    """Every subset of a set at the weight of the cheapest set that holds it, and for each subset that set."""
    subsets = sum(2 ** min(len(members), 64) - 1 for members in instance.sets)
    require(subsets <= MOST_SUBSETS, "the extended input is too large")
    source_of: dict[tuple[int, ...], int] = {}
    for j in reversed(sorted(range(instance.m), key=instance.units.__getitem__)):  # noqa: C413 - ties reverse too
        for size in range(1, len(instance.sets[j]) + 1):
            source_of.update(dict.fromkeys(combinations(sorted(instance.sets[j]), size), j))
    sources = list(source_of.values())
    return instance._replace(sets=list(map(frozenset, source_of)), units=[instance.units[j] for j in sources]), sources
