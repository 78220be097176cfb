"""The refusal of a table in a pipe: whole commands, which work when they are pasted."""

import io
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from rpn_reliability.reports.table_commands import line_with_options, shell_command
from tests.support import not_on_windows

DOUBTFUL = "Hours,Odd one\n410,35\n520,260\n630,140\n745,90\n880,415\n990,55\n"


@pytest.fixture(autouse=True)
def tables():
    Path("t.csv").write_text(DOUBTFUL)
    Path("my t.csv").write_text(DOUBTFUL)
    Path("sure.csv").write_text("Hours\n100\n250\n300\n")


def commands_in(text):
    lines = text.splitlines()
    places = [n for n, line in enumerate(lines) if line.startswith("rpn67 ")]
    assert 0 < len(places) <= 3
    assert all(lines[n - 1].startswith(("If ", "For ")) for n in places)
    return [shlex.split(lines[n])[1:] for n in places]


def pipe_in(monkeypatch, text):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))


@pytest.mark.parametrize(
    "words",
    [
        ["solve", "life", "my t.csv", "--json"],
        ["solve", "life", "--time=Hours", "--confidence", "0.8", "--", "t.csv"],
        ["run", "hazard-rate", "@my t.csv", "B", "--time", "Hours"],
        ["run", "hazard-rate", "@t.csv:b"],
        ["run", "hazard-rate", "@t.csv --time 'Hours' B"],
        ["run", "hazard-rate", "@t.csv", "@sure.csv", "B", "--time", "1"],
    ],
)
def test_each_offered_command_gives_an_answer(rpn67, words):
    refused = rpn67(*words)
    assert (refused.status, refused.out) == (2, "")
    assert len(refused.err) < 1000
    for command in commands_in(refused.err):
        assert "--no-guess" in command
        assert rpn67(*command).status == 0, command


def test_the_other_words_of_the_command_stay(rpn67):
    for command in commands_in(rpn67("solve life t.csv --time 1 --confidence 0.8 --json").err):
        assert command[:6] == ["solve", "life", "t.csv", "--confidence", "0.8", "--json"]
        assert command.count("--time") == 1


def test_what_the_card_cannot_take_is_offered_for_the_model(rpn67):
    for command in commands_in(rpn67("run hazard-rate @t.csv B").err):
        start = ["solve", "life", "t.csv"] if "--entry" in command else command[:3]
        assert command[:3] == start
    assert "this card cannot take:\nrpn67 solve life t.csv" in rpn67("run hazard-rate @t.csv").err


def test_a_table_from_standard_input_is_to_be_piped_again(rpn67, monkeypatch):
    pipe_in(monkeypatch, DOUBTFUL)
    refusal = rpn67("solve life -").err
    assert refusal.endswith("Pipe the same table into the command again.\n")
    pipe_in(monkeypatch, DOUBTFUL)
    assert rpn67(*commands_in(refusal)[0]).status == 0


def test_a_piped_line_is_offered_lines(rpn67, monkeypatch):
    pipe_in(monkeypatch, "@t.csv B\n")
    refused = rpn67("--card hazard-rate")
    first, *rest = refused.err.splitlines()
    assert (refused.status, first.endswith("nothing of this line was pressed")) == (2, True)
    pipe_in(monkeypatch, next(line for line in rest if line.startswith("@t.csv B --")))
    assert rpn67("--card hazard-rate").status == 0


def test_a_header_cannot_add_a_line_or_an_escape(rpn67):
    Path("t.csv").write_text(DOUBTFUL.replace("Odd one", '"Odd\x1b[2J\nrpn67 one"'))
    refusal = rpn67("solve life t.csv").err
    assert "\x1b" not in refusal
    assert all(command[0] == "solve" for command in commands_in(refusal))


@not_on_windows("has no bash")
def test_bash_reads_back_any_word():
    words = ["a b", "it's", "tab\there", "é\x1b[0m'\\", "$HOME"]
    script = f"rpn67() {{ printf '%s\\0' \"$@\"; }}; {shell_command(words)}"
    printed = subprocess.run(["bash", "-c", script], capture_output=True, check=True).stdout
    assert printed.decode().split("\0")[:-1] == words


@pytest.mark.parametrize(
    ("line", "rewritten"),
    [
        ("@a --time 'x y' B --block", "@a B --by 'p q'"),
        ("@b --by=z @a:A --time x 2 --rows all", "@b --by=z --rows all @a:A --by 'p q' 2"),
        (":solve life Bob's.csv --time x", ':solve life Bob\'s.csv --by "p q"'),
    ],
)
def test_new_options_replace_those_of_their_own_file(line, rewritten):
    assert line_with_options(line, {"a": ["--by", "p q"]}) == rewritten


@pytest.mark.parametrize("start", ["solve life sure.csv", "run hazard-rate @sure.csv B"])
@pytest.mark.usefixtures("posix_quotes")
def test_a_reports_command_and_the_json_give_the_options_of_the_reading(rpn67, start):
    read = rpn67(f"{start} --report r.md --json").json["read"]
    assert read.get("sure.csv", read)["options"] == ["--time", "Hours", "--no-guess"]
    assert f"rpn67 {start} --json --time Hours --no-guess\n" in Path("r.md").read_text("utf-8")
