"""Read and write instances."""

from collections.abc import Callable
from dataclasses import dataclass

from seipcheck._core.errors import InputError, quoted, unknown
from seipcheck.formats import numeric, pace
from seipcheck.formats.draft import Draft
from seipcheck.formats.json_format import parse_json
from seipcheck.formats.source import PathLike, decode, naming, read_bytes
from seipcheck.formats.tokens import Misfit, Tokens
from seipcheck.instance import Instance

# These start with a mark of their own.
_MARKED: dict[str, Callable[[str], Instance]] = {
    "json": parse_json,
    "hgr": lambda text: pace.parse_hitting_set(text).instance(),
    "gr": lambda text: pace.parse_dominating_set(text).instance(),
}
_NUMERIC: dict[str, Callable[[Tokens], Draft]] = {
    "orlib": numeric.parse_orlib,
    "rail": numeric.parse_rail,
    "steiner": numeric.parse_steiner,
    "coursera": numeric.parse_coursera,
}
_PACE = {"hs": "hgr", "ds": "gr"}
FORMATS = (*_MARKED, *_NUMERIC, "pace")


@dataclass(frozen=True)
class Reading:
    instance: Instance
    format: str
    remarks: tuple[str, ...] = ()

    @property
    def counts_sets_from_one(self) -> bool:
        return self.format in ("orlib", "rail", "steiner", "hgr", "gr")


def read(path: PathLike, *, format: str | None = None) -> Instance:
    """The instance in a file, whose format is recognised by content unless `format` names it."""
    return read_file(path, format=format).instance


def read_file(path: PathLike, *, format: str | None = None) -> Reading:
    if format is not None and format not in FORMATS:
        raise unknown("format", format, FORMATS)
    with naming(path):
        text, remark = decode(read_bytes(path))
        return Reading(*parse(text, format), (remark,) if remark else ())


def parse(text: str, format: str | None = None) -> tuple[Instance, str]:
    if not text or text.isspace():
        raise InputError("the file is empty")
    if format is None and text.lstrip()[0] in "{[":
        format = "json"
    if format in (None, "pace") and (problem := pace.problem_line(text)):
        if problem not in _PACE:
            raise InputError(f"the header says 'p {problem}', but only 'p hs' and 'p ds' are known")
        format = _PACE[problem]
    if format == "pace":
        raise InputError("expected the header 'p hs' or 'p ds' with two counts")
    if format in _MARKED:
        return _MARKED[format](text), format
    tokens = Tokens(text)
    if format is not None:
        return _NUMERIC[format](tokens).instance(), format
    return _whichever_fits(tokens)


def _whichever_fits(tokens: Tokens) -> tuple[Instance, str]:
    if not tokens.word(0).isdigit():
        raise tokens.misfit(0, f"no known format starts with {quoted(tokens.word(0))} ({', '.join(FORMATS)})")
    fits: dict[str, Draft] = {}
    misfits: dict[str, Misfit] = {}
    for name, parser in _NUMERIC.items():
        try:
            fits[name] = parser(tokens)
        except Misfit as misfit:
            misfits[name] = misfit
    if not fits:
        best = max(misfit.progress for misfit in misfits.values())
        ranked = sorted(misfits.items(), key=lambda entry: -entry[1].progress)
        close = [f"{misfit} (if it is {name})" for name, misfit in ranked if misfit.progress >= best * 0.6]
        raise InputError("; or ".join(close[:3]))
    name, draft = next(iter(fits.items()))
    if not all(draft.means_the_same(other) for other in fits.values() if other is not draft):
        raise InputError(f"the file fits {' and '.join(fits)}, with different meanings; choose with --format")
    return draft.instance(), name
