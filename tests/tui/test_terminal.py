"""The real program, through a pseudo-terminal."""

import json
import re
import sys
from pathlib import Path

import pytest

from tests.support import COMMAND
from tests.terminal import Terminal

F1, F2, SHIFT_F1, UP, DOWN = "\x1bOP", "\x1bOQ", "\x1b[1;2P", "\x1b[A", "\x1b[B"
PAGE_UP, PAGE_DOWN = "\x1b[5~", "\x1b[6~"
CTRL_C, CTRL_D = "\x03", "\x04"
STATE = Path("home/state.json")


def saved_x():
    return STATE.exists() and json.loads(STATE.read_text())["machine"]["stack"]["x"]


def test_a_sample_with_its_verdict():
    with Terminal(command=COMMAND) as terminal:
        terminal.enter(":card", "Cards", "leak-rate")
        terminal.send(DOWN * 3)
        terminal.enter("", "Binomial reliability limit", "number of trials")
        terminal.enter(":sample", "Line 1 of 5", "20 ENTER 1 A B")
        terminal.enter(
            "", "✓ lower limit 0.82, rounded up from 0.819", "Entered: trials 20, failures 1"
        )
        terminal.send(f"DSP 4 20 0{F1}{F2}")
        terminal.wait_for("0.8946 within tolerance")
        terminal.send(CTRL_D)
        assert terminal.exit_status() == 0


def test_a_page_scrolls_no_further_than_its_end():
    with Terminal() as terminal:
        terminal.enter(":regs", "PgDn for more")
        terminal.send(PAGE_DOWN * 9)
        terminal.wait_for("PgUp, Esc closes")
        terminal.send(PAGE_UP)
        terminal.wait_for("PgDn for more")


def test_editing_a_program():
    with Terminal() as terminal:
        terminal.enter("PRGM LBL A x^2 SIN", "Inserted 003 SIN 31 62")
        terminal.enter("DEL", "Deleted 003 SIN 31 62")
        terminal.enter("PI * RTN RUN 3 A", "X 28.27")
        terminal.enter(":save area.txt", "Saved area.txt")
        terminal.enter(":break 3", "Breakpoints: 003")
        terminal.enter("4 A", "Breakpoint at step 003", "X 16.00")
        terminal.enter("SST", "X 3.14")
        terminal.enter("R/S", "X 50.27")
    assert Path("area.txt").read_text().split("\n")[-6:-1] == ["LBL A", "x^2", "PI", "*", "RTN"]


def test_the_users_editor_and_a_draft_that_is_not_lost():
    Path("editor.py").write_text(
        "import sys, pathlib\n"
        "path = pathlib.Path(sys.argv[1])\n"
        "text = path.read_text()\n"
        "path.write_text(text.replace('oops', 'RTN') if 'oops' in text else 'LBL A\\n7\\noops')\n"
    )
    with Terminal(EDITOR=f"{sys.executable} editor.py") as terminal:
        terminal.enter(":edit", "'oops'", "draft")
        terminal.enter(":edit", "now has 3 steps")
        terminal.enter("A", "X 7.00")


@pytest.mark.parametrize("stop", [CTRL_C, "R/S\r"])
def test_stopping_a_loop_and_resuming_it(stop):
    with Terminal() as terminal:
        terminal.enter("PRGM LBL A 1 + GTO A RUN A", "RUNNING")
        terminal.enter(":help SIN", "sine", "RUNNING")
        terminal.send(stop)
        terminal.wait_for("Stopped at step")
        terminal.wait_until(saved_x)
        terminal.enter("R/S", "RUNNING")
        count = float(saved_x())
        terminal.send(stop)
        terminal.wait_until(lambda: float(saved_x()) > count)


def test_pause_takes_keyed_input():
    with Terminal() as terminal:
        terminal.enter("PRGM LBL A CF 3 LBL 1 PAUSE F? 3 GTO 2 GTO 1 LBL 2 x^2 RUN A", "PAUSE DEG")
        terminal.enter("12", "X 144.00", "RUN DEG")


def test_undo_and_redo_across_a_card():
    with Terminal() as terminal:
        terminal.enter(":card binomial", "Loaded")
        terminal.enter("20 1 A", "Entered: trials 20, failures 1")
        terminal.enter(":card leak-rate", "Leak rate")
        terminal.enter(":undo", "Binomial", "Undid")
        terminal.enter(":redo", "Leak rate", "Redid")
        terminal.enter(":undo", "Binomial")
        terminal.enter("B", "0.82, rounded up from 0.819")


def test_restarting_after_a_kill():
    with Terminal("--card", "intraclass") as terminal:
        terminal.enter("1 A 3 A B 8 A 12", "X 12.")
        terminal.wait_until(lambda: saved_x() == "12")
    with Terminal() as terminal:
        terminal.wait_for("Intraclass", "X 12.")
        terminal.enter("A B C", "agrees: exact 0.8550724638")
        terminal.send(UP + UP)
        terminal.wait_for("› 1 A 3 A B 8 A 12")
    with Terminal("--fresh") as terminal:
        terminal.wait_for("HP-67/97", "X 0.00")


def test_paste_completion_and_shifted_keys():
    with Terminal("--card", "series-parallel") as terminal:
        terminal.send(SHIFT_F1)
        terminal.paste("10 A\r\n1 B\r\n0,95 C\r\nD\r\n")
        terminal.wait_for("'0,95' is not a number", "1 more line was not entered", "new group 1")
        terminal.send("SD\t")
        terminal.wait_for("SDEV", "standard deviations")


def test_the_keypad_and_resizing():
    with Terminal(columns=140, rows=45) as terminal:
        terminal.wait_for("ENTER", "SIN⁻¹", "R/S")
        for cap in ("1", "2", "g", "X²", "STO", "STO 3"):
            terminal.click(cap)
        terminal.wait_for("X 144.00", "3 144.00")
        terminal.resize(30, 8)
        terminal.wait_until(lambda: "SIN" not in terminal.text)
        terminal.resize(80, 24)
        terminal.enter("1 +", "X 145.00", "Registers")


def test_no_colour_and_only_ascii():
    plain = {"command": COMMAND, "NO_COLOR": "1", "LC_ALL": "C"}
    with Terminal("--card", "4", columns=140, rows=45, **plain) as terminal:
        terminal.enter("20 1 A B", "0.82, rounded up from 0.819", "|_|")
        assert terminal.raw.isascii()
        assert not re.search(rb"\x1b\[([0-9]+;)*(3[0-8]|9[0-7])[;m]", terminal.raw)


def test_a_home_that_cannot_be_written():
    Path("file").write_text("")
    with Terminal(RPN67_HOME="file/home") as terminal:
        terminal.enter("2 3 +", "X 5.00", "not being saved")
        terminal.enter(":quit")
        assert terminal.exit_status() == 0


def test_the_guide_and_solve():
    with Terminal("--card", "least-squares") as terminal:
        terminal.enter("70 A 200 A 330 A", "▶ Or, as in the book", "3 failure times (70, 200, 330)")
        terminal.enter(":solve", "MTBF is 200", "95.3017 to 733.774")
        terminal.send("\x1b[6~" * 3)
        terminal.wait_for("Share surviving against time")
        terminal.send("\x1b[17~")
        terminal.wait_for("Registers", "F6 instructions")
