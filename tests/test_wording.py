import re

import pytest

from rpn_reliability.wording import (
    DOWN,
    NUMBER,
    UP,
    chance,
    counted,
    figure,
    joined,
    number,
    one_sided,
    percent,
    safely,
    span,
)


def test_figures():
    assert [figure(1234567.8), figure(1.5e9), figure(0.123456789, 3)] == [
        "1234568",
        "1.5e+09",
        "0.123",
    ]
    assert [number(2e-6), number(1200.0), number(123456.7, 4)] == ["2e-6", "1200", "123500"]
    assert [percent(0.95), percent(0.12345, 2)] == ["95%", "12%"]


def test_counts_and_lists():
    assert [counted(1, "row"), counted(1200, "row")] == ["1 row", "1,200 rows"]
    assert counted(1200.0, "trial", number) == "1200 trials"
    assert [joined([]), joined(["a"]), joined([*"abc"], "or")] == ["", "a", "a, b or c"]
    assert joined([*"abcde"], most=2) == "a, b and 3 more"


@pytest.mark.parametrize(
    ("text", "fits"), [("-2.5e-6", 1), (".5", 1), ("5.", 1), (".", 0), ("1,5", 0)]
)
def test_the_pattern_of_a_number(text, fits):
    assert bool(re.fullmatch(NUMBER, text)) == fits


@pytest.mark.parametrize(
    ("value", "digits", "down", "up"),
    [
        (0.989998, 4, 0.9899, 0.99),
        (1981.6, 3, 1981, 1982),
        (-0.1234567, 6, -0.123457, -0.123456),
        (0.1 + 0.2, 6, 0.3, 0.3),
    ],
)
def test_a_limit_is_rounded_to_its_safe_side(value, digits, down, up):
    assert (safely(DOWN, value, digits), safely(UP, value, digits)) == (down, up)


def test_limits_near_1_and_intervals_still_hold_as_written():
    assert chance(0.99987659, side=DOWN) == "0.9998765"
    assert chance(0.99987651, side=UP) == "0.9998766"
    assert span((1.9999999, 3.0000001)) == "1.99999 to 3.00001"


def test_a_limit_that_stands_alone_says_its_confidence():
    assert one_sided(0.95) == "with 95% confidence, one-sided"
