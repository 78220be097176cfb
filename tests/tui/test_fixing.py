""":fix, :drop and :new."""

from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn_reliability.tui.pasting import offer_table
from rpn_reliability.tui.session import state_file
from rpn_reliability.tui.view.typed_lines import TypedLines
from tests.support import DATA
from tests.terminal import Terminal
from tests.tui.bench import Bench, as_saved

TIMES = (":card hazard-rate", "a 110 b", "3500 b", "560 b c")
LOOP = "PRGM LBL A GTO A RUN"


def restarted(bench):
    later = Bench()
    later.workspace.restore(state_file.decode(state_file.encode(bench.workspace.remember(), []))[0])
    return later


def texts(bench):
    notebook = bench.workspace.calculator.notebook
    return [line.text for line in notebook.lines.after(notebook.page_start)]


@pytest.mark.parametrize("resume", [lambda bench: bench, restarted])
def test_a_fix_works_the_problem_again_and_one_undo_takes_it_back(resume):
    bench = resume(Bench(*TIMES))
    before = bench.workspace.remember()
    assert "✓ mean life 340.00 agrees" in bench.enter(":fix 2 350 b").text
    assert texts(bench) == ["a 110 b", "350 b", "560 b c"]
    assert bench.enter(":undo").workspace.remember() == before
    assert "✓ mean life 1390.00 agrees" in bench.text
    assert "✓ mean life 340.00 agrees" in bench.enter(":redo").text


KEYS = ["3", "4 5", "2 +", "7 STO 1", "RCL 1 *", "0 /", "CLX", "ENTER", "1 EEX", "CHS", "DSP 4"]
KEYS += ["9 2 A", "D", ".8 E", "PRGM", "RUN", "x<>y"]


@given(
    st.sampled_from([":reset", ":card binomial"]),
    st.lists(st.sampled_from(KEYS), min_size=1, max_size=6),
    st.sampled_from([*KEYS, None]),
    st.booleans(),
    st.data(),
)
def test_a_fix_leaves_all_as_if_the_line_had_been_typed_so(start, lines, new, restarts, data):
    bench = Bench(start, *lines)
    bench = restarted(bench) if restarts else bench
    first = len(bench.workspace.calculator.notebook.lines) - len(
        bench.workspace.fixing.lines_from("1")
    )
    place = data.draw(st.integers(first, len(lines) - 1))
    bench.enter(f":fix {place - first + 1} {new}" if new else f":drop {place - first + 1}")
    meant = Bench(start, *lines[:place], *filter(None, [new]), *lines[place + 1 :])
    assert as_saved(bench.workspace.remember()) == as_saved(meant.workspace.remember())


def test_fix_alone_puts_the_line_in_the_prompt_and_changes_nothing():
    bench = Bench(*TIMES)
    before = bench.workspace.remember()
    assert bench.enter(":fix 2").workspace.requests.take_prompt() == ":fix 2 3500 b"
    assert bench.workspace.remember() == before


def test_clicked_lines_are_worked_again_as_clicks():
    bench = Bench("2 3 +").click("1", "0", "*", "0", "/", "4", "2", "+")
    assert bench.enter(":fix 1 2 4 +").workspace.state.x == 2
    assert bench.workspace.state.y == 60


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        (":fix", "after the command: this problem has lines 1 to 3"),
        (":fix 4 1 b", "no line '4': this problem has lines 1 to 3"),
        (":fix 0 1 b", "no line '0'"),
        (":fix 2 35O b", "unknown key '35O'"),
        (":fix 2 :reset", "is a command"),
        (":fix 2 @gone.csv", "gone.csv"),
        (":drop two", "no line 'two'"),
    ],
)
def test_a_fix_that_cannot_be_made_says_why_and_changes_nothing(command, reason):
    bench = Bench(*TIMES)
    before = bench.workspace.remember()
    assert reason in bench.enter(command).text
    assert bench.workspace.remember() == before


def test_a_fix_whose_program_never_ends_changes_nothing():
    bench = Bench(LOOP, "2", "3 +")
    before = bench.workspace.remember()
    assert "The problem is as it was" in bench.enter(":fix 2 A").text
    assert bench.workspace.remember() == before


