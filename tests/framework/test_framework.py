import runpy
from fractions import Fraction
from itertools import accumulate

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, VARIED, instances, singletons

import seipcheck
from seipcheck import InputError, Instance
from seipcheck import framework as f
from seipcheck.families.problem_i import harmonic_number, problem_i

PAIR = singletons(2)
ONES = f.Problem(6, len, lambda x: len(x) >= 4)


@settings(max_examples=40)
@given(instances(), st.sampled_from(["one-bit", "bit-wise"]), st.sampled_from(["empty", "random"]))
def test_the_general_loop_and_the_compiled_path_agree(instance, mutation, start):
    problem, isolation = f.set_cover(instance), f.coverage(instance)
    audit = f.PopulationAudit(isolation)
    options = {"steps": 150, "mutation": mutation, "start": start, "seed": 2}
    assert f.seip(problem, isolation, **options) == f.seip(problem, isolation, on_change=audit, **options)
    assert audit.size and audit.lemma_1


def test_the_isolations_keep_what_they_should():
    def sizes(isolation, **options):
        return sorted(len(x.solution) for x in f.seip(ONES, isolation, steps=4000, **options).population)

    assert sizes(f.single(), start="random") == [0]
    assert sizes(f.feasibility(ONES)) == [0, 4]
    assert sizes(f.objectives((len, 6))) == list(range(7))
    assert sizes(f.objectives((len, 6), (lambda x: 0 in x, 1))) == [0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6]
    assert sizes(f.aggregated((len, 6), factor=2)) == [0, 1, 3]
    assert f.seip(ONES, f.feasibility(ONES), steps=4000).best.cost == 4


def test_bad_definitions_are_named():
    with pytest.raises(InputError, match=r"subsets of 0\.\.1"):
        f.seip(ONES, f.Isolation(2, lambda x: x), steps=500)
    with pytest.raises(InputError, match="unknown mutation"):
        f.seip(ONES, f.single(), steps=1, mutation="two-bit")


def test_linear_additivity():
    instance = problem_i(2, 2)
    problem = f.set_cover(instance)
    assert f.check_linear_additivity(problem, f.coverage(instance))
    assert "union" in f.check_linear_additivity(problem, f.feasibility(problem)).reason
    assert "is feasible" in f.check_linear_additivity(problem, f.Isolation(1, lambda x: ())).reason
    large = singletons(20)
    assert f.check_linear_additivity(f.set_cover(large), f.coverage(large)).status == "inconclusive"


def test_lemma_2_needs_an_increasing_reference_function():
    given_ = f.set_cover(PAIR), f.coverage(PAIR)
    falling = f.Reference([0, 4, 2])
    assert f.partial_ratio(*given_, falling, [0]) == Fraction(1, 4)
    assert f.conditional_partial_ratio(*given_, falling, [1], given=[0]) == Fraction(-1, 2)
    assert f.check_lemma_2(*given_, falling, [0], [1]).reason.endswith("1 > 0.25")
    assert f.check_lemma_2(*given_, f.Reference([0, 1, 2]), [0], [1])
    assert f.check_lemma_2(*given_, falling, [], [1]).status == "not-applicable"


@given(instances(weights=[VARIED]), st.data())
def test_lemma_2_holds_for_any_increasing_one(instance, data):
    rises = data.draw(st.lists(st.integers(1, 9), min_size=instance.n_elements, max_size=instance.n_elements))
    x, y = (data.draw(st.sets(st.integers(0, instance.n_sets - 1))) for _ in range(2))
    reference = f.Reference(accumulate(rises, initial=0))
    assert reference.is_increasing
    assert f.check_lemma_2(f.set_cover(instance), f.coverage(instance), reference, x, y).status != "violated"


@settings(max_examples=40)
@given(instances(most_sets=6))
def test_the_potential_of_any_cover_meets_the_conditions_of_theorem_1(instance):
    cover = seipcheck.run(instance, "greedy").cover
    potential = f.potential(instance, cover)
    assert potential.values[-1] <= harmonic_number(instance.max_set_size) * instance.cost(cover)
    assert f.check_theorem_1(f.set_cover(instance), f.coverage(instance), potential, 1)


def test_the_conditions_of_theorem_1_can_fail():
    instance = Instance([[0], [1]], [1, 3])
    check = f.check_theorem_1(f.set_cover(instance), f.coverage(instance), f.Reference([0, 2, 4]), 1)
    assert "no step from [0]" in check.reason


def test_the_prefixes_of_the_grid_traps_optimum_are_a_non_negligible_path():
    grid = seipcheck.generate("grid-trap", k=4)
    given_, path = (f.set_cover(grid), f.coverage(grid)), [range(i) for i in range(5)]
    ratios = [Fraction(i % 4 == 0, 4) for i in range(16)]
    assert sum(ratios) == 1 and f.check_path(*given_, path, ratios=ratios, gap=1, optimum=400)
    assert "100 > 99" in f.check_path(*given_, path, ratios=ratios, gap=1, optimum=396).reason
    assert "no solution within" in f.check_path(*given_, path[::2], ratios=ratios, gap=1, optimum=400).reason
    assert "empty" in f.check_path(*given_, path[1:], ratios=ratios, gap=1, optimum=400).reason


def test_the_population_audit_can_fail():
    audit = f.PopulationAudit(f.coverage(PAIR))
    f.seip(f.set_cover(PAIR), f.coverage(PAIR), steps=100, ties="all", on_change=audit)
    assert "4 > 3" in audit.size.reason and audit.lemma_1
    audit(101, [f.Member(frozenset(), Fraction(i + 1), i) for i in range(3)])
    assert audit.lemma_1.status == "violated" and "step 101" in audit.lemma_1.reason


def test_the_worked_example(capsys):
    runpy.run_path(ROOT / "examples" / "knapsack_cover.py")
    assert "at 19; the optimum is 19" in capsys.readouterr().out
