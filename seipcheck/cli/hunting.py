"""The command hunt."""

from typing import Annotated, Any

import typer

from seipcheck._core.errors import InputError
from seipcheck.cli import options as o
from seipcheck.cli import output


@o.with_problem_options
@o.with_contract_options
def hunt(
    wish: dict[str, Any],
    terms: dict[str, Any],
    algorithm: o.Algorithms = None,
    command: o.CommandLine = None,
    graph: o.Graph = None,
    bound: o.BoundText = None,
    claim: o.Claims = None,
    k: o.LargestSet = None,
    family: Annotated[
        list[str] | None, o.option("--family", metavar="NAME", help="Start from this family only.")
    ] = None,
    exclude_family: Annotated[
        list[str] | None, o.option("--exclude-family", metavar="NAME", help="Never start from this family.")
    ] = None,
    degenerate: Annotated[bool, o.option("--degenerate", help="Try zero weights, empty sets and loops too.")] = False,
    extended: Annotated[
        bool | None,
        o.option("--extended/--no-extended", help="The extended input, or the raw. Evolutionary hunts take both."),
    ] = None,
    ties: o.Ties = None,
    seed: o.Seed = 0,
    steps: o.Steps = None,
    tries: Annotated[str | None, o.option("--tries", "--runs", metavar="N", help="Stop after this many tries.")] = None,
    time_limit: Annotated[float | None, o.option("--time-limit", metavar="SECONDS", help="Time for the hunt.")] = None,
    call_timeout: o.CallTimeout = 5,
    alpha: o.Alpha = "1e-9",
    state: Annotated[
        str | None, o.option("--state", metavar="FILE", help="Keep progress here, and go on from it.")
    ] = None,
    jobs: o.Jobs = 1,
    scheduler: o.Scheduler = None,
    as_json: o.AsJson = False,
    report: o.ReportFolder = None,
) -> None:
    """Search for an instance that violates a claim, and shrink it.

    Without --bound or --claim, every claim about the algorithm is hunted. The budget is 20,000 tries
    within 55 s; give --tries or --time-limit alone to lift the other.
    """
    from seipcheck._core.deadline import graceful_interrupt
    from seipcheck._core.files import prepare_folder
    from seipcheck.claims import default_algorithms
    from seipcheck.cli.batch import publish
    from seipcheck.hunt import api
    from seipcheck.render.terminal import hunt_text

    subjects = o.algorithms(algorithm, command) or default_algorithms(claim or ())
    if not subjects:
        raise InputError("name the algorithm to hunt, with -a or --command")
    if report is not None:
        prepare_folder(report)
    codes = []
    for subject in subjects:
        try:
            with graceful_interrupt(), output.progress() as progress:
                found = api.hunt(
                    subject,
                    bound,
                    claims=claim,
                    k=k,
                    families=family,
                    exclude_families=exclude_family,
                    degenerate=degenerate,
                    graph=graph,
                    extended=extended,
                    ties=ties,
                    seed=seed,
                    steps=o.whole_number("--steps", steps),
                    tries=o.whole_number("--tries", tries),
                    time_limit=time_limit,
                    call_timeout=call_timeout,
                    alpha=alpha,
                    state=state,
                    jobs=jobs,
                    scheduler=scheduler,
                    progress=progress,
                    **wish,
                    **terms,
                )
        except TimeoutError as error:
            output.note(f"inconclusive: {error}")
            codes.append(output.INCONCLUSIVE)
            continue
        if [verdict.claim for verdict in found.verdicts] == ["cover"] and not claim:
            output.note("no bound is known for this algorithm, so only its covers were checked; give one with --bound")
        publish(found, f"hunt-{found.runs[0].algorithm}", hunt_text, as_json, report)
        codes.append(output.VIOLATION if found.violations else output.FINE)
        if found.stop == "interrupted":
            codes.append(output.INTERRUPTED)
            break
    raise typer.Exit(output.worst(codes))
