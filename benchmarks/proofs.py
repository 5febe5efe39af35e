"""Optima with their proofs, beside the release that had none."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RELEASE_WITHOUT_PROOFS = "70c316c"
FILES = [f"orlib/scp{name}.txt" for name in ("41", "42", "51", "61", "a1", "d1", "e1")]
TIMER = """
import sys, time, seipcheck
instances = list(map(seipcheck.read, sys.argv[1:]))
seipcheck.optimum(instances[3])
started = time.perf_counter()
assert all(seipcheck.optimum(instance).proven for instance in instances)
print(time.perf_counter() - started)
"""


def python(folder, *arguments):
    return subprocess.check_output(
        [sys.executable, *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder)},
        stderr=subprocess.DEVNULL,
    )


def branch_proofs(data):
    paths = [(data / name).resolve() for name in FILES]
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASE_WITHOUT_PROOFS], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        turns = [[float(python(place, "-c", TIMER, *paths)) for place in (ROOT, folder)] for _ in range(5)]
        ours, peer = (sorted(times)[2] for times in zip(*turns, strict=True))
        yield f"seven optima with proofs: {ours:.2f} s, without {peer:.2f} s: {ours / peer:.2f} times as long"
        for path in [*paths, (data / "steiner/data.27").resolve()]:
            report = Path(folder, "report.json")
            report.write_bytes(python(ROOT, "-m", "seipcheck", "optimum", path, "--json"))
            nodes = json.loads(report.read_text())["optimum"].get("branch_proof", {}).get("nodes", [])
            started = time.perf_counter()
            python(ROOT, "seipcheck/verify.py", "--strict", report)
            yield f"{path.name}: {len(nodes):,} nodes, checked in {time.perf_counter() - started:.2f} s"


BENCHMARKS = [branch_proofs]
