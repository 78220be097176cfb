"""What a line that was never pressed would have entered."""

import pytest

from rpn_reliability.cards.crosscheck.unpressed import Typed, read_unpressed


@pytest.mark.parametrize(
    ("line", "numbers"),
    [
        ("100 1 A 95% E", [("100", "A"), ("1", "A"), ("'95%'", "E")]),
        ("150b 980", [("150", "b"), ("980", "")]),
        ("120 FIT B", [("'120 FIT'", "B")]),
        ("2 EEX 4 CHS B", [("0.0002", "B")]),
        ("7200 STO 1 DPS 4", [("7200", "STO 1")]),
        ("@lot7.csv:b --time 2", []),
    ],
)
def test_each_number_has_the_key_that_was_to_take_it(line, numbers):
    assert [(each.text, each.key) for each in read_unpressed(line).numbers] == numbers


@pytest.mark.parametrize(("line", "is_empty"), [("oops", True), ("B", False), ("@x.csv", False)])
def test_a_line_may_have_nothing_for_a_problem(line, is_empty):
    assert read_unpressed(line).is_empty == is_empty


@pytest.mark.parametrize(("text", "value"), [("95%", 0.95), ("-150", 150), ("1,500", 1500)])
def test_a_number_at_fault_is_known_again_by_its_digits(text, value):
    assert Typed(text).is_repeated_by(Typed.of(value))
    assert not Typed(text).is_repeated_by(Typed.of(42))
