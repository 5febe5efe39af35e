"""Other people's code, from tests/twins.py and tests/greedy.c: false alarms, traps and rates."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import seipcheck

TESTS = Path(__file__).resolve().parent.parent / "tests"
sys.path.insert(0, str(TESTS))
import twins  # noqa: E402


def correct_twins(data):
    for case, (correct, _, bound, options) in twins.CASES.items():
        alarms = [
            seed for seed in range(20) if seipcheck.hunt(correct, bound, seed=seed, tries=600, **options).violations
        ]
        yield f"{case}: {len(alarms)} alarms in 20 seeds of 600 tries {alarms or ''}"


def _found_within_30_s(*arguments, **options):
    seconds = []
    for seed in range(10):
        started = time.perf_counter()
        if seipcheck.hunt(*arguments, seed=seed, time_limit=30, **options).violations:
            seconds.append(time.perf_counter() - started)
    return f"found on {len(seconds)} of 10 seeds, each within {max(seconds, default=0):.0f} s"


def graph_traps(data):
    for function, bound, graph in (
        (twins.highest_degree, 2, "vertex-cover"),
        (twins.greedy_domination, 2, "dominating-set"),
        (twins.greedy_domination, 3, "dominating-set"),
    ):
        found = _found_within_30_s(function, bound, graph=graph, unweighted=True)
        yield f"{function.__name__} against {bound}: {found}"


def means(data):
    yield f"a mean of 1.1 OPT against 1: {_found_within_30_s(twins.a_tenth_too_dear, 1, expected=True)}"
    yield f"Pitt against 2/1.1: {_found_within_30_s(twins.pitt, '2/1.1', expected=True, graph='vertex-cover')}"


def programs(data):
    ways = {
        "started anew": ([], {"command_format": "orlib", "cover_format": "from-1"}),
        "resident": (["-DRESIDENT"], {"resident": True, "weight_type": "int"}),
    }
    seipcheck.hunt("greedy", tries=1)
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        for _ in range(500):
            subprocess.run(["true"], check=True)
        peer = 500 / (time.perf_counter() - started)
        for way, (flags, options) in ways.items():
            subprocess.run(["cc", "-O2", *flags, "-o", f"{folder}/greedy", TESTS / "greedy.c"], check=True)
            started = time.perf_counter()
            tried = seipcheck.hunt(seipcheck.Command(f"{folder}/greedy"), "H(k)", tries=4000, **options).tried
            rate = tried / (time.perf_counter() - started)
            yield f"{way}: {rate:,.0f} tries a second; starting `true` alone {peer:,.0f}: {rate / peer:.2f} times"


BENCHMARKS = [correct_twins, graph_traps, means, programs]
