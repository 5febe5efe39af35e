"""An exact method for small instances that shares nothing with CP-SAT: search over covered subsets."""

from collections.abc import Sequence

from seipcheck._core.deadline import Deadline, OutOfTime
from seipcheck._core.masks import bits, union

MOST_ELEMENTS = 64


def cheapest_cover(
    masks: Sequence[int], weights: Sequence[int], most_nodes: int, deadline: Deadline
) -> list[int] | None:
    """An optimal cover of the union of these bit masks, or None if the search is cut short."""
    universe = union(masks)
    scale = max(mask.bit_count() for mask in masks) ** 2
    elements = []
    for bit in (1 << e for e in bits(universe)):
        holders = sorted((weights[j] * scale // mask.bit_count(), j) for j, mask in enumerate(masks) if mask & bit)
        elements.append((bit, holders[0][0], [j for _, j in holders]))
    elements.sort(key=lambda element: len(element[2]))
    cheapest_way_to: dict[int, int] = {}
    best_cost, best, nodes = sum(weights) + 1, [0], 0

    def search(uncovered: int, cost: int, chosen: list[int]) -> None:
        nonlocal best_cost, best, nodes
        nodes += 1
        if nodes > most_nodes or (nodes % 1024 == 0 and deadline.passed):
            raise OutOfTime
        if not uncovered:
            best_cost, best = cost, chosen
            return
        remaining = [element for element in elements if element[0] & uncovered]
        # Each element has to pay at least its cheapest share of a set.
        if cost * scale + sum(share for _, share, _ in remaining) > (best_cost - 1) * scale:
            return
        for j in remaining[0][2]:
            rest, total = uncovered & ~masks[j], cost + weights[j]
            if total < best_cost and total < cheapest_way_to.get(rest, best_cost):
                cheapest_way_to[rest] = total
                search(rest, total, [*chosen, j])

    try:
        search(universe, 0, [])
    except OutOfTime:
        return None
    return sorted(best)
