"""Tables that list elements: a long table with a row for each membership, or a row for each set."""

import operator
import re
from collections.abc import Callable
from fractions import Fraction

from seipcheck._core.errors import InputError, quoted
from seipcheck._core.rationals import rational, readable_text
from seipcheck._core.text import counted
from seipcheck.formats import matrices
from seipcheck.formats.cells import Row, Sheet, looks_numeric, numbers
from seipcheck.formats.columns import (
    ROWS_SEARCHED,
    Columns,
    column_named,
    find_header,
    first_row_recurs,
    holds_a_list,
    is_total,
)
from seipcheck.formats.options import Reading, ReadOptions
from seipcheck.instance import Instance

_COMPARISONS = {"<=": operator.le, "<": operator.lt, ">=": operator.ge, ">": operator.gt, "=": operator.eq}
_MERGES: dict[str, Callable[[list[Fraction]], Fraction]] = {
    "min": min,
    "max": max,
    "sum": lambda w: sum(w, Fraction(0)),
}


def read_table(sheet: Sheet, options: ReadOptions, n_weights: Callable[[], set[int]]) -> Reading:
    layout = options.format if options.format in ("long", "matrix", "rows") else "matrix" if options.rows else None
    columns = None if layout == "matrix" else find_header(sheet.rows, options)
    chosen = options.set_column or options.element_column
    if columns is None and layout in (None, "matrix") and not chosen:
        if reading := matrices.read_matrix(sheet, options, n_weights, insist=layout == "matrix"):
            return reading
    if columns is None:
        columns, layout = _without_titles(sheet.rows, options, layout)
    elif layout is None:
        layout = "rows" if columns.header and holds_a_list(columns.header.cell(columns.element)) else "long"
    header = columns.header
    body = [row for row in sheet.rows if not header or (row.line > header.line and row.cells != header.cells)]
    totals = bool(body) and is_total(body[-1]) and not body[-1].cell(columns.element)
    body = body[: len(body) - totals]
    if not body:
        raise InputError("the table has a header but no rows")
    kept = _kept(body, header, sheet, options)
    sets: dict[str, list[str]] = {}
    universe: dict[str, None] = {}
    for row, keep in zip(body, kept, strict=True):
        if not row.cell(columns.set):
            raise InputError(f"line {row.line}: the set's name is missing")
        if layout == "long" and header and len(row.cells) > max(len(header.cells), columns.element + 1):
            raise InputError(f"line {row.line}: there are more cells than the header has; is a comma unquoted?")
        members = [cell for cell in _members(row, columns, layout) if cell]
        universe.update(dict.fromkeys(members))  # an element that no kept row covers must not vanish
        sets.setdefault(row.cell(columns.set), []).extend(members if keep else ())
    remarks = [f"{'a row for each set' if layout == 'rows' else 'a long table'} with {columns.describe()}"]
    remarks += ["no header"] * (header is None) + [f"{sum(kept):,} of {len(body):,} rows kept"] * bool(options.keep)
    remarks += ["a last row of totals left out"] * totals
    if empty := sum(not members for members in sets.values()):
        remarks.append(counted(empty, "empty set"))
    instance = Instance(sets, _weights(body, columns, sheet, options), elements=list(universe))
    return Reading(instance, sheet.source, tuple(remarks))


def _members(row: Row, columns: Columns, layout: str | None) -> list[str]:
    if layout == "long":
        return [row.cell(columns.element)]
    titles = columns.header.cells if columns.header else []
    # The list may go on in the following cells, as long as no other title claims them.
    end = next((i for i in range(columns.element + 1, len(titles)) if titles[i] and not titles[i][-1].isdigit()), None)
    cells = [
        cell
        for i, cell in enumerate(row.cells[:end])
        if i >= columns.element and i not in (columns.set, columns.weight)
    ]
    if len(cells) != 1 or not columns.header:
        return cells
    separator = next((mark for mark in ";|," if mark in cells[0]), None)
    return [part.strip() for part in cells[0].split(separator)]


