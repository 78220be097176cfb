import pytest

from rpn_reliability.cards.crosscheck.wording import grouped, listed, number, tabled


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
