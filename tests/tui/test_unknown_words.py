"""A word that is no key gets advice that helps, or none."""

import pytest

from rpn_reliability import InputError
from rpn_reliability.machine.keyboard.words import read_keys
from tests.tui.bench import Bench


def refusal(line):
    with pytest.raises(InputError) as caught:
        read_keys(line)
    return str(caught.value)


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("90% E", "type .9 for 90%"),
        ("99.95% E", "type .9995 for"),
        ("99,5%", "write a decimal point"),
        ("100%", "type 1 for"),
        ("5ppm", "type 5e-6 for"),
        ("120 FIT", "type 1.2e-7 for"),
        ("1.5k", "type 1500 for"),
        ("2M", "the number in full"),
        ("20 4 150h B", "type 150 without its unit"),
        ("150 hours", "type 150 without its unit"),
        ("150 h", "type 150 without its unit"),
        ("2e-6/h", "type 2e-6 without its unit"),
        ("$40", "type 40 without"),
        ("150B", "a space before a key: 150 B"),
        ("2 e-5", "as in 2e-5"),
        ("2.5e -5", "as in 2.5e-5"),
        ("e-5", "as in 1e-5"),
        ("2x10^-5", "as in 2e-5"),
        ("10^-6", "as in 1e-6"),
        ("2+3", "as in 2 3 +"),
        ("1/5000", "as in 1 5000 /"),
    ],
)
def test_a_number_with_something_attached(line, advice):
    assert advice in refusal(line)
    assert "nearest" not in refusal(line)


@pytest.mark.parametrize("word", ["mtbf", "hello", "weibull", "q", "xyzzy", "calc", "1.2.3"])
def test_nothing_is_suggested_where_nothing_is_near(word):
    assert refusal(word) == f"unknown key '{word}'"


@pytest.mark.parametrize(
    ("word", "key"), [("entr", "ENTER"), ("clz", "CLX"), ("sinn", "SIN"), ("prgn", "PRGM")]
)
def test_a_misspelled_key_is_still_found(word, key):
    assert f"nearest: {key}" in refusal(word)


@pytest.mark.parametrize(
    ("line", "subject"),
    [("mtbf", "mtbf"), ("mean life", "mean life"), ("5 MTBF", "MTBF"), ("binomal", "binomal")],
)
def test_a_subject_leads_to_the_cards(line, subject):
    bench = Bench(line)
    assert f"type :card {subject}" in bench.text
    assert bench.workspace.state.x == 0


@pytest.mark.parametrize("line", ["hello", "2 SQTR", "90% E"])
def test_other_words_do_not(line):
    assert "type :card" not in Bench(line).text
