import json
from pathlib import Path

import pytest

from rpn_reliability.cli.root import COMMANDS
from rpn_reliability.reports.solve import MODELS
from tests.support import spawn


@pytest.mark.parametrize("command", ["", *COMMANDS, *(f"solve {name}" for name in MODELS)])
def test_every_way_to_ask_gives_the_commands_help(rpn67, command):
    wanted = rpn67(f"{command} --help")
    assert wanted.out.startswith(f"Usage: rpn67 {command}")
    assert rpn67(f"{command} -h") == wanted
    assert rpn67(f"help {command}").out.startswith(wanted.out)


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("?", "Commands:"),
        ("HELP run", "Usage: rpn67 run"),
        ("run help", "Usage: rpn67 run"),
        ("run binomial 50 3 -h", "Usage: rpn67 run"),
        ("help binomial", "DSP 4 50 3 A .95 E"),
        ("help 4", "Binomial reliability limit"),
        ("help life", "Usage: rpn67 solve life"),
        ("help mtbf", "hazard-rate"),
        ("help keys", "natural logarithm"),
        ("help sin", "sine"),
        ("help A", "with no program, reciprocal"),
        ("help mine.txt", "Mine"),
        ("keys 1.5 ->hms", "1.30"),
        ("keys 1.3 ->h", "1.50"),
    ],
)
def test_what_is_asked_for(rpn67, line, shown):
    Path("mine.txt").write_text("# title: Mine\nLBL A\nRTN")
    outcome = rpn67(line)
    assert (outcome.status, shown in outcome.out) == (0, True)


def test_an_unknown_topic(rpn67):
    status, _, err = rpn67("help sqtr")
    assert (status, "nearest: SQRT" in err) == (2, True)


def test_help_in_a_pipe_leaves_the_output_alone_and_quit_ends_it():
    done = spawn("--card", "4", input=b"Help\n50 3 A\n? D\nD\nEXIT\noops\n")
    assert (done.returncode, done.stdout) == (0, b"50.00\n0.87\n")
    assert all(part in done.stderr for part in (b"number of trials N", b"exact lower limit"))
    assert json.loads(spawn("--json", input=b"help keys\n7\n:quit\n8\n").stdout)["x"] == "7"


def test_the_options_for_tables_have_a_heading_of_their_own(rpn67):
    own, _, for_tables = rpn67("solve life --help").out.partition("Options for reading the table:")
    assert ("--confidence" in own, "--no-guess" in own) == (True, False)
    assert ("--confidence " in for_tables.partition("Examples")[0], "--no-guess" in for_tables) == (
        False,
        True,
    )
    assert "reading the table" not in rpn67("solve mtbf --help").out
