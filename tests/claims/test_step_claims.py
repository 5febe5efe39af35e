"""Each claim on steps holds on real runs, and fails on a doctored one."""

import copy
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from support import believing_traces, instances, singletons, statuses

import seipcheck
from seipcheck import Instance, framework, verify
from seipcheck.algos import ALGORITHMS
from seipcheck.algos.extended import Closure, closure
from seipcheck.algos.run import Change, History, Improvement, Piece, Run, Step, traced_run
from seipcheck.claims import CLAIMS, extension, partial_ratios
from seipcheck.claims.printed import Uncheckable
from seipcheck.claims.ratio import RatioClaim
from seipcheck.framework.analysis import Reference

TRUE = ["lemma-1", "lemma-2", "lemma-3", "lemma-4", "lemma-5", "lemma-6", "lemma-7", "lemma-8", "lemma-9-repaired"]
TRUE += ["lemma-10", "population-size", "theorem-1", "random-start", "theorem-5-stable"]


@settings(max_examples=40)
@given(instances(most_sets=7))
def test_true_claims_are_never_violated_and_verify_agrees(instance):
    report = seipcheck.audit(instance, claims=TRUE, steps=2000)
    assert "violated" not in statuses(report).values()
    assert {verdict.claim for verdict in report.verdicts if verdict.status == "holds"} >= {"lemma-3", "lemma-5"}


def scripted(name, *moves):
    """An impostor that makes these moves: each a set, or a pair of the set withdrawn and the set added."""

    def solve(instance, settings, deadline):
        pieces, trace, covered = {}, [], set()
        for dropped, j in (move if isinstance(move, tuple) else (None, move) for move in moves):
            withdrawn, new = pieces.pop(dropped, None), tuple(sorted(set(instance.sets[j]) - covered))
            pieces[j] = Piece(j, instance.sets[j])
            cost = instance.weights[j] - (instance.weights[dropped] if withdrawn else 0)
            trace.append(Step((pieces[j],), withdrawn, new, cost / len(new)))
            covered.update(new)
        return traced_run(instance, pieces.values(), trace, 0)

    return replace(ALGORITHMS[name], solve=solve)


def recorded(name, *changes, crowd=None):
    def solve(instance, settings, deadline):
        everything = tuple(range(instance.n_sets))
        cost, history = instance.cost(everything), History(changes, True, crowd)
        return Run(cover=everything, cost=cost, steps=10**9, improvements=(Improvement(1, cost),), history=history)

    return replace(ALGORITHMS[name], solve=solve)


COLUMN = Instance([[0, 1], [0], [1], [0, 1]], [2, 1, 9, 9])
LOPSIDED = Instance([[0, 1], [2, 3], [0, 2], [1], [3]], [2, 20, 19, 9, 30])
CROWDED = {"crowd": ((), (0,), (1,), (0, 1))}
DOCTORED = {
    "lemma-4": (COLUMN, scripted("greedy", 2, 1)),
    "lemma-5": (COLUMN, scripted("gaww", 1, 0)),
    "lemma-5-as-printed": (COLUMN, scripted("gaww-as-printed", 1, 0)),
    "lemma-6": (COLUMN, scripted("gaww", 3)),
    "lemma-7": (COLUMN, scripted("gaww", 1, (1, 3))),
    "lemma-8": (LOPSIDED, scripted("gaww", 2, 3, 4)),
    "lemma-9": (COLUMN, scripted("gaww", 1, 2)),
    "lemma-9-as-printed": (COLUMN, scripted("gaww", 1, 2)),
    "lemma-9-repaired": (COLUMN, scripted("gaww", 1, 2)),
    "lemma-10": (COLUMN, scripted("gaww", 1, 2)),
    "lemma-2-as-printed": (singletons(2), "greedy"),
    "lemma-1": (COLUMN, recorded("lseip", Change(1, 2, ((1, Fraction(1)),)), Change(2, 2, ((1, Fraction(9)),)))),
    "population-size": (singletons(2), recorded("lseip", Change(3, 4, ()), **CROWDED)),
    "population-size-as-printed": (singletons(2), "lseip"),
    "random-start": (COLUMN, recorded("lseip-random-start", Change(0, 1, ((2, Fraction(21)),)))),
    "theorem-1": (COLUMN, recorded("lseip")),
    "cover": (COLUMN, replace(ALGORITHMS["greedy"], solve=lambda *_: Run(cover=(1,), cost=Fraction(1)))),
    "cover-as-printed": (Instance([[0, 1], [2]]), "gaww-as-printed"),
}


@pytest.mark.parametrize("claim", DOCTORED)
@believing_traces()
def test_the_check_fails_on_a_doctored_run(claim):
    report = seipcheck.audit(*DOCTORED[claim], claims=claim, runs=40 if claim == "random-start" else 1)
    assert set(statuses(report).values()) == {"violated"}
    data = report.to_json()
    if inequality := data["verdicts"][0].get("inequality"):
        assert Fraction(inequality["left"]) > Fraction(inequality["right"])
        assert f"step {inequality['step']}" in data["verdicts"][0]["reason"]
    for status in "holds", "inconclusive", "not-applicable":
        data["verdicts"][0]["status"] = status
        with pytest.raises(verify.Unsound):
            verify.check(data)


