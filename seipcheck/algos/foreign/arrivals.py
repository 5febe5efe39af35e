"""Successive tasks of one job share the user's process, so that it is not started for each."""

import threading
from collections.abc import Callable
from typing import Any

_MOST_KEPT = 4
_here = threading.local()


def arrive(token: str, make: Callable[..., Any], *arguments: Any) -> Any:
    kept: dict[str, Any] = vars(_here).setdefault("kept", {})
    kept[token] = kept.pop(token, None) or make(*arguments)
    if len(kept) > _MOST_KEPT:
        del kept[next(iter(kept))]
    return kept[token]
