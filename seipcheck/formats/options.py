"""How to read a file, where its content does not say; and what was read."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any

from seipcheck._core.errors import unknown
from seipcheck.formats.source import PathLike
from seipcheck.instance import Instance
from seipcheck.problems.graphs import GRAPH_PROBLEMS
from seipcheck.problems.wishes import Wish

HITTING_SET, SET_COVER = "hitting-set", "set-cover"
_CHOICES = {
    "problem": (*GRAPH_PROBLEMS, HITTING_SET, SET_COVER),
    "rows": ("sets", "elements"),
    "decimal": ("point", "comma"),
    "merge_weights": ("min", "max", "sum"),
    "weights_by": ("number", "appearance"),
}
Names = Hashable | Iterable[Hashable]


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each is the command-line option of the same name. docs/inputs.md explains them."""

    format: str | None = None
    weights: PathLike | None = None
    weights_by: str | None = None
    problem: str | None = None
    directed: bool | None = None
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
    force: Names = None
    forbid: Names = None
    skip_uncoverable: bool | None = None
    at_least: Any = None
    demand: Any = None
    budget: Any = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) is not None and value not in choices:
                raise unknown(f"value for --{name.replace('_', '-')}", value, choices)


@dataclass(frozen=True)
class Reading:
    """Until it is finished, its instance may have elements that no set holds."""

    instance: Instance
    format: str
    remarks: tuple[str, ...] = ()
    poses_its_problem: bool = field(default=False, kw_only=True)  # a hitting set needs no turning round
    is_directed: bool = field(default=False, kw_only=True)
    first_element: int = field(default=0, kw_only=True)  # as the file counts them, where they have no names
    line_of_element: Callable[[int], int] | None = field(default=None, kw_only=True)
    forced: tuple[int, ...] = field(default=(), kw_only=True)  # by the file itself
    forbidden: tuple[int, ...] = field(default=(), kw_only=True)
    wish: Wish = field(default=Wish(), kw_only=True)

    @property
    def counts_sets_from_one(self) -> bool:
        return self.format in ("orlib", "rail", "steiner", "hgr", "gr", "dimacs", "metis", "hmetis", "mtx")
