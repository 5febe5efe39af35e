"""From a file's bytes to its text."""

import codecs
import re
from contextlib import suppress
from itertools import islice

from seipcheck._core.errors import InputError

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_WESTERN = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp932", "cp949", "gb18030"]
_RUNS_SAMPLED = 10_000


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """The text with plain line ends, and a remark if its encoding had to be assumed."""
    remark = None
    chosen = encoding or _marked_encoding(data)
    try:
        text = data.decode(chosen or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        if chosen:
            raise InputError(f"is not valid {chosen} text ({error}); name the right --encoding") from None
        text, assumed = _in_a_code_page(data)
        remark = f"not UTF-8, so taken as {assumed} (--encoding changes that)"
    if "\0" in text:
        raise InputError("is not a text file: it holds zero bytes")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").rstrip("\x1a"), remark


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) <= len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _in_a_code_page(data: bytes) -> tuple[str, str]:
    """The text, and what it was taken as."""
    runs = [match[0] for match in islice(re.finditer(rb"[\x80-\xff]+", data), _RUNS_SAMPLED)]
    if sum(run.decode("utf-8", "ignore").encode() == run for run in runs) >= len(runs) / 2:
        text = data.decode("utf-8", "surrogateescape")
        return text.translate({0xDC00 + byte: _WESTERN[byte] for byte in range(128, 256)}), "a mix with Windows-1252"
    # Western text has its accents one or two at a time. Detectors often mistake it, so they get only the rest.
    if sum(len(run) for run in runs if len(run) > 2) > sum(map(len, runs)) / 3:
        from charset_normalizer import from_bytes

        # The words alone, as a table's commas and digits look like garbled prose. A second byte may be ASCII.
        words = b" ".join(match[0] for match in islice(re.finditer(rb"([\x80-\xff][@-~]?)+", data), _RUNS_SAMPLED))
        for guess in from_bytes(words, cp_isolation=_OTHER_SCRIPTS, preemptive_behaviour=False):
            with suppress(UnicodeError):
                return data.decode(guess.encoding), guess.encoding
    # Each byte stays distinct, so a wrong code page can misspell names but never merge them.
    return codecs.charmap_decode(data, "strict", _WESTERN)[0], "Windows-1252"
