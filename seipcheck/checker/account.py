"""What the checker has to say of a sound report: what it re-checked, what rests on trust, and what it did not check."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from .basics import Json, require


def shown(text: object) -> str:
    """A report's own text, unable to move a cursor or to start a line."""
    return ascii(str(text))[1:-1][:80]


@dataclass
class Account:
    lines: list[str] = field(default_factory=list)
    unchecked: dict[str, None] = field(default_factory=dict)
    rests_on_trust: bool = False

    def state(self, result: str, trust: Iterable[str] = ()) -> None:
        taken = list(dict.fromkeys(trust))
        self.rests_on_trust |= bool(taken)
        self.lines.append(f"{result}; rests on {' and '.join(taken)}" if taken else f"{result}; re-checked in full")

    def take_on_trust(self, what: str) -> None:
        self.rests_on_trust = True
        if (line := f"not checked, and taken on trust: {what}") not in self.lines:
            self.lines.append(line)

    def sort_fields(self, data: Json, place: str, checked: str, descriptive: str = "") -> None:
        """Every field is one that the caller checks, one that only describes the work, or a result taken on trust."""
        require(isinstance(data, dict), f"{place.rstrip('.') or 'a report'} must be an object")
        for name in sorted(data.keys() - set(checked.split())):
            if name in descriptive.split():
                self.unchecked[place + name] = None
            else:
                self.take_on_trust(place + shown(name))

    def include(self, other: "Account", place: str) -> None:
        self.lines += [place + line for line in other.lines]
        self.unchecked |= other.unchecked
        self.rests_on_trust |= other.rests_on_trust

    def all_lines(self) -> list[str]:
        rest = f"not checked, as no verdict depends on them: {', '.join(self.unchecked)}"
        return [*self.lines, rest] if self.unchecked else self.lines
