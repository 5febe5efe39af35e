"""The four formats that hold nothing but numbers, and so can be told apart only by what fits."""

import numpy as np

from seipcheck._core import limits
from seipcheck._core.arrays import Rows
from seipcheck.formats.options import Reading
from seipcheck.formats.tokens import Tokens
from seipcheck.instance import Instance


def _elements_then_sets(tokens: Tokens) -> tuple[int, int]:
    counts = tokens.count(0, "elements", limits.ELEMENTS), tokens.count(1, "sets", limits.SETS)
    if not all(counts):
        raise tokens.misfit(0, "the header must count at least one element and one set")
    return counts


def parse_orlib(tokens: Tokens) -> Reading:
    """Elements, sets; every set's cost; then for each element a count and its sets, from 1."""
    n, m = _elements_then_sets(tokens)
    if len(tokens) < 2 + m:
        error = tokens.misfit(len(tokens), f"the file ends after {len(tokens) - 2:,} of {m:,} costs")
        error.progress = len(tokens) / (2 + m + 2 * n)
        raise error
    counts, items = tokens.records(2 + m, n, 0, "element")
    holders = Rows.from_sizes(tokens.values[counts], tokens.indices(items, "set", 1, m))
    weights = tokens.weights(np.arange(2, 2 + m))
    instance = Instance._packed(n, holders.transposed(m), weights)
    return Reading(instance, "orlib", first_element=1, line_of_element=lambda e: int(tokens.lines[counts[e]]))


def parse_rail(tokens: Tokens) -> Reading:
    """Elements, sets; then for each set its cost, a count and its elements, from 1."""
    n, m = _elements_then_sets(tokens)
    counts, items = tokens.records(2, m, 1, "set")
    rows = Rows.from_sizes(tokens.values[counts], tokens.indices(items, "element", 1, n))
    return Reading(Instance._packed(n, rows, tokens.weights(counts - 1)), "rail", first_element=1)


def parse_steiner(tokens: Tokens) -> Reading:
    """Sets, elements; then a line an element: its three sets, from 1. Unit costs."""
    m, n = _elements_then_sets(tokens)  # the other way round here
    starts = tokens.line_starts(2)
    sizes = np.diff(starts, append=len(tokens))
    if len(tokens) != 2 + 3 * n or (sizes % 3).any():
        if len(wrong := np.flatnonzero(sizes != 3)):
            error = tokens.misfit(int(starts[wrong[0]]), f"expected three sets, found {sizes[wrong[0]]}")
            error.progress = (1 - len(wrong) / len(sizes)) * (2 if len(starts) == n else 0.5)
            raise error
        tokens.expect_lines(starts, n, "elements")
        raise tokens.misfit(2, "the header must hold two numbers on one line")
    holders = Rows.from_sizes(np.full(n, 3), tokens.indices(np.arange(2, len(tokens)), "set", 1, m))
    return Reading(Instance._packed(n, holders.transposed(m)), "steiner", first_element=1)


def parse_coursera(tokens: Tokens) -> Reading:
    """Elements, sets; then a line a set: its cost and its elements, from 0."""
    n, m = _elements_then_sets(tokens)
    if len(tokens) > 2 and tokens.lines[2] == tokens.lines[1]:
        raise tokens.misfit(2, "the header must hold two numbers only")
    starts = tokens.line_starts(2)
    tokens.expect_lines(starts, m, "sets")
    items = np.delete(np.arange(2, len(tokens)), starts - 2)
    rows = Rows.from_sizes(np.diff(starts, append=len(tokens)) - 1, tokens.indices(items, "element", 0, n))
    return Reading(Instance._packed(n, rows, tokens.weights(starts)), "coursera")
