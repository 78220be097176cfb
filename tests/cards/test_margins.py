"""Answers just inside and just outside what the cross-check lets pass."""

import math
from pathlib import Path

import pytest

from rpn_reliability.cards.library.catalog import find_card
from rpn_reliability.machine.keyboard.words import read_keys
from tests.support import checked_after


def binomial_verdict(key, answer):
    """The verdict on a listing that gives this answer for 20 trials without a failure."""
    Path("fixed.txt").write_text(f"LBL A\nRTN\nLBL {key}\n{answer:.9f}\nRTN")
    card = find_card("binomial", "fixed.txt")
    return checked_after(card, f"DSP 9 20 0 A {key}").finding.check.verdict


@pytest.mark.parametrize("sign", [1, -1])
def test_the_fine_limit_must_have_its_eight_digits(sign):
    exact = 0.1 ** (1 / 20)
    assert binomial_verdict("D", exact * (1 + sign * 4e-8)) == "within tolerance"
    assert binomial_verdict("D", exact * (1 + sign * 6e-8)) == "differs"


@pytest.mark.parametrize(("inside", "outside"), [(0.109, 0.111), (0.091, 0.089)])
def test_the_rough_limit_must_give_the_risk_to_a_tenth(inside, outside):
    assert binomial_verdict("B", inside ** (1 / 20)) == "within tolerance"
    assert binomial_verdict("B", outside ** (1 / 20)) == "differs"


def after_lines(card, text):
    checked = checked_after(card, "")
    for line in text.split(";"):
        checked.machine.enter(read_keys(line))
        checked.show_outcome()
    return checked.finding


def test_the_same_numbers_on_an_earlier_line_are_a_false_start():
    assert after_lines("binomial", "20 1; 20 1 A D").check.verdict == "agrees"


@pytest.mark.parametrize("lines", ["20 1 20 1 A D", "30 1; 20 1 A D", "20; 1 20 1 A D"])
def test_any_other_numbers_left_over_are_a_slip(lines):
    finding = after_lines("binomial", lines)
    assert finding.check is None
    assert "keyed but not used" in finding.reason


def test_one_number_typed_again_does_not_replace_two_that_an_error_left():
    check = after_lines("blocks", ".9 .9 0 1/x; CLX CLX .9 A A").check
    assert (check.verdict, check.problem) == ("agrees", "series(0.9, 0.9, 0.9)")


def test_a_small_difference_is_not_taken_for_noise():
    check = checked_after("spec-limits", "-1 1 1 1.00000001 a 0 9 1 R/S SCI A").finding.check
    assert check.verdict == "agrees"
    assert check.exact == pytest.approx(1e-8, rel=1e-6, abs=0)


@pytest.mark.parametrize(("log", "is_warned_of"), [(-1.386, False), (-1.39, True)])
def test_figures_copied_short_may_move_the_answer_by_a_twentieth_of_a_percent(log, is_warned_of):
    keys = f"15 A 35 A 50 A 80 A 15 D -.2877 R/S 35 D -.6931 R/S 50 D {log} R/S e"
    finding = checked_after("least-squares", keys).finding
    assert finding.check.verdict == "agrees"
    assert any("typed with few digits" in each for each in finding.warnings) == is_warned_of


def own_card(rpn67, answer, formula, more=""):
    Path("mine.txt").write_text(f"LBL A\n{answer}\nRTN")
    Path("mine.toml").write_text(f'[checks.A]\nexact = "{formula}"\n{more}')
    return rpn67("run mine.toml A --json").json


@pytest.mark.parametrize(("answer", "verdict"), [(-100.9, "within tolerance"), (-101.1, "differs")])
def test_a_keycards_tolerance_holds_for_a_negative_answer(rpn67, answer, verdict):
    assert own_card(rpn67, answer, "-100", "tolerance = 0.01")["check"]["verdict"] == verdict


@pytest.mark.parametrize(("answer", "is_warned_of"), [(2.0000018, False), (2.0000022, True)])
def test_the_display_may_hide_one_part_in_a_million(rpn67, answer, is_warned_of):
    warnings = own_card(rpn67, answer, "2")["warnings"]
    assert any("only the digits on display" in each for each in warnings) == is_warned_of


@pytest.mark.parametrize(
    ("formula", "exact"),
    [
        ("poisson_cdf(-1, 2)", 0),
        ("poisson_cdf(0, 2)", math.exp(-2)),
        ("poisson_cdf(2.5, 2)", 5 * math.exp(-2)),
        ("binomial_quantile(0.875, 3, 0.5)", 2),
        ("binomial_quantile(0.875000001, 3, 0.5)", 3),
    ],
)
def test_distributions_of_counts_at_their_steps(rpn67, formula, exact):
    assert own_card(rpn67, 1, formula)["check"]["exact"] == pytest.approx(exact, rel=1e-9, abs=0)


CLOSE_TIMES = "a 1000000.001 b 1000000.003 b"
CLOSE_LIMITS = "1000000.003 1 .001 0 a 1000000.001 1000000.009 1 R/S"


@pytest.mark.parametrize(
    ("card", "keys", "exact"),
    [
        ("exponential", f"5 {CLOSE_TIMES} D", 0.008),
        ("exponential", "5 2 1000000.001 B 1000000.003 C D", 0.008),
        ("exponential", "5 a 7 b 7 b d", 7),
        ("hazard-rate", f"{CLOSE_TIMES} 1000000.004 b E", 3 / (1250 + 1 / 3000000.003)),
        ("hazard-rate", "1000000.003 A 1000000.001 R/S", 0.002),
        ("spec-limits", f"{CLOSE_LIMITS} B", 2),
        ("spec-limits", f"{CLOSE_LIMITS} C", 6),
        ("spec-limits", f"{CLOSE_LIMITS} 4 E R/S", 0.002),
    ],
)
def test_figures_that_share_their_leading_digits_get_no_alarm(card, keys, exact):
    check = checked_after(card, f"{keys} SCI DSP 9").finding.check
    assert (check.verdict, check.exact) == ("agrees", pytest.approx(exact, rel=1e-12))
