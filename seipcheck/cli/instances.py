"""The command generate."""

import json
from pathlib import Path
from typing import Annotated

import typer

from seipcheck.cli import options as o
from seipcheck.cli import output


def generate(
    family: Annotated[str, typer.Argument(metavar="FAMILY", help="problem-i")],
    k: Annotated[int | None, o.option("--k", metavar="K", help="The largest set's size.")] = None,
    copies: Annotated[int | None, o.option("--copies", metavar="L", help="Disjoint copies.")] = None,
    epsilon: Annotated[str | None, o.option("--epsilon", metavar="Q", help="A margin, such as 1/100.")] = None,
    destination: Annotated[str | None, o.option("-o", "--output", metavar="FILE", help="Write here.")] = None,
) -> None:
    """Write an instance of a family, to standard output by default."""
    from seipcheck import families
    from seipcheck._core.files import write_atomically
    from seipcheck._core.rationals import rational
    from seipcheck.formats.json_format import to_json

    given = {"k": k, "copies": copies, "epsilon": epsilon and rational(epsilon)}
    instance = families.generate(family, **{name: value for name, value in given.items() if value is not None})
    text = json.dumps(to_json(instance))
    if destination is None:
        output.result(text)
    else:
        write_atomically(Path(destination), text + "\n")
