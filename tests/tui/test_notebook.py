"""The typed lines stay, each with its result, and the rest of the room is used."""

import re
from pathlib import Path

import pytest

from rpn_reliability.cards.library.catalog import bundled_keycards
from tests.tui.bench import Bench

SIZES = [(80, 23), (120, 39), (200, 49)]
TIMES = (":card hazard-rate", "a 110 b", "3500 b", "560 b c")


@pytest.mark.parametrize("size", SIZES)
def test_plain_sums_stay_with_their_results(size):
    text = Bench("2 3 +", "4 *", "0 /", "CLX 7").text_at(*size)
    assert "1 2 3 + 5.00 2 4 * 20.00 3 0 / Error 4 CLX 7 " in text


@pytest.mark.parametrize("size", SIZES)
def test_an_earlier_line_keeps_its_verdict(size):
    text = Bench(*TIMES, "1000 b c").text_at(*size)
    assert re.search("3 560 b c ✓ mean life 1390.00 agrees.* 4 1000 b c ✓ mean life 1292.50", text)


def test_an_earlier_line_keeps_its_warning():
    text = Bench(":card binomial", "1000 0 A D", ".5 E").text_at(120, 39)
    assert "! the display rounds" in text.partition("2 .5 E")[0]


def test_a_refused_line_with_numbers_stays_and_can_be_fixed():
    bench = Bench(":card hazard-rate", "a 410 b", "150b", "980 b c")
    assert "2 150b ! nothing of this line was pressed 3 980 b c" in bench.text
    assert "2 150b ! nothing" in bench.enter(":fix 1 a 400 b").text
    assert "✓ mean life 510.00" in bench.enter(":fix 2 150 b").text


def test_a_refused_line_does_not_get_the_verdict_of_the_one_before():
    text = Bench(":card binomial", "80 2 A D", "100 1 A 95% E").text
    assert "✓" not in text.partition("2 100 1 A")[2]


def test_a_line_without_numbers_that_pressed_nothing_is_not_kept():
    assert "2 4 * 20.00" in Bench("2 3 +", "oops", "", ":regs", "4 *").text


def test_clicks_make_one_line_up_to_the_key_that_uses_their_numbers():
    bench = Bench().click("1", ".", "5", "ENTER", "2", "0", "*", "STO 1")
    assert "1 1.5 ENTER 20 * 30.00 2 STO 1 30.00" in bench.text


def test_a_table_keeps_its_reading_beside_its_line():
    Path("t.csv").write_text("Hours\n94\n169\n605\n")
    text = Bench(":card hazard-rate", "@t.csv", "B").text_at(200, 49)
    assert "3 failure times from t.csv" in text.partition("2 B")[0]


def test_the_lines_of_the_card_before_stay_above_the_rule_without_numbers():
    bench = Bench(":card binomial", "50 3 A D")
    bench.lines()
    above, _, below = bench.enter(":card 10", "5 A").text_at(200, 49).partition(":new starts")
    assert re.search(r"(?<!1) 50 3 A D ✓ lower limit 0.87", above)
    assert " 1 5 A " in below


def test_a_result_whose_check_never_came_is_not_shown_bare():
    text = Bench(":card binomial", "50 3 A 9 D", ":card 10").text_at(200, 49)
    assert "50 3 A 9 D" in text
    assert "0.87" not in text.partition("Stack")[0].partition("50 3 A 9 D")[2]


@pytest.mark.parametrize("size", SIZES)
def test_a_long_problem_scrolls(size):
    bench = Bench(":card 1", *(f"{n} A" for n in range(101, 181)))
    text = bench.text_at(*size)
    assert ("80 180 A" in text, " 1 101 A" in text) == (True, False)
    assert "more lines: PgUp" in text
    for _ in range(12):
        bench.scroll(-8, *size)
    assert " 1 101 A" in bench.text_at(*size)
    for _ in range(12):
        if bench.workspace.pages.scroll:
            bench.scroll(8, *size)
    assert bench.text_at(*size) == text