def test_a_run_that_was_stopped_is_not_worked_again():
    bench = restarted(Bench(LOOP, "2", "A", "3 +"))
    assert "line 3 cannot be worked again: its program was stopped" in bench.enter(":fix 2 4").text
    assert bench.enter(":drop 3", ":fix 2 4").workspace.state.x == 7


def test_a_table_is_read_again_only_if_it_is_the_same():
    Path("t.csv").write_text("1\n2\n")
    bench = restarted(Bench("10", "@t.csv:+"))
    assert bench.enter(":fix 1 20").workspace.state.x == 23
    Path("t.csv").write_text("1\n5\n")
    assert "t.csv has changed since" in bench.enter(":fix 1 30").text
    assert bench.enter(":fix 2 @t.csv:+", ":fix 1 30").workspace.state.x == 36


def test_each_line_keeps_the_table_that_was_pasted_for_it():
    bench = Bench("10")
    for table in ("1\n2\n", "100\n200\n"):
        offer_table(bench.workspace, table)
        bench.enter("+")
    assert bench.enter(":fix 1 20").workspace.state.x == 323
    assert restarted(bench).enter(":fix 2 @paste:-").workspace.state.x == 317


def test_loading_registers_is_a_line_too():
    bench = Bench("2", f":load {DATA / 'stored' / 'registers.txt'}", "RCL 3 *")
    assert bench.enter(":fix 1 4").workspace.state.x == 6
    assert bench.enter(":undo").workspace.state.x == 3


def test_a_state_from_before_the_notebook_keeps_its_verdict_and_says_why_it_has_no_lines():
    bench = Bench()
    bench.workspace.restore(state_file.decode((DATA / "stored" / "state.json").read_bytes())[0])
    assert "none were kept" in bench.enter(":fix 1 5").text
    assert "0.82, rounded up from 0.819" in bench.enter("CLX", ".8 E", ":fix 2 .9 E").text


def test_a_slip_names_the_line_to_fix():
    bench = Bench(":card binomial", "DSP 4", "9 45 2 A", "D")
    assert "Type :fix 2 to change it" in bench.text
    assert "✓ lower limit 0.88" in bench.enter(":fix 2 45 2 A").text


@pytest.mark.usefixtures("posix_quotes")
def test_the_report_repeats_the_lines_as_they_now_are():
    Bench(*TIMES, ":fix 2 350 b", ":report r.md")
    assert "'a 110 b' '350 b' '560 b c' |" in Path("r.md").read_text("utf-8")


def test_new_empties_the_numbers_and_keeps_the_program_and_the_decimals():
    bench = Bench(":card spec-limits", "DSP 5 SF 1 20 1.5 4 22 a", ":new")
    state = bench.workspace.state
    assert (any(state.numbers), state.flags[1], state.digits, state.step) == (False, False, 5, 0)
    assert texts(bench) == []
    assert texts(bench.enter(":undo")) == ["DSP 5 SF 1 20 1.5 4 22 a"]


def test_after_new_a_list_begins_again():
    assert "✓ mean life 15.00 agrees" in Bench(*TIMES, ":new", "10 b 20 b c").text


def test_new_without_a_program_leaves_the_top_keys_their_functions():
    assert Bench("7", ":new", "4 A").workspace.state.x == Decimal("0.25")


def test_a_click_on_a_line_puts_it_in_the_prompt():
    with Terminal() as terminal:
        terminal.enter("2 3 +", "1 2 3 + 5.00")
        terminal.enter("4 *", "2 4 * 20.00")
        row = next(n for n, line in enumerate(terminal.screen.display, 1) if " 1  2 3 +" in line)
        terminal.send(f"\x1b[<0;7;{row}M\x1b[<0;7;{row}m")
        terminal.wait_for("› :fix 1 2 3 +")
        terminal.enter("\x7f*", "2 4 * 24.00")


def test_up_and_down_move_through_the_listing_in_prgm_mode():
    with Terminal() as terminal:
        terminal.enter("PRGM LBL A 2 * RTN", "▶004")
        terminal.send("\x1b[A\x1b[A\x1b[A\x1b[B")
        terminal.wait_for("▶002", "2 GTO .002")
        terminal.enter("0 RUN 3 A", "60.00")


def test_clicks_that_were_two_numbers_are_not_shown_as_one():
    bench = Bench("9 0 /").click("5", "3", "+").enter(":fix 1 9 1 /")
    assert (texts(bench), bench.workspace.state.x) == (["9 1 /", "5", "3 +"], 8)


