"""A figure that the display has rounded to its unsafe side says so, and that is no warning."""

import random
from decimal import Decimal

import pytest

from rpn_reliability.cards.library.catalog import bundled_keycards
from rpn_reliability.machine.keyboard.words import read_keys
from tests.cards import problems
from tests.support import checked_after

LINE = "20 1.5 4 15 a 50 80 5 R/S"


@pytest.mark.parametrize(
    ("card", "keys", "summary"),
    [
        ("binomial", "21 0 A D", "✓ lower limit 0.90, rounded up from 0.8961"),
        ("binomial", "21 0 A D DSP 4", "✓ lower limit 0.8962, rounded up from 0.89615"),
        ("binomial", "21 0 A D DSP 3", "✓ lower limit 0.896 agrees"),
        ("binomial", "21 0 A D DSP 9", "✓ lower limit 0.896150502 agrees"),
        ("blocks", ".9 .9 A", "✓ reliability (series) 0.8100 agrees"),
        ("different-rates", "1000 A 1.04e-5 B C", "0.01, rounded down from 0.01035"),
        ("different-rates", "1000 A 0.96e-5 B C", "0.01 agrees"),
        ("blocks", "DSP 2 .9 2 e", "0.95 agrees"),
        ("blocks", "DSP 2 .8 2 e", "0.89, rounded down from 0.8945"),
        ("hazard-rate", "DSP 0 a 299 b 1700.4 b c", "1000., rounded up from 999.7"),
        ("hazard-rate", "a 110 b 3500 b 280 b c", "✓ mean life 1296.67 agrees"),
        ("spec-limits", f"{LINE} DSP 1 1.26 E", "55.0, rounded down from 55.04"),
        ("spec-limits", f"{LINE} DSP 1 SF 1 1.26 E", "75.0, rounded up from 74.96"),
        ("spec-limits", f"{LINE} DSP 1 SF 1 1.27 E", "74.9 agrees"),
        ("spec-limits", f"{LINE} DSP 1 SF 1 1.28 E R/S", "36.6, rounded up from 36.586"),
        ("binomial", "DSP 4 20 0 A B", "≈ lower limit 0.8946 within tolerance: exact 0.8912509381"),
        ("binomial", "D", "? no verdict: the keys came out of order"),
        ("binomial", "3 50 A", "! no answer: 50 failures cannot come of 3 trials"),
    ],
)
def test_the_summary(card, keys, summary):
    finding = checked_after(card, keys).finding
    assert summary in finding.summary
    assert finding.warnings == []


def test_the_long_form_and_the_json_say_it_too(rpn67):
    assert "✓ lower limit 0.90, rounded up from 0.8961" in rpn67("run binomial 21 0 A D").out
    answer = rpn67("run binomial 21 0 A D --json").json
    assert (answer["check"]["rounding"], answer["warnings"]) == ("rounded up from 0.8961", [])


def test_a_reliability_that_shows_as_one_keeps_its_distance_from_one():
    summary = checked_after("blocks", ".999999 3 D .9999 B").finding.summary
    assert summary.endswith("1.0000, rounded up from 1 - 1e-22")


@pytest.mark.parametrize("name", bundled_keycards())
def test_the_quoted_figure_is_on_the_safe_side(name, rounds):
    chooser, said = random.Random(4), 0
    for _ in range(rounds(150)):
        checked, findings = checked_after(name, f"SCI DSP {chooser.randint(0, 2)}"), []
        checked.on_finding = findings.append
        checked.machine.enter(read_keys(getattr(problems, name.replace("-", "_"))(chooser)))
        for check in (each.check for each in findings if each.check):
            # Nearer to 1, the float has too few digits to judge by.
            if not check.rounding or abs(1 - check.exact) < 1e-8:
                continue
            said += 1
            _, side, _, quoted = check.rounding.split()
            error = (Decimal(quoted) - Decimal(f"{check.exact:.12g}")) * (1 if side == "up" else -1)
            assert -abs(check.exact) * 1e-3 <= error <= 0, check
    assert said
