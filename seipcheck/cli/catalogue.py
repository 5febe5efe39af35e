"""The commands claims and paper."""

import json
import math
import shutil
from typing import Annotated

import typer

from seipcheck._core.errors import InputError
from seipcheck.cli import options as o
from seipcheck.cli import output


def claims(as_json: o.AsJson = False) -> None:
    """List the catalogue of claims."""
    from seipcheck.claims import CLAIMS
    from seipcheck.render.terminal import table

    if as_json:
        for claim in CLAIMS.values():
            algorithms = claim.algorithms and list(claim.algorithms)
            output.json_result(
                {"claim": claim.id, "statement": claim.statement, "source": claim.source, "algorithms": algorithms}
            )
        return
    rows = [[claim.id, claim.statement, claim.source] for claim in CLAIMS.values()]
    output.result(table(["claim", "statement", "source"], rows, width=_width()))


def paper(
    claim: o.Claims = None,
    effort: Annotated[float, o.option("--effort", metavar="X", help="Multiply the tries of every hunt.")] = 1,
    seed: o.Seed = 0,
    time_limit: Annotated[float | None, o.option("--time-limit", metavar="SECONDS", help="Time for all of it.")] = None,
    jobs: o.Jobs = 0,
    scheduler: o.Scheduler = None,
    as_json: o.AsJson = False,
    report: o.ReportFolder = None,
) -> None:
    """Audit every claim of the paper.

    Exits with 1, as some are refuted.
    """
    from seipcheck._core.deadline import checked_seconds, graceful_interrupt, interrupted
    from seipcheck._core.files import prepare_folder
    from seipcheck._core.workers import Workers
    from seipcheck.paper.lines import REFUTED, audit_paper, chosen_claims
    from seipcheck.render.paper import paper_text, save_paper

    chosen = chosen_claims(claim or ())
    seconds = checked_seconds("the time limit", math.inf if time_limit is None else time_limit)
    if not 0 < effort <= 10_000:
        raise InputError("--effort must be above 0 and at most 10,000")
    if report is not None:
        prepare_folder(report)
    with graceful_interrupt(), Workers(jobs, scheduler) as workers, output.progress() as progress:
        lines = audit_paper(chosen, seed, effort, seconds, progress, workers)
        codes = [output.INTERRUPTED * interrupted()]
    try:
        if report is not None:
            output.note(f"report: {save_paper(lines, report)}")
    finally:
        objects = (json.dumps(line.to_json()) for line in lines)
        output.result("\n".join(objects) if as_json else paper_text(lines, output.wants_colour(), _width()))
    codes += [
        output.VIOLATION if line.status == REFUTED else output.INCONCLUSIVE * (not line.complete) for line in lines
    ]
    raise typer.Exit(output.worst(codes))


def _width() -> int:
    return max(shutil.get_terminal_size((160, 0)).columns, 80)
