"""What the calculator's body and the notebook show, and what they hold back."""

import re
from pathlib import Path

import pytest
from prompt_toolkit.output import ColorDepth
from rich.style import Style

from rpn_reliability.cards.library.catalog import bundled_keycards
from rpn_reliability.machine.keyboard.keypad import CAPS
from rpn_reliability.tui.commands.cards import swap_instructions
from rpn_reliability.tui.session import state_file
from rpn_reliability.tui.view import canvas, colours, keypad
from rpn_reliability.tui.view.clicks import EnterLine, PressKey, click_of
from tests.support import ROOT
from tests.tui.bench import Bench

UNDO = "Type :undo to take it back"


def keys_drawn(waiting=(), row_height=3):
    return " ".join(line.plain for line in keypad.draw(waiting, False, row_height))


@pytest.mark.parametrize("row_height", [2, 3, 4])
def test_every_key_and_legend_is_whole(row_height):
    text = keys_drawn(row_height=row_height)
    legends = [keypad.legend(shift, cap) for shift in "fgh" for cap in CAPS.values()]
    assert [words for words in (*CAPS.values(), *legends) if words not in text] == []
    assert "…" not in text


def test_no_legend_turns_into_a_question_mark_in_ascii():
    text = " ".join(line.plain for line in keypad.draw((), False, 2, ascii_only=True))
    assert canvas.in_ascii(text).count("?") == keys_drawn().count("?")


@pytest.mark.parametrize(
    ("waiting", "shown", "gone"),
    [(("f",), "SIN", "SIN⁻¹"), (("g",), "GSB f", "LN"), (("STO", "+"), "STO+ 7", "SIN")],
)
def test_the_keys_say_what_they_will_do_after_a_prefix(waiting, shown, gone):
    text = keys_drawn(waiting)
    assert (shown in text, gone in text) == (True, False)


@pytest.mark.parametrize(
    ("words", "click"),
    [
        ("start: line", EnterLine("a")),
        ("→ Z lower", EnterLine("B")),
        ("ENTER", PressKey("ENTER")),
        ("LSTX", PressKey("0", "h")),
        ("10ˣ", PressKey("8", "g")),
    ],
)
@pytest.mark.parametrize("rows", [28, 39])
def test_the_strip_the_keys_and_their_legends_take_clicks(words, click, rows):
    line = next(x for x in Bench(":card 2").lines(120, rows) if words in x.plain[:64])
    place = line.plain.index(words)
    styles = [span.style for span in line.spans if span.start <= place < span.end]
    assert click in [click_of(style) for style in styles if isinstance(style, Style)]


def test_a_key_is_still_a_shape_with_few_colours_or_none():
    for key in (colours.FUNCTION_KEY, colours.DIGIT_KEY, *colours.SHIFT_KEYS.values()):
        style = Style.parse(f"{key.ink} on {key.top}")
        assert "reverse" in canvas._style(style, ColorDepth.DEPTH_1_BIT)
        assert colours.AMONG_16[key.top] not in map(colours.AMONG_16.get, (key.ink, colours.CASE))


def test_a_counter_that_is_right_gets_no_verdict():
    bench = Bench(":card exponential", "10 3 120 B", "200 C")
    assert "✓" not in bench.text + bench.text_at(120, 39)
    assert "✓" in bench.enter("310 C E").text


def test_a_counter_that_is_wrong_gets_one():
    Path("seven.txt").write_text("LBL A\n7\nRTN")
    bench = Bench(":card intraclass", ":listing seven.txt", "4 A")
    assert "✗ count 7" in bench.text


@pytest.mark.parametrize(
    ("lines", "is_offered"),
    [
        (["45 2 100 A"], True),
        (["9 45 2 A", "D"], False),
        (["50 3 A", "5 STO 8", "D"], False),
        (["50 3 A", "5 STO 8 D"], True),
        (["50 3 A", "5 STO 8", "50 3 A 5 STO 8 D"], False),
    ],
)
def test_undo_is_offered_where_the_slip_began_in_the_last_line(lines, is_offered):
    bench = Bench(":card binomial", *lines)
    assert "? no verdict" in bench.text
    assert (UNDO in bench.text) == is_offered
    bench.enter(":undo").lines()
    assert (bench.workspace.check.results.slips.began is None) == is_offered


