"""Where the line between the verdicts lies."""

from decimal import Decimal
from pathlib import Path

import pytest

from rpn_reliability.cards.crosscheck.verdicts import Finding, Result
from rpn_reliability.cards.library.catalog import find_card
from tests.support import ROOT, checked_after

LEAK_TEST = "7.2e-8 STO 8 3600 STO 1 300 STO 2 1.1684 STO 3 2.678 STO 4 .01 STO 5"


@pytest.mark.parametrize(
    ("shown", "exact", "notation", "digits", "verdict"),
    [
        ("0", 8.1e-7, "SCI", 3, "differs"),
        ("0", 8.1e-7, "FIX", 2, "differs"),
        ("0.8151", 0.8111, "FIX", 2, "differs"),
        ("0.8149", 0.8051, "FIX", 2, "agrees"),
        ("0.81501", 0.81499, "FIX", 2, "agrees"),
        ("0.8151", 0.8149, "FIX", 2, "differs"),
        ("1.000000009", 1.0, "FIX", 9, "agrees"),
        ("1.000000020", 1.0, "FIX", 9, "differs"),
        ("1e-9", 0.0, "FIX", 2, "agrees"),
        ("0", 1e-120, "SCI", 3, "agrees"),
        ("9.999999999e99", 1e120, "SCI", 3, "differs"),
    ],
)
def test_agreement(shown, exact, notation, digits, verdict):
    finding = Finding(Result("x", exact), Decimal(shown), notation, digits)
    assert finding.check.verdict == verdict


@pytest.mark.parametrize(
    ("leak", "verdict"),
    [("8.06e-7", "within tolerance"), ("8.0e-7", "differs"), ("-8.06e-7", "differs")],
)
def test_the_leak_rate_must_meet_the_tolerance_that_was_stored(leak, verdict):
    Path("fixed.txt").write_text(f"LBL A\n{leak}\nRTN")
    finding = checked_after(find_card("leak-rate", "fixed.txt"), f"{LEAK_TEST} A").finding
    assert finding.check.verdict == verdict


def test_replay_fails_on_a_wrong_result_that_the_sample_expects(rpn67):
    listing = (ROOT / "programs/spec-limits.txt").read_text().replace("LBL 2\n", "LBL 2\n2\n")
    Path("z.txt").write_text(listing)
    for keys, shows in (("GTO 2 R/S", "21.64"), ("GTO 2 R/S GTO 1 R/S", "1.28")):
        sample = f'samples = [{{ stops = [{{ keys = "{keys}", shows = "{shows}" }}] }}]'
        Path("z.toml").write_text(f'twin = "spec-limits"\n{sample}')
        outcome = rpn67("replay z.toml --json")
        assert outcome.status == 1
        assert "differs" in outcome.json["samples"][0]["stops"][0]["fault"]
