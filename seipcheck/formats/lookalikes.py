"""Names that a person would take for one, but that count as two: most likely a slip in the data."""

import unicodedata
from collections.abc import Iterator

from seipcheck._core.errors import quoted
from seipcheck.instance import Instance


def lookalike_remarks(instance: Instance) -> Iterator[str]:
    for kind, names in ("sets", instance.set_names), ("elements", instance.element_names):
        first_like: dict[str, str] = {}
        for name in (name for name in names or () if isinstance(name, str) and len(name) > 1):
            plain = " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
            if (other := first_like.setdefault(plain, name)) != name:
                yield f"{quoted(other)} and {quoted(name)} look alike, but count as two {kind}"
                break
