"""Read and write instances."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sized
from dataclasses import fields, replace
from typing import Any

from seipcheck._core.errors import InputError, quoted, unknown
from seipcheck.formats import cells, graphs, matrices, pace, plain_text
from seipcheck.formats.decoding import decode
from seipcheck.formats.json_format import parse_json
from seipcheck.formats.options import Reading, ReadOptions
from seipcheck.formats.source import PathLike, naming, read_bytes
from seipcheck.formats.tables import read_table
from seipcheck.formats.tokens import Tokens
from seipcheck.formats.weights import WeightsFile, reweighted
from seipcheck.instance import Instance

__all__ = ["Reading", "read", "read_file"]
_TABLES = ("csv", "tsv", "xlsx", "long", "matrix", "rows")
_FOR_TABLES = ("rows", "set_column", "element_column", "weight_column", "keep", "merge_weights")
_Counts = Callable[[], set[int]]


def read(source: Any, *, weights: Any = None, **options: Any) -> Instance:
    """The instance in a file, a mapping, a numpy or scipy matrix, a data frame or a networkx graph.

    A file's format is recognised by content. The options are those of the command line: `format`,
    `problem`, `rows`, `set_column`, `element_column`, `weight_column`, `keep`, `header`,
    `merge_weights`, `sheet`, `decimal` and `encoding`. `weights` is a file, a list or a mapping.
    """
    for name in options.keys() - (known := [each.name for each in fields(ReadOptions)]):
        raise unknown("option", name, known)
    from_file = isinstance(weights, str | os.PathLike)
    chosen = ReadOptions(weights=weights if from_file else None, **options)
    given = None if from_file else weights if isinstance(weights, Sized | None) else list(weights)
    second = WeightsFile(weights, chosen) if from_file else None
    counts = second.counts if second else lambda: set() if given is None else {len(given)}
    instance = (_from_file if isinstance(source, str | os.PathLike) else _from_object)(source, chosen, counts).instance
    return second.apply(instance)[0] if second else instance if given is None else reweighted(instance, given)


def read_file(path: PathLike, **options: Any) -> Reading:
    chosen = ReadOptions(**options)
    if chosen.weights is None:
        return _from_file(path, chosen, set)
    second = WeightsFile(chosen.weights, chosen)
    reading = _from_file(path, chosen, second.counts)
    instance, remark = second.apply(reading.instance)
    return Reading(instance, reading.format, (*reading.remarks, remark))


def _from_object(source: Any, options: ReadOptions, counts: _Counts) -> Reading:
    if hasattr(source, "is_directed"):
        return Reading(graphs.from_graph(source, options), "graph")
    if hasattr(source, "itertuples"):
        labelled = type(source.index).__name__ != "RangeIndex" and (options.rows or source.index.dtype.kind not in "iu")
        titles = [source.index.name] * bool(labelled) + list(source.columns)
        rows = [titles, *source.astype(object).where(source.notna(), None).itertuples(index=bool(labelled))]
        sheet = cells.Sheet(
            cells.tidy_rows((i, list(map(cells.cell_text, row))) for i, row in enumerate(rows, 1)), "frame"
        )
        return read_table(sheet, replace(options, header=True), counts)
    if hasattr(source, "nonzero"):
        return Reading(matrices.from_array(source, options.rows, counts), "matrix")
    if not isinstance(source, Mapping | Iterable | Instance):
        raise InputError(f"cannot read an instance from {quoted(source)}")
    return Reading(source if isinstance(source, Instance) else Instance(source), "python")


def _from_file(path: PathLike, options: ReadOptions, counts: _Counts) -> Reading:
    with naming(path):
        data = read_bytes(path)
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("this is an old or an encrypted Excel file; save it as xlsx or CSV")
        if data.startswith(b"PK\x03\x04") or options.format == "xlsx":
            return _from_sheet(cells.workbook_sheet(data, options.sheet), options, counts)
        text, remark = decode(data, options.encoding)
        try:
            reading = _from_text(text, options, counts)
        except InputError as error:
            if remark:
                error.args = (f"{error}; the text is {remark}",)
            raise
        return replace(reading, remarks=(*reading.remarks, remark)) if remark else reading


def _from_sheet(sheet: cells.Sheet, options: ReadOptions, counts: _Counts) -> Reading:
    is_graph = options.problem or options.format == "edges"
    return graphs.read_edges(sheet, options) if is_graph else read_table(sheet, options, counts)


def _from_text(text: str, options: ReadOptions, counts: _Counts) -> Reading:
    if not text or text.isspace():
        raise InputError("the file is empty")
    format = options.format if options.format not in (None, "pace") else _marked_format(text, options)
    for_tables = [name for name in _FOR_TABLES if getattr(options, name)]
    if format in (*_TABLES, "edges") or (format is None and for_tables):
        return _from_sheet(cells.text_sheet(text), options, counts)
    if ignored := for_tables + ["problem"] * bool(options.problem and format not in ("gr", "dimacs")):
        raise InputError(f"--{ignored[0].replace('_', '-')} does not apply to a {format} file")
    if format in ("json", "jsonl"):
        return Reading(*parse_json(text, format == "jsonl"))
    if format == "dimacs" or (format == "gr" and options.problem == "vertex-cover"):
        return graphs.read_dimacs(text, options)
    if format in ("hgr", "gr"):
        return Reading(
            (pace.parse_hitting_set if format == "hgr" else pace.parse_dominating_set)(text).instance(), format
        )
    if format is not None:
        return Reading(plain_text.parse_as(format, Tokens(text)), format)
    if not re.match(r"\s*[0-9]+\s", text + "\n") or re.search(r"[,;|]", text[:200]):
        return read_table(cells.text_sheet(text), options, counts)
    try:
        return Reading(*plain_text.whichever_fits(Tokens(text)))
    except plain_text.NoFormatFits:
        if re.fullmatch(r"[01\s]+", text) or re.match(r"\s*0\t1\t2\b|\s*1\t2\t3\b", text):
            return read_table(cells.text_sheet(text), options, counts)
        raise


def _marked_format(text: str, options: ReadOptions) -> str | None:
    if problem := pace.problem_line(text):
        return {"hs": "hgr", "ds": "gr"}.get(problem, "dimacs")
    if options.format == "pace":
        raise InputError("expected the header 'p hs' or 'p ds' with two counts")
    return "json" if re.match(r"(\s*(//|```).*\n)?\s*[{\[]", text) else "edges" if options.problem else None
