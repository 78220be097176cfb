"""What a start, a second window and a close do to the saved state, in a real terminal."""

from pathlib import Path

import pytest

from rpn_reliability.tui.session import state_file
from tests.support import link
from tests.terminal import Terminal
from tests.tui.bench import Bench

CTRL_D = "\x04"
STATE, PROGRAMS = Path("home/state.json"), Path("home/programs")
KEYED = "PRGM LBL A x^2 PI * RTN RUN 3 A"
IDLE = [CTRL_D, ":quit\r", ":help\r:quit\r", "\r" + CTRL_D, "nonsense\r:regs\r:tape\r" + CTRL_D]


def leave(terminal, keys=CTRL_D):
    """Return what is printed after the screen has closed."""
    terminal.send(keys)
    assert terminal.exit_status() == 0
    return terminal.after_screen()


def save_a_program():
    with Terminal() as terminal:
        terminal.enter(KEYED, "X 28.27")
        assert leave(terminal) == ""
    return STATE.read_bytes()


def kept():
    return [path.read_text().split("\n")[2:-1] for path in sorted(PROGRAMS.glob("*"))]


@pytest.mark.parametrize("arguments", ["--fresh", "--card 4", "--fresh --card 4"])
def test_starting_otherwise_and_leaving_erases_nothing(arguments):
    saved = save_a_program()
    for keys in IDLE:
        with Terminal(*arguments.split()) as terminal:
            leave(terminal, keys)
        assert STATE.read_bytes() == saved
    assert len(kept()) == (arguments == "--card 4")


@pytest.mark.parametrize("keys", IDLE)
def test_closing_an_idle_window_erases_nothing(keys):
    saved = state_file.encode(Bench(KEYED).workspace.remember(), [])
    with Terminal() as idle:
        # As by release 1.1, which takes no lock.
        STATE.write_bytes(saved)
        assert leave(idle, keys) == ""
    assert STATE.read_bytes() == saved
    assert kept() == []


def test_a_card_is_saved_where_there_is_nothing_to_erase():
    with Terminal("--card", "4") as terminal:
        leave(terminal)
    assert b'"name": "binomial"' in STATE.read_bytes()


def test_a_window_alone_saves_its_history_and_what_save_wrote():
    save_a_program()
    with Terminal() as terminal:
        leave(terminal, ":save mine.txt\r" + CTRL_D)
    assert b":save mine.txt" in STATE.read_bytes()
    with Terminal("--card", "4") as terminal:
        assert leave(terminal, "1\r" + CTRL_D) == ""
    assert kept() == []


@pytest.mark.parametrize(
    ("arguments", "lines"),
    [("--fresh", "7"), ("--card 4", ""), ("--fresh --card 4", "7"), ("--fresh", ":undo\r:redo")],
)
def test_a_start_that_replaces_the_saved_program_keeps_it(arguments, lines):
    save_a_program()
    with Terminal(*arguments.split()) as terminal:
        terminal.send(lines and lines + "\r")
        terminal.wait_for("is kept in a file")
        assert f":load {PROGRAMS.absolute()}/program.txt" in leave(terminal)
    assert kept() == [["LBL A", "x^2", "PI", "*", "RTN"]]


def test_two_windows_lose_nothing():
    with Terminal() as first, Terminal() as second:
        second.wait_for("Another window is open")
        assert "Another" not in first.text
        first.enter(f"{KEYED} STO 1", "X 28.27")
        assert leave(first) == ""
        second.enter(":card 4", "Loaded")
        second.enter("77 STO E 50 3 A", "Entered")
        command = leave(second).strip().partition("type ")[2]
    with Terminal() as later:
        later.wait_for("Another window saved later work")
        later.enter("CLX RCL 1 A", "X 2511.")
        later.enter(command, "as that window left it")
        later.enter("D", "✓")
        later.enter("RCL E", " 77.")
    assert kept() == [["LBL A", "x^2", "PI", "*", "RTN"]]


def test_a_killed_window_leaves_no_lock():
    with Terminal() as killed:
        killed.enter("7", "X 7.")
        killed.wait_until(STATE.exists)
    with Terminal() as terminal:
        terminal.wait_for("Welcome back")
        assert "Another" not in terminal.text


def test_two_windows_with_one_program_write_no_file():
    save_a_program()
    with Terminal() as first, Terminal() as second:
        second.wait_for("starts as a copy of the first")
        second.enter("5 A", "X 78.54")
        first.enter("PRGM SIN RUN", "Inserted")
    assert kept() == []


def test_a_message_too_late_for_the_screen_is_printed_after_it():
    save_a_program()
    with Terminal("--fresh") as terminal:
        terminal.paste("7\n:quit\n")
        assert "is kept in a file" in leave(terminal, "")


@pytest.mark.parametrize("arguments", ["--fresh", "--card 4"])
def test_a_saved_program_that_cannot_be_written_stays_in_the_state(arguments):
    saved = save_a_program()
    PROGRAMS.write_text("in the way")
    with Terminal(*arguments.split()) as terminal:
        terminal.enter("7", " 7. ", "not being saved: it holds a program that is in no file")
        leave(terminal)
    assert STATE.read_bytes() == saved


def test_a_program_that_nothing_can_hold_is_printed_on_leaving():
    link("home", "home")
    with Terminal() as terminal:
        terminal.wait_for("cannot be read", "loop")
        terminal.enter(KEYED, "X 28.27", "not being saved")
        printed = leave(terminal)
    assert "Copy it from here" in printed
    assert printed.endswith("LBL A\nx^2\nPI\n*\nRTN\n")
