"""Load or compile the compiled loops before the clock starts, so that no result depends on a cache."""

from collections.abc import Iterable
from functools import cache

from seipcheck._core.deadline import Deadline, Progress, abrupt_interrupt
from seipcheck.algos import ALGORITHMS
from seipcheck.algos.run import Algorithm, Settings
from seipcheck.exact import Tightener, reductions
from seipcheck.exact.branching import BranchSearch
from seipcheck.instance import Instance
from seipcheck.problems.program import Program

_TRIANGLE = Instance([[0, 1], [1, 2], [0, 2]])


def warm_up(algorithms: Iterable[Algorithm], progress: Progress, optimum: bool = True) -> None:
    progress("loading the compiled loops; the first use compiles them, which takes under a minute")
    _run("greedy")
    if any(algorithm.mutation or algorithm.needs_evolution for algorithm in algorithms):
        _run("gseip")
    if optimum:
        _bracket()
    progress("starting")


@cache
@abrupt_interrupt()
def _run(name: str) -> None:
    ALGORITHMS[name].solve(_TRIANGLE, Settings(ties="keep", steps=10**6), Deadline())


@cache
@abrupt_interrupt()
def _bracket() -> None:
    tightener = Tightener(_TRIANGLE)
    tightener.relax(Deadline())
    BranchSearch(Program.of_cover(_TRIANGLE), 2).advance(1, Deadline())
    reductions.reduce(_TRIANGLE, reductions.promising_sets(tightener.bracket._dual, 4), Deadline())
