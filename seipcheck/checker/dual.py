"""A lower bound on OPT from a value for each element.

If no set holds more value than its weight, a cover pays for every element's value at least once.
So no cover costs less than the sum of the values.
"""

from fractions import Fraction

from .basics import Json, over_one_denominator, require
from .covers import Instance


def dual_bound(instance: Instance, data: Json) -> Fraction:
    values, denominator = over_one_denominator(data, "the dual's values")
    require(len(values) == instance.n, "the dual needs one value for each element")
    for j, members in enumerate(instance.sets):
        load = Fraction(sum(values[e] for e in members), denominator)
        require(load <= instance.cost([j]), f"the dual overloads set {j}")
    return Fraction(sum(values), denominator)
