"""The folder of the compiled loops. It is named after the whole package, so no change can leave a stale loop in use."""

import hashlib
import os
import shutil
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_PREFIX = "loops-"


def package_digest(package: Path = _PACKAGE) -> str:
    digest = hashlib.sha256(sys.version.encode())
    for path in sorted(package.rglob("*.py")):
        digest.update(path.relative_to(package).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()[:16]


@cache
def folder() -> Path | None:
    """The first of numba's own setting, the package and the user's cache folder that can be written to."""
    name, own, chosen = _PREFIX + package_digest(), _PACKAGE / "__pycache__", os.environ.get("NUMBA_CACHE_DIR")
    users = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "seipcheck")
    for parent in (Path(chosen),) if chosen else (own, users):
        with suppress(OSError):
            if parent is own and not (parent / name).exists():  # other installs may share the other folders
                for stale in parent.glob(_PREFIX + "*"):
                    shutil.rmtree(stale, ignore_errors=True)
            (parent / name).mkdir(parents=True, exist_ok=True)
            if os.access(parent / name, os.W_OK):
                return parent / name
    return None
