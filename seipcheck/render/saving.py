"""A report as files in a folder."""

import hashlib
import json
import os
import re
from pathlib import Path

from seipcheck._core.files import prepare_folder, write_atomically
from seipcheck.audit.report import Report


def save_report(report: Report, folder: str | os.PathLike[str], *, name: str = "instance") -> Path:
    """Write the report into `folder`, and return the path of its JSON.

    File names hold a digest of the report, so one report never replaces a different one.
    """
    text = json.dumps(report.to_json()) + "\n"
    stem = re.sub(r"[^A-Za-z0-9]+", "-", name).strip("-")[:60] or "instance"
    path = prepare_folder(folder) / f"{stem}-{hashlib.sha256(text.encode()).hexdigest()[:12]}.report.json"
    write_atomically(path, text)
    return path
