"""In a large proof, some of a node's children stand together in a pack: their JSON list, by zlib and base64."""

import base64
import json
import zlib

from .basics import Json, Unsound, listed, require

MOST_BYTES = 1 << 23


def unpacked_text(pack: str) -> str:
    stream = zlib.decompressobj()
    try:
        text = stream.decompress(base64.b64decode(pack, validate=True), MOST_BYTES).decode()
    except zlib.error:
        raise Unsound("a pack is damaged") from None
    require(stream.eof and '"packed"' not in text, "a pack is cut short, too large, or holds another")
    return text


def nodes_in(entry: Json) -> list[Json]:
    return listed(json.loads(unpacked_text(entry["packed"])), "a pack") if "packed" in entry else [entry]