def _without_titles(rows: list[Row], options: ReadOptions, layout: str | None) -> tuple[Columns, str]:
    first, names = rows[0], [row.cells[0] for row in rows]
    widths = {len(row.cells) for row in rows}
    given = [
        options.set_column,
        options.element_column,
        None if options.weight_column == "none" else options.weight_column,
    ]
    places = [column_named(None, str(name)) if name else None for name in given]
    if layout is None and widths <= {2, 3} and len(set(names)) < len(names):
        layout = "long"
    elif layout is None and len(widths) > 1 and len(set(names)) == len(names) and not any(map(looks_numeric, names)):
        layout = "rows"
    elif layout is None and places[1] is not None:
        layout = "long"
    if layout is None or any(name and place is None for name, place in zip(given, places, strict=True)):
        widest = max(rows[:ROWS_SEARCHED], key=lambda row: len(row.cells))
        raise InputError(
            f"line {widest.line}: which columns hold the sets and the elements? Choose among "
            f"{', '.join(quoted(cell, 25) for cell in widest.cells[:8])} with --set-column and --element-column, "
            "or name the layout with --format long, rows or matrix"
        )
    weight = places[2]
    if options.weight_column is None and layout == "long" and 3 in widths and places[1] is None:
        weight = 2
    elif options.weight_column is None and layout == "rows" and all(looks_numeric(row.cell(1)) for row in rows):
        if all(looks_numeric(cell) for row in rows for cell in row.cells[1:]):
            raise InputError("the second column may hold weights or elements; say --weight-column 2 or none")
        weight = 1
    columns = Columns(None, places[0] or 0, 1 + (weight == 1) if places[1] is None else places[1], weight)
    return columns._replace(header=first if _is_header(rows, columns, options, layout) else None), layout


def _is_header(rows: list[Row], columns: Columns, options: ReadOptions, layout: str) -> bool:
    first, rest = rows[0], rows[1:]
    if options.header is not None or not rest:
        return bool(options.header)
    if columns.weight is not None:
        return not looks_numeric(first.cell(columns.weight))
    if not first_row_recurs(rows) and not (layout == "rows" and options.format):
        raise InputError(f"line {first.line} may be a header or data; say --header or --no-header")
    return False


def _kept(body: list[Row], header: Row | None, sheet: Sheet, options: ReadOptions) -> list[bool]:
    if options.keep is None:
        return [True] * len(body)
    match = re.fullmatch(r"(.+?)\s*(<=|>=|<|>|=)=?\s*(.+)", options.keep)
    if not match or (column := column_named(header, match[1])) is None:
        raise InputError(f"--keep takes a column of the table, a comparison and a number, not {quoted(options.keep)}")
    values, limit = (
        numbers([(row.line, row.cell(column)) for row in body], sheet.delimiter, options.decimal),
        rational(match[3]),
    )
    return [_COMPARISONS[match[2]](value, limit) for value in values]


def _weights(body: list[Row], columns: Columns, sheet: Sheet, options: ReadOptions) -> dict[str, Fraction] | None:
    if columns.weight is None:
        return None
    priced = [row for row in body if row.cell(columns.weight)]
    values = numbers([(row.line, row.cell(columns.weight)) for row in priced], sheet.delimiter, options.decimal)
    found: dict[str, list[Fraction]] = {}
    for row, value in zip(priced, values, strict=True):
        earlier = found.setdefault(row.cell(columns.set), [])
        if value < 0:
            raise InputError(f"line {row.line}: the weight {readable_text(value)} is negative")
        if earlier and value != earlier[0] and not options.merge_weights:
            raise InputError(
                f"line {row.line}: set {quoted(row.cell(columns.set))} has two weights, "
                f"{readable_text(earlier[0])} and {readable_text(value)}; choose with --merge-weights min, max or sum"
            )
        earlier.append(value)
    if unpriced := next((row for row in body if row.cell(columns.set) not in found), None):
        raise InputError(f"line {unpriced.line}: set {quoted(unpriced.cell(columns.set))} has no weight")
    return {name: _MERGES[options.merge_weights or "min"](weights) for name, weights in found.items()}
