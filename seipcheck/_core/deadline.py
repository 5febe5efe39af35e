"""When work has to stop: at a time limit, or at Ctrl-C."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

from seipcheck._core.errors import InputError, quoted

T = TypeVar("T")
Progress = Callable[[str], None]

# Signals belong to the process, so this one flag does too.
_interrupt = threading.Event()


def silent(message: str) -> None:
    """The `Progress` of a caller who wants none."""


class OutOfTime(Exception):
    """Unwinds a search that has nothing to show for unfinished work."""


class Deadline:
    def __init__(self, seconds: float = math.inf) -> None:
        self._end = time.monotonic() + seconds

    @property
    def remaining(self) -> float:
        return 0.0 if _interrupt.is_set() else max(0.0, self._end - time.monotonic())

    @property
    def passed(self) -> bool:
        return self.remaining == 0

    @property
    def cause(self) -> str:
        return "interrupted" if _interrupt.is_set() else "time-limit"

    def check(self) -> None:
        if self.passed:
            raise OutOfTime

    def share(self, fraction: float, at_most: float = math.inf) -> "Deadline":
        """An earlier deadline, for one part of the work."""
        return Deadline(min(self.remaining * fraction, at_most))

    def supervise(self, work: Callable[[], T], stop: Callable[[], object]) -> T:
        """Run a solver in a thread, so that this one stays free to see Ctrl-C and call `stop`."""
        with ThreadPoolExecutor(1) as pool:
            future = pool.submit(work)
            try:
                while not wait([future], 0.05).done and not self.passed:
                    pass
            finally:
                while not future.done():
                    stop()
                    wait([future], 0.05)
            return future.result()


def checked_seconds(name: str, seconds: object) -> float:
    if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not seconds > 0:
        raise InputError(f"{name} must be a positive number of seconds, not {quoted(seconds)}")
    return float(seconds)


def interrupted() -> bool:
    return _interrupt.is_set()


@contextmanager
def graceful_interrupt() -> Iterator[None]:
    """Inside, the first Ctrl-C makes every deadline pass, so work ends with what it has."""

    def on_interrupt(*_: object) -> None:
        if _interrupt.is_set():
            raise KeyboardInterrupt
        _interrupt.set()

    previous = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
        _interrupt.clear()


@contextmanager
def abrupt_interrupt() -> Iterator[None]:
    """Inside, Ctrl-C raises again: for work that cannot watch a deadline, such as compiling."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
