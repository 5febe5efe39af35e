"""A real number between two rationals. Rational results are exact; others are good to 50 digits."""

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from seipcheck._core import limits
from seipcheck._core.errors import InputError

EXACT_HARMONIC_UP_TO = 5_000
_DOWN, _UP = Context(prec=60, rounding=ROUND_FLOOR), Context(prec=60, rounding=ROUND_CEILING)


class Undefined(InputError):
    """The bound has no value on this instance."""


class Interval(NamedTuple):
    low: Fraction
    high: Fraction


def exactly(value: Fraction | int) -> Interval:
    return Interval(Fraction(value), Fraction(value))


def bits(x: Interval) -> int:
    return max(part.bit_length() for end in x for part in end.as_integer_ratio())


def add(x: Interval, y: Interval) -> Interval:
    return Interval(x.low + y.low, x.high + y.high)


def negate(x: Interval) -> Interval:
    return Interval(-x.high, -x.low)


def subtract(x: Interval, y: Interval) -> Interval:
    return add(x, negate(y))


def multiply(x: Interval, y: Interval) -> Interval:
    products = [a * b for a in set(x) for b in set(y)]
    return Interval(min(products), max(products))


def divide(x: Interval, y: Interval) -> Interval:
    if y.low <= 0 <= y.high:
        raise Undefined("it divides by zero")
    return multiply(x, Interval(1 / y.high, 1 / y.low))


def power(x: Interval, y: Interval) -> Interval:
    if y.low == y.high and y.low.denominator <= 2:
        base, exponent = (x if y.low.denominator == 1 else sqrt(x)), y.low.numerator
        limits.check("bits in a power", (bits(base) - 1) * abs(exponent), limits.BOUND_BITS)
        values = [end ** abs(exponent) for end in base]
        if exponent and base.low < 0 < base.high:
            values.append(Fraction(0))
        result = Interval(min(values), max(values))
        return result if exponent >= 0 else divide(exactly(1), result)
    if x == exactly(0) and y.low > 0:
        return x
    return exp(multiply(y, ln(x)))


def exp(x: Interval) -> Interval:
    limits.check("bits in a power", int(2 * max(map(abs, x))), limits.BOUND_BITS)
    return exactly(1) if x == exactly(0) else _rising(Context.exp, x)


def floor(x: Interval) -> Interval:
    return Interval(Fraction(math.floor(x.low)), Fraction(math.floor(x.high)))


def ceil(x: Interval) -> Interval:
    return negate(floor(negate(x)))


def _rising(function: Callable[[Context, Decimal], Decimal], x: Interval) -> Interval:
    """Decimal's exp, ln and sqrt round to nearest, so one more unit in the last place encloses them."""
    low = function(_DOWN, _DOWN.divide(*map(Decimal, x.low.as_integer_ratio())))
    high = function(_UP, _UP.divide(*map(Decimal, x.high.as_integer_ratio())))
    return Interval(Fraction(_DOWN.next_minus(low) if low else 0), Fraction(_UP.next_plus(high) if high else 0))


def ln(x: Interval) -> Interval:
    if x.low <= 0:
        raise Undefined("it takes a logarithm or a fractional power of a number that is not positive")
    return _rising(Context.ln, x)


def log(x: Interval, base: Interval | None = None) -> Interval:
    """Natural, unless a base is given. Exact where x is a whole power of the base."""
    if base is None:
        return ln(x)
    enclosure = divide(ln(x), ln(base))
    whole = math.ceil(enclosure.low)
    is_in_reach = whole <= enclosure.high and abs(whole) * (bits(base) - 1) <= bits(x)
    return exactly(whole) if is_in_reach and base.low == base.high and exactly(base.low**whole) == x else enclosure


def log2(x: Interval) -> Interval:
    return log(x, exactly(2))


def sqrt(x: Interval) -> Interval:
    if x.low < 0:
        raise Undefined("it takes the square root of a negative number")
    root = Fraction(*map(math.isqrt, x.low.as_integer_ratio()))
    return exactly(root) if root * root == x.low == x.high else _rising(Context.sqrt, x)


def minimum(*values: Interval) -> Interval:
    return Interval(min(x.low for x in values), min(x.high for x in values))


def maximum(*values: Interval) -> Interval:
    return Interval(max(x.low for x in values), max(x.high for x in values))


def harmonic(x: Interval) -> Interval:
    """The sum of 1/i over the whole numbers i from 1 to x."""
    return Interval(_harmonic(math.floor(x.low)).low, _harmonic(math.floor(x.high)).high)


@lru_cache(maxsize=256)
def _harmonic(k: int) -> Interval:
    if k <= EXACT_HARMONIC_UP_TO:
        common = math.lcm(*range(1, k + 1))
        return exactly(Fraction(sum(common // i for i in range(1, k + 1)), common))

    def without_gamma(k: int) -> Interval:
        series = Fraction(1, 2 * k) - Fraction(1, 12 * k**2)
        return add(ln(exactly(k)), Interval(series, series + Fraction(1, 120 * k**4)))

    growth = subtract(without_gamma(k), without_gamma(EXACT_HARMONIC_UP_TO))
    low, high = add(_harmonic(EXACT_HARMONIC_UP_TO), growth)
    return Interval(Fraction(math.floor(low * 10**30), 10**30), Fraction(math.ceil(high * 10**30), 10**30))
