import random
from pathlib import Path

import pytest

from rpn_reliability.cards.library.catalog import bundled_keycards
from rpn_reliability.machine.display import written
from rpn_reliability.tui.view.messages import as_people_write
from tests.cards import problems
from tests.support import ROOT, checked_after
from tests.tui.bench import Bench


@pytest.mark.parametrize("name", bundled_keycards())
@pytest.mark.slow
def test_eighty_columns_show_the_whole_verdict(name):
    chooser = random.Random(80)
    for _ in range(5):
        keys = getattr(problems, name.replace("-", "_"))(chooser)
        bench = Bench(f":card {name}", keys)
        finding, text = checked_after(name, keys).finding, bench.text
        sentence = finding.describe().replace(finding.as_shown, written(finding.as_shown), 1)
        assert all(as_people_write(part) in text for part in (sentence, *finding.warnings))
        assert "━" in text or "┃" in text
        assert "▶" in text or bench.workspace.check.results.progress.is_finished


def test_an_error_stops_the_line_and_the_next_until_it_is_cleared():
    bench = Bench(":card 4", "3 50 A D")
    assert bench.text.index("50 failures cannot come") < bench.text.index("Type CLX")
    assert "✓" not in bench.text
    assert "Not pressed: 'D'" in bench.enter("D").text
    assert "0.82, rounded up from 0.819" in bench.enter("3 50 A CLX 20 1 A D").text


@pytest.mark.parametrize(
    ("lines", "shown"),
    [
        (["9 2 A", "9 A", "B 6 A 1 A C"], "(2 9 | 6 1)"),
        (["9 2 5 A", "9 A", "2 A B 6 A 1 A C"], "(5 9 2 | 6 1)"),
        (["9 2 5 A", "9 A", "B 6 A 1 A C"], "2 was keyed but not used"),
        (["9 2 A B", "9 A 6 A 1 A C"], "9 was keyed but not used"),
        (["9 2 A", ":undo", "9 A 2 A B 6 A 1 A C"], "(9 2 | 6 1)"),
    ],
)
def test_a_slip_that_was_seen_can_be_mended(lines, shown):
    assert shown in Bench(":card 1", *lines).text


def test_numbers_from_before_the_card_count_only_together():
    assert "20 trials, 1 failure" in Bench("20 1", ":card 4", "A D").text
    assert "found only 1 number" in Bench("20", ":card 4", "1 A D").text


def test_a_verdict_goes_after_an_edit():
    bench = Bench(":card 4", "20 1 A D")
    assert "agrees" in bench.text
    bench.workspace.calculator.replace_program(bench.workspace.calculator.program)
    assert "agrees" not in bench.text.partition(":new starts afresh")[2]


@pytest.mark.parametrize(
    ("card", "slip", "again", "answer"),
    [
        ("same-rate", "A 2e-6 b", "A 2e-6 4 b 1000 C", "✓ reliability 0.992032"),
        ("hazard-rate", "a 100 b -3 b", "a 100 b 300 b c", "✓ mean life 200.00"),
        ("least-squares", "a 100 b -3 b", "CLREG 200 b 70 b 330 b e", "✓ mean life"),
    ],
)
def test_the_key_that_starts_again_works_while_error_shows(card, slip, again, answer):
    bench = Bench(f":card {card}", slip)
    assert bench.workspace.state.error
    assert answer in bench.enter(again).text
    assert bench.enter(":undo").workspace.state.error


def test_any_other_card_key_is_still_stopped_by_error():
    assert "Not pressed: 'c'" in Bench(":card hazard-rate", "a 100 b -3 b", "c").text


def test_the_step_that_forced_an_error_is_named_only_beside_the_listing():
    bench = Bench(":card binomial", "2 80 A")
    assert "80 failures cannot come of 2 trials" in bench.text
    assert "square root" not in bench.text
    bench.workspace.pages.pin(True)
    assert "square root" in bench.text


def test_a_stray_store_says_why_the_problem_went():
    bench = Bench(":card hazard-rate", "a 100 b 300 b", "STO 3")
    assert "type :undo, because register 3 was changed by hand." in bench.text
    assert "✓ mean life 200.00" in bench.enter(":undo", "c").text
    assert "register 3" not in Bench(":card hazard-rate", "5 STO 3").text


def test_the_page_of_registers_has_no_labels_after_a_slip():
    bench = Bench(":card exponential", "10 a 5 b 9 b")
    assert "shortest time" in bench.enter(":regs").text
    assert "shortest time" not in bench.enter("7 STO 1", ":regs").text
    assert "shortest time" in bench.enter(":undo", ":regs").text


def test_a_wrong_answer_is_shown_however_many_right_ones_follow_it_in_the_line():
    right = (ROOT / "programs/binomial.txt").read_text("utf-8")
    Path("wrong.txt").write_text(right.replace("LBL B\n.\n9\n", "LBL B\n.\n5\n"), "utf-8")
    bench = Bench(":card binomial", ":listing wrong.txt", "50 3 A B D D D D D")
    assert "✗ lower limit" in bench.text
