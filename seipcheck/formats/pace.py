"""The PACE 2025 formats: hitting set (`p hs`) and dominating set (`p ds`)."""

import re

import numpy as np

from seipcheck._core import limits
from seipcheck._core.arrays import Array, Rows
from seipcheck._core.errors import InputError
from seipcheck.formats.draft import Draft
from seipcheck.formats.tokens import Tokens

_COMMENT = re.compile(r"^[^\S\n]*c.*$", re.MULTILINE)
_HEADER = re.compile(r"(?:\s*+c[^\n]*+)*+\s*+p[^\S\n]+(\w+)[^\S\n]+\S+[^\S\n]+\S")


def problem_line(text: str) -> str | None:
    """The word after `p` in the header, if the text has one."""
    match = _HEADER.match(text)
    return match[1] if match else None


def body(text: str, kind: str) -> Tokens:
    if problem_line(text) != kind:
        raise InputError(f"expected the header 'p {kind}' with two counts, before anything but comments")
    tokens = Tokens(_COMMENT.sub("", text))
    if len(tokens) > 4 and tokens.lines[4] == tokens.lines[3]:
        raise tokens.misfit(4, "the header must hold two counts only")
    return tokens


def parse_hitting_set(text: str) -> Draft:
    """`p hs SETS ELEMENTS`; then a line an element: its sets, from 1."""
    tokens = body(text, "hs")
    m, n = tokens.count(2, "sets", limits.SETS), tokens.count(3, "elements", limits.ELEMENTS)
    starts = tokens.line_starts(4)
    tokens.expect_lines(starts, n, "elements")
    items = tokens.indices(np.arange(4, len(tokens)), "set", 1, m)
    return Draft(n, Rows.from_sizes(np.diff(starts, append=len(tokens)), items).transposed(m))


def parse_dominating_set(text: str) -> Draft:
    """`p ds VERTICES EDGES`; then `u v`, from 1. A set is a closed neighbourhood."""
    tokens = body(text, "ds")
    n, n_edges = tokens.count(2, "vertices", limits.SETS), tokens.count(3, "edges", limits.MEMBERSHIPS)
    starts = tokens.line_starts(4)
    if len(wrong := np.flatnonzero(np.diff(starts, append=len(tokens)) != 2)):
        raise tokens.misfit(int(starts[wrong[0]]), "an edge needs exactly two vertices")
    tokens.expect_lines(starts, n_edges, "edges")
    ends = tokens.indices(np.arange(4, len(tokens)), "vertex", 1, n)
    return Draft(n, closed_neighbourhoods(n, ends[0::2], ends[1::2]))


def closed_neighbourhoods(n: int, tails: Array, heads: Array) -> Rows:
    loops = np.arange(n)
    return Rows.from_pairs(n, np.concatenate([tails, heads, loops]), np.concatenate([heads, tails, loops]))
