"""Load or compile the compiled loops before the clock starts, so that no result depends on a cache."""

from collections.abc import Iterable
from functools import cache

from seipcheck._core.deadline import Deadline, Progress, abrupt_interrupt
from seipcheck.algos import ALGORITHMS, execute
from seipcheck.algos.run import Algorithm, Settings
from seipcheck.exact import Tightener, reductions
from seipcheck.exact.branching import BranchSearch
from seipcheck.instance import Instance
from seipcheck.problems import posed

_TRIANGLE = Instance([[0, 1], [1, 2], [0, 2]])


def warm_up(
    algorithms: Iterable[Algorithm], progress: Progress, optimum: bool = True, any_problem: bool = False
) -> None:
    progress("loading the compiled loops; the first use compiles them, which takes under a minute")
    _run("greedy", any_problem)
    if any(algorithm.mutation or algorithm.needs_evolution for algorithm in algorithms):
        _run("gseip", any_problem)
    if optimum:
        _bracket()
    progress("starting")


@cache
@abrupt_interrupt()
def _run(name: str, any_problem: bool) -> None:
    instance, steps = (_TRIANGLE._asking(at_least=2), 10) if any_problem else (_TRIANGLE, 10**6)
    execute(ALGORITHMS[name], instance, Settings(ties="keep", steps=steps), Deadline())


@cache
@abrupt_interrupt()
def _bracket() -> None:
    tightener = Tightener(_TRIANGLE)
    tightener.relax(Deadline())
    BranchSearch(posed(_TRIANGLE).program(), 2).advance(1, Deadline())
    reductions.reduce(_TRIANGLE, reductions.promising_sets(tightener.bracket._dual, 4), Deadline())
