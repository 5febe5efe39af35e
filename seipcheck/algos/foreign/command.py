"""A program in any language as an algorithm. docs/algorithms.md has the protocol."""

import json
import os
import shlex
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from seipcheck._core.deadline import Deadline
from seipcheck._core.errors import InputError, quoted
from seipcheck.algos.foreign.answer import LONGEST_QUOTE, Answer, call_deadline, no_answer, printed
from seipcheck.algos.run import Run, Settings
from seipcheck.formats.cover_file import parse_indices
from seipcheck.formats.json_format import to_json
from seipcheck.instance import Instance

_MOST_OUTPUT = 1 << 28


@dataclass(frozen=True)
class Command:
    """A command line, split as a shell would split it but run without one."""

    line: str

    def words(self) -> list[str]:
        try:
            words = shlex.split(self.line)
        except ValueError as error:
            raise InputError(f"command {quoted(self.line, 80)}: {error}") from None
        if not words or not shutil.which(words[0]):
            raise InputError(f"command {quoted(self.line, 80)}: no such program")
        return words

    def __call__(self, instance: Instance, settings: Settings, deadline: Deadline) -> Run:
        with tempfile.TemporaryDirectory(prefix="seipcheck-") as folder:
            path, out, err = (Path(folder, name) for name in ("instance.json", "out", "err"))
            text = json.dumps(to_json(instance))
            path.write_text(text)
            words = [w.replace("{seed}", str(settings.seed)).replace("{instance}", str(path)) for w in self.words()]
            started = time.perf_counter()
            code = _run(words, path, out, err, call_deadline(settings, deadline))
            seconds = time.perf_counter() - started
            if code is None:
                return no_answer(settings, deadline).as_run(instance)
            answer = _answer(instance, code, out, err)
            if not path.is_file() or path.read_bytes() != text.encode():
                answer = answer._replace(remarks=(*answer.remarks, "changes its input: it is judged on the original"))
            return answer._replace(seconds=seconds).as_run(instance)


def _run(words: list[str], path: Path, out: Path, err: Path, deadline: Deadline) -> int | None:
    with path.open("rb") as stdin, out.open("wb") as stdout, err.open("wb") as stderr:
        try:
            process = subprocess.Popen(words, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=True)
        except OSError as error:
            raise InputError(f"{words[0]} cannot be started: {error.strerror}") from None
        try:
            while not deadline.passed and out.stat().st_size + err.stat().st_size <= _MOST_OUTPUT:
                with suppress(subprocess.TimeoutExpired):
                    return process.wait(0.01)
            return None if deadline.passed else -signal.SIGKILL  # it printed too much
        finally:
            with suppress(OSError, AttributeError):
                os.killpg(process.pid, signal.SIGKILL)
            process.kill()
            process.wait()


def _answer(instance: Instance, code: int, out: Path, err: Path) -> Answer:
    if out.stat().st_size + err.stat().st_size > _MOST_OUTPUT:
        return Answer(failure=f"returns nonsense: more than {_MOST_OUTPUT >> 20} MiB of output")
    if code:
        with err.open("rb") as stream:
            stream.seek(max(0, err.stat().st_size - LONGEST_QUOTE))
            last = stream.read().decode(errors="replace").strip().rpartition("\n")[2]
        ending = f"ended by signal {-code}" if code < 0 else f"exit code {code}"
        return Answer(failure=f"crashes: {ending}{': ' * bool(last)}{last}")
    text = out.read_text("utf-8-sig", errors="replace").strip()
    chatter, _, last = text.rpartition("\n")
    if not (last.startswith(("[", "{")) and last.endswith(("]", "}"))):
        chatter, last = "", text
    try:
        return Answer(tuple(parse_indices(last, instance)), remarks=printed(chatter))
    except InputError as error:
        return Answer(failure=f"returns nonsense: {error}")
