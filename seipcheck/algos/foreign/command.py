"""A program in any language, as the user names it."""

import os
import re
import shlex
import shutil
from dataclasses import dataclass

from seipcheck._core.errors import InputError, quoted


@dataclass(frozen=True)
class Command:
    """A command line, split as the system's own shell would split it but run without one."""

    line: str

    def words(self) -> list[str]:
        try:
            words = windows_words(self.line) if os.name == "nt" else shlex.split(self.line)
        except ValueError as error:
            raise InputError(f"command {quoted(self.line, 80)}: {error}") from None
        if not words or not shutil.which(words[0]):
            raise InputError(f"command {quoted(self.line, 80)}: no such program")
        return words


def windows_words(line: str) -> list[str]:
    """As the C runtime splits it: backslashes before a quote count in pairs, and an odd one escapes it."""
    words: list[str] = []
    word, is_quoted, last = None, False, ""
    for piece in re.findall(r'\\*"|[ \t]|\\+|[^\\" \t]+', line):
        if piece.endswith('"'):
            slashes, is_escaped = divmod(len(piece) - 1, 2)
            is_doubled = piece == '"' and last == "closed"  # "" inside quotes is one quote
            word = (word or "") + "\\" * slashes + '"' * (is_escaped or is_doubled)
            is_quoted ^= not is_escaped
            last = "closed" if not (is_escaped or is_quoted) else ""
        elif piece in " \t" and not is_quoted:
            words += [] if word is None else [word]
            word, last = None, ""
        else:
            word, last = (word or "") + piece, ""
    return words + ([] if word is None else [word])