def test_undo_is_not_offered_for_a_run_of_a_program_that_was_edited_before():
    assert UNDO not in Bench(":card intraclass", "GTO A PRGM 7 RTN RUN", "4 A").text


def test_arithmetic_on_a_leftover_is_warned_of():
    bench = Bench(":card binomial", "50 3 A D")
    assert "left in the stack" not in bench.text
    assert "! this was worked out from a number that the program left" in bench.enter("+").text


def test_a_register_has_a_label_only_for_what_this_card_put_there():
    bench = Bench("77 STO 1", ":card binomial")
    label = bench.workspace.card.keycard.registers["1"]
    swap_instructions(bench.workspace)
    assert "1 77.00" in bench.text
    assert f"1 77.00 {label}" not in bench.text
    assert f"1 50.00 {label}" in bench.enter("50 3 A").text
    assert "8 88.00" in bench.enter("88 STO 8").text
    assert f"88.00 {bench.workspace.card.keycard.registers['8']}" not in bench.text


def test_the_tape_goes_when_it_has_nothing_new():
    bench = Bench(":card 4", "50 3 A PRTX")
    assert "Tape" in bench.text
    assert "Tape" not in bench.enter("D").text


def test_numbers_are_written_as_people_write_them():
    text = Bench("SCI 3600 STO 1 1e-5").enter("ENTER").text_at(120, 39)
    assert all(part in text for part in ("X 1e-5", "Z 3600", "1 3600"))


@pytest.mark.parametrize("size", [(80, 23), (60, 14), (120, 28)])
def test_warnings_outlast_remarks_and_the_guide(size):
    bench = Bench(":card binomial", "45 2 100 A")
    warnings = [f"Warning number {n}." for n in range(4)]
    for warning in warnings:
        bench.workspace.warn(warning)
        bench.workspace.say("A long remark. " * 12)
    text = bench.text_at(*size)
    assert [part for part in (UNDO, "45 was keyed", *warnings) if part not in text] == []


def test_a_long_verdict_cannot_hide_its_warning_on_a_tiny_terminal():
    text = Bench(":card blocks", ".999 .999 B .9999 .9999 B A").text_at(24, 6)
    assert all(part in text for part in ("✓ reliability", "! the display rounds", "…"))


def test_another_listing_is_named_and_its_registers_have_no_labels():
    Path("twice.txt").write_text("LBL A\n20\nSTO 0\nSTO 1\nSTO 2\nSTO 3\n1\nRTN")
    bench = Bench(":card intraclass", ":listing twice.txt", "4 A")
    bench.workspace.restore(state_file.decode(state_file.encode(bench.workspace.remember(), []))[0])
    text = bench.text_at(200, 49)
    assert "twice.txt on 1 · Intraclass" in text
    assert not re.search(r"20\.00 [a-zΣ]", text.partition("Registers")[2])
    own = bench.enter(f":listing {ROOT / 'programs' / 'intraclass.txt'}", "CLREG 4 A 5 A B")
    assert "twice.txt on" not in own.text_at(200, 49)
    assert "1.00 subjects" in own.text_at(200, 49)


@pytest.mark.parametrize("size", [(80, 23), (120, 39)])
def test_the_list_of_cards_has_their_plain_summaries(size):
    text = Bench(":card").text_at(*size)
    assert [each for each in bundled_keycards().values() if each.summary not in text] == []


def test_a_card_that_is_not_checked_labels_only_what_it_wrote_too():
    Path("mine.txt").write_text("LBL A\nSTO 2\nRTN")
    Path("mine.toml").write_text('[registers]\n1 = "rate"\n2 = "hours"')
    text = Bench("77 STO 1", ":card mine.toml", "5 A").text_at(200, 49)
    assert ("77.00 rate" in text, "5.00 hours" in text) == (False, True)
