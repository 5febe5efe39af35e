"""Branch proofs for any 0/1 program. `checker/branching.py` has the mathematics, and re-checks them."""

from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

import numpy as np

from seipcheck._core import limits
from seipcheck._core.arrays import Array
from seipcheck._core.deadline import Deadline
from seipcheck._core.errors import InternalError
from seipcheck.exact.magnifier import Magnifier
from seipcheck.exact.simplex import Simplex
from seipcheck.problems.program import NO_MULTIPLIERS, Box, Estimate, Multipliers, Program

WORK_A_SECOND = 10**9  # roughly; effort is counted in work so that it does not depend on the machine
_WORK_A_NODE = 200_000
_INTEGRAL = 1e-6


class ProofNode(NamedTuple):
    y: Multipliers | None  # None where it would fix nothing
    branch: int | None


class BranchProof(NamedTuple):
    """No solution costs less than `lower`. A node is followed by its subtree for 0, then by that for 1."""

    lower: int
    nodes: tuple[ProofNode, ...]
    cuts: tuple[Multipliers, ...] = ()  # each gives one more row

    def with_cuts(self, cuts: tuple[Multipliers, ...], names: Array) -> "BranchProof":
        """`names` has the number of each row that the search saw."""
        nodes = (node._replace(y=node.y and node.y._replace(rows=names[node.y.rows])) for node in self.nodes)
        return BranchProof(self.lower, tuple(nodes), cuts)


@dataclass(slots=True)
class _Node:
    y: Multipliers = NO_MULTIPLIERS
    branch: int | None = None
    children: list["_Node"] = field(default_factory=list)


class _Open(NamedTuple):
    bound: int
    serial: int
    node: _Node
    box: Box
    magnifier: Magnifier


class BranchSearch:
    """Proves that nothing costs less than `target`, and lowers that to the cost of any `solution` that it meets."""

    def __init__(self, program: Program, target: int) -> None:
        self.program, self.target = program, target
        self.solution: list[int] | None = None
        self._simplex, self._root, self._serials = Simplex(program.narrow), _Node(), count(0, -1)
        self._nodes = self._numbers = 0
        self._shapes = np.sqrt(np.diff(program.matrix.starts))
        floor = program.estimate(NO_MULTIPLIERS, program.whole)
        self._plain = Magnifier(program, NO_MULTIPLIERS, abs(target - floor.value))
        self._open = [_Open(floor.bound, next(self._serials), self._root, program.whole, self._plain)]

    @staticmethod
    def suits(program: Program) -> bool:
        return min(len(program.costs), len(program.demands)) <= limits.BRANCH_PROOF_SIDE

    @property
    def lower(self) -> int:
        return min(self.target, self._open[0].bound) if self._open else self.target

    @property
    def is_over(self) -> bool:
        """Finished, or as large as a proof may get."""
        too_large = self._nodes >= limits.BRANCH_PROOF_NODES or self._numbers >= limits.BRANCH_PROOF_NUMBERS
        return too_large or self.lower == self.target

    def advance(self, effort: float, deadline: Deadline) -> None:
        """The lowest bound first, so that an unfinished tree proves the most; but depth first while it is near."""
        end = self._work + effort * WORK_A_SECOND

        def may_go_on() -> bool:
            return self._work < end and not deadline.passed

        while not self.is_over and may_go_on():
            near = self.lower + (self.target - self.lower + 2) // 3
            stack = [heappop(self._open)]
            for _ in range(1000):
                if not (stack and may_go_on()):
                    break
                if (task := stack.pop()).bound <= near:
                    stack += self._expand(task, end - self._work, deadline)
                else:
                    heappush(self._open, task)
            for task in stack:
                heappush(self._open, task)

    @property
    def _work(self) -> int:
        return self._simplex.work + self._nodes * _WORK_A_NODE

    def _expand(self, task: _Open, work_left: float, deadline: Deadline) -> list[_Open]:
        node, magnifier = task.node, task.magnifier
        if task.bound >= self.target:
            return []
        if refutation := self.program.refutation(task.box):
            node.y = refutation
            return []
        while True:
            guess = magnifier.guess(self._simplex, task.box, self.target, work_left, deadline)
            if guess is None:
                return [task]
            estimate = self.program.estimate(guess.y, task.box)
            if guess.is_optimal and (np.minimum(guess.x, 1 - guess.x) < _INTEGRAL).all():
                self._offer(np.concatenate([task.box.ones, task.box.free[guess.x > 0.5]]))
            if estimate.bound >= self.target or not magnifier.is_too_weak_for(self.target - estimate.value):
                break
            magnifier = Magnifier(self.program, guess.y, self.target - estimate.value)
        node.y = guess.y
        self._nodes += 1
        self._numbers += len(guess.y.rows) * (1 + guess.y.largest.bit_length() // 64)
        if estimate.bound >= self.target:
            return []
        if not len(task.box.free):  # only a failure of the floats leaves a single solution unsettled
            self._nodes = limits.BRANCH_PROOF_NODES
            return [task._replace(bound=max(task.bound, estimate.bound))]
        return self._branch(task._replace(magnifier=magnifier), estimate, guess.x)

    def _offer(self, chosen: Array) -> None:
        cost = self.program.cost_if_feasible(chosen)
        if cost is not None and cost < self.target:
            self.target, self.solution = cost, sorted(chosen.tolist())

    def _branch(self, task: _Open, estimate: Estimate, x: Array) -> list[_Open]:
        """On the variable that is most fractional, dearest and in most rows."""
        free, box = task.box.free, estimate.narrowed(self.target)
        costs = abs(self._plain.costs[free]) + 1e-3 / len(self.program.demands)
        if self.program.urgencies is not None:  # and if all are whole, one that is taken: it may break a wide row
            costs = self.program.urgencies[free] * (1 + x)
        scores = np.zeros(len(self.program.costs))
        scores[free] = np.maximum(x * (1 - x), _INTEGRAL**2) * costs * self._shapes[free]
        candidates = box.free if len(box.free) else free
        task.node.branch = variable = int(candidates[scores[candidates].argmax()])
        task.node.children = [_Node(), _Node()]
        bound = max(task.bound, estimate.bound)
        return [
            _Open(bound, next(self._serials), child, box.fixing(variable, value), task.magnifier)
            for value, child in enumerate(task.node.children)
        ]

    def proof(self) -> BranchProof:
        """The part of the tree that `lower` needs. It is followed again exactly, as the checker will follow it."""
        lower, nodes, stack = self.lower, [], [(self._root, self.program.whole)]
        while stack:
            node, box = stack.pop()
            estimate = self.program.estimate(node.y, box)
            if estimate.bound >= lower:
                nodes.append(ProofNode(node.y, None))
                continue
            if node.branch is None:
                raise InternalError("a leaf of a branch proof does not reach its bound")
            narrowed = estimate.narrowed(lower)
            fixes_something = len(narrowed.free) < len(box.free)
            nodes.append(ProofNode(node.y if fixes_something else None, node.branch))
            stack += [(node.children[value], narrowed.fixing(node.branch, value)) for value in (1, 0)]
        return BranchProof(lower, tuple(nodes))
