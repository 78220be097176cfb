"""Typing a line again after an Error is no slip, but leaving its numbers out still is."""

import random

import pytest

from rpn_reliability.cards.library.catalog import bundled_keycards, find_card
from rpn_reliability.cli.batch import Batch
from rpn_reliability.machine.instructions import find_label
from rpn_reliability.machine.keyboard.words import read_keys
from tests.cards import problems
from tests.cards.test_slips import LEAK_TEST
from tests.tui.bench import Bench


def finding_after(name, *lines):
    batch = Batch(find_card(name), 100_000)
    for line in lines:
        batch.press(line)
    return batch.checked.finding


def failing_key(name):
    steps = find_card(name).program.steps
    return next(f"GSB {label}" for label in "abcde9876" if not find_label(steps, label, 1))


@pytest.mark.parametrize("name", bundled_keycards())
@pytest.mark.parametrize("tries", [1, 2])
@pytest.mark.slow
def test_any_entry_may_fail_and_be_typed_again(name, tries, rounds):
    words = read_keys(getattr(problems, name.replace("-", "_"))(random.Random(3)))
    texts = [word.text for word in words]
    meant = finding_after(name, " ".join(texts)).check
    starts = [n for n, word in enumerate(words) if word.is_number and not words[n - 1].is_number]
    assert meant
    assert starts
    for start in random.Random(tries).sample(starts, rounds(len(starts))):
        end = next(n for n in range(start, len(words)) if not words[n].is_number)
        end += texts[end] == "*"
        failed = [" ".join([*texts[start:end], failing_key(name)])] * tries
        finding = finding_after(name, " ".join(texts[:start]), *failed, " ".join(texts[start:]))
        # Card 11 works on the stack, where the first copies get in the way of earlier results.
        expected = None if name == "blocks" and start else meant
        assert finding.check == expected, failed


@pytest.mark.parametrize(
    ("name", "lines", "problem"),
    [
        ("exponential", ["20 2 150 e", "20 2 150 B", "400 C D"], "(150, 400)"),
        ("exponential", ["20 2 150 e", "20 2 160 B 400 C D"], "(160, 400)"),
        ("exponential", ["20 2 150 B 400 e D", "20 2 150 B 400 C D"], "(150, 400)"),
        ("exponential", ["20 2 150 Q", "20 2 150 B 400 C D"], "(150, 400)"),
        ("exponential", ["20 2 150", "BB", "20 2 150 B 400 C D"], "(150, 400)"),
        ("binomial", ["20 1 a", "CLX", "20 1 A D"], "20 trials, 1 failure"),
        ("binomial", ["20 1 a", "CLX A D"], "20 trials, 1 failure"),
        ("binomial", ["20 0 /", "20 0 A D"], "20 trials, 0 failures"),
        ("intraclass", ["9 2 A", "9 a", "9 A B 6 A 1 A C"], "(2 9 | 6 1)"),
        ("blocks", [".9 .8 a", ".9 .8 A .7 B"], "parallel(series(0.9, 0.8), 0.7)"),
        ("blocks", [".9 .8 A .7 b", ".9 .8 A .7 B"], "parallel(series(0.9, 0.8), 0.7)"),
    ],
)
def test_a_corrected_line_gets_its_verdict_on_the_screen(name, lines, problem):
    text = Bench(f":card {name}", *lines).text
    assert "agrees" in text
    assert problem in text


@pytest.mark.parametrize(
    ("name", "lines", "reason"),
    [
        ("intraclass", ["9 a", "2 A B 6 A 1 A C"], "9 was keyed but not used"),
        ("intraclass", ["9", "9 A 2 A B 6 A 1 A C"], "9 was keyed but not used"),
        ("intraclass", ["9 a", "3 3 * 2 A 5 A B 6 A 1 A C"], "9 was keyed but not used"),
        ("exponential", ["20 2 150 e", "20 2 B 400 C D"], "keyed but not used"),
        ("binomial", ["20 a", "20 A D"], "used twice"),
        ("binomial", ["20 1 A", ".95 e", "CLX D"], "0.95 was keyed but not used"),
        ("binomial", ["50 3", "20 1 A D"], "50 and 3 were keyed but not used"),
        ("leak-rate", [LEAK_TEST, "7200 e", "CLX E"], "7200 was keyed but not used"),
        ("blocks", [".7 .6 A .9 a", ".9 A"], "used twice"),
        ("blocks", [".7 .6 A .9 .8 b", ".9 .8 B A"], "used twice"),
        ("blocks", [".7 .6 A .9 .8 b", ".9 .8 B * .5 A"], "used twice"),
    ],
)
def test_a_number_left_out_or_used_twice_is_still_a_slip(name, lines, reason):
    finding = finding_after(name, *lines)
    assert finding.check is None
    assert reason in finding.reason
