"""A report says rightly how far its answer can be trusted."""

from dataclasses import replace

from rpn_reliability.cards.library.catalog import find_card
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.models import LifeRecord, life_by_mode
from rpn_reliability.reports.card_report import card_report
from rpn_reliability.reports.solve.life_modes import modes_report
from tests.support import checked_after


def test_a_right_answer_is_in_doubt_after_a_wrong_step_of_its_program():
    card = find_card("hazard-rate")
    # The program now changes the sign of each gap just before it stops to show it.
    place = checked_after(card, "330 A 200 R/S").machine.state.step - 2
    change_sign = bytes([read_keys("CHS")[0].keys[0].code])
    steps = card.program.steps[:place] + change_sign + card.program.steps[place:]
    card = replace(card, program=replace(card.program, steps=steps))
    checked = checked_after(card, "330 A 200 R/S R/S 0 R/S R/S B")
    report = card_report(card, checked.machine.state, checked.checker)
    assert report.headline.endswith("the results agree.")
    assert report.is_in_doubt


def test_one_end_of_a_90_percent_interval_of_all_modes_has_95_percent():
    ages = {"worn": (700, 800, 900, 1000), "cracked": (300, 450, 650, 950)}
    failures = {mode: [LifeRecord(age, age) for age in own] for mode, own in ages.items()}
    report = modes_report(life_by_mode(failures, at=500, confidence=0.9), "hours")
    assert report.advice[0].endswith("with 95% confidence, one-sided.")
