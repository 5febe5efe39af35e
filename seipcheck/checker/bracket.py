"""What a report's evidence shows of OPT: lower <= OPT <= upper."""

import math
from fractions import Fraction
from typing import NamedTuple

from .basics import Json, number, require
from .branching import Program, check_tree
from .covers import Instance
from .dual import dual_bound

TRUSTED = {"cp-sat": "CP-SAT's proof", "exhaustive": "seipcheck's exact search"}


class Bracket(NamedTuple):
    upper: Fraction
    cover: list[int]
    lowers: dict[str, Fraction]  # by the name of their evidence; those that need no trust come first

    @property
    def lower(self) -> Fraction:
        return max(self.lowers.values())

    @property
    def evidence(self) -> str:
        return next(name for name, value in self.lowers.items() if value == self.lower)


def read_bracket(instance: Instance, data: Json) -> Bracket:
    cover = instance.read_sets(data["cover"])
    require(instance.is_cover(cover), "optimum.cover is no cover")
    require(instance.cost(cover) == number(data["upper"]), "optimum.upper is not the cost of its cover")

    lowers = {"dual": dual_bound(instance, data["dual"])}
    # Every cost is a multiple of the unit, so a lower bound may be rounded up to one.
    lowers["rounded-dual"] = math.ceil(lowers["dual"] / instance.unit) * instance.unit
    if "branch_proof" in data:
        lowers["branch-proof"] = branch_bound(instance, data["branch_proof"])
    if trusted := data.get("trusted"):
        require(trusted["method"] in TRUSTED, "unknown method for a trusted bound")
        lowers[trusted["method"]] = number(trusted["lower"])

    bracket = Bracket(instance.cost(cover), cover, lowers)
    require(bracket.lower <= bracket.upper, "a lower bound is above the cost of a cover")
    named = lowers.get(data.get("evidence", bracket.evidence))
    require(number(data["lower"]) == named == bracket.lower, "optimum.lower is not what its evidence gives")
    return bracket


def branch_bound(instance: Instance, proof: Json) -> Fraction:
    """Set cover as a 0/1 program: a variable for each set, and a row for each element, which wants one of them."""
    program = Program(instance.units, [dict.fromkeys(members, 1) for members in instance.sets], [1] * instance.n)
    lower = number(proof["lower"])
    check_tree(program, math.ceil(lower / instance.unit), proof["nodes"])
    return lower
