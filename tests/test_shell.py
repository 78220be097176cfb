"""Commands as the shells of Windows read them. These tests run on any system."""

import errno
import io
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from rpn_reliability import InputError, cli, files, shell
from rpn_reliability.cli import asking
from rpn_reliability.models.input_checks import no_progress
from rpn_reliability.reports.solve.model import progress_bar
from rpn_reliability.tui import editor
from rpn_reliability.tui.session.workspace import Workspace
from tests.tui.bench import Bench


@pytest.fixture(autouse=True)
def windows(monkeypatch):
    monkeypatch.setattr(shell, "IS_WINDOWS", True)


@pytest.mark.parametrize(
    ("word", "written"),
    [
        (r"C:\data\parts.csv", r"C:\data\parts.csv"),
        ("Hours to failure", '"Hours to failure"'),
        ("@times.csv", '"@times.csv"'),
        ("a,b", '"a,b"'),
        ("", '""'),
        ("Bob's", '"Bob\'s"'),
        ("Cost ($) & duty %", '"Cost ($) & duty %"'),
        ('3" & del x', '"3"" & del x"'),
        ("my folder\\", '"my folder\\\\"'),
        ("$(calc) `n %PATH%", '"?(calc) ?n ?PATH%"'),
        ("two\nlines", r'"two\nlines"'),
    ],
)
def test_a_word_is_quoted_for_both_shells(word, written):
    assert shell.shell_word(word) == written


def test_a_backslash_is_kept_and_a_comment_has_its_own_line():
    assert shell.split_words(r""""C:\Program Files\ed.exe" -w C:\x#y""") == [
        r"C:\Program Files\ed.exe",
        "-w",
        r"C:\x#y",
    ]
    assert shell.shell_comment("note") == "\n# note"


def test_no_offered_command_has_single_quotes(rpn67):
    Path("my lives.csv").write_text("Run a,Run b\n10,15\n20,32\n35,41\n", "utf-8")
    for command in (["solve", "life", "my lives.csv"], ["run", "exponential", "@my lives.csv"]):
        offered = [line for line in rpn67(*command).err.splitlines() if line.startswith("rpn67 ")]
        assert offered
        assert all('"' in line and "'" not in line for line in offered)


def test_a_reports_command_has_double_quotes(rpn67):
    Path("my lives.csv").write_text("Hours to failure\n10\n20\n35\n", "utf-8")
    rpn67("solve", "life", "my lives.csv", "--report", "r.md")
    report = Path("r.md").read_text("utf-8")
    assert 'rpn67 solve life "my lives.csv"' in report
    assert '--time "Hours to failure"' in report


def test_a_star_is_a_key_but_a_pattern_finds_files(rpn67, monkeypatch):
    # click takes the system from os.name.
    monkeypatch.setattr("click.core.os", SimpleNamespace(**{**vars(os), "name": "nt"}))
    Path("2024").touch()
    Path("lives.csv").write_text("Hours\n10\n20\n35\n", "utf-8")
    assert rpn67("keys 2 3 *").out == "6.00\n"
    assert rpn67("solve life *.csv --json").json["failures"] == 3


@pytest.mark.parametrize("name", [r"C:\parts.csv", "C:/parts.csv", r"C:\My data\parts.csv"])
@pytest.mark.parametrize("key", ["", ":A"])
def test_a_missing_file_on_a_drive_is_named(rpn67, name, key):
    word = f'@"{name}"{key}' if key else f"@{name}"
    assert f"{name}: cannot be read" in rpn67("run", "exponential", word).err


def test_the_editors_path_keeps_its_backslashes(monkeypatch):
    started = []

    def run(command, check):
        started.append(command)
        return SimpleNamespace(returncode=0)

    monkeypatch.setattr(editor.subprocess, "run", run)
    monkeypatch.setenv("EDITOR", r"C:\Tools\edit.exe --wait")
    editor.Editor(Workspace()).edit()
    assert [command[:2] for command in started] == [[r"C:\Tools\edit.exe", "--wait"]]


def test_a_closed_pipe_is_known_by_its_windows_error(rpn67, monkeypatch):
    def closed():
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(cli, "_run_command", closed)
    monkeypatch.setattr(os, "dup2", lambda *_: None)
    monkeypatch.setattr(sys.stdout, "fileno", lambda: 1)
    assert rpn67("keys 1") == (141, "", "")


