"""A proof for every k and n up to the given sizes: its search, its JSON, and the way back from that."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from seipcheck import verify_proof
from seipcheck._core.deadline import Deadline, Progress
from seipcheck._core.rationals import exact_text, rounded_text
from seipcheck._core.workers import Workers
from seipcheck.prove.bounding import Program
from seipcheck.prove.paths import Move, Path, partitions
from seipcheck.prove.tree import Node, Worst, refine

Json = dict[str, Any]
_TASKS_IN_A_ROUND = 32  # fixed, so that the proof does not depend on who runs them


@dataclass
class Case:
    """The instances with n elements whose largest set has k."""

    k: int
    n: int
    roots: dict[tuple[int, ...], Node]
    worst: Worst | None = None  # perhaps with fewer elements: free ones can be added to it

    @property
    def lower(self) -> Fraction:
        return self.worst.ratio if self.worst else Fraction(1)

    @property
    def upper(self) -> Fraction:
        return max(self.lower, *(root.highest_bound for root in self.roots.values()))

    def consider(self, worst: Worst | None) -> None:
        if worst and worst.ratio > self.lower:
            self.worst = worst


@dataclass
class Proof:
    algorithm: str
    k: int
    n: int
    cases: list[Case]

    @classmethod
    def start(cls, algorithm: str, k: int, n: int) -> "Proof":
        def root(largest: int, sizes: tuple[int, ...]) -> Node:
            return Node.leaf(None, Program.of(Path(algorithm, largest, sizes)).exact_bound()[0])

        shapes = [(largest, count) for count in range(1, n + 1) for largest in range(1, min(k, count) + 1)]
        return cls(algorithm, k, n, [Case(a, b, {s: root(a, s) for s in partitions(b, a)}) for a, b in shapes])

    def rounds(self, deadline: Deadline, progress: Progress, workers: Workers) -> Iterator[None]:
        """Search, pausing after each round of tasks."""
        for done, case in enumerate(self.cases):
            for smaller in self.cases[:done]:
                if smaller.k == case.k:
                    case.consider(smaller.worst)
            yield from self._settle(case, deadline, progress, workers)

    def _settle(self, case: Case, deadline: Deadline, progress: Progress, workers: Workers) -> Iterator[None]:
        leaves = [(sizes, *leaf) for sizes, root in case.roots.items() for leaf in root.leaves()]
        while (leaves := [entry for entry in leaves if entry[2].bound > case.lower]) and not deadline.passed:
            leaves.sort(key=lambda entry: (-float(entry[2].bound), -len(entry[1])))
            bracket = f"{rounded_text(case.lower)} to {rounded_text(leaves[0][2].bound)}"
            progress(f"k = {case.k}, n = {case.n}: ratio from {bracket}, {len(leaves):,} branches open")
            batch, leaves = leaves[:_TASKS_IN_A_ROUND], leaves[_TASKS_IN_A_ROUND:]
            tasks = [(Path(self.algorithm, case.k, sizes, moves), case.lower, deadline) for sizes, moves, _ in batch]
            for (sizes, moves, node), (children, worst) in zip(batch, workers.map(refine, tasks), strict=True):
                node.children = children
                case.consider(worst)
                leaves += [(sizes, *leaf) for leaf in node.leaves(moves)]
            yield

    def program(self, case: Case) -> Program:
        assert case.worst is not None
        return Program.of(Path(self.algorithm, case.k, case.worst.sizes, case.worst.moves))

    def to_json(self) -> Json:
        return {"algorithm": self.algorithm, "k": self.k, "n": self.n, "cases": list(map(self._case_json, self.cases))}

    def _case_json(self, case: Case) -> Json:
        witness = None
        if case.worst:
            program = self.program(case)
            witness = {
                "columns": list(case.worst.sizes),
                "moves": [[move.withdrawn, list(move.parts)] for move in case.worst.moves],
                "limit": list(map(exact_text, program.exact_bound()[1])),
                "inside": list(map(exact_text, program.inner_point())),
            }
        trees = [{"columns": list(sizes)} | root.to_json() for sizes, root in case.roots.items()]
        ratios = {"lower": exact_text(case.lower), "upper": exact_text(case.upper)}
        return {"k": case.k, "n": case.n} | ratios | {"witness": witness, "trees": trees}

    @classmethod
    def from_json(cls, data: Json) -> "Proof":
        """Believes nothing until the checker has been through it, which also gives each leaf's bound."""
        bounds: dict[int, Fraction] = {}
        verify_proof.check_cases(data, lambda leaf, bound: bounds.__setitem__(id(leaf), bound))

        def node(stored: Json) -> Node:
            move = _move(stored["move"]) if "move" in stored else None
            children = list(map(node, stored.get("children", ())))
            return Node(move, bounds.get(id(stored), Fraction(0)), stored.get("dual", []), children)

        cases = []
        for stored in data["cases"]:
            cases.append(
                Case(stored["k"], stored["n"], {tuple(tree["columns"]): node(tree) for tree in stored["trees"]})
            )
            if witness := stored["witness"]:
                moves = tuple(map(_move, witness["moves"]))
                cases[-1].worst = Worst(Fraction(stored["lower"]), tuple(witness["columns"]), moves)
        return cls(data["algorithm"], data["k"], data["n"], cases)


def _move(stored: list[Any]) -> Move:
    return Move(stored[0], tuple(stored[1]))
