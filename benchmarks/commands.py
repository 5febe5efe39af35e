"""Whole commands, as a user runs them: wall time and peak memory."""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EXAMPLE = Path(__file__).parent.parent / "examples" / "depots.json"
# A process inherits its parent's peak memory, so a small one starts the command and reports on it.
LAUNCHER = """
import os, subprocess, sys
usage = os.wait4(subprocess.Popen(sys.argv[1:], stderr=subprocess.DEVNULL).pid, 0)[2]
print(usage.ru_maxrss, file=sys.stderr)
"""


def command(*arguments):
    words = [sys.executable, "-S", "-c", LAUNCHER, sys.executable, "-m", "seipcheck", *map(str, arguments)]
    started = time.perf_counter()
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    return time.perf_counter() - started, int(done.stderr) / 1024, done.stdout


def start_up(data):
    yield f"--help: {min(command('--help')[0] for _ in range(5)):.2f} s"
    yield f"audit of a tiny file: {min(command('audit', EXAMPLE)[0] for _ in range(3)):.2f} s"


def audits(data):
    for name, options in (
        ("orlib/scp41.txt", ()),
        ("rail/rail507.txt", ()),
        ("pace/heuristic_001.hgr", ("-a", "greedy")),
    ):
        seconds, megabytes, text = command("audit", data / name, "--json", *options)
        statuses = [verdict["status"] for verdict in json.loads(text)["verdicts"]]
        yield f"{name}: {seconds:.1f} s, {megabytes:.0f} MB, {statuses.count('holds')} of {len(statuses)} verdicts hold"


def scaling(data):
    header, *sets = (data / "rail/rail507.txt").read_text().splitlines()
    n, rng = int(header.split()[0]), random.Random(0)
    with tempfile.TemporaryDirectory() as folder:
        for copies in 1, 3, 10:
            lines = [
                " ".join(words[:2] + [str(int(e) + n * copy) for e in words[2:]])
                for copy in range(copies)
                for words in map(str.split, sets)
            ]
            rng.shuffle(lines)
            path = Path(folder, "rail.txt")
            path.write_text("\n".join([f"{n * copies} {len(lines)}", *lines]))
            seconds, megabytes, _ = command("audit", path, "-a", "greedy", "--json")
            yield f"audit -a greedy of {copies} x rail507: {seconds:.1f} s, {megabytes:.0f} MB"


def jobs(data):
    works = {
        "files": ("audit", *sorted(data.glob("orlib/scp[456a]*.txt")), "--steps", "1e8"),
        "seeds": ("audit", data / "orlib/scp41.txt", "-a", "gseip", "--runs", 16, "--steps", "1e8"),
        "hunt": ("hunt", "-a", "gaww", "--k", 3, "--tries", 30_000),
        "proof": ("prove", "-a", "gaww", "--k", 3, "--n", 6),
    }
    for name, arguments in works.items():
        turns = [command(*arguments, "--jobs", count) for count in (1, 2) * 3]
        assert len({text for _, _, text in turns}) == 1
        one, two = (statistics.median(seconds for seconds, _, _ in turns[first::2]) for first in (0, 1))
        yield f"{name}: {one:.1f} s on one of {os.cpu_count()} cores, {two:.1f} s on two: {one / two:.2f} times"


BENCHMARKS = [start_up, audits, scaling, jobs]
