"""What a report says that its algorithm takes and promises, held against the instance."""

from fractions import Fraction
from typing import NamedTuple

from .account import Account
from .basics import Json, number, require
from .covers import Instance
from .sizes import poses

OF_PROGRAMS = "command_format cover_format resident noticed"


class Contract(NamedTuple):
    tolerance: Fraction
    is_on_the_mean: bool
    graph: str | None
    allows_weights: bool
    has_precondition: bool


def read_contract(instance: Instance, data: Json, account: Account) -> Contract:
    account.sort_fields(
        data, "contract.", "graph unweighted weight_type weight_range assume tolerance expected", OF_PROGRAMS
    )
    tolerance, graph, weight_type = number(data.get("tolerance", "0")), data.get("graph"), data.get("weight_type")
    require(tolerance >= 0, "the tolerance is negative")
    require(data.get("expected", True) is data.get("unweighted", True) is True, "a flag of the contract is not true")
    require(graph is None or poses(instance, graph), "the instance is no such graph")
    require(weight_type in (None, "fraction", "float", "int"), "unknown weight type")
    weights = {units * instance.unit for units in set(instance.units)}
    require("unweighted" not in data or weights == {1}, "the instance is not unweighted")
    allowed = weight_type != "int" or all(weight.denominator == 1 for weight in weights)
    if weight_type == "float":
        allowed = all(weight < 2**1023 and Fraction(repr(float(weight))) == weight for weight in weights)
    if "weight_range" in data:
        low, high = map(number, data["weight_range"].split(":"))
        allowed &= low <= min(weights) and max(weights) <= high
    return Contract(tolerance, "expected" in data, graph, allowed, "assume" in data)
