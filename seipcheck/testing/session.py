"""What the pytest plugin tells the assertions about the test that is running."""

from collections.abc import Callable
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple

EFFORTS = {"quick": 2_000, "long": 100_000}


class Session(NamedTuple):
    tries: int = EFFORTS["quick"]
    seed: int = 0
    folder: Path | None = None
    test_id: str = ""
    summarise: Callable[[str], None] | None = None


CURRENT: ContextVar[Session | None] = ContextVar("seipcheck_session", default=None)
