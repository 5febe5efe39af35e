"""Runs of a function on symbolic weights, inside its own process. A run on plain numbers confirms each."""

import hashlib
import inspect
import io
import random
import sys
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, partial
from pathlib import Path as File
from types import FrameType
from typing import Any, NamedTuple

import numpy as np

from seipcheck._core.errors import InputError
from seipcheck.algos.foreign.answer import kind_of, raised
from seipcheck.algos.given import set_indices
from seipcheck.algos.symbolic.handed import with_weights
from seipcheck.algos.symbolic.stand_ins import StandIns, users_modules
from seipcheck.algos.symbolic.trace import ESCAPES, Escape, Point, Row, Trace, place
from seipcheck.algos.symbolic.weight import weights_on
from seipcheck.instance import Instance
from seipcheck.problems.graphs import as_networkx

_SECONDS_FOR_A_BATCH = 0.03


class Path(NamedTuple):
    """All weights that meet `rows` give this cover or this kind of fault, unless `lost` says why that is not known."""

    rows: Sequence[Row]
    cover: tuple[int, ...] | None = None
    fault: str | None = None
    lost: str | None = None
    uses_floats: bool = False


class Question(NamedTuple):
    instance: Instance
    points: Sequence[Point]
    hands_floats: bool = False
    unweighted: bool = False
    is_precondition: bool = False  # then the cover is (1,) for true and () for false


class Digests(NamedTuple):
    source: str  # SHA-256 of the function's text
    files: str  # of the user's modules too, so that no proof goes on after a change in a helper


class _Outcome(NamedTuple):
    cover: tuple[int, ...] | None = None
    fault: str | None = None
    where: str | None = None


class _Silence(io.StringIO):
    def write(self, text: str) -> int:
        return len(text)


class Follower:
    def __init__(self, function: Callable[..., Any], keywords: dict[str, str], graph_problem: str | None) -> None:
        self.function, self.keywords, self.graph_problem = function, keywords, graph_problem
        inner = inspect.unwrap(function.func if isinstance(function, partial) else function)
        modules = users_modules(inner)
        self._stand_ins = cache(partial(StandIns, modules))
        self.digests, code = _digests(inner, modules), getattr(inner, "__code__", None)
        self._home = place([(code.co_filename, code.co_firstlineno)] if code else [])

    def paths(self, question: Question) -> list[Path]:
        """For the first of the points, as many as come quickly."""
        sys.stdout = sys.stderr = _Silence()
        before, until = _random_states(), time.monotonic() + _SECONDS_FOR_A_BATCH
        followed = []
        with self._stand_ins(question.hands_floats).in_place():
            for point in question.points:
                followed.append(self._symbolic(question, point))
                if time.monotonic() > until:
                    break
        paths = [self._confirmed(question, *each) for each in followed]
        if _random_states() == before:
            return paths
        where = next(filter(None, (self._first_draw(question, point) for point in question.points)), self._home)
        return [path._replace(rows=(), lost=f"it is random ({where})") for path in paths]

    def _symbolic(self, question: Question, point: Point) -> tuple[Trace, _Outcome, str | None]:
        trace = Trace(point)
        ESCAPES.clear()
        weights = _plain_weights(question, point, self.graph_problem) if question.unweighted else weights_on(trace)
        outcome = self._call(question, weights, not question.unweighted)
        trace.is_over = True
        return trace, outcome, next(iter(ESCAPES), None)

    def _plain(self, question: Question, point: Point) -> _Outcome:
        ESCAPES.clear()
        return self._call(question, _plain_weights(question, point, self.graph_problem), False)

    def _confirmed(self, question: Question, trace: Trace, symbolic: _Outcome, lost: str | None) -> Path:
        plain, uses_floats = self._plain(question, trace.point), trace.uses_floats or question.hands_floats
        if lost := lost or next(iter(ESCAPES), None):
            return Path(trace.rows, plain.cover, None if ESCAPES else plain.fault, lost, uses_floats)
        if plain[:2] == symbolic[:2]:
            return Path(trace.rows, plain.cover, plain.fault, None, uses_floats)
        if self._plain(question, trace.point) != plain:
            lost = f"it gives two answers to one input ({self._home})"
        elif uses_floats and trace.is_near_a_tie() and not (plain.fault or symbolic.fault):
            return Path(trace.rows, symbolic.cover, uses_floats=True)
        elif symbolic.where:
            lost = f"it fails on a symbolic weight, and not in that way on a number ({symbolic.where})"
        else:
            lost = f"it gives two answers to one input, as symbols and as numbers ({self._home})"
        return Path(trace.rows, plain.cover, plain.fault, lost, uses_floats)

    def _call(self, question: Question, weights: tuple[Any, ...], are_symbolic: bool) -> _Outcome:
        instance = question.instance
        argument = (
            as_networkx(instance, self.graph_problem, weights)
            if self.graph_problem
            else with_weights(instance, weights, are_symbolic)
        )
        try:
            result = self.function(argument, **self.keywords)
            if question.is_precondition:
                return _Outcome((1,) * bool(result))
            result = list(result) if isinstance(result, Iterator) else result
            with suppress(InputError):
                return _Outcome(set_indices(result, instance.n_sets))
            return _Outcome(fault="returns nonsense")
        except Escape:
            return _Outcome()
        except BaseException as error:
            frames = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
            kind = (kind_of(raised(error).failure) or "").partition(" (")[0]
            return _Outcome(None, kind, place(reversed(frames)))

    def _first_draw(self, question: Question, point: Point) -> str | None:
        """The line at which the state of a random generator first changes."""
        before, lines = _random_states(), list[tuple[str, int]]()

        def watch(frame: FrameType, *_: object) -> Any:
            if _random_states() != before:
                sys.settrace(None)
                return None
            lines.append((frame.f_code.co_filename, frame.f_lineno))
            return watch

        sys.settrace(watch)
        try:
            self._plain(question, point)
        finally:
            sys.settrace(None)
        return place(reversed(lines)) if _random_states() != before else None


def _plain_weights(question: Question, point: Point, graph_problem: str | None) -> tuple[Any, ...]:
    *numerators, denominator = point
    if question.hands_floats:
        return tuple([float(min(Fraction(x, denominator), Fraction(sys.float_info.max))) for x in numerators])
    as_ints = bool(graph_problem)
    return tuple(
        [x // denominator if as_ints and not x % denominator else Fraction(x, denominator) for x in numerators]
    )


def _random_states() -> object:
    _, keys, position, *_ = np.random.get_state()
    return random.getstate(), np.asarray(keys)[:2].tobytes(), position


def _digests(function: Any, modules: list[dict[str, Any]]) -> Digests:
    try:
        text = inspect.getsource(function if inspect.isroutine(function) else type(function)).encode()
    except (OSError, TypeError):  # typed at a prompt, or compiled
        text = getattr(getattr(function, "__code__", None), "co_code", b"")
    files = hashlib.sha256(text)
    for path in sorted({str(names.get("__file__")) for names in modules}):
        with suppress(OSError):
            files.update(File(path).read_bytes())
    return Digests(hashlib.sha256(text).hexdigest(), files.hexdigest())
