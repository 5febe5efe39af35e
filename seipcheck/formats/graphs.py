"""Graphs as vertex cover or dominating set: DIMACS files, edge lists and networkx graphs."""

import re
from collections.abc import Hashable
from typing import Any

import numpy as np

from seipcheck._core import limits
from seipcheck._core.arrays import Array, Rows
from seipcheck._core.errors import InputError, quoted
from seipcheck.formats.cells import Row, Sheet
from seipcheck.formats.columns import ROWS_SEARCHED, first_row_recurs, plain_title
from seipcheck.formats.options import Reading, ReadOptions
from seipcheck.formats.pace import body, closed_neighbourhoods, problem_line
from seipcheck.instance import Instance, Scaled, scaled_weights

_EDGE_TITLES = [("source", "target"), ("from", "to"), ("src", "dst")]
_VERTEX_LIKE_TITLES = [("u", "v"), ("node1", "node2")]


def _problem(problem: str | None) -> str:
    if problem is None:
        raise InputError("a graph does not say which problem is meant; say --problem vertex-cover or dominating-set")
    return problem


def graph_instance(
    problem: str, n: int, tails: Array, heads: Array, names: tuple[Hashable, ...] | None, weights: Scaled | None = None
) -> Instance:
    """A set for each vertex. An edge that is listed twice, either way round, counts once."""
    if problem == "dominating-set":
        return Instance._packed(n, closed_neighbourhoods(n, tails, heads), weights, names, names)
    edges = Rows.from_pairs(n, np.minimum(tails, heads), np.maximum(tails, heads))
    lows, highs, numbers = edges.owners(), edges.items, np.arange(len(edges.items))
    sets = Rows.from_pairs(n, np.concatenate([lows, highs]), np.concatenate([numbers, numbers]))
    labels = names and tuple(f"{names[u]} -- {names[v]}" for u, v in zip(lows.tolist(), highs.tolist(), strict=True))
    return Instance._packed(len(numbers), sets, weights, names, labels)


def read_dimacs(text: str, options: ReadOptions) -> Reading:
    """`p edge V E`, then `e u v` from 1, and perhaps `n v weight`."""
    kind = problem_line(text) or "edge"
    tokens = body(re.sub(r"(?m)^[^\S\n]*e(?=\s)", "", text), kind)
    n, promised = tokens.count(2, "vertices", limits.SETS), tokens.count(3, "edges", limits.MEMBERSHIPS)
    starts = tokens.line_starts(4)
    sizes = np.diff(starts, append=len(tokens))
    for start in starts[sizes != 2].tolist():
        if tokens.word(start) not in ("n", "v") or sizes[np.searchsorted(starts, start)] != 3:
            raise tokens.misfit(start, "expected an edge with two vertices")
    edges, priced = starts[sizes == 2], starts[sizes == 3]
    if promised != 2 * len(edges) and len(edges) != 2 * promised:  # some files count or list an edge both ways
        tokens.expect_lines(edges, promised, "edges")
    tails, heads = (tokens.indices(edges + side, "vertex", 1, n) for side in (0, 1))
    weights = None
    if len(priced):
        vertices = tokens.indices(priced + 1, "vertex", 1, n)
        if len(vertices) != n or len(set(vertices.tolist())) != n:
            raise tokens.misfit(int(priced[0]), "each vertex needs exactly one weight, or none does")
        weights = tokens.weights(priced[np.argsort(vertices)] + 2)
    problem = _problem(options.problem)
    return Reading(graph_instance(problem, n, tails, heads, None, weights), "dimacs", (problem,))


def read_edges(sheet: Sheet, options: ReadOptions) -> Reading:
    rows = [row for row in sheet.rows if not row.cells[0].startswith(("#", "%"))]
    problem, header = _problem(options.problem), None if options.header is False else _edge_header(rows)
    remarks = [problem]
    if header:
        titles, columns = header
        rows = [Row(row.line, [row.cell(i) for i in columns]) for row in rows if row.line > titles.line]
        remarks.append(f"edges from {quoted(titles.cells[columns[0]])} to {quoted(titles.cells[columns[1]])}")
    elif options.header:
        rows = rows[1:]
    index: dict[Hashable, int] = {}
    ends = []
    for row in rows:
        if row.cells[2:] not in ([], ["{}"]) or not row.cells[0]:
            raise InputError(f"line {row.line}: expected an edge with two vertices, or one vertex alone")
        numbers = [index.setdefault(name, len(index)) for name in row.cells[:2] if name]
        ends += numbers if len(numbers) == 2 else []
    if lone := len(index) - len(set(ends)):
        remarks.append(f"{lone:,} of the vertices in no edge")
    pairs = np.array(ends, np.int64)
    return Reading(graph_instance(problem, len(index), pairs[0::2], pairs[1::2], tuple(index)), "edges", tuple(remarks))


def _edge_header(rows: list[Row]) -> tuple[Row, list[int]] | None:
    """The row that names the two ends' columns, in any order, and where those are."""
    for position, row in enumerate(rows[:ROWS_SEARCHED]):
        titles = list(map(plain_title, row.cells))
        # Further down, "u v" is more likely an edge, and it may be one at the top if u or v comes again.
        for pair in _EDGE_TITLES + _VERTEX_LIKE_TITLES * (position == 0 and not first_row_recurs(rows)):
            if set(pair) <= set(titles):
                return row, list(map(titles.index, pair))
    return None


def from_graph(graph: Any, options: ReadOptions) -> Instance:
    """The weights are the nodes' attribute `weight_column`, by default "weight", and 1 where it is missing."""
    if graph.is_directed():
        raise InputError("the graph must be undirected")
    index = {node: i for i, node in enumerate(graph)}
    ends = np.array([index[node] for edge in graph.edges() for node in edge], np.int64)
    weights = dict(graph.nodes(data=options.weight_column or "weight", default=1))
    scaled = scaled_weights(weights, len(index), tuple(index))
    return graph_instance(_problem(options.problem), len(index), ends[0::2], ends[1::2], tuple(index), scaled)