def test_a_file_that_is_open_for_a_moment_is_still_replaced(monkeypatch):
    refusals, replace = [PermissionError(), PermissionError()], Path.replace

    def when_free(source, target):
        if refusals:
            raise refusals.pop()
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", when_free)
    files.write_files({Path("state.json"): b"new"}, overwrite=True)
    assert Path("state.json").read_bytes() == b"new"


def test_redirected_input_is_known_without_a_path_for_it(rpn67, monkeypatch):
    monkeypatch.setattr(files, "REDIRECTED_INPUT", Path("no such device"))
    Path("t.md").write_bytes(b"time\n10\n30\n")
    fstat = os.fstat
    with Path("t.md").open() as redirected:
        monkeypatch.setattr(sys, "stdin", redirected)
        monkeypatch.setattr(os, "fstat", lambda number: fstat(number or redirected.fileno()))
        assert "is an input" in rpn67("solve life - --report t.md --force").err


def test_nobody_is_asked_at_nul_although_it_claims_to_be_a_terminal(rpn67, monkeypatch):
    Path("t.csv").write_text("Hours,Status\n100,1\n200,0\n300,1\n450,1\n")
    monkeypatch.delenv("CI", raising=False)
    monkeypatch.setattr(shell, "_is_console", lambda stream: False)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO()))
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    status, out, _ = rpn67("solve life t.csv")
    assert (status, "The MTBF is 350" in out) == (0, True)
    assert rpn67("").status == 0


def test_no_progress_bar_is_drawn_that_could_not_be_erased(monkeypatch):
    monkeypatch.setattr(shell, "is_terminal", lambda stream: stream is sys.stderr)
    with progress_bar() as progress:
        assert progress is no_progress


@pytest.mark.skipif(sys.flags.utf8_mode, reason="Python was told to write UTF-8 everywhere")
@pytest.mark.parametrize(("page", "wanted"), [(437, "cp437"), (65001, "utf-8"), (0, "cp1252")])
def test_a_file_gets_utf_8_and_a_pipe_the_consoles_code_page(monkeypatch, page, wanted):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(shell, "_console_code_page", lambda: page)
    reader, writer = os.pipe()
    with open(reader), open(writer, "w", encoding="cp1252") as pipe:
        assert shell.redirected_encoding(pipe) == wanted
    with open("out.txt", "w", encoding="cp1252") as file:
        assert shell.redirected_encoding(file) == "utf-8"


def test_a_variable_in_a_files_name_is_filled_in_on_the_screen(monkeypatch):
    Path("mine").mkdir()
    Path("mine/t.csv").write_text("Hours\n100\n250\n")
    monkeypatch.setenv("PLACE", "mine")
    Bench(":card least-squares", "@%PLACE%/t.csv e", ":report %PLACE%/r.md")
    assert "250" in Path("mine/r.md").read_text("utf-8")
    assert shell.expanded_name("10%_or_20%.csv") == "10%_or_20%.csv"


def test_a_colon_in_a_name_is_refused_before_it_hides_the_report(rpn67):
    status, _, err = rpn67("solve", "binomial", "--example", "--report", "rev 12:45.md")
    assert (status, "cannot hold a colon" in err, os.listdir()) == (2, True, [])


def test_no_advice_has_the_caret_that_cmd_drops(rpn67):
    assert "as in 10 3 pow" in rpn67("keys 10^3").err


def test_a_name_that_was_cut_at_its_blank_gets_advice():
    Path("My Data").mkdir()
    assert "put a name with blanks in quotes" in Bench(":card least-squares", "@My Data/t.csv").text


def test_a_reply_to_a_table_is_read_by_the_console_itself(monkeypatch):
    typed = io.TextIOWrapper(io.BytesIO(b"rows\r\n"))
    monkeypatch.setattr(sys, "stdin", typed)
    monkeypatch.setattr(sys, "__stdin__", typed)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(asking, "_edited_line", lambda: "edited")
    assert asking._reply().strip() == "rows"


def test_help_is_given_for_the_switch_of_windows(rpn67):
    assert rpn67("/?").out == rpn67("help").out


def test_a_folder_is_not_called_forbidden(monkeypatch):
    def denied(*_):
        raise PermissionError(errno.EACCES, "Permission denied")

    Path("data").mkdir()
    monkeypatch.setattr(Path, "open", denied)
    with pytest.raises(InputError, match="is a directory"):
        files.read_bytes(Path("data"), 1)
