"""What users saved with schema 1 must open in every later release. Never regenerate these files."""

import json

import pytest
from support import ROOT

import seipcheck
from seipcheck.formats.json_format import to_json


@pytest.mark.parametrize("name", ["audit", "hunt", "prove"])
def test_a_stored_report_verifies_and_gives_its_instance_back(cli, name):
    path = ROOT / "tests" / "stored" / f"{name}.json"
    assert cli("verify", path).code == 0
    assert to_json(seipcheck.read(path)) == json.loads(path.read_text())["instance"]
