import random

import pytest

from rpn_reliability.cards.keying.checked_machine import CheckedMachine
from rpn_reliability.cards.library.catalog import bundled_keycards, find_card
from rpn_reliability.cards.library.replay import replay
from rpn_reliability.machine.instructions import BY_NAME, find_label
from rpn_reliability.machine.keyboard.words import read_keys
from tests.cards import problems
from tests.support import ROOT, checked_after

each_card = pytest.mark.parametrize("name", bundled_keycards())


@each_card
def test_a_card_is_complete_and_fits_a_real_calculator(name):
    card = find_card(name)
    keycard = card.keycard
    assert all(
        [keycard.summary, keycard.credit, keycard.instructions, keycard.formulas, keycard.limits]
    )
    assert (keycard.twin, keycard.status) == (name, card.program.status)
    sources = {sample.source for sample in keycard.samples}
    assert "own" in sources
    assert len(sources) > 1 or keycard.number > 14, "the first 14 follow a book or a paper"
    assert all(find_label(card.program.steps, key, 1) for key in keycard.legends)
    assert max(map(len, keycard.legends.values())) <= 14
    assert set(keycard.hints) == set(keycard.legends)
    assert keycard.keywords
    lines = (ROOT / "programs" / f"{name}.txt").read_text("utf-8").splitlines()
    steps = [step for line in lines if (step := line.partition("#")[0].strip())]
    assert set(steps) <= set(BY_NAME)
    assert len(steps) <= 224


@each_card
def test_every_sample(name):
    card = find_card(name)
    for sample in card.keycard.samples:
        stops = list(replay(card, sample, 100_000))
        assert [each.fault for each in stops] == [""] * len(sample.stops)
        assert any(each.check for each in stops)


@each_card
@pytest.mark.slow
def test_two_hundred_realistic_problems_end_and_none_differs(name, rounds):
    card, chooser = find_card(name), random.Random(67)
    for _ in range(rounds(200)):
        keys = getattr(problems, name.replace("-", "_"))(chooser)
        checked, findings = CheckedMachine(card), []
        checked.on_finding = findings.append
        checked.machine.enter(read_keys(keys), max_steps=100_000)
        assert findings
        assert [f.describe() for f in findings if f.differs or f.reason] == [], keys


@pytest.mark.parametrize(
    ("card", "keys"),
    [
        ("binomial", "DSP 8 5000 400 A .95 E"),
        ("binomial", "DSP 8 1e7 3 A D"),
        ("binomial", "DSP 8 20 19 A D"),
        ("binomial", "5 5 A B"),
        ("exponential", "SCI DSP 6 1e6 499999 A"),
        ("exponential", "SCI DSP 6 1e6 1e-6 A"),
        ("spec-limits", "0 1 1 -6 a 0 9 1 R/S SCI DSP 6 b"),
        ("same-rate", "A .02 B 1000 C 3 E R/S"),
        ("different-rates", "1000 A .03 D .04 D E"),
        ("leak-rate", "7e-3 STO 8 3600 STO 1 300 STO 2 1.1684 STO 3 2.678 STO 4 .01 STO 5 E"),
        ("leak-rate", "7.2e-8 STO 8 3600 STO 1 0 STO 2 1.1684 STO 3 2.678 STO 4 .01 STO 5 A E"),
    ],
)
def test_extreme_problems(card, keys):
    check = checked_after(card, keys).finding.check
    assert check.verdict == "agrees"
    assert check.exact is not None


@pytest.mark.parametrize(
    ("card", "keys"),
    [
        ("intraclass", "CLREG 1 A 2 A B C"),
        ("exponential", "5 2.5 A"),
        ("exponential", "5 3 10 B 9 C"),
        ("exponential", "5 3 10 B 12 C D"),
        ("binomial", "3 5 A"),
        ("binomial", "20 1.5 A"),
        ("binomial", "20 1 A 95 C"),
        ("series-parallel", "a 10 A 1 B -1 C"),
        ("leak-rate", "1 STO 8 3600 STO 1 300 STO 2 1 STO 3 2.678 STO 4 .01 STO 5 A"),
        ("hazard-rate", "5 A 9 R/S"),
        ("hazard-rate", "5 A 5 R/S R/S 0 R/S R/S 5 C 0 R/S"),
        ("blocks", "1.2 .9 A"),
        ("redundancy", "a 1.2 5 3 1 A"),
        ("vulnerability", "a 1.2 A"),
    ],
)
def test_card_and_twin_both_refuse_an_impossible_problem(card, keys):
    check = checked_after(card, keys).finding.check
    assert (check.calculator, check.exact, check.verdict) == (None, None, "no answer")
    assert check.note
