"""SIGTERM, SIGHUP and Ctrl-Z, in a real terminal."""

import json
import os
import shlex
import shutil
import signal
import sys
from pathlib import Path

import pytest

from tests.support import COMMAND
from tests.terminal import PATIENCE, Terminal

termios = pytest.importorskip("termios", reason="Windows has no job control or pseudo-terminals")

CTRL_D, CTRL_Z = "\x04", "\x1a"
STATE = Path("home/state.json")
COUNTING = "PRGM LBL A 1 + GTO A RUN A"
ENDINGS = [signal.SIGTERM, signal.SIGHUP]
# Makes the terminal the controlling one, which job control and a hang-up need.
IN_CONTROL = [
    sys.executable,
    "-c",
    "import fcntl, os, sys, termios; fcntl.ioctl(0, termios.TIOCSCTTY, 0); "
    "os.execvp(sys.argv[1], sys.argv[1:])",
]


def saved_x():
    return float(json.loads(STATE.read_text())["machine"]["stack"]["x"])


def is_cooked(terminal):
    wanted = termios.ICANON | termios.ECHO
    return termios.tcgetattr(terminal.master)[3] & wanted == wanted


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_signal_saves_a_run_and_restores_the_terminal(ending):
    with Terminal(columns=140, rows=45) as terminal:
        terminal.enter(COUNTING, "RUNNING")
        assert not is_cooked(terminal)
        terminal.process.send_signal(ending)
        assert terminal.exit_status() == 128 + ending
        assert terminal.after_screen() == ""
        assert is_cooked(terminal)
        assert terminal.raw.rfind(b"\x1b[?1000l") > terminal.raw.rfind(b"\x1b[?1000h") > 0
    assert saved_x() > 0


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_signal_to_an_idle_window_erases_nothing(ending):
    with Terminal() as busy, Terminal() as idle:
        busy.enter("7", "X 7.")
        with Terminal("--fresh") as fresh:
            for terminal in (idle, fresh):
                terminal.process.send_signal(ending)
                assert terminal.exit_status() == 128 + ending
    assert saved_x() == 7


def test_closing_the_terminal_saves_a_run():
    with Terminal(command=[*IN_CONTROL, *COMMAND]) as terminal:
        terminal.enter(COUNTING, "RUNNING")
        with open(os.devnull) as nothing:
            os.dup2(nothing.fileno(), terminal.master)
        assert terminal.process.wait(PATIENCE) == 128 + signal.SIGHUP
    assert saved_x() > 0


@pytest.fixture
def suspended():
    if not shutil.which("bash"):
        pytest.skip("needs bash, for job control")
    shell = [*IN_CONTROL, "bash", "--norc", "--noediting", "-b", "-i"]
    # A Terminal is ready once it shows ":help", so that is the shell's prompt.
    with Terminal(command=shell, PS1=":help$ ", HISTFILE="history") as terminal:
        terminal.enter(shlex.join(COMMAND), "HP-67/97")
        terminal.enter("6 7 *", "X 42.00")
        terminal.send(CTRL_Z)
        terminal.wait_for("Stopped")
        assert "Stopped" in terminal.after_screen()
        terminal.screen.reset()
        yield terminal


def test_ctrl_z_suspends_and_fg_redraws(suspended):
    suspended.enter("fg", "X 42.00")
    suspended.enter("1 +", "X 43.00")
    suspended.send(CTRL_D)
    suspended.wait_for(":help$")


def test_a_suspended_screen_can_be_killed(suspended):
    suspended.enter("kill %1", "Exit 143")
    assert saved_x() == 42
