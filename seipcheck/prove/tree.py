"""The tree of an algorithm's steps. It is a whole proof at every moment: refining a leaf only tightens it."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from seipcheck._core.deadline import Deadline, OutOfTime
from seipcheck.prove.bounding import Branching, Certificate, Program
from seipcheck.prove.packing import with_packs
from seipcheck.prove.paths import Move, Path

_compact = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def spliced(fields: dict[str, object], name: str, items: str) -> str:
    """The JSON of these fields and one more: a list whose items are JSON already."""
    return f"{_compact(fields | {name: []})[:-2]}{items}]}}"


@dataclass(slots=True)
class Node:
    """Children that can never need refining are folded into JSON text, which is small and quick to send."""

    move: Move | None
    bound: Fraction  # of a leaf, or else of the settled children
    dual: list[Any] | None  # None once it has children
    children: list["Node"] = field(default_factory=list)
    settled: str = ""

    @classmethod
    def leaf(cls, move: Move | None, certificate: Certificate) -> "Node":
        return cls(move, certificate.bound, certificate.to_json())

    def branch(self, children: list["Node"]) -> None:
        self.bound, self.dual, self.children = Fraction(0), None, children

    def graft(self, tree: "Node") -> None:
        self.branch(tree.children)
        self.bound, self.settled = tree.bound, tree.settled

    def fold(self, known: Fraction) -> None:
        """`known` is a ratio that some run reaches, so a lower bound than that is as good as any."""
        done, self.children, children = list[Node](), [], self.children
        for child in children:
            (done if child.highest_bound <= known else self.children).append(child)
        if done:
            self.bound = max(self.bound, *(child.highest_bound for child in done))
            self.settled = ",".join(filter(None, [self.settled, with_packs([child.json_text() for child in done])]))
        for child in self.children:
            child.fold(known)

    def _texts(self, children: list["Node"]) -> str:
        return ",".join(filter(None, [self.settled, *(child.json_text() for child in children)]))

    def json_text(self, **more: object) -> str:
        if self.move is not None:
            more["move"] = self.move
        if self.dual is not None:
            return _compact(more | {"dual": self.dual})
        return spliced(more, "children", self._texts(self.children))

    @property
    def highest_bound(self) -> Fraction:
        return max([self.bound, *(child.highest_bound for child in self.children)])

    def leaves(self, moves: tuple[Move, ...] = ()) -> Iterator[tuple[tuple[Move, ...], "Node"]]:
        """Those that are not folded."""
        if self.dual is not None:
            yield moves, self
        for child in self.children:
            assert child.move is not None
            yield from child.leaves((*moves, child.move))


class Worst(NamedTuple):
    """A finished path that real runs can follow, and the highest ratio on it."""

    ratio: Fraction
    sizes: tuple[int, ...]
    moves: tuple[Move, ...]


def refine(path: Path, known: Fraction, nodes: int, deadline: Deadline) -> tuple[Node | None, Worst | None]:
    """The tree below a leaf, searched depth first for about this many nodes. None, if time ran out first."""
    search, tree = _Search(known, nodes, deadline), Node(None, Fraction(0), [])
    search.expand(tree, Program.of(path))
    tree.fold(search.known)
    return tree if tree.dual is None else None, search.worst


class _Search:
    def __init__(self, known: Fraction, nodes: int, deadline: Deadline) -> None:
        self.known, self.nodes_left, self.deadline = known, nodes, deadline
        self.worst: Worst | None = None

    def expand(self, leaf: Node, program: Program) -> None:
        with suppress(OutOfTime):
            leaf.branch(self._children(program))

    def _children(self, program: Program) -> list[Node]:
        branching, children, unsettled = Branching(program), [], []
        for move in program.path.next_moves(self.deadline):
            self.deadline.check()
            self.nodes_left -= 1
            path = program.path.after(move)
            if certificate := branching.child(path).rough_bound(self.known):
                children.append(Node.leaf(move, certificate))
            else:
                children.append(Node.leaf(move, self._bound(full := Program.of(path))))
                unsettled.append((children[-1], full))
        for node, full in sorted(unsettled, key=lambda entry: -entry[0].bound):
            if node.bound > self.known and self.nodes_left > 0:
                self.expand(node, full)
        return children

    def _bound(self, program: Program) -> Certificate:
        certificate = program.rough_bound(self.known) or program.impossibility() or program.exact_bound()[0]
        if certificate.bound > self.known and program.path.is_finished:
            if impossible := program.impossibility(exactly=True):
                return impossible
            self.known, self.worst = certificate.bound, Worst(certificate.bound, program.path.sizes, program.path.moves)
        return certificate
