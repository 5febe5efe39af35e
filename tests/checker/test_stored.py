"""What users saved with schema 1 must open in every later release. Never regenerate these files."""

import json

import pytest
from support import ROOT

import seipcheck
from seipcheck.formats.json_format import to_json

STORED = ROOT / "tests" / "stored"


@pytest.mark.parametrize("name", ["audit", "hunt", "prove"])
def test_a_stored_report_gives_its_instance_back(name):
    path = STORED / f"{name}.json"
    assert to_json(seipcheck.read(path)) == json.loads(path.read_text())["instance"]


@pytest.mark.parametrize("name", sorted(path.name for path in STORED.glob("*.json*")))
def test_a_stored_report_verifies(cli, name):
    result = cli("verify", STORED / name)
    assert result.code == 0, result.out


def test_a_stored_verdict_by_a_deadline_that_nobody_promised_is_not_repeated(cli):
    result = cli("verify", "--strict", STORED / "borrowed-deadline.json")
    assert result.code == 3 and "(one-plus-one): holds" in result.out and "a deadline that no claim gives" in result.out
