"""A report as files in a folder."""

import hashlib
import json
import os
import re
from pathlib import Path

from seipcheck._core.files import prepare_folder, write_atomically
from seipcheck.algos.given import GIVEN
from seipcheck.audit.report import Report
from seipcheck.formats.json_format import to_json
from seipcheck.render import reproduce
from seipcheck.render.script import standalone_script

INSTANCE_SUFFIX = ".instance.json"


def file_stem(name: str, content: str) -> str:
    """With a digest of the content, so that one result never replaces a different one."""
    words = re.sub(r"[^A-Za-z0-9]+", "-", name).strip("-")[-60:].lstrip("-") or "instance"
    return f"{words}-{hashlib.sha256(content.encode(errors='replace')).hexdigest()[:12]}"


def save_report(report: Report, folder: str | os.PathLike[str], *, name: str = "instance") -> Path:
    """Write the report's JSON and its page into `folder`, and return the JSON's path.

    With a violation, the instance, a regression test and a script that shows it without seipcheck are written too.
    """
    from seipcheck.render.report_page import report_page

    text = report._json_text + "\n"
    place, stem = prepare_folder(folder), file_stem(name, text)
    files = {"report": f"{stem}.report.json", "instance": stem + INSTANCE_SUFFIX}
    files["test"] = f"test_{stem.replace('-', '_')}.py"
    write_atomically(place / files["report"], text)
    verdict, command, script = next(iter(report.violations), None), None, None
    if verdict:
        run, cover_file = report.runs[verdict.run], f"{stem}.cover.txt"
        write_atomically(place / files["instance"], json.dumps(to_json(report.instance)) + "\n")
        if not (place / files["test"]).exists():  # its owner may have edited it
            write_atomically(place / files["test"], reproduce.regression_test(report, verdict))
        if run.algorithm == GIVEN:
            write_atomically(place / cover_file, "".join(f"{j}\n" for j in run.cover or ()))
        if script := standalone_script(report, verdict):
            files["script"] = f"show_{stem.replace('-', '_')}.py"
            write_atomically(place / files["script"], script)
        command = reproduce.command(report, verdict, files["instance"], cover_file)
    write_atomically(place / f"{stem}.html", report_page(report, verdict, name, files, command, script))
    return place / files["report"]
