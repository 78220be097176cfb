"""A table's picture on the screen."""

from pathlib import Path

import pytest
from prompt_toolkit.document import Document

from rpn_reliability.tui.completion import LineCompleter, hint
from tests.cli.test_asking import GUESSED
from tests.cli.test_refusal import DOUBTFUL
from tests.tui.bench import Bench

LEAVE_OUT = ("2", "15")
OPTIONS = "--time Hours --ignore 'Odd one' --no-guess"
SURE = "Unit,Hours\nA,100\nB,200\nC,600\n"


@pytest.fixture
def bench():
    for name, table in {"t.csv": DOUBTFUL, "guess.csv": GUESSED, "sure.csv": SURE}.items():
        Path(name).write_text(table)
    return Bench(":card hazard-rate")


def last_line(bench):
    return bench.workspace.calculator.notebook.last_line.text


@pytest.mark.usefixtures("posix_quotes")
def test_the_line_waits_for_its_picture(bench):
    before = bench.workspace.remember()
    text = bench.enter("@t.csv 7 ENTER").text
    assert "How t.csv is read" in text
    assert "1 Hours 2 Odd one" in text
    assert "PgDn" not in text
    assert "'77' is not a column's number" in bench.enter("77").text
    assert "in 4,175 hours" in bench.enter(*LEAVE_OUT).text
    assert bench.workspace.remember() == before
    assert f"the same: {OPTIONS}" in bench.enter("").text
    assert (bench.workspace.state.x, last_line(bench)) == (7, f"@t.csv 7 ENTER {OPTIONS}")
    assert bench.enter(":undo").workspace.state == before.state


def test_a_fix_works_the_line_again_without_asking(bench):
    bench.enter("DSP 2", "@guess.csv B", "", ":fix 1 DSP 3")
    assert bench.workspace.tables.offer is None
    assert bench.workspace.state.x == 520
    assert "Line 1 is changed" in bench.text


def test_the_new_line_of_a_fix_gets_its_picture(bench):
    bench.enter("@sure.csv B", ":fix 1 @t.csv B", *LEAVE_OUT, "")
    assert last_line(bench) == f"@t.csv B {OPTIONS}"


@pytest.mark.parametrize("reply", ["q", ":help"])
def test_a_picture_can_be_left(bench, reply):
    assert bench.enter("@t.csv 7", reply, "1 ENTER").workspace.state.x == 1
    assert not bench.workspace.calculator.table_sources


def test_a_pasted_line_is_never_taken_for_a_reply(bench):
    bench.line_runner.submit("@t.csv", pasted=True)
    bench.line_runner.submit("y", pasted=True)
    while bench.line_runner.busy:
        bench.line_runner.work()
    assert "1 more line was not entered" in bench.text
    assert "only one of several" in bench.text


def test_a_paste_is_shown_and_then_offered(bench):
    bench.workspace.tables.offer_pasted(DOUBTFUL)
    assert "How the pasted table is read" in bench.text
    assert "6 failure times: key them in?" in bench.enter(*LEAVE_OUT, "").text
    assert last_line(bench.enter("")) == f"@paste {OPTIONS}"


def test_table_opens_the_picture_of_a_sure_line(bench):
    assert "no table has been read" in bench.enter(":table").text
    assert bench.enter("@sure.csv B", "DSP 3").workspace.state.x == 300
    assert "Enter accepts this" in bench.enter(":table").text
    assert "Nothing was changed" in bench.enter("q").text
    assert bench.enter(":table 1", "rows", "2", "4", "").workspace.state.x == 150
    assert bench.enter("@sure.csv B").workspace.state.x == 300


def test_table_opens_the_picture_of_a_sure_paste(bench):
    bench.workspace.tables.offer_pasted(SURE)
    assert "3 failure times: key them in?" in bench.text
    assert "2 failure times: key them in?" in bench.enter(":table", "rows", "2", "4", "").text
    assert last_line(bench.enter("")) == "@paste --skip 4 --time Hours --no-guess"


@pytest.mark.usefixtures("posix_quotes")
def test_solve_shows_the_picture_from_its_process(bench):
    assert "only one of several" in bench.enter(":solve life t.csv --time=Hours").text
    assert f"the same: {OPTIONS}" in bench.enter(*LEAVE_OUT, "").text
    assert bench.workspace.solving.line == f":solve life t.csv {OPTIONS}"
    assert "Enter accepts this" in bench.enter(":table").text
    assert "Nothing was solved" in bench.enter("q").text


@pytest.mark.parametrize("line", ["@sure.csv B", ":solve life sure.csv"])
def test_a_reports_command_says_how_a_sure_table_was_read(bench, line):
    bench.enter(line, ":report r.md")
    assert f"{line.lstrip(':')} --time Hours --no-guess" in Path("r.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("line", "offered"),
    [("@t.csv B --n", ["--nevada", "--no-guess"]), ("@t.csv --readouts ", ["new", "total"])],
)
def test_tab_completes_the_options_of_a_file(bench, line, offered):
    completions = LineCompleter(bench.workspace, str).get_completions(Document(line), None)
    assert [each.text for each in completions] == offered
    assert hint("@t.csv --block", bench.workspace).startswith("--block: Every number")
