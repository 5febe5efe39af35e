"""The tree of an algorithm's steps. It is a whole proof at every moment: refining a leaf only tightens it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from seipcheck._core.deadline import Deadline, OutOfTime
from seipcheck.prove.bounding import Branching, Certificate, Program
from seipcheck.prove.paths import Move, Path

_NODES_IN_A_TASK = 400


@dataclass(slots=True)
class Node:
    move: Move | None
    bound: Fraction  # of a leaf
    dual: list[Any]
    children: list["Node"] = field(default_factory=list)

    @classmethod
    def leaf(cls, move: Move | None, certificate: Certificate) -> "Node":
        return cls(move, certificate.bound, certificate.to_json())

    def to_json(self) -> dict[str, Any]:
        move = {} if self.move is None else {"move": [self.move.withdrawn, list(self.move.parts)]}
        return move | (
            {"children": [child.to_json() for child in self.children]} if self.children else {"dual": self.dual}
        )

    @property
    def highest_bound(self) -> Fraction:
        return max(child.highest_bound for child in self.children) if self.children else self.bound

    def leaves(self, moves: tuple[Move, ...] = ()) -> Iterator[tuple[tuple[Move, ...], "Node"]]:
        if not self.children:
            yield moves, self
        for child in self.children:
            assert child.move is not None
            yield from child.leaves((*moves, child.move))


class Worst(NamedTuple):
    """A finished path that real runs can follow, and the highest ratio on it."""

    ratio: Fraction
    sizes: tuple[int, ...]
    moves: tuple[Move, ...]


def refine(path: Path, known: Fraction, deadline: Deadline) -> tuple[list[Node], Worst | None]:
    """The children of a leaf, searched depth first for a fixed amount of work. No children, if time ran out first."""
    search = _Search(known, deadline)
    return search.expand(Program.of(path)), search.worst


class _Search:
    def __init__(self, known: Fraction, deadline: Deadline) -> None:
        self.known, self.deadline, self.nodes = known, deadline, 0
        self.worst: Worst | None = None

    def expand(self, program: Program) -> list[Node]:
        try:
            return self._children(program)
        except OutOfTime:
            return []

    def _children(self, program: Program) -> list[Node]:
        branching, children, unsettled = Branching(program), [], []
        for move in program.path.next_moves(self.deadline):
            self.deadline.check()
            self.nodes += 1
            path = program.path.after(move)
            if certificate := branching.child(path).rough_bound(self.known):
                children.append(Node.leaf(move, certificate))
            else:
                children.append(Node.leaf(move, self._bound(full := Program.of(path))))
                unsettled.append((children[-1], full))
        for node, full in sorted(unsettled, key=lambda entry: -entry[0].bound):
            if node.bound > self.known and self.nodes < _NODES_IN_A_TASK:
                node.children = self.expand(full)
        return children

    def _bound(self, program: Program) -> Certificate:
        certificate = program.rough_bound(self.known) or program.impossibility() or program.exact_bound()[0]
        if certificate.bound > self.known and program.path.is_finished:
            if impossible := program.impossibility(exactly=True):
                return impossible
            self.known, self.worst = certificate.bound, Worst(certificate.bound, program.path.sizes, program.path.moves)
        return certificate
