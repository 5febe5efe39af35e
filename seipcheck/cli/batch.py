"""The same work on each of several files, where one bad file does not stop the others."""

import os
from collections.abc import Callable, Sequence
from pathlib import PurePath
from typing import Any, TypeVar

from seipcheck._core.deadline import Progress, graceful_interrupt, interrupted
from seipcheck._core.errors import InputError
from seipcheck._core.files import prepare_folder
from seipcheck._core.text import printable
from seipcheck.audit.report import Report
from seipcheck.cli import output
from seipcheck.formats import Reading, read_file
from seipcheck.formats.source import display_name, naming
from seipcheck.render import phrases
from seipcheck.render.saving import save_report
from seipcheck.render.terminal import report_text

R = TypeVar("R", bound=Report)


def read_aloud(path: str, options: dict[str, Any]) -> Reading:
    reading = read_file(path, **options)
    how = "; ".join([reading.format, *reading.remarks])
    output.note(f"{display_name(path)}: read as {how}: {phrases.size(reading.instance)}")
    return reading


def publish(report: R, name: str, text: Callable[[R, bool], str], as_json: bool, folder: str | None) -> None:
    """To the folder and to standard output; the one is not lost when the other fails."""
    try:
        if folder is not None:
            output.note(f"report: {save_report(report, folder, name=name)}")
    finally:
        if as_json:
            output.json_result(report.to_json())
        else:
            output.result(text(report, output.wants_colour()))


def for_each_file(
    files: Sequence[str],
    options: dict[str, Any],
    work: Callable[[Reading, Progress], Report],
    code_of: Callable[[Report], int],
    as_json: bool,
    folder: str | None,
) -> int:
    if folder is not None:
        prepare_folder(folder)

    def one(path: str) -> int:
        reading = read_aloud(path, options)
        with graceful_interrupt(), naming(path), output.progress() as progress:
            report = work(reading, progress)
            cut_short = interrupted()
        title = f"\n{printable(display_name(path))}\n" if len(files) > 1 else ""
        publish(report, PurePath(path).stem, lambda done, colour: title + report_text(done, colour), as_json, folder)
        if cut_short:
            codes.append(code_of(report))
            raise KeyboardInterrupt
        return code_of(report)

    codes: list[int] = []
    for path in files:
        try:
            codes.append(one(path))
        except KeyboardInterrupt:
            output.note("interrupted")
            return output.worst([*codes, output.INTERRUPTED])
        except (output.PipeClosed, output.OutputFailed):
            raise
        except (InputError, MemoryError) as error:
            output.note(f"error: {error}" if isinstance(error, InputError) else f"error: {path}: out of memory")
            codes.append(output.BAD_INPUT)
        except Exception as error:
            if os.environ.get("SEIPCHECK_DEBUG"):
                raise
            output.own_fault(error, f"{display_name(path)}: ")
            codes.append(output.OWN_FAULT)
    return output.worst(codes)
