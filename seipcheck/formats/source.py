"""The one place that opens and unpacks a user's file."""

import gzip
import io
import lzma
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from seipcheck._core import limits
from seipcheck._core.errors import InputError, LimitError
from seipcheck.formats.decoding import decode

PathLike = str | os.PathLike[str]


def display_name(path: PathLike) -> str:
    return "standard input" if path == "-" else os.fspath(path)


@contextmanager
def naming(path: PathLike | None) -> Iterator[None]:
    """Put the file's name, if there is one, before the message of any input error."""
    try:
        yield
    except InputError as error:
        if path is None:
            raise
        kind = LimitError if isinstance(error, LimitError) else InputError
        raise kind(f"{display_name(path)}: {error}") from None


def read_bytes(path: PathLike) -> bytes:
    try:
        if path == "-":
            data = _bounded(sys.stdin.buffer)
        else:
            limits.check("bytes in the file", os.stat(path).st_size, limits.FILE_BYTES)
            with open(path, "rb") as stream:
                data = _bounded(stream)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}") from None
    try:
        if data.startswith(b"\x1f\x8b"):
            return _bounded(gzip.GzipFile(fileobj=io.BytesIO(data)))
        if data.startswith(b"\xfd7zXZ\x00"):
            return _bounded(lzma.LZMAFile(io.BytesIO(data)))
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"the compressed data is damaged: {error}") from None
    return data


def _bounded(stream: IO[bytes] | io.BufferedIOBase) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(1 << 24):
        size += len(chunk)
        limits.check("bytes in the file", size, limits.FILE_BYTES)
        chunks.append(chunk)
    return b"".join(chunks)


def read_text(path: PathLike) -> str:
    return decode(read_bytes(path))[0]
