"""A Python function as an algorithm, called in a forked worker that is replaced when it dies or hangs."""

import io
import os
import random
import secrets
import signal
import sys
import threading
import time
import traceback
import warnings
import weakref
from collections.abc import Iterator
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import Any, NoReturn

import numpy as np

from seipcheck._core.deadline import Deadline, OutOfTime
from seipcheck._core.errors import InputError, quoted
from seipcheck._core.pools import end_with_parent
from seipcheck.algos.foreign.answer import LONGEST_QUOTE, Answer, call_deadline, no_answer, printed
from seipcheck.algos.foreign.graphs import call_on_graph
from seipcheck.algos.foreign.loading import Function, load
from seipcheck.algos.given import set_indices
from seipcheck.algos.run import Run, Settings
from seipcheck.instance import Instance


class ForeignFunction:
    def __init__(self, target: str | Function, graph_problem: str | None) -> None:
        self.target, self.graph_problem = target, graph_problem
        self._worker: _Worker | None = None
        self._token = secrets.token_hex(8)

    def __reduce__(self) -> tuple[object, ...]:
        return _arrive, (self._token, self.target, self.graph_problem)

    def start(self, deadline: Deadline) -> "_Worker":
        """Raises `InputError` if the function cannot be loaded."""
        if self._worker is None or self._worker.parent != os.getpid():
            worker = _Worker(self.target, self.graph_problem)
            problem = worker.receive(deadline)
            if problem is None:
                raise OutOfTime
            if problem:
                raise InputError(problem if isinstance(problem, str) else f"cannot load {self.target}: it crashed")
            self._worker = worker
        return self._worker

    def __call__(self, instance: Instance, settings: Settings, deadline: Deadline) -> Run:
        worker = self.start(deadline)
        with suppress(OSError):  # a worker that is gone shows up as a crash below
            worker.connection.send((instance, settings.seed))
        answer = worker.receive(call_deadline(settings, deadline))
        if not worker.stop.alive:
            self._worker = None
        return (answer or no_answer(settings, deadline)).as_run(instance)


_last_arrived = threading.local()


def _arrive(token: str, target: str | Function, graph_problem: str | None) -> ForeignFunction:
    """Successive tasks of one job share a worker, so the user's module is not imported for each."""
    if getattr(_last_arrived, "token", None) != token:
        _last_arrived.token, _last_arrived.function = token, ForeignFunction(target, graph_problem)
    return _last_arrived.function  # type: ignore[no-any-return]


class _Worker:
    def __init__(self, target: str | Function, graph_problem: str | None) -> None:
        if not hasattr(os, "fork"):
            raise InputError("a Python function as the algorithm needs a system with fork; use --command")
        self.parent = os.getpid()
        self.connection, far_end = Pipe()
        with warnings.catch_warnings(action="ignore"):  # about our own threads, which the child never uses
            pid = os.fork()
        if pid == 0:
            _serve(far_end, self.parent, target, graph_problem)
        far_end.close()
        self.stop = weakref.finalize(self, _kill, pid, self.parent)

    def receive(self, deadline: Deadline) -> Any:
        """None if the time ran out."""
        try:
            while not self.connection.poll(min(deadline.remaining, 0.1)):
                if deadline.passed:
                    self.stop()
                    return None
            return self.connection.recv()
        except (EOFError, OSError):
            code = self.stop() or 0
            return Answer(failure=f"crashes: its process ended with {'signal' if code < 0 else 'code'} {abs(code)}")


def _kill(pid: int, parent: int) -> int | None:
    if os.getpid() != parent:
        return None
    for kill in os.killpg, os.kill:
        with suppress(OSError):
            kill(pid, signal.SIGKILL)
    with suppress(OSError):
        return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    return None


class _Capture(io.StringIO):
    def write(self, text: str) -> int:
        return super().write(text[:LONGEST_QUOTE]) if self.tell() < LONGEST_QUOTE else len(text)


def _serve(connection: Connection, parent: int, target: str | Function, graph_problem: str | None) -> NoReturn:
    try:
        os.setsid()
        nowhere = os.open(os.devnull, os.O_RDWR)
        for descriptor in range(3):
            os.dup2(nowhere, descriptor)
        sys.stdin, sys.stdout, sys.stderr = io.StringIO(), _Capture(), _Capture()
        end_with_parent(parent, lambda: os.killpg(0, signal.SIGKILL))
        try:
            function = load(target) if isinstance(target, str) else target
        except InputError as error:
            connection.send(str(error))
            raise
        if graph_problem:
            import networkx  # noqa: F401 - so that the first call is not charged for it
        connection.send("")
        while True:
            instance, seed = connection.recv()
            connection.send(_call(function, graph_problem, instance, seed))
    finally:
        os._exit(0)


def _call(function: Function, graph_problem: str | None, instance: Instance, seed: int) -> Answer:
    sys.stdout = sys.stderr = capture = _Capture()
    random.seed(seed)
    np.random.seed(seed % 2**32)
    n_sets, before = instance.n_sets, (instance.sets, instance.weights)
    changed, started = False, time.perf_counter()
    try:
        if graph_problem:
            result, changed = call_on_graph(function, instance, graph_problem)
        else:
            result = function(instance)
        result = list(result) if isinstance(result, Iterator) else result
        changed |= before != (instance.sets, instance.weights)
    except BaseException as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        what = traceback.format_exception_only(error)[-1].strip()[:LONGEST_QUOTE]
        answer = Answer(failure=f"raises: {what} ({os.path.basename(frame.filename)}, line {frame.lineno})")
    else:
        try:
            answer = Answer(set_indices(result, n_sets))
        except InputError as error:
            answer = Answer(failure=f"returns nonsense: {quoted(result, 80)}: {error}")
    remarks = printed(capture.getvalue()) + ("changes its input: it is judged on the original",) * changed
    return answer._replace(remarks=remarks, seconds=time.perf_counter() - started)
