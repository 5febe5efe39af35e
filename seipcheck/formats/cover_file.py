"""A cover that another tool has written."""

import re

from seipcheck._core.errors import InputError, quoted, unknown
from seipcheck.formats.json_format import load_json
from seipcheck.formats.options import Reading
from seipcheck.formats.source import PathLike, naming, read_text
from seipcheck.instance import Instance

COVER_FORMATS = ("names", "from-0", "from-1", "pace")
_Word = tuple[str, str]  # the place and the text


def read_cover(path: PathLike, reading: Reading, format: str | None = None) -> list[int]:
    if format is not None and format not in COVER_FORMATS:
        raise unknown("cover format", format, COVER_FORMATS)
    with naming(path):
        if not (text := read_text(path)).strip():  # a failed export, which must not pass for a non-cover
            raise InputError("the file is empty")
        words = _words(text, set(map(str, reading.instance.set_names or ())))
        return _interpret(words, reading.instance, format) if format else _unambiguous(words, reading)


def parse_indices(text: str, instance: Instance) -> list[int]:
    """Indices from 0, as a JSON list or separated by commas or white space."""
    return _interpret(_words(text, set()), instance, "from-0")


def _words(text: str, names: set[str]) -> list[_Word]:
    lines = text.strip().split("\n")
    if lines[0].startswith(("[", "{")) and lines[0].strip() not in names:
        data = load_json(text)
        data = data.get("cover") if isinstance(data, dict) else data
        if not isinstance(data, list):
            raise InputError('expected a list of sets, or an object with one under "cover"')
        return [(f"item {i + 1}", str(item)) for i, item in enumerate(data)]
    words = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line in names:
            parts = [line]
        elif line.startswith("#") or (not names and re.match(r"c\b", line)):
            continue
        else:
            parts = [part.strip() for part in re.split("[,;\t]", line)]
            parts = [word for part in parts for word in ([part] if part in names else part.split())]
        words += [(f"line {number}", part) for part in parts]
    return words


def _interpret(words: list[_Word], instance: Instance, format: str) -> list[int]:
    if format == "pace":
        if not words or words[0][1] != str(len(words) - 1):
            raise InputError("a PACE solution starts with the number of sets that follow")
        words = words[1:]
    first = 0 if format == "from-0" else 1
    names = {str(name): j for j, name in enumerate(instance.set_names or ())}
    cover = []
    for place, word in words:
        if format == "names":
            if word not in names:
                raise InputError(f"{place}: no set is named {quoted(word)}")
            cover.append(names[word])
        elif re.fullmatch(r"[0-9]{1,18}", word) and 0 <= int(word) - first < instance.n_sets:
            cover.append(int(word) - first)
        else:
            raise InputError(f"{place}: {quoted(word)} is not a set from {first} to {instance.n_sets - 1 + first}")
    return sorted(set(cover))


def _unambiguous(words: list[_Word], reading: Reading) -> list[int]:
    instance = reading.instance
    if instance.set_names is not None:
        names = set(map(str, instance.set_names))
        if any(word in names or not word.isdigit() for _, word in words):
            return _interpret(words, instance, "names")
    try:
        cover = _interpret(words, instance, "from-0")
    except InputError as error:
        raise InputError(f"{error}; --cover-format takes {', '.join(COVER_FORMATS)}") from None
    if reading.counts_sets_from_one and instance.uncovered(cover):
        # Calling a cover no cover because it counts as its instance file does would be a false alarm.
        for format in "pace", "from-1":
            try:
                shifted = _interpret(words, instance, format)
            except InputError:
                continue
            if not instance.uncovered(shifted):
                raise InputError(
                    "this is no cover if sets count from 0, but is one if they count from 1; "
                    f"say which with --cover-format {format} or --cover-format from-0"
                )
    return cover
