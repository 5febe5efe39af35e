"""k-extendible systems."""

from fractions import Fraction
from random import Random

import pytest

from seipcheck import framework as f
from seipcheck import verify
from seipcheck._core.deadline import Deadline
from seipcheck.paper import extendible
from seipcheck.paper.lines import examine
from seipcheck.paper.studies import Budget

PATH = f.b_matching([(0, 1), (1, 2), (2, 3)], [2, 3, 2])


@pytest.mark.parametrize("kind", extendible.KINDS)
def test_optima_are_those_of_brute_force_and_greedy_nears_one_in_k(kind):
    rng, (make, k), ratios = Random(0), extendible.KINDS[kind], []
    for _ in range(12):
        system = make(rng)
        weighted = type(system)(
            [rng.randint(0, 9) for _ in system.weights], system.is_independent, _solve=system._solve
        )
        best = f.heaviest_independent(weighted)
        assert system.is_independent(best) and weighted.weight(best) == max(map(weighted.weight, system._independent))
        assert f.check_extendible(system, k)
        worst = f.worst_for_greedy(system)
        ratios.append(worst.weight(f.heaviest_first(worst)) / (worst.weight(f.heaviest_independent(worst)) or 1) or 1)
    assert Fraction(1, k) <= min(ratios) < Fraction(101, 100 * k)


def test_a_system_that_is_not_extendible_is_shown_why():
    assert "can take" in f.check_extendible(PATH, 1).reason
    assert "can take" in f.check_extendible(f.asymmetric_tsp([[1] * 4] * 4), 2).reason
    assert "not without" in f.check_extendible(f.IndependenceSystem([1, 1], lambda x: len(x) != 1), 2).reason
    assert f.check_extendible(f.IndependenceSystem([1] * 15, lambda x: True), 1).status == "inconclusive"


def test_seip_passes_greedy_on_a_path():
    assert (f.heaviest_first(PATH), f.seip_by_size(PATH, steps=500), f.seip_by_size(PATH, steps=0)) == (
        {1},
        {0, 2},
        set(),
    )


def test_the_line_of_the_paper_can_fail_and_is_checked(monkeypatch):
    budget = Budget(0, 0.1, Deadline())
    line = examine("k-extendible", budget).to_json()
    assert line["status"] == "no-violation-found" and verify.check(line)
    for forged in {"status": "refuted"}, {"systems": [line["systems"][0] | {"k": 0}]}, {"systems": []}:
        with pytest.raises(verify.Unsound):
            verify.check(line | forged)
    monkeypatch.setattr(extendible, "generations_by_size", lambda *_: iter(frozenset, None))
    stuck = examine("k-extendible", budget._replace(effort=0.01)).to_json()
    assert stuck["status"] == "refuted" and verify.check(stuck)
