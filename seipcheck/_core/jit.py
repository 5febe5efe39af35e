"""The one place that configures numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])


def _compile(function: F, **options: object) -> F:
    options |= {"nogil": True, "error_model": "numpy"}
    try:
        return cast(F, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no folder can hold the cache: compile in every process instead
        return cast(F, numba.njit(**options)(function))


def compiled(function: F) -> F:
    return _compile(function)


def hot(function: F) -> F:
    """For loops that allocate nothing: reference counting on their arrays would cost more than they do."""
    return _compile(function, _nrt=False)


def inlined(function: F) -> F:
    """A part of a `hot` loop."""
    return _compile(function, _nrt=False, forceinline=True)
