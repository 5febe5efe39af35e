"""Assertions and Hypothesis strategies for test suites. Importing this loads nothing heavy."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from seipcheck.families.strategies import instances
    from seipcheck.testing.assertions import assert_bound, assert_holds, assert_proved

__all__ = ["assert_bound", "assert_holds", "assert_proved", "instances"]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'seipcheck.testing' has no attribute {name!r}")
    home = "families.strategies" if name == "instances" else "testing.assertions"
    return getattr(import_module(f"seipcheck.{home}"), name)
