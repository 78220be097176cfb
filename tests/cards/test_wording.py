import pytest

from rpn_reliability.cards.crosscheck.lists import grouped, listed, tabled
from rpn_reliability.wording import number
from tests.support import checked_after


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (number(2e-6), "2e-6"),
        (number(0.1 + 0.2), "0.3"),
        (listed([7], "time"), "1 time (7)"),
        (listed(range(1, 101), "time"), "100 times (1 to 100, sum 5050)"),
        (grouped([[1, 3], [8]], "subject", "score"), "2 subjects, 3 scores (1 3 | 8)"),
        (grouped([[1] * 40, [2] * 9], "lot", "test"), "2 lots of 40+9 = 49 tests (1 to 2, sum 58)"),
        (grouped([[1, 2]] * 30, "lot", "test"), "30 lots of 2 to 2, 60 tests (1 to 2, sum 90)"),
        (tabled([(0.9, 5), (0.8, 6)], "unit"), "2 units (0.9 5 | 0.8 6)"),
        (tabled([(0.5, 2)] * 30, "unit"), "30 units (whose figures add up to 15 60)"),
    ],
)
def test_short_lists_are_given_whole_and_long_ones_summed_up(text, expected):
    assert text == expected


@pytest.mark.parametrize(
    ("card", "keys", "name", "words"),
    [
        ("exponential", "10 3 120 B 200 C 310 C E", "θ*", "failure-free time (θ*) 40.000"),
        ("exponential", "5 3 A", "σ", "mean life (σ) for cut-off 5"),
        ("least-squares", "15 A 35 A B", "R(t)", "share still working (R(t))"),
        ("dependability", "1e-3 1e-4 1e-5 a E R/S", "p of catastrophe", "chance that life ends"),
        ("spec-limits", "20 1.5 4 15 a 50 80 5 R/S c", "P upper", "meeting the upper limit"),
        ("redundancy", "a .9 6 4 2 A 1 E", "budget left", "for budget 1"),
    ],
)
def test_a_verdict_explains_its_result_and_keeps_the_short_name(card, keys, name, words):
    finding = checked_after(card, keys).finding
    assert finding.check.name == name
    assert words in finding.describe()


@pytest.mark.parametrize("key", "DE")
def test_the_exponential_card_gives_the_usual_mtbf(key):
    finding = checked_after("exponential", f"20 4 150 B 400 C 700 C 900 C {key}").finding
    assert finding.describe().endswith(f"is {(150 + 400 + 700 + 17 * 900) / 4}")
