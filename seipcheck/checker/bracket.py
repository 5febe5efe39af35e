"""What a report's evidence shows of OPT: lower <= OPT <= upper, for an objective that is minimised."""

import math
from fractions import Fraction
from typing import NamedTuple

from .basics import Json, number, require
from .branching import check_tree
from .covers import SET_COVER, Instance
from .cuts import with_cuts
from .dual import dual_bound
from .problems import program_of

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
    # Where the most is wanted, the report's two ends are the negated ones, and so change places.
    lower, upper = (instance.sign * number(data[end]) for end in ("lower", "upper")[:: instance.sign])
    require(instance.is_feasible(cover), "optimum.cover is no cover")
    require(
        instance.objective(cover) == upper,
        "optimum.upper is not the cost of its cover"
        if instance.sign > 0
        else "optimum.lower is not what its sets cover",
    )

    lowers = {}
    if instance.problem == SET_COVER:
        lowers["dual"] = dual_bound(instance, data["dual"])
        # Every cost is a multiple of the unit, so a lower bound may be rounded up to one.
        lowers["rounded-dual"] = math.ceil(lowers["dual"] / instance.unit) * instance.unit
    else:
        require(data["dual"] == ["0"] * instance.n, "only set cover has a dual for its elements")
    if "branch_proof" in data:
        lowers["branch-proof"] = branch_bound(instance, data["branch_proof"])
    if trusted := data.get("trusted"):
        require(trusted["method"] in TRUSTED, "unknown method for a trusted bound")
        lowers[trusted["method"]] = number(trusted["lower"])

    bracket = Bracket(upper, cover, lowers)
    require(bracket.lower <= bracket.upper, "a lower bound is above the cost of a cover")
    named = lowers.get(data.get("evidence", bracket.evidence))
    require(lower == named == bracket.lower, "optimum.lower is not what its evidence gives")
    return bracket


def branch_bound(instance: Instance, proof: Json) -> Fraction:
    (program, unit), lower = program_of(instance), number(proof["lower"])
    program = with_cuts(program, proof["cuts"]) if "cuts" in proof else program
    check_tree(program, math.ceil(lower / unit), proof["nodes"])
    return lower
