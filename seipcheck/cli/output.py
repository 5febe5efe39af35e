"""Standard output for results, standard error for notes and progress, and the exit codes."""

import io
import json
import os
import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress

from seipcheck._core.errors import InputError
from seipcheck._core.text import Status, printable

FINE, VIOLATION, BAD_INPUT, INCONCLUSIVE, OWN_FAULT = range(5)
INTERRUPTED, PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE
CODE_OF_STATUS = {"holds": FINE, "not-applicable": FINE, "violated": VIOLATION, "inconclusive": INCONCLUSIVE}
_QUIET_SECONDS = 2
_BAR_WIDTH = 16


class PipeClosed(Exception):
    """Nobody reads the results any more."""


class OutputFailed(InputError):
    """No later result could be printed either."""


def worst(codes: Iterable[int]) -> int:
    return min(codes, key=[OWN_FAULT, BAD_INPUT, VIOLATION, INTERRUPTED, INCONCLUSIVE, FINE].index, default=FINE)


def tolerate_any_encoding() -> None:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def wants_colour() -> bool:
    return sys.stdout.isatty() and "NO_COLOR" not in os.environ


def result(text: str) -> None:
    try:
        print(text, flush=True)
    except OSError as error:
        # Otherwise Python tries the same write again as it exits, and complains.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            raise PipeClosed from None
        raise OutputFailed(f"standard output cannot be written: {error.strerror}") from None


def json_result(data: object) -> None:
    result(json.dumps(data))


def _to_stderr(text: str) -> None:
    with suppress(OSError):
        print(text, end="", file=sys.stderr, flush=True)


def note(text: str) -> None:
    _to_stderr(("\r\x1b[K" if sys.stderr.isatty() else "") + printable(text) + "\n")


def own_fault(error: BaseException, place: str = "") -> None:
    note(f"{place}a fault of seipcheck's own, so no verdict: {type(error).__name__}: {error}")
    note("Please report it, with the traceback that SEIPCHECK_DEBUG=1 shows.")


def progress_line(message: str, seconds: float) -> str:
    """With a bar that fills, or with a mark that moves where the share that is done is not known."""
    if isinstance(message, Status):
        bar = "#" * round(message.done * _BAR_WIDTH)
    else:
        bar = "." * (int(4 * seconds) % (_BAR_WIDTH - 2)) + "###"
    return printable(f"[{bar:.<{_BAR_WIDTH}}] {seconds:.0f} s, {message}")


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Shows the latest message once the work turns out long: in place on a terminal, else a line at times."""
    latest, done, started = [""], threading.Event(), time.monotonic()
    live = sys.stderr.isatty()

    def show() -> None:
        pause: float = _QUIET_SECONDS
        while not done.wait(pause):
            line = progress_line(latest[0], time.monotonic() - started)
            _to_stderr(f"\r\x1b[K{line[: shutil.get_terminal_size().columns - 1]}" if live else line + "\n")
            pause = 0.25 if live else min(1.5 * pause, 10)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield lambda message: latest.__setitem__(0, message)
    finally:
        done.set()
        thread.join()
        if live:
            _to_stderr("\r\x1b[K")
