"""The command prove."""

import os
from pathlib import Path
from typing import Annotated

import typer

from seipcheck.cli import options as o
from seipcheck.cli import output


def prove(
    algorithm: Annotated[str, o.option("-a", "--algorithm", metavar="NAME", help="greedy or gaww.")],
    k: Annotated[int, o.option("--k", metavar="K", help="The most elements in a set.")],
    n: Annotated[int, o.option("--n", metavar="N", help="The most elements.")],
    bound: o.BoundText = None,
    time_limit: Annotated[float, o.option("--time-limit", metavar="SECONDS", help="Time for the search.")] = 600,
    state: Annotated[
        str | None,
        o.option("--state", metavar="FILE", help="Keep an unfinished proof here, not in the report or cache folder."),
    ] = None,
    jobs: o.Jobs = 1,
    scheduler: o.Scheduler = None,
    as_json: o.AsJson = False,
    report: o.ReportFolder = None,
) -> None:
    """The exact worst ratio over all instances of a size, and all weights.

    It covers every tie-break of greedy, and those of GAWW that keep its sets disjoint.
    Out of time, it gives the bracket reached and exits with 3; the same command then goes on from there.
    """
    from seipcheck._core.deadline import graceful_interrupt, interrupted
    from seipcheck._core.files import prepare_folder
    from seipcheck.cli.batch import publish
    from seipcheck.prove import api
    from seipcheck.render.proof import proof_text
    from seipcheck.render.saving import save_report

    name = f"prove-{algorithm}-k{k}-n{n}"
    folder = _cache_folder() if report is None else prepare_folder(report)
    path = Path(state) if state else folder and folder / f"{name}.state"
    with graceful_interrupt(), output.progress() as progress:
        found = api.prove(
            algorithm, k, n, bound, time_limit=time_limit, state=path, jobs=jobs, scheduler=scheduler, progress=progress
        )
        codes = [output.INTERRUPTED * interrupted(), output.INCONCLUSIVE * (not found.complete)]
    if path and path.exists():
        if any(lower < upper for lower, upper in found.by_size.values()):
            output.note(f"unfinished; the same command goes on from {path}")
        elif not state:
            path.unlink()
    if report is not None and found.counterexample and not found.violations:
        output.note(f"counterexample: {save_report(found.counterexample, report, name=name)}")
    publish(found, name, proof_text, as_json, report)
    statuses = [found.status, found.bound_status or "holds"]
    raise typer.Exit(output.worst(codes + [output.CODE_OF_STATUS[status] for status in statuses]))


def _cache_folder() -> Path | None:
    from seipcheck._core.errors import InputError
    from seipcheck._core.files import prepare_folder

    try:
        return prepare_folder(Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "seipcheck"))
    except (InputError, RuntimeError):
        output.note("there is no cache folder to keep an unfinished proof in; --state names a file for it")
        return None
