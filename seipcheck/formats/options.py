"""How to read a file, where its content does not say."""

from dataclasses import dataclass

from seipcheck._core.errors import unknown
from seipcheck.formats.source import PathLike
from seipcheck.instance import Instance

FORMATS = (
    *("json", "jsonl", "orlib", "rail", "steiner", "coursera", "pace", "hgr", "gr", "fimi", "dimacs", "edges"),
    *("csv", "tsv", "xlsx", "long", "matrix", "rows"),
)
_CHOICES = {
    "format": FORMATS,
    "problem": ("vertex-cover", "dominating-set"),
    "rows": ("sets", "elements"),
    "decimal": ("point", "comma"),
    "merge_weights": ("min", "max", "sum"),
}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each is the command-line option of the same name. docs/inputs.md explains them."""

    format: str | None = None
    weights: PathLike | None = None
    problem: str | None = None
    rows: str | None = None
    set_column: str | None = None
    element_column: str | None = None
    weight_column: str | None = None
    keep: str | None = None
    header: bool | None = None
    merge_weights: str | None = None
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) is not None and value not in choices:
                raise unknown("format" if name == "format" else f"value for --{name.replace('_', '-')}", value, choices)


@dataclass(frozen=True)
class Reading:
    instance: Instance
    format: str
    remarks: tuple[str, ...] = ()

    @property
    def counts_sets_from_one(self) -> bool:
        return self.format in ("orlib", "rail", "steiner", "hgr", "gr", "dimacs")
