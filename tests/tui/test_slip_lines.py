"""The line that the screen names for a slip, and the figures that it says were entered."""

import pytest

from tests.tui.bench import Bench


@pytest.mark.parametrize(
    ("card", "lines", "fix", "answer"),
    [
        ("exponential", "12 a | 410 b | 150 | 980 b | c", "3 150 b", "3 failure times"),
        ("exponential", "12 a | 410 b | 150 | 980 b", "3 150 b | c", "3 failure times"),
        ("hazard-rate", "a 5 b c | a | 150 | 980 b | c", "2 150 b", "2 failure times"),
        ("same-rate", "A | 50000 4 b | 1e-5 B | 1000 C", "2 2e-5 4 b", "time 1000, 2 rates"),
        ("binomial", "50 - | 3 A | D", "1 50", "50 trials"),
    ],
)
def test_it_is_the_line_with_the_number_that_is_to_blame(card, lines, fix, answer):
    bench = Bench(f":card {card}", *lines.split("|"))
    assert f"typed in line {fix[0]}. Type :fix {fix[0]} to change it" in bench.text
    assert answer in bench.enter(*f":fix {fix}".split("|")).text.partition("agrees: ")[2]


def test_a_row_of_unlike_figures_has_their_names():
    bench = Bench(":card vulnerability", "a .1 A 1 2 C", ".05 A 20 300 C")
    assert "2 components (the last: own chance of failing 0.05, with its causes" in bench.text
