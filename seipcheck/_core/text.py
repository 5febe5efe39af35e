"""Users' text, made safe to show."""


def printable(text: object) -> str:
    """With control characters spelled out, so that a name cannot move the cursor or reorder a line."""
    return "".join(
        character if character.isprintable() or character in "\u00a0\u200c\u200d" else ascii(character)[1:-1]
        for character in str(text)
    )


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


class Status(str):
    """A message of progress that also knows the share of the work that is done."""

    done: float

    def __new__(cls, message: str, done: float = 0.0) -> "Status":
        status = super().__new__(cls, message)
        status.done = done
        return status


def listed(names: list[str], most: int = 20) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")
