"""Exact multipliers from a simplex in floats, for costs of any width.

With exact multipliers y in hand, c.x = y.b + (c - A'y).x + y.s for the slacks s. Where floats cannot
tell the bound from the target, those two terms are magnified and solved for a correction to y.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from seipcheck._core.arrays import Array
from seipcheck._core.deadline import Deadline
from seipcheck.exact.simplex import Simplex
from seipcheck.problems.program import Box, Multipliers, Program

_LARGEST_COST = 1024  # in gaps: a variable that costs more stays at its bound anyway
_SHARP_UP_TO = 20  # bits in a gap whose single units floats still see
_BLUR = Fraction(1, 10**5)


class Guess(NamedTuple):
    y: Multipliers
    x: Array
    is_optimal: bool


class Magnifier:
    """The costs that are left after `base`, in units of 2^`bits`, which is about the gap."""

    def __init__(self, program: Program, base: Multipliers, gap: Fraction) -> None:
        self.program, self.base, self.bits = program, base, math.ceil(gap).bit_length()
        unit = base.denominator << self.bits
        rest = [program.reduced_costs(base, program.whole.free), base.dense(len(program.demands), object)]
        capped = np.clip(np.concatenate(rest), -_LARGEST_COST * unit, _LARGEST_COST * unit)
        self.costs = (capped / unit).astype(np.float64)
        # Equal costs would let the simplex go round in circles.
        noise = np.arange(1, len(program.costs) + 1) * ((5**0.5 - 1) / 2) % 1
        self.costs[: len(noise)] += noise * (1e-7 * abs(self.costs[: len(noise)]) + 1e-10)

    def is_too_weak_for(self, gap: Fraction) -> bool:
        return self.bits > _SHARP_UP_TO and gap < _BLUR * 2**self.bits

    def guess(self, simplex: Simplex, box: Box, target: int, most_work: float, deadline: Deadline) -> Guess | None:
        """None if the work or the time runs out first."""
        floor, unit = self.program.estimate(self.base, box), math.ldexp(1, -self.bits)
        needed = ((target - 1) * floor.denominator - floor.total) / (floor.denominator << self.bits)
        if needed < 0:
            return Guess(self.base, np.zeros(len(box.free)), False)
        relaxed = simplex.solve(self.costs, box, needed + max(unit / 4, float(_BLUR)), most_work, deadline)
        if relaxed.is_unfinished:
            return None
        # Short numbers keep the proof small: they only have to be exact next to the distance from the target.
        distance = max(abs(relaxed.value - needed), unit / 64)
        y = np.nan_to_num(relaxed.y, posinf=0, neginf=0)
        leverage = int(np.maximum(abs(self.program.narrow.demands[y != 0]), 1).sum())
        step = max(distance / (64 * leverage + 64), abs(y).max(initial=1e-3) * 2**-50)
        exponent = math.frexp(step)[1] - 1
        correction = np.rint(np.ldexp(y, -exponent)).astype(np.int64)
        return Guess(self._corrected(correction, exponent + self.bits), relaxed.x, relaxed.is_optimal)

    def _corrected(self, correction: Array, exponent: int) -> Multipliers:
        """base + correction * 2^exponent, without its negative entries. Every denominator is a power of two."""
        if exponent <= 0 and not len(self.base.rows):
            return Multipliers.of(correction, 1 << -exponent)
        denominator = max(self.base.denominator, 1 << max(-exponent, 0))
        base = self.base.dense(len(correction), object) * (denominator // self.base.denominator)
        return Multipliers.of(
            base + correction.astype(object) * int(Fraction(2) ** exponent * denominator), denominator
        )
