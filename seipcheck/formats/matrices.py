"""A 0/1 matrix in either orientation, perhaps with labels and a row or column of weights."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from seipcheck._core import limits
from seipcheck._core.arrays import Array, Rows
from seipcheck._core.errors import InputError, quoted
from seipcheck.formats.cells import Row, Sheet, numbers
from seipcheck.formats.columns import is_total, role_of
from seipcheck.formats.options import Reading, ReadOptions
from seipcheck.instance import Instance, checked_names, scaled_weights

_ON = frozenset(("1", "1.0", "1,0", "1.00", "1,00", "x", "X", "true", "True", "TRUE", "yes", "Yes"))
_MARKS = _ON | {"", "0", "0.0", "0,0", "0.00", "0,00", "false", "False", "FALSE", "no", "No"}
ASK_ORIENTATION = "a matrix can be read either way; say --rows sets or --rows elements"


def read_matrix(sheet: Sheet, options: ReadOptions, n_weights: Callable[[], set[int]], insist: bool) -> Reading | None:
    """None if the table does not look like a matrix, unless `insist`."""
    rows = sheet.rows
    while len(rows) > 2 and sum(map(bool, rows[0].cells)) == 1 and rows[0].cells[0] and rows[0].cells[0] not in _MARKS:
        rows = rows[1:]  # a title
    rows = _labels_first(rows)
    has_header = not _MARKS.issuperset(rows[0].cells[1:]) if options.header is None else options.header
    header, body = (rows[0], rows[1:]) if has_header else (None, rows)
    weight_row = next((row for row in body if role_of(row.cells[0]) == "weight"), None)
    body = [row for row in body if row is not weight_row and not (row is body[-1] and is_total(row))]
    titles = header.cells if header else []
    weight_column = next((i for i, title in enumerate(titles) if role_of(title) == "weight"), None)
    if not body:
        return None
    corner = header is not None and (not titles[0] or role_of(titles[0]) in ("set", "element"))
    labelled = weight_column != 0 and (corner or not _MARKS.issuperset(row.cells[0] for row in body))
    width = len(titles) if header else max(len(row.cells) for row in body)
    columns = [i for i in range(labelled, width) if i != weight_column]
    strays = [
        (row, cell)
        for row in body
        for i, cell in enumerate(row.cells)
        if i >= labelled and i != weight_column and (cell not in _MARKS or i >= width)
    ]
    if strays or not columns:
        if not (insist or (corner and len(columns) > 2)) and (
            not columns or len(strays) * 10 > len(body) * len(columns) or len(columns) < 2
        ):
            return None
        raise InputError(
            f"line {strays[0][0].line}: {quoted(strays[0][1])} is no 0 or 1 of the matrix"
            if strays
            else "the matrix has no columns"
        )
    _check_not_ragged(body, width)
    row_names = [row.cells[0] for row in body] if labelled else None
    column_names = [titles[i] for i in columns] if header else None
    hints = {
        "sets": weight_column is not None
        or (labelled and _speaks_of("set", titles[:1], row_names))
        or _speaks_of("element", [], column_names),
        "elements": weight_row is not None
        or (labelled and _speaks_of("element", titles[:1], row_names))
        or _speaks_of("set", [], column_names),
    }
    if options.rows is None and hints["sets"] == hints["elements"]:
        counts = n_weights()
        hints = {"sets": len(body) in counts, "elements": len(columns) in counts}
    if options.rows is None and hints["sets"] == hints["elements"]:
        raise InputError(f"with {len(body):,} rows and {len(columns):,} columns, {ASK_ORIENTATION}")
    orientation = options.rows or ("sets" if hints["sets"] else "elements")
    if (weight_row if orientation == "sets" else weight_column) is not None:
        raise InputError(f"with --rows {orientation} the matrix has weights for its elements, not for its sets")
    priced = [(weight_row.line, weight_row.cell(i)) for i in columns] if weight_row else []
    priced += [(row.line, row.cell(weight_column)) for row in body] if weight_column is not None else []
    weights = numbers(priced, sheet.delimiter, options.decimal) if priced else None
    ones = Rows.from_lists([[place for place, i in enumerate(columns) if row.cell(i) in _ON] for row in body])
    instance = _oriented(ones, len(columns), orientation, weights, row_names, column_names)
    return Reading(
        instance, sheet.source, (f"a matrix whose rows are {orientation}, {'with' if priced else 'no'} weights",)
    )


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
