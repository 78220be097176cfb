import re

import pytest

from rpn_reliability.wording import NUMBER, counted, figure, joined, number, percent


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
