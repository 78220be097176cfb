"""A table's options among the keys, and its questions at a terminal."""

import io
import sys
from pathlib import Path

import pytest

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.tables.questions import Question, choice
from rpn_reliability.reports.asking import Asking
from rpn_reliability.reports.table_options import part_options
from rpn_reliability.reports.terminal import console

DOUBTFUL = "Hours,Odd one\n410,35\n520,260\n630,140\n745,90\n880,415\n990,55\n"


@pytest.fixture
def replies(monkeypatch, capsys):
    Path("t.csv").write_text(DOUBTFUL)
    monkeypatch.delenv("CI", raising=False)

    def at_a_terminal(text):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        for stream in (sys.stdin, sys.stderr):
            monkeypatch.setattr(stream, "isatty", lambda: True)

    return at_a_terminal


@pytest.mark.parametrize("why", ["json", "CI", "background", "piped table"])
def test_nobody_is_asked_who_cannot_answer(rpn67, replies, monkeypatch, why):
    replies(DOUBTFUL if why == "piped table" else "1\n")
    if why == "CI":
        monkeypatch.setenv("CI", "true")
    if why == "background":
        monkeypatch.setattr(sys.stdin, "fileno", lambda: 0)
        monkeypatch.setattr("os.tcgetpgrp", lambda _: -1)
    file = {"json": "t.csv --json", "piped table": "-"}.get(why, "t.csv")
    refused = rpn67(f"solve life {file}")
    assert (refused.status, "--entry" in refused.err, "Type" in refused.err) == (2, True, False)


def test_options_stand_after_or_among_the_keys(rpn67, replies):
    for words in (["--ignore", "Odd one", "+"], ["+", "--ignore=Odd one"]):
        assert rpn67("keys", "@t.csv:ENTER", *words).out.startswith("1980.00\n")
    assert "--by is for a card that" in rpn67("keys @t.csv:+ --ignore 2 --by 1").err
    assert "no @FILE" in rpn67("keys 2 3 + --rows all").err


def test_options_right_after_a_file_are_its_own():
    keys, options = part_options("@a --time 'x @y' @b:A --day-first 2 --rows all")
    assert keys.split() == ["@a", "@b:A", "2"]
    assert options == {
        "a": ["--time", "x @y", "--rows", "all"],
        "b": ["--day-first", "--rows", "all"],
    }
    for line, cause in (("@a --rows some", "all or visible"), ("@a --time", "takes a value")):
        with pytest.raises(InputError, match=cause):
            part_options(line)


def test_a_wide_table_fits_and_its_cells_stay_text(capsys):
    question = Question("in doubt", [choice("it is [red]x", "--ignore", "c39")])
    question.rows = [[f"c{n}" for n in range(40)], ["[b]\x1b[2J"] * 40]
    console().print(Asking(question))
    head, row, more, *rest = capsys.readouterr().out.splitlines()
    assert ("c39" in head, row[:10], more[-12:]) == (True, r"[b]\x1b[2J", "more columns")
    assert "[red]x" in rest[-1]
