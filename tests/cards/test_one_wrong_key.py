"""Drop, double or add one key: a changed answer must not pass, unless it is for a changed problem.

Each card's whole problems are spelled out here from its instructions, apart from the twins. In
the patterns, # is a number. Whatever comes before the key that begins a problem does not count.
"""

import os
import random
import re

import pytest

from rpn_reliability.cards.library.catalog import bundled_keycards, find_card
from rpn_reliability.cli.batch import Batch
from rpn_reliability.machine.keyboard.words import read_keys
from tests.cards import problems

ROUNDS = int(os.environ.get("SLIP_ROUNDS", "250"))
WHOLE_PROBLEMS = {
    "intraclass": r"(^|CLREG )(# A |B |C (R/S )?)+",
    "spec-limits": r"# # # # a # # # R/S ([ABCDbc] |(GTO. R/S |[BC] |# )E (R/S )?|GTO. (R/S )?)+"
    r"|GTO. R/S ",
    "exponential": r"(# # A |(# # # B |# a )(# [bC] |[cdDE] |# # A )*)",
    "binomial": r"# # A ([BD] |# [CE] |[CE] (?=.)|# STO7 (STO7 )?)+",
    "series-parallel": r"a (# A )*(# B (# C |D )+)+|# A a (# B (# C |D )+)+",
    "leak-rate": r"^((# )?STO. |[AE] )+",
    "hazard-rate": r"# A (# R/S R/S )*(# R/S )?([cBDE] |(# )?C (# R/S )*)*"
    r"|(^|a |CLREG )(# b |[cBDE] )+",
    "least-squares": r"(^|a |CLREG )(# A |B |B C |# C |C (?=.)|# D (# R/S )?|[Ee] )+"
    r"|(^|a |CLREG )(# [bC] |C (?=.)|[Ee] )+",
    "same-rate": r"(^|A )(# (# \* )?B |# # b |# [CDE] (R/S )?)+",
    "different-rates": r"# A (# [BD] |[CE] )+",
    "dependability": r"# # # a ([ABCb] |[DE] (R/S ){0,2})+",
    "redundancy": r"a (# # # # [AD] |[BC] |# E )+",
    "vulnerability": r"(a |d )(# [Ae] |# # [BC] |D (R/S )?|[Ed] )+",
}
SETTINGS = ("DSP", "SF", "CF")


def pattern_of(words):
    names = ["#" if word.is_number else word.text.replace(" ", "") for word in words]
    return "".join(f"{name} " for name in names if not name.startswith(SETTINGS))


def is_whole_diagram(words):
    """Card 11 has no first key: the last result must have nothing keyed waiting just below it."""
    stack = []
    for word in words:
        if word.is_number:
            stack.append("keyed")
        elif word.text == "x<>y":
            stack[-2:] = stack[-2:][::-1]
        elif len(stack) >= 2:
            stack[-2:] = ["result"]
        else:
            stack = []
    return stack[-2:] in (["result"], ["result", "result"])


def is_whole_problem(name, words):
    if name == "blocks":
        return is_whole_diagram(words)
    return bool(re.search(rf"(?<!# )(?<!\S)({WHOLE_PROBLEMS[name]})$", pattern_of(words)))


def outcome(card, words):
    batch = Batch(card, 100_000)
    batch.press(" ".join(word.text for word in words))
    check = batch.checked.finding and batch.checked.finding.check
    return check if check and check.verdict != "differs" and not batch.error else None


def with_one_wrong_key(words, extras, chooser):
    place = chooser.randrange(len(words))
    instead = chooser.choice([[], [words[place]] * 2, [chooser.choice(extras), words[place]]])
    return [*words[:place], *instead, *words[place + 1 :]]


@pytest.mark.parametrize("name", bundled_keycards())
@pytest.mark.slow
def test_no_changed_answer_passes_for_the_same_or_a_broken_problem(name, rounds):
    card, chooser = find_card(name), random.Random(9)
    extras = read_keys(" ".join([*card.legends, "R/S", "3", ".5"]))
    withheld = 0
    for _ in range(rounds(ROUNDS)):
        words = read_keys(getattr(problems, name.replace("-", "_"))(chooser))
        # Any result along the way may be the one that was wanted.
        meant = None
        while meant is None:
            end = chooser.randint(len(words) // 2, len(words))
            meant = outcome(card, words[:end])
        assert is_whole_problem(name, words[:end]), pattern_of(words[:end])
        slipped = with_one_wrong_key(words[:end], extras, chooser)
        got = outcome(card, slipped)
        withheld += got is None
        if got and got.exact != meant.exact:
            keys = " ".join(word.text for word in slipped)
            assert is_whole_problem(name, slipped), keys
            assert (got.name, got.problem) != (meant.name, meant.problem), keys
    assert withheld > rounds(ROUNDS) / 5
