"""A table's options among the keys, and its picture at a terminal."""

import io
import shlex
import sys
from pathlib import Path

import pytest

from rpn_reliability.errors import InputError
from rpn_reliability.reports.table_options import split_options
from tests.cli.test_refusal import DOUBTFUL

GUESSED = "Unit,Hours\nA,410\nB,520\nC,630\nTotal,9999\n"


@pytest.fixture
def replies(monkeypatch, capsys):
    Path("t.csv").write_text(DOUBTFUL)
    Path("guess.csv").write_text(GUESSED)
    monkeypatch.delenv("CI", raising=False)

    def at_a_terminal(text, output_too=True):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        for stream in (sys.stdin, sys.stderr):
            monkeypatch.setattr(stream, "isatty", lambda: True)
        monkeypatch.setattr(sys.stdout, "isatty", lambda: output_too)

    return at_a_terminal


def options_in(closing):
    return shlex.split(closing.rpartition("these options say the same: ")[2])


@pytest.mark.usefixtures("posix_quotes")
def test_an_accepted_picture_is_the_same_as_its_options(rpn67, replies):
    replies("9\nx\n2\n7\n\n", output_too=False)
    asked = rpn67("solve life t.csv --report r.md")
    assert "'9' is not a column's number" in asked.err
    assert "'x' is not one of the choices" in asked.err
    assert options_in(asked.err) == ["--entry", "Odd one", "--time", "Hours", "--no-guess"]
    direct = rpn67("solve", "life", "t.csv", *options_in(asked.err))
    assert (asked.status, asked.out) == (0, direct.out)
    assert "rpn67 solve life t.csv --entry 'Odd one'" in Path("r.md").read_text("utf-8")


@pytest.mark.parametrize("reply", ["q\n\n", "\x1b\n\n", "1\nq\n\n", ""])
def test_leaving_ends_with_the_refusal(rpn67, replies, reply):
    refusal = rpn67("solve life t.csv").err
    replies(reply)
    asked = rpn67("solve life t.csv")
    assert (asked.status, asked.out) == (2, "")
    assert "only one of several readings" in asked.err
    assert asked.err.endswith(refusal)


@pytest.mark.parametrize("why", ["json", "CI", "background", "piped table"])
def test_nobody_is_asked_who_cannot_answer(rpn67, replies, monkeypatch, why):
    replies(DOUBTFUL if why == "piped table" else "\n")
    if why == "CI":
        monkeypatch.setenv("CI", "true")
    if why == "background":
        monkeypatch.setattr(sys.stdin, "fileno", lambda: 0)
        monkeypatch.setattr("os.tcgetpgrp", lambda _: -1, raising=False)
        monkeypatch.setattr("os.getpgrp", lambda: 1, raising=False)
    file = {"json": "t.csv --json", "piped table": "-"}.get(why, "t.csv")
    refused = rpn67(f"solve life {file}")
    assert (refused.status, "--entry" in refused.err, "Enter" in refused.err) == (2, True, False)


def test_a_guess_is_shown_and_then_needs_no_warning(rpn67, replies):
    replies("\n")
    asked = rpn67("solve life guess.csv")
    assert (asked.status, "This is a guess" in asked.err) == (0, True)
    assert "the reading is a guess" not in asked.err


@pytest.mark.parametrize("file", ["guess.csv", "-"])
def test_a_guess_that_cannot_be_shown_is_answered_with_its_warning(rpn67, replies, file):
    replies(GUESSED, output_too=file == "-")
    answered = rpn67(f"solve life {file}")
    assert (answered.status, "the reading is a guess" in answered.err) == (0, True)


def test_a_sure_table_is_not_stopped_and_a_plain_error_stays_one(rpn67, replies):
    Path("sure.csv").write_text("Hours\n100\n250\n300\n")
    replies("")
    assert rpn67("run hazard-rate @sure.csv B")[::2] == (0, "")
    for command in ("solve life guess.csv --time Unit --no-guess", "solve life missing.csv"):
        refused = rpn67(command)
        assert (refused.status, "is read" in refused.err) == (2, False)


def test_each_of_several_files_gets_its_own_options(rpn67, replies):
    replies("\n2\n15\n\n")
    asked = rpn67("run hazard-rate @guess.csv @t.csv B")
    assert asked.status == 0
    assert "for guess.csv, these options say the same: --skip 5 --time Hours" in asked.err
    assert options_in(asked.err) == ["--time", "Hours", "--ignore", "Odd one", "--no-guess"]


def test_what_a_card_cannot_take_ends_in_a_command_that_can(rpn67, replies):
    replies("2\n7\n\n")
    refused = rpn67("run hazard-rate @t.csv B")
    assert "(for solve life, not this card)" in " ".join(refused.err.split())
    command = shlex.split(refused.err.rpartition("use rpn67 ")[2])
    assert (refused.status, command[:5]) == (2, ["solve", "life", "t.csv", "--entry", "Odd one"])
    assert rpn67(*command).status == 0


def test_options_stand_after_or_among_the_keys(rpn67, replies):
    for words in (["--ignore", "Odd one", "+"], ["+", "--ignore=Odd one"]):
        assert rpn67("keys", "@t.csv:ENTER", *words).out.startswith("1980.00\n")
    assert "--by is for the card series-parallel" in rpn67("keys @t.csv:+ --ignore 2 --by 1").err
    assert "no @FILE" in rpn67("keys 2 3 + --rows all").err


def test_options_right_after_a_file_are_its_own():
    keys, options = split_options("@a --time 'x @y' @b:A --day-first 2 --rows all")
    assert keys.split() == ["@a", "@b:A", "2"]
    assert options == {
        "a": ["--time", "x @y", "--rows", "all"],
        "b": ["--day-first", "--rows", "all"],
    }
    for line, cause in (("@a --rows some", "all or visible"), ("@a --time", "takes a value")):
        with pytest.raises(InputError, match=cause):
            split_options(line)
