"""A table's questions on the screen."""

import re
from pathlib import Path

import pytest

from tests.cli.test_asking import DOUBTFUL
from tests.tui.bench import Bench


@pytest.fixture
def bench():
    Path("t.csv").write_text(DOUBTFUL)
    return Bench(":card hazard-rate")


def ignoring(bench):
    """The last answer is that the column does not matter."""
    return re.search(r"from 1 to (\d)", bench.text)[1]


def test_the_line_waits_for_its_answer(bench):
    before = bench.workspace.remember()
    assert "Hours Odd one 410 35" in bench.enter("@t.csv 7 ENTER").text
    assert "'77' is not one of the answers" in bench.enter("77").text
    assert bench.workspace.remember() == before
    assert "the same: --ignore 'Odd one'" in bench.enter(ignoring(bench)).text
    assert bench.workspace.state.x == 7
    bench.enter(":report r.md")
    assert "@t.csv 7 ENTER --ignore" in Path("r.md").read_text("utf-8")
    assert bench.enter(":undo").workspace.state == before.state


@pytest.mark.parametrize("reply", ["", "q", ":help"])
def test_a_question_can_be_dropped(bench, reply):
    assert bench.enter("@t.csv 7", reply, "1 ENTER").workspace.state.x == 1
    assert not bench.workspace.calculator.table_sources


def test_a_pasted_line_is_never_taken_for_the_answer(bench):
    bench.line_runner.submit("@t.csv", pasted=True)
    bench.line_runner.submit("1", pasted=True)
    while bench.line_runner.busy:
        bench.line_runner.work()
    assert "1 more line was not entered" in bench.text
    assert "Which is right?" in bench.text


def test_a_paste_is_asked_about_and_then_offered(bench):
    bench.workspace.tables.offer_pasted(DOUBTFUL)
    assert ":solve life paste --entry 'Odd one'" in bench.enter("1").text
    bench.workspace.tables.offer_pasted(DOUBTFUL)
    assert "6 failure times: key them in?" in bench.enter(ignoring(bench)).text
    assert bench.enter("").workspace.history.past[-1].line == "@paste --ignore 'Odd one'"
