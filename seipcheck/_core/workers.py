"""Where tasks run: in this process, on local cores, or on a Dask cluster. Results always come in order."""

import os
import pickle
import signal
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterable
from contextlib import ExitStack
from typing import Any, Self, TypeVar

from seipcheck._core.deadline import interrupted
from seipcheck._core.errors import InputError, require_whole

T = TypeVar("T")
_AHEAD = 4  # tasks waiting for each worker, so that one long task does not idle the others
_WAITS_AFTER_INTERRUPT = 8  # of a tenth of a second


class Workers:
    """Use it in a `with`. Local processes start at the first task, and so inherit the compiled loops."""

    def __init__(self, jobs: int = 1, scheduler: str | None = None) -> None:
        self.count = require_whole("jobs", jobs, 0, 1024) or os.cpu_count() or 1
        self._cleanup, self._waits_left = ExitStack(), _WAITS_AFTER_INTERRUPT
        self._submit: Callable[..., Any] | None = None
        if scheduler is not None:
            self._connect(scheduler)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    @property
    def is_parallel(self) -> bool:
        return self.count > 1 or self._submit is not None

    def map(self, function: Callable[..., T], tasks: Iterable[tuple[Any, ...]]) -> Generator[T, None, None]:
        if not self.is_parallel:
            yield from (function(*task) for task in tasks)
            return
        import cloudpickle

        pending: deque[tuple[Any, tuple[Any, ...]]] = deque()
        try:
            for task in tasks:
                self._submit = self._submit or self._start_pool()
                pending.append((self._submit(_perform, cloudpickle.dumps((function, task))), task))
                while pending and (len(pending) >= _AHEAD * self.count or pending[0][0].done()):
                    yield self._result(function, *pending.popleft())
            while pending:
                yield self._result(function, *pending.popleft())
        finally:
            for future, _ in pending:
                future.cancel()

    def _result(self, function: Callable[..., T], future: Any, task: tuple[Any, ...]) -> T:
        while True:
            try:
                failed, value = pickle.loads(future.result(timeout=0.1))
                break
            except TimeoutError:
                self._waits_left -= interrupted()
                if self._waits_left < 0:
                    future.cancel()
                    return function(*task)  # every deadline has passed, so this only says so
        if failed:
            raise value
        return value  # type: ignore[no-any-return]

    def _start_pool(self) -> Callable[..., Any]:
        import multiprocessing
        from concurrent.futures import ProcessPoolExecutor

        others = set(multiprocessing.active_children())
        context = multiprocessing.get_context("fork" if hasattr(os, "fork") else "spawn")
        pool = ProcessPoolExecutor(self.count, context, _become_worker, (os.getpid(),))
        with warnings.catch_warnings(action="ignore"):  # about our own threads, which the children never use
            pool.submit(int).result()
        self._cleanup.callback(pool.shutdown, cancel_futures=True)
        for process in set(multiprocessing.active_children()) - others:
            self._cleanup.callback(process.kill)
        return pool.submit

    def _connect(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--scheduler needs the dask extra: pip install '.[dask]' in the checkout") from None
        try:
            client = self._cleanup.enter_context(Client(address, timeout=10, set_as_default=False))
            client.wait_for_workers(1, timeout=30)
        except (OSError, ValueError) as error:
            self._cleanup.close()
            raise InputError(f"no Dask scheduler with a worker answers at {address}: {error}") from None
        self.count = sum(client.nthreads().values())
        self._submit = lambda *task: client.submit(*task, pure=False)


HERE = Workers()


def _perform(packed: bytes) -> bytes:
    import cloudpickle

    function, task = cloudpickle.loads(packed)
    try:
        outcome = False, function(*task)
    except Exception as error:  # so that a task's own TimeoutError is not taken for the wait's
        outcome = True, error
    try:
        return pickle.dumps(outcome)  # several times faster on a proof's many small nodes
    except (AttributeError, pickle.PicklingError):
        return bytes(cloudpickle.dumps(outcome))


def _become_worker(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent passes Ctrl-C on
    end_with_parent(parent, lambda: os._exit(1))


def end_with_parent(parent: int, end: Callable[[], object]) -> None:
    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        end()

    threading.Thread(target=watch, daemon=True).start()
