"""The exact search for GAWW's best withdrawal of one set S.

Write r for the greedy ratio and t < r for the ratio to beat. Q beats t iff the sum over its sets
of (weight - t * elements that it is the first to cover) is below w(S). No term is negative,
because every set weighs at least r for each uncovered element. So w(S) is a budget, a set that
misses S never helps, and branching on the elements of S gives at most |S| <= k sets.
"""

from typing import NamedTuple

from seipcheck._core.deadline import Deadline
from seipcheck.algos.greedy import RatioQueue
from seipcheck.algos.run import Piece


class Withdrawal(NamedTuple):
    """Q as original sets, with the ratio `extra / n_new`."""

    extra: int
    n_new: int
    sources: tuple[int, ...]

    def beats(self, other: "Withdrawal") -> bool:
        mine, theirs = self.extra * other.n_new, other.extra * self.n_new
        return (mine, len(self.sources), self.n_new) < (theirs, len(other.sources), other.n_new)


class _Option(NamedTuple):
    weight: int
    old: int  # bit masks: its elements in S, and its uncovered elements
    new: int
    source: int


def best_withdrawal(piece: Piece, queue: RatioQueue, bar: Withdrawal, deadline: Deadline) -> Withdrawal | None:
    """The best replacement for `piece`, if it beats `bar`. A bar without sets wins every tie."""
    search = _Search(queue.units[piece.source], bar, deadline)
    search.explore(_options(piece, queue, bar), (1 << len(piece.elements)) - 1)
    return None if search.best is bar else search.best


def _options(piece: Piece, queue: RatioQueue, bar: Withdrawal) -> list[_Option]:
    units, fresh, budget = queue.units, queue.fresh, queue.units[piece.source] * bar.n_new
    old: dict[int, int] = {}
    for position, e in enumerate(piece.elements):
        for j in queue.holders[e]:
            if units[j] * bar.n_new - bar.extra * fresh[j] <= budget:
                old[j] = old.get(j, 0) | 1 << position
    bits: dict[int, int] = {}
    cheapest: dict[tuple[int, int], _Option] = {}
    for j, mask in old.items():
        new = sum(bits.setdefault(e, 1 << len(bits)) for e in queue.uncovered_in(j)) if fresh[j] else 0
        option = _Option(units[j], mask, new, j)
        cheapest[mask, new] = min(option, cheapest.get((mask, new), option))
    return list(cheapest.values())


class _Node(NamedTuple):
    options: list[_Option]
    skipped: int  # earlier siblings, whose branches hold every Q that uses them
    open_old: int
    new: int
    weight: int
    sources: tuple[int, ...]


class _Search:
    def __init__(self, withdrawn_weight: int, bar: Withdrawal, deadline: Deadline) -> None:
        self.withdrawn_weight, self.best, self.deadline = withdrawn_weight, bar, deadline

    def explore(self, options: list[_Option], all_old: int) -> None:
        stack = [_Node(options, 0, all_old, 0, 0, ())]
        while stack:
            self.deadline.check()
            node = stack.pop()
            if node.open_old:
                stack += reversed(self._branches(node))
            elif node.new:
                found = Withdrawal(node.weight - self.withdrawn_weight, node.new.bit_count(), node.sources)
                if found.beats(self.best):
                    self.best = found

    def _branches(self, node: _Node) -> list[_Node]:
        extra, n_new = self.best.extra, self.best.n_new
        budget = (self.withdrawn_weight - node.weight) * n_new + extra * node.new.bit_count()
        if not self.best.sources:
            budget -= 1
        priced = []
        for option in node.options[node.skipped :]:
            if old := option.old & node.open_old:
                cost = option.weight * n_new - extra * (option.new & ~node.new).bit_count()
                if cost <= budget:
                    priced.append((cost, old, option))
        priced.sort()
        bit = _scarcest(priced, node.open_old, budget)
        if not bit:
            return []
        first = [option for _, old, option in priced if old & bit]
        options = first + [option for _, old, option in priced if not old & bit]
        return [
            _Node(options, i + 1, node.open_old & ~old, node.new | new, node.weight + weight, (*node.sources, j))
            for i, (weight, old, new, j) in enumerate(first)
        ]


def _scarcest(priced: list[tuple[int, int, _Option]], open_old: int, budget: int) -> int:
    """The open element in the fewest options, or 0 if covering them all must exceed the budget.

    The lower bound is a dual ascent on the problem of covering the open elements at these costs.
    """
    holders: dict[int, list[int]] = {}
    for i, (_, old, _) in enumerate(priced):
        while old:
            bit = old & -old
            holders.setdefault(bit, []).append(i)
            old ^= bit
    if len(holders) < open_old.bit_count():
        return 0
    slack = [cost for cost, _, _ in priced]
    order = sorted(holders, key=lambda bit: len(holders[bit]))
    for bit in order:
        rise = min([slack[i] for i in holders[bit]])
        budget -= rise
        if budget < 0:
            return 0
        for i in holders[bit]:
            slack[i] -= rise
    return order[0]
