"""The algorithms by name. They know nothing of optima or claims."""

from dataclasses import replace

from seipcheck._core.deadline import Deadline, OutOfTime
from seipcheck._core.errors import unknown
from seipcheck.algos.evolution import Evolution
from seipcheck.algos.evolution.population import ONE_PLUS_ONE, ONE_PLUS_ONE_AS_PRINTED, SEIP, SEMO
from seipcheck.algos.extended import closure
from seipcheck.algos.gaww import gaww, gaww_as_printed
from seipcheck.algos.greedy import greedy
from seipcheck.algos.run import BIT_WISE, ONE_BIT, Algorithm, Run, Settings
from seipcheck.instance import Instance


def _evolutionary(name: str, selection: int, mutation: str) -> Algorithm:
    return Algorithm(name, Evolution(selection, mutation == BIT_WISE), mutation, seeded=True)


ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (
        Algorithm("greedy", greedy),
        Algorithm("gaww", gaww, extends_itself=True),
        _evolutionary("lseip", SEIP, ONE_BIT),
        _evolutionary("gseip", SEIP, BIT_WISE),
        _evolutionary("semo", SEMO, ONE_BIT),
        _evolutionary("gsemo", SEMO, BIT_WISE),
        _evolutionary("one-plus-one", ONE_PLUS_ONE, BIT_WISE),
        Algorithm("gaww-as-printed", gaww_as_printed),
        _evolutionary("one-plus-one-as-printed", ONE_PLUS_ONE_AS_PRINTED, BIT_WISE),
    )
}
DEFAULT_ALGORITHMS = ("greedy", "gaww", "lseip", "gseip")


AlgorithmLike = str | Algorithm


def find_algorithm(name: AlgorithmLike) -> Algorithm:
    if isinstance(name, Algorithm):
        return name
    if name not in ALGORITHMS:
        raise unknown("algorithm", name, ALGORITHMS)
    return ALGORITHMS[name]


def execute(algorithm: Algorithm, instance: Instance, settings: Settings, deadline: Deadline) -> Run:
    extended = settings.extended and not algorithm.extends_itself
    try:
        if extended:
            subsets = closure(instance)
            run = subsets.mapped_back(algorithm.solve(subsets.instance, settings, deadline), instance)
        else:
            run = algorithm.solve(instance, settings, deadline)
    except OutOfTime:
        run = Run(stop=deadline.cause)
    seed = settings.seed if algorithm.seeded else None
    return replace(run, algorithm=algorithm.name, seed=seed, extended=extended)