@pytest.mark.parametrize("instant", ["on", "off"])
def test_a_click_adds_no_digit_to_a_number_that_was_typed(instant):
    bench = Bench("1 2 +", "5").click("6", "+")
    assert bench.workspace.state.x == 11
    assert bench.enter(f":instant {instant}", ":fix 1 2 2 +").workspace.state.x == 11


def test_eex_on_a_line_of_its_own_says_that_it_began_a_number():
    assert "EEX began a new number, since 5 ended" in Bench("5", "EEX", "3").text


def test_a_fix_does_not_move_the_steps_under_a_later_edit():
    bench = Bench("PRGM LBL A", "x^2", "PI + RTN", "GTO .004 DEL *")
    before = bench.workspace.remember()
    assert "line 4 goes to one by its number" in bench.enter(":fix 2 ENTER *").text
    assert bench.workspace.remember() == before
    assert "is changed" in bench.enter(":fix 2 SQRT").text


def test_a_paste_that_was_declined_does_not_take_the_place_of_a_lines_own():
    bench = Bench("10")
    offer_table(bench.workspace, "1\n2\n")
    offer_table(bench.enter("+").workspace, "100\n200\n")
    assert bench.enter("n", ":fix 2 @paste:+").workspace.state.x == 13
    offer_table(bench.workspace, "100\n200\n")
    assert bench.enter(":fix 2 @paste:+").workspace.state.x == 310


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        (["4 2 /", "3 +", ":fix 1 4 0 /"], "Line 1 now ends in Error"),
        (["5 STO 1 WDATA", ":fix 1 6 STO 1 WDATA"], "WDATA wrote its file again"),
        (["1 PRTX", ":fix 1 5 PRTX"], "- worked again -"),
        (["PRGM LBL A 2 * RTN RUN", "3 A", ":break 3", ":fix 2 4 A"], ":break clear"),
        ([":card 4", ":sample", "", ":fix 1 40 2 A"], "You have left the sample"),
    ],
)
def test_a_fix_says_what_else_came_of_it(lines, said):
    assert said in Bench(*lines).text


def test_ctrl_u_keeps_the_fix_in_the_prompt_and_escape_takes_it_out():
    with Terminal() as terminal:
        terminal.enter("2 3 +", "5.00")
        terminal.enter(":fix 1", "› :fix 1 2 3 +")
        terminal.send("\x157")
        terminal.wait_for("› :fix 1 7")
        terminal.send("\x1b")
        terminal.wait_until(lambda: terminal.text.endswith("›"))


def test_a_clicked_key_comes_after_what_is_in_the_prompt():
    with Terminal(columns=120, rows=40) as terminal:
        terminal.send("2 3")
        terminal.wait_for("› 2 3")
        terminal.click("0")
        terminal.wait_for("› 2 30")
        terminal.click("+")
        terminal.wait_for("1 2 30 + 32.00")


def test_an_error_that_was_there_before_a_drop_is_not_called_new():
    text = Bench("2", "4 0 /", "CLX 3 +", ":drop 1").text
    assert "1 4 0 / Error" in text
    assert "now ends in Error" not in text


@pytest.mark.parametrize("new_line", ["10 -", ":fix 1 7", ":new", ":card binomial"])
def test_a_new_line_after_undo_leaves_nothing_to_redo(new_line):
    bench = Bench("2 3 +", "4 *", ":undo", new_line)
    before = bench.workspace.remember()
    assert "Nothing to redo" in bench.enter(":redo").text
    assert bench.workspace.remember() == before


def test_a_line_that_changes_nothing_leaves_redo_possible():
    assert Bench("2 3 +", "4 *", ":undo", ":regs", "oops", ":redo").workspace.state.x == 20


def test_after_a_restart_no_line_has_a_number_until_it_is_the_right_one():
    bench = restarted(Bench(":card binomial", "50 3 A", ".95 E", "100 1 A", ".9 E"))

    def label():
        rows = TypedLines(bench.workspace, 80, 20).rows(20, with_earlier=True)
        return next(row.plain for row in rows if "100 1 A" in row.plain)[:4].strip()

    assert label() == ""
    bench.workspace.check.wait()
    assert label() == "1"