def test_lemma_2_fails_on_a_doctored_reference_function(monkeypatch):
    monkeypatch.setattr(partial_ratios, "potential", lambda *_: Reference([0, 4, 2]))
    assert seipcheck.audit(singletons(2), claims="lemma-2").status == "violated"


@settings(max_examples=40)
@given(instances())
def test_lemma_2_along_a_run_has_the_sides_of_the_definitions(instance):
    report = seipcheck.audit(instance, "greedy", claims="lemma-2")
    reference, _ = partial_ratios._scaled_potential(instance, report.optimum)
    given_ = framework.set_cover(instance), framework.coverage(instance), reference
    order = [step.added[0].source for step in report.runs[0].trace]
    if shown := report.verdicts[0].inequality:
        *x, y = order[: shown["step"]]
        parts = framework.partial_ratio(*given_, x), framework.conditional_partial_ratio(*given_, [y], given=x)
        assert Fraction(shown["left"]) == framework.partial_ratio(*given_, [*x, y])
        assert Fraction(shown["right"]) == max(parts)
    else:
        assert len(order) < 2 or not all(instance.weights)


def test_a_reference_function_of_too_many_digits_is_refused_with_the_cause(cli, write):
    result = cli("audit", write(Instance([range(3000), [3000]])), "--claim", "lemma-2")
    assert (result.code, "the optimum's sets are too large" in result.err) == (2, True)


def test_lemma_3_dummies_wait_until_the_instance_is_known_to_be_small(monkeypatch):
    monkeypatch.setattr(extension, "padded", None)
    assert "too large" in seipcheck.audit(Instance([range(40)]), claims="lemma-3").verdicts[0].reason


def test_lemma_3_fails_on_a_doctored_closure(monkeypatch):
    def halved(instance):
        subsets = closure(instance)
        return Closure(Instance(subsets.instance.sets, [w / 2 for w in subsets.instance.weights]), subsets.sources)

    monkeypatch.setattr(extension, "closure", halved)
    assert "OPT = 1, not 2" in seipcheck.audit(COLUMN, claims="lemma-3").violations[0].reason


def test_every_checkable_claim_has_been_seen_to_fail():
    elsewhere = {name for name, claim in CLAIMS.items() if isinstance(claim, RatioClaim | Uncheckable)}
    assert set(CLAIMS) == elsewhere | set(DOCTORED) | {"lemma-2", "lemma-3"}


def test_dummy_elements_fill_the_optimum_up_to_k():
    instance = Instance([[0, 1, 2], [2, 3]], [1, 2])
    assert extension.padded(instance, (0, 1)) == Instance([[0, 1, 2], [2, 3], [0, 1, 2], [3, 4, 5]], [1, 2, 1, 2])


def test_lemma_9_fails_on_a_real_run_and_its_repair_does_not():
    two_columns = Instance([[0], [2], [0, 1], [2, 3]], [1, 1, 2, 2])
    found = statuses(seipcheck.audit(two_columns, claims=["lemma-9", "lemma-9-repaired"]))
    assert list(found.values()) == ["violated", "holds"]


@pytest.mark.parametrize(
    ("claim", "edit"),
    [
        ("lemma-7", lambda run, verdict: run["trace"][1].update(price="1")),
        ("lemma-7", lambda run, verdict: run["trace"].pop()),
        ("lemma-7", lambda run, verdict: verdict["inequality"].update(left="99")),
        ("population-size", lambda run, verdict: run["history"]["crowd"].pop()),
        ("lemma-1", lambda run, verdict: run["history"]["changes"].pop()),
    ],
)
@believing_traces()
def test_forged_steps_are_rejected(claim, edit):
    data = copy.deepcopy(seipcheck.audit(*DOCTORED[claim], claims=claim).to_json())
    edit(data["runs"][0], data["verdicts"][0])
    with pytest.raises(verify.Unsound):
        verify.check(data)


def test_an_uncheckable_claim_says_why():
    report = seipcheck.audit(COLUMN, claims="lemma-8-as-printed")
    assert list(statuses(report).values()) == ["not-applicable"] and "L_i" in report.verdicts[0].reason


@pytest.mark.parametrize(
    "claim", ["lemma-4", "lemma-5", "lemma-5-as-printed", "lemma-6", "lemma-7", "lemma-9", "cover"]
)
def test_an_impostor_is_found_out_by_the_replay(claim):
    with pytest.raises(verify.Unsound, match=r"step|trace"):
        verify.check(seipcheck.audit(*DOCTORED[claim], claims=claim).to_json())


def test_theorem_1_as_printed_falls_where_its_conditions_hold():
    grid = seipcheck.generate("grid-trap", k=3)
    falling = Reference([300 + 9 - i for i in range(10)])
    check = framework.check_theorem_1(framework.set_cover(grid), framework.coverage(grid), falling, 1)
    assert check and "does not follow" in check.reason
    report = seipcheck.audit(grid, "lseip", claims=["theorem-1", "theorem-1-as-printed"], ties="keep", runs=5)
    assert statuses(report) == {("lseip", "theorem-1"): "holds", ("lseip", "theorem-1-as-printed"): "violated"}
