"""The one place that configures numba, which is imported only when a loop is first called."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


class _Loop:
    def __init__(self, function: Callable[..., Any], **options: object) -> None:
        functools.update_wrapper(self, function)
        self.py_func, self._options = function, options | {"nogil": True, "error_model": "numpy"}

    @functools.cached_property
    def _dispatcher(self) -> Any:
        import numba

        try:
            return numba.njit(cache=True, **self._options)(self.py_func)
        except RuntimeError:  # no folder can hold the cache: compile in every process instead
            return numba.njit(**self._options)(self.py_func)

    @property
    def _numba_type_(self) -> Any:
        """How numba sees it from inside another loop."""
        return self._dispatcher._numba_type_

    def __call__(self, *arguments: Any) -> Any:
        return self._dispatcher(*arguments)


def compiled(function: F) -> F:
    return cast(F, _Loop(function))


def hot(function: F) -> F:
    """For loops that allocate nothing: reference counting on their arrays would cost more than they do."""
    return cast(F, _Loop(function, _nrt=False))


def inlined(function: F) -> F:
    """A part of a `hot` loop."""
    return cast(F, _Loop(function, _nrt=False, forceinline=True))
