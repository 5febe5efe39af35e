"""Exact numbers out of JSON, and the one way to reject a report."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

Json = Any
Span = tuple[Fraction, Fraction]  # a real number lies between the two ends
MOST_BITS = 1 << 17


class Unsound(Exception):
    """The report's evidence does not bear out what it says."""


def require(condition: object, problem: str) -> None:
    if not condition:
        raise Unsound(problem)


def number(text: Json) -> Fraction:
    match = re.fullmatch(r"(-?[0-9]{1,50000})(?:/([0-9]{1,50000}))?", text) if isinstance(text, str) else None
    if not match:
        raise Unsound(f"{text!a:.40} is not a rational in a string")
    # By way of Decimal, as `int` refuses more than 4,300 digits.
    return Fraction(int(Decimal(match[1])), int(Decimal(match[2] or 1)))


def whole(value: Json, below: int, what: str) -> int:
    require(type(value) is int and 0 <= value < below, f"{what} {value!a:.40} is not from 0 to {below - 1}")
    return int(value)


def listed(value: Json, what: str) -> list[Json]:
    require(isinstance(value, list), f"{what} must be a list")
    return list(value)


def over_one_denominator(texts: Json, what: str) -> tuple[list[int], int]:
    """Rationals that are not negative, as their numerators and their common denominator."""
    values = {text: number(text) for text in set(listed(texts, what))}
    common = 1
    for value in values.values():
        require(value >= 0, f"one of {what} is negative")
        common = math.lcm(common, value.denominator)
        require(common.bit_length() <= min(MOST_BITS, 2**34 // len(texts)), f"{what} have too large denominators")
    numerators = {text: int(value * common) for text, value in values.items()}
    return [numerators[text] for text in texts], common
