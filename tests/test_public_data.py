import pytest
from support import DATA, needs_data, public_files, statuses

import seipcheck

pytestmark = needs_data
READABLE = [
    row
    for row in public_files()
    if row["file"].startswith(("orlib", "rail", "steiner", "coursera", "pace"))
    and not row["file"].endswith(("sc_8661_1", ".mis", ".clq"))
]


@pytest.mark.parametrize("row", READABLE, ids=lambda row: row["file"])
def test_the_bracket_agrees_with_the_best_known_cost_and_certifies_greedy(row):
    instance = seipcheck.read(DATA / row["file"])
    sizes = instance.n_elements, instance.n_sets, instance.max_set_size
    assert sizes == (int(row["elements"]), int(row["sets"]), int(row["largest_set"]))
    report = seipcheck.audit(instance, "greedy", claims="greedy-hk", time_limit=2)
    assert statuses(report) == {("greedy", "greedy-hk"): "holds"}
    assert report.verdicts[0].evidence == "dual"
    if row["best_known"]:
        assert report.optimum.lower <= int(row["best_known"])
        assert row["proven"] != "yes" or int(row["best_known"]) <= report.optimum.upper


def test_scp41():
    report = seipcheck.audit(DATA / "orlib" / "scp41.txt")
    assert report.optimum.lower == report.optimum.upper == 429
    assert list(statuses(report).values()) == ["holds"] * 9


@pytest.mark.parametrize(("name", "cost"), [("scp61", 138), ("scpa1", 253)])
def test_optima_that_need_cp_sat(name, cost):
    bracket = seipcheck.optimum(DATA / "orlib" / f"{name}.txt")
    assert (bracket.lower, bracket.upper, bracket.evidence) == (cost, cost, "cp-sat")
