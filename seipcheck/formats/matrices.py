"""A 0/1 matrix in either orientation, perhaps with labels and a row or column of weights."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from seipcheck._core import limits
from seipcheck._core.arrays import Array, Rows
from seipcheck._core.errors import InputError, quoted
from seipcheck.formats.cells import Row, Sheet, looks_numeric, numbers
from seipcheck.formats.columns import column_named, is_total, role_of
from seipcheck.formats.options import Reading, ReadOptions
from seipcheck.instance import Instance, checked_names, scaled_weights

_ON = frozenset(("1", "1.0", "1,0", "1.00", "1,00", "x", "X", "true", "True", "TRUE", "yes", "Yes"))
_MARKS = _ON | {"", "0", "0.0", "0,0", "0.00", "0,00", "false", "False", "FALSE", "no", "No"}
ASK_ORIENTATION = "a matrix can be read either way; say --rows sets or --rows elements"


class _Grid(NamedTuple):
    """The parts of a table, if it is a matrix."""

    titles: list[str]
    body: list[Row]
    columns: list[int]  # those with marks
    left_out: list[int]
    weight_row: Row | None
    weight_column: int | None
    labelled: bool  # the first column holds names
    cornered: bool  # and its title says so

    @property
    def row_names(self) -> list[str] | None:
        return [row.cells[0] for row in self.body] if self.labelled else None

    @property
    def column_names(self) -> list[str] | None:
        return [self.titles[i] for i in self.columns] if self.titles else None


def read_matrix(sheet: Sheet, options: ReadOptions, n_weights: Callable[[], set[int]], insist: bool) -> Reading | None:
    """None if the table does not look like a matrix, unless `insist`."""
    grid = _grid(sheet.rows, options, insist)
    if grid is None or not _is_matrix(grid, insist):
        return None
    if options.keep:
        raise InputError("--keep does not apply to a matrix")
    orientation = options.rows or _orientation(grid, n_weights)
    if (grid.weight_row if orientation == "sets" else grid.weight_column) is not None:
        raise InputError(f"with --rows {orientation} the matrix has weights for its elements, not for its sets")
    priced = [(grid.weight_row.line, grid.weight_row.cell(i)) for i in grid.columns] if grid.weight_row else []
    priced += [(row.line, row.cell(grid.weight_column)) for row in grid.body if grid.weight_column is not None]
    weights = numbers(priced, sheet.delimiter, options.decimal) if priced and options.weight_column != "none" else None
    ones = Rows.from_lists([[at for at, i in enumerate(grid.columns) if row.cell(i) in _ON] for row in grid.body])
    instance = _oriented(ones, len(grid.columns), orientation, weights, grid.row_names, grid.column_names)
    remarks = [f"a matrix whose rows are {orientation}, {'with' if weights else 'no'} weights"]
    remarks += [f"the column {quoted(grid.titles[i])} left out" for i in grid.left_out]
    return Reading(instance, sheet.source, tuple(remarks))


def _grid(rows: list[Row], options: ReadOptions, insist: bool) -> _Grid | None:
    while len(rows) > 2 and sum(map(bool, rows[0].cells)) == 1 and rows[0].cells[0] and rows[0].cells[0] not in _MARKS:
        rows = rows[1:]  # a title
    rows = _labels_first(rows)
    has_header = not _MARKS.issuperset(rows[0].cells[1:]) if options.header is None else options.header
    header, body = (rows[0], rows[1:]) if has_header else (None, rows)
    weight_row = next((row for row in body if role_of(row.cells[0]) == "weight"), None)
    body = [row for row in body if row is not weight_row and not (row is body[-1] and is_total(row))]
    if not body:
        return None
    titles = header.cells if header else []
    priced = [i for i, title in enumerate(titles) if role_of(title) == "weight"][:1]
    weight_column = next(iter(priced), None)
    if options.weight_column not in (None, "none"):
        if (weight_column := column_named(header, str(options.weight_column))) is None:
            if not insist:
                return None
            raise InputError(f"no column is named {quoted(options.weight_column)}")
    left_out = [i for i in range(1, len(titles)) if i != weight_column and (i in priced or _holds_remarks(body, i))]
    cornered = header is not None and (not titles[0] or role_of(titles[0]) in ("set", "element"))
    labelled = weight_column != 0 and (cornered or not _MARKS.issuperset(row.cells[0] for row in body))
    width = len(titles) if header else max(len(row.cells) for row in body)
    columns = sorted(set(range(labelled, width)) - {weight_column, *left_out})
    return _Grid(titles, body, columns, left_out, weight_row, weight_column, labelled, cornered)


def _is_matrix(grid: _Grid, insist: bool) -> bool:
    """Raises where it is one, but with a fault."""
    if grid.left_out and not (insist or (grid.cornered and len(grid.columns) > len(grid.left_out))):
        return False  # more likely a long table, with names in those columns
    marked, others = set(grid.columns), {grid.weight_column, *grid.left_out, *[0] * grid.labelled}
    strays = [
        (row.line, cell)
        for row in grid.body
        for i, cell in enumerate(row.cells)
        if i not in others and (cell not in _MARKS or i not in marked)
    ]
    if marked and not strays:
        _check_not_ragged(grid.body, max(marked) + 1)
        return True
    mostly_marks = len(marked) > 1 and len(strays) * 10 <= len(grid.body) * len(marked)
    if not (insist or mostly_marks or (grid.cornered and len(marked) > 2)):
        return False
    if not strays:
        raise InputError("the matrix has no columns")
    line, cell = strays[0]
    raise InputError(f"line {line}: {quoted(cell)} is no 0 or 1 of the matrix; if it is a weight, use --weight-column")


def _orientation(grid: _Grid, n_weights: Callable[[], set[int]]) -> str:
    def rows_are(role: str, other: str) -> bool:
        by_rows = grid.labelled and _speaks_of(role, grid.titles[:1], grid.row_names)
        return by_rows or _speaks_of(other, [], grid.column_names)

    sets = grid.weight_column is not None or rows_are("set", "element")
    if sets == (grid.weight_row is not None or rows_are("element", "set")):
        counts = n_weights()
        if (sets := len(grid.body) in counts) == (len(grid.columns) in counts):
            raise InputError(f"with {len(grid.body):,} rows and {len(grid.columns):,} columns, {ASK_ORIENTATION}")
    return "sets" if sets else "elements"


def _holds_remarks(body: list[Row], column: int) -> bool:
    """Words, none of which is short enough to be some other way to tick a box."""
    cells = {row.cell(column) for row in body} - {""}
    return bool(cells) and all(len(cell) > 3 and cell not in _MARKS and not looks_numeric(cell) for cell in cells)


def _labels_first(rows: list[Row]) -> list[Row]:
    places = [i for i, title in enumerate(rows[0].cells) if role_of(title) in ("set", "element")]
    if len(places) != 1 or places == [0]:
        return rows
    return [Row(row.line, [row.cell(places[0]), *row.cells[: places[0]], *row.cells[places[0] + 1 :]]) for row in rows]


def _check_not_ragged(body: list[Row], width: int) -> None:
    """Where zeros are written out, a short row has lost cells."""
    if any("0" in row.cells[1:] for row in body) and (short := next((r for r in body if len(r.cells) < width), None)):
        raise InputError(f"line {short.line}: the row has {len(short.cells)} cells, but the matrix is {width} wide")


def _speaks_of(role: str, corner: list[str], labels: list[str] | None) -> bool:
    numbered = [re.fullmatch(r"(\D+?)\W?\d+", label) for label in labels or [""]]
    if all(match and (role_of(match[1]) == role or match[1].casefold() == role[0]) for match in numbered):
        return True
    return any(role_of(title) == role for title in corner)


def _oriented(ones: Rows, width: int, orientation: str, weights: Any, row_names: Any, column_names: Any) -> Instance:
    sets, n = (ones, width) if orientation == "sets" else (ones.transposed(width), ones.n_rows)
    set_names, element_names = (row_names, column_names) if orientation == "sets" else (column_names, row_names)
    set_names = set_names and checked_names(set_names, sets.n_rows, "set name")
    element_names = element_names and checked_names(element_names, n, "element name")
    return Instance._packed(n, sets, scaled_weights(weights, sets.n_rows, set_names), set_names, element_names)


def from_array(matrix: Any, orientation: str | None, n_weights: Callable[[], set[int]]) -> Instance:
    """A numpy or scipy matrix."""
    if len(matrix.shape) != 2:
        raise InputError("a matrix must have two dimensions")
    limits.check("rows or columns in the matrix", max(matrix.shape), limits.SETS)
    if orientation is None:
        fitting = [name for name, count in zip(("sets", "elements"), matrix.shape, strict=True) if count in n_weights()]
        if len(fitting) != 1:
            raise InputError("a matrix can be read either way; say rows='sets' or rows='elements'")
        orientation = fitting[0]
    rows, columns = matrix.nonzero()
    values: Array = np.asarray((matrix.tocsr() if hasattr(matrix, "tocsr") else matrix)[rows, columns]).ravel()
    if len(rows) and len(wrong := np.flatnonzero(values != 1)):
        raise InputError(f"row {rows[wrong[0]]}, column {columns[wrong[0]]}: {values[wrong[0]]} is not 0 or 1")
    return _oriented(Rows.from_pairs(matrix.shape[0], rows, columns), matrix.shape[1], orientation, None, None, None)
