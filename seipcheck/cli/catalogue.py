"""The command claims."""

import shutil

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
    output.result(table(["claim", "statement", "source"], rows, width=shutil.get_terminal_size((200, 0)).columns))
