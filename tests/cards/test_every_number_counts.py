"""Under a clean verdict, each typed number makes a difference to something that is said.

A number is lost if it can be changed without changing any answer, the problem that the twin holds,
or a remark. That test of it needs no knowledge of the cards, or of how they keep their accounts.
"""

import random

import pytest

from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.cards.library.catalog import bundled_keycards, find_card
from rpn_reliability.cli.batch import Batch
from rpn_reliability.machine.keyboard.words import read_keys
from tests.cards import problems
from tests.cards.test_one_wrong_key import with_one_wrong_key

NUMBERS = 150
MOST_SLIPS = 10_000
NEAR = 3


def said_of(card, texts):
    """All that is said, or None unless the keys end in a verdict with no warning."""
    batch, findings = Batch(card, 100_000), []
    batch.checked.on_finding = findings.append
    batch.press(" ".join(texts))
    checker, last = batch.checked.checker, batch.checked.finding
    if batch.error or not (last and last.check) or last.warnings or checker.is_intermediate(last):
        return None
    # The numbers of an earlier problem may have been named beside that problem's answer.
    if any(each.problem_warnings for each in findings):
        return None
    # A z value is the same for every problem, and so holds even after a slip.
    if last.check.name.startswith("z for"):
        return None
    answers = [
        (each.expected.exact, each.expected.problem)
        for each in findings
        if isinstance(each.expected, Result) and not checker.is_intermediate(each)
    ]
    return answers, repr(checker.inputs), last.remarks


def changed(text):
    value = float(text)
    return f"{value + 1:g}" if value.is_integer() else f"{value * 0.97:.4g}"


def near_the_slip(right, slipped):
    pairs = zip(right, slipped, strict=False)
    place = next((n for n, (a, b) in enumerate(pairs) if a is not b), len(slipped))
    return range(max(place - NEAR, 0), min(place + NEAR, len(slipped)))


@pytest.mark.parametrize("name", bundled_keycards())
@pytest.mark.slow
def test_no_number_is_lost_without_a_word(name, rounds):
    card, chooser, tried = find_card(name), random.Random(27), 0
    extras = read_keys(" ".join([*card.legends, "CLREG", "R/S", "37", ".57"]))
    for _ in range(MOST_SLIPS):
        if tried >= rounds(NUMBERS):
            break
        words = read_keys(getattr(problems, name.replace("-", "_"))(chooser))
        words = words[: chooser.choice([None, chooser.randint(len(words) // 2, len(words))])]
        slipped = with_one_wrong_key(words, extras, chooser)
        texts = [word.text for word in slipped]
        if (said := said_of(card, texts)) is None:
            continue
        for place in near_the_slip(words, slipped):
            # A tolerance is an input only of the rough methods.
            is_tolerance = texts[place + 1 : place + 2] in (["STO 7"], ["STO 5"])
            if slipped[place].is_number and not is_tolerance:
                tried += 1
                other = [*texts[:place], changed(texts[place]), *texts[place + 1 :]]
                assert said_of(card, other) != said, f"{texts[place]} in {' '.join(texts)}"
    assert tried >= rounds(NUMBERS)
