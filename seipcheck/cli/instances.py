"""The commands generate and families."""

import json
from pathlib import Path
from typing import Annotated

import typer

from seipcheck.cli import options as o
from seipcheck.cli import output

Destination = Annotated[str | None, o.option("-o", "--output", metavar="FILE", help="Write here.")]


def generate(
    family: Annotated[str, typer.Argument(metavar="FAMILY", help="One that `seipcheck families` lists.")],
    k: o.LargestSet = None,
    n: Annotated[int | None, o.option("--n", metavar="N", help="Elements, or a graph's vertices.")] = None,
    m: Annotated[int | None, o.option("--m", metavar="M", help="Sets.")] = None,
    copies: Annotated[int | None, o.option("--copies", metavar="L", help="Copies of the construction.")] = None,
    epsilon: o.Epsilon = None,
    seed: o.Seed = 0,
    destination: Destination = None,
) -> None:
    """Write an instance of a family, to standard output by default."""
    from seipcheck._core.files import write_atomically
    from seipcheck.families import generate as build
    from seipcheck.formats.json_format import to_json

    text = json.dumps(to_json(build(family, k=k, n=n, m=m, copies=copies, epsilon=epsilon, seed=seed)))
    if destination is None:
        output.result(text)
    else:
        write_atomically(Path(destination), text + "\n")


def families() -> None:
    """List the families of instances."""
    from seipcheck.families import FAMILIES, parameters_of

    for name, build in sorted(FAMILIES.items()):
        flags = [f"--{key} {value}" if key != "rng" else "--seed 0" for key, value in parameters_of(name).items()]
        output.result(f"{name} {' '.join(flags)}\n    {build.__doc__}")
