"""The instance as a function gets it while it is followed. No way leads from it to a weight's value."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any, NoReturn

from seipcheck.algos.symbolic.trace import escape
from seipcheck.instance import Instance, Scaled, scaled_weights


class _Symbolic(Instance):
    @property
    def _scaled(self) -> NoReturn:  # type: ignore[override]
        escape("the instance is hashed, shown or handed to compiled code")

    def cost(self, chosen: Iterable[int]) -> Fraction:
        return sum((self.weights[j] for j in self._indices(chosen).tolist()), Fraction(0))


class _Plain(Instance):
    @cached_property
    def _scaled(self) -> Scaled:  # type: ignore[override]
        return scaled_weights(self.weights, self.n_sets, None)


def with_weights(instance: Instance, weights: tuple[Any, ...], are_symbolic: bool) -> Instance:
    handed = object.__new__(_Symbolic if are_symbolic else _Plain)
    vars(handed).update(vars(instance), sets=instance.sets, weights=weights)
    del vars(handed)["_scaled"]
    return handed