@pytest.mark.parametrize("name", bundled_keycards())
@pytest.mark.slow
def test_room_is_used(name):
    keycard = bundled_keycards()[name]
    bench = Bench(f":card {name}", keycard.example.keys)
    for size in SIZES:
        margin = 66 if size[0] >= 120 else 0
        rows = [line.plain[margin:].strip() for line in bench.lines(*size)][:-1]
        text = bench.text_at(*size).replace(":solve", "rpn67 solve")
        is_cut = any(step not in text for step in keycard.instructions)
        assert not (is_cut and "" in rows), size
        assert any(re.match("Stack ─+  Registers", row) for row in rows) or size == (80, 23)
    assert "Program ─" in bench.text_at(200, 49)


def test_the_starting_key_begins_a_problem_at_the_line_of_its_first_number():
    bench = Bench(":card binomial", "DSP 4", "50 3 A", "D", "100", "0 A", "D")
    above, _, below = bench.text_at(200, 49).partition(":new starts afresh")
    assert "50 3 A" in above
    assert below.startswith(" 1 100 2 0 A")
    assert "0.9886" in bench.enter(":fix 1 200").text


def test_a_problem_without_an_answer_keeps_its_lines_when_the_card_is_started_again():
    bench = Bench(":card exponential", "10 a", "200 b", "120 a")
    assert "3 120 a" in bench.text
    assert "✓ usual MTBF" in bench.enter(":fix 3 120 b c").text


@pytest.mark.parametrize("size", SIZES)
def test_data_that_join_an_answered_problem_say_so(size):
    text = Bench(*TIMES, "1000 b c").text_at(*size)
    assert re.search("added to the 3 earlier times.*:new", text)


@pytest.mark.parametrize("size", SIZES)
def test_blocks_are_drawn_with_any_that_is_not_joined(size):
    text = Bench(":card blocks", ".97 .92 B", ".995").text_at(*size)
    assert all(part in text for part in ("┬─[0.97]─┬", "└─[0.92]─┘", "[0.995]─ not joined"))


def test_a_line_of_many_steps_is_told_of_once():
    notes = Bench("PRGM LBL A 2 * RTN").workspace.notes.latest
    assert [note.text[-21:] for note in notes] == [", the last of 4 steps"]


def test_a_line_is_text():
    Path("[red]x.csv").write_text("1\n2\n")
    assert "@[red]x.csv:+" in Bench("0 @[red]x.csv:+").text


@pytest.mark.parametrize("lines", [[".95 .9 B .8 .85 B A"], [".95 .9 B", ".8 .85 B", "A"]])
def test_a_branch_that_has_been_joined_leaves_no_warning(lines):
    assert " ! " not in Bench(":card blocks", *lines).text_at(200, 49)
    assert " ! " in Bench(":card blocks", ".95 .9 B", ".8 .85 B").text_at(200, 49)


def test_the_first_page_up_gives_the_lines_all_the_room():
    bench = Bench(*(f"{n} +" for n in range(1, 11)))
    assert "1 1 + 1.00" not in bench.text
    assert re.search("1 1 \\+ 1.00.* 10 10 \\+ 55.00", bench.scroll(-8).text)


def test_the_cards_verdict_does_not_stand_under_a_models_answer():
    text = Bench(":card binomial", "80 2 A D", ":solve mtbf --example").text
    assert ("MTBF is at least" in text, "✓" in text) == (True, False)


def test_another_card_says_that_it_leaves_the_problem():
    assert ":undo goes back to the last" in Bench(*TIMES, ":card 7").text
    assert ":undo goes back" not in Bench(":card 7", ":card 8").text


def test_the_echo_of_a_table_stays_on_the_tape_and_out_of_the_notebook():
    Path("t.csv").write_text("Hours\n94\n169\n605\n")
    bench = Bench(":card hazard-rate", "@t.csv B")
    assert ("Tape" in bench.text, "605" in bench.enter(":tape").text) == (False, True)


def test_a_subject_in_place_of_a_model_names_the_model():
    assert "The model for that is :solve life" in Bench(":solve weibull t.csv").text
