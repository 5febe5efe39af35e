"""Families of instances, by name."""

import inspect

from seipcheck._core.errors import InputError, unknown
from seipcheck.families.problem_i import problem_i
from seipcheck.instance import Instance

FAMILIES = {"problem-i": problem_i}


def generate(family: str, **parameters: object) -> Instance:
    if family not in FAMILIES:
        raise unknown("family", family, FAMILIES)
    known = inspect.signature(FAMILIES[family]).parameters
    if strangers := parameters.keys() - known.keys():
        raise InputError(f"{family} has no parameter {min(strangers)}; it takes {', '.join(known)}")
    return FAMILIES[family](**parameters)  # type: ignore[arg-type]
