from fractions import Fraction
from random import Random

import pytest
from hypothesis import given

import seipcheck
from seipcheck.families import FAMILIES, sample, select
from seipcheck.families.problem_i import harmonic_number
from seipcheck.problems.graphs import check_is_graph
from seipcheck.testing import instances


def greedy_ratio(instance):
    return seipcheck.run(instance, "greedy").cost / seipcheck.optimum(instance).upper


@pytest.mark.parametrize("family", FAMILIES)
def test_each_family_is_generated_and_sampled_from_a_seed(cli, family):
    first, again = (cli("generate", family, "--seed", 3) for _ in range(2))
    assert first.code == 0 and first.out == again.out and family in cli("families").out
    for k in range(1, 9):
        instance = sample(family, Random(k), k)
        assert instance == sample(family, Random(k), k)
        assert instance.max_set_size <= max(k, 2) or family == "coverage-tight"  # whose budget gives its sizes
        if family in ("dominating-set", "vertex-cover"):
            check_is_graph(instance, family)


def test_the_tight_families_are_tight():
    assert greedy_ratio(seipcheck.generate("greedy-tight", k=5, copies=3)) == harmonic_number(5)
    assert greedy_ratio(seipcheck.generate("greedy-tight-unweighted", k=16)) == Fraction(5, 2)


def test_the_threshold_family_falls_on_both_sides():
    runs = [
        seipcheck.run(seipcheck.generate("withdrawal-threshold", k=2, epsilon="1e-9", seed=s), "gaww") for s in range(9)
    ]
    assert {run.trace[1].withdrawn is None for run in runs} == {True, False}


def test_the_rows_of_the_grid_trap_are_optimal():
    assert seipcheck.optimum(seipcheck.generate("grid-trap", k=4)).cover == (0, 1, 2, 3)


def test_barring_problem_i_bars_its_relatives():
    assert set(select([])) - set(select([], ["problem-i"])) == {
        "problem-i",
        "problem-i-perturbed",
        "greedy-tight",
        "withdrawal-threshold",
    }


@given(instances(k=3))
def test_the_strategy_draws_instances(instance):
    assert instance.max_set_size <= 3 and not instance.uncovered(range(instance.n_sets))
