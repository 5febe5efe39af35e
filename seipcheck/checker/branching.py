"""A lower bound from a branch proof, for any program: minimise c.x with Ax >= b, over x of zeros and ones.

Take any multipliers y >= 0, one for each row, and put r = c - A'y. Every solution has

    c.x  =  y.(Ax) + r.x  >=  y.b + r.x.

Where some variables are fixed, r.x is least when each free variable is 1 if its r is negative, and
else 0. That gives a floor under all those solutions, and a free variable j at its other value
raises the floor by |r_j|. The costs are whole, so a floor above `target - 1` reaches `target`.

A proof is a tree. Each inner node splits its solutions by one variable, and each leaf has a y
whose floor reaches the target. So no solution costs less than the target.
"""

from collections import defaultdict
from typing import NamedTuple

from .basics import Json, listed, number, require, whole


class Program(NamedTuple):
    costs: list[int]
    columns: list[dict[int, int]]  # for each variable, its entries of A by row
    demands: list[int]


class Box(NamedTuple):
    """The solutions in which `ones` are 1, `free` are anything, and the other variables are 0."""

    free: frozenset[int]
    ones: frozenset[int]


def check_tree(program: Program, target: int, nodes: Json) -> None:
    """The nodes come in order: each is followed by its subtree for the value 0, then by that for 1."""
    unsettled = [Box(frozenset(range(len(program.costs))), frozenset())]
    for position, node in enumerate(listed(nodes, "the nodes of the branch proof")):
        require(unsettled, "the branch proof has more nodes than branches")
        box = unsettled.pop()
        if "branch" not in node:
            room, _ = room_below(target, program, box, node)
            require(room < 0, f"leaf {position} of the branch proof does not reach the lower bound")
            continue
        if "y" in node:
            box = narrowed(box, *room_below(target, program, box, node))
        variable = {whole(node["branch"], len(program.costs), "the variable of a branch")}
        unsettled.append(Box(box.free - variable, box.ones | variable))
        unsettled.append(Box(box.free - variable, box.ones - variable))
    require(not unsettled, "a branch of the branch proof is missing")


def room_below(target: int, program: Program, box: Box, node: Json) -> tuple[int, dict[int, int]]:
    """How far the floor lies below `target - 1`, and r; both times the denominator of the node's y."""
    y, denominator = read_multipliers(program, node)
    reduced = {}
    for j in box.free | box.ones:
        load = sum(entry * y[row] for row, entry in program.columns[j].items())
        reduced[j] = program.costs[j] * denominator - load
    for_the_rows = sum(value * program.demands[row] for row, value in y.items())
    for_the_fixed = sum(reduced[j] for j in box.ones)
    for_the_free = sum(min(reduced[j], 0) for j in box.free)
    floor = for_the_rows + for_the_fixed + for_the_free
    return (target - 1) * denominator - floor, reduced


def narrowed(box: Box, room: int, reduced: dict[int, int]) -> Box:
    """Fix each variable whose other value would raise the floor to the target: that half needs no more proof."""
    settled = {j for j in box.free if abs(reduced[j]) > room}
    return Box(box.free - settled, box.ones | {j for j in settled if reduced[j] < 0})


def read_multipliers(program: Program, node: Json) -> tuple[dict[int, int], int]:
    rows = [whole(row, len(program.demands), "row") for row in node["rows"]]
    numerators, denominator = list(map(natural, node["y"])), natural(node["over"])
    require(len(set(rows)) == len(numerators) == len(rows) and denominator > 0, "a node's multipliers are malformed")
    return defaultdict(int, zip(rows, numerators, strict=True)), denominator


def natural(value: Json) -> int:
    """A wide one comes as text."""
    exact = value if type(value) is int else number(value)
    require(exact >= 0 and exact.denominator == 1, "a multiplier is negative or not whole")
    return int(exact)
