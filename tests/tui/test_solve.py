"""`:solve` for the problem on a card."""

import threading
from pathlib import Path

import pytest

from rpn_reliability.cards.library.catalog import bundled_keycards
from rpn_reliability.cards.pack.binomial import BinomialTwin
from rpn_reliability.reports import plots
from rpn_reliability.reports.card_report import card_report
from rpn_reliability.tui.completion import hint
from rpn_reliability.tui.session.solving import checker_of
from rpn_reliability.tui.view.canvas import in_ascii
from tests.tui.bench import Bench

TIMES = (":card least-squares", "70 A 200 A 330 A")


def whole_page(bench):
    return [line.plain[1:-1].rstrip() for line in bench.lines(80, 120)]


@pytest.mark.parametrize("name", bundled_keycards())
@pytest.mark.slow
def test_each_card_has_a_page_that_fits_and_changes_nothing(name):
    bench = Bench(f":card {name}", bundled_keycards()[name].example.keys)
    before = bench.workspace.remember()
    assert "Solved as :solve" in bench.enter(":solve").text
    assert "…" not in "".join(whole_page(bench))
    assert bench.workspace.remember() == before
    assert "Solved as" not in bench.enter("").text


def test_the_plots_are_whole_in_eighty_columns_and_in_ascii():
    page = [in_ascii(line) for line in whole_page(Bench(*TIMES, ":solve"))]
    assert sum(line.endswith(" 330") for line in page) == 2
    assert sum("*" in line and "|" in line for line in page) >= 15
    assert "?" not in "".join(page)


def test_warnings_come_before_the_tables():
    text = Bench(":card 4", "50 3 A .05 E", ":solve").text
    assert text.index("! a confidence of 5% is very low") < text.index("lower limit 0.972212")


@pytest.mark.parametrize(
    ("lines", "says"),
    [
        ([], "type :card"),
        ([":load mine.txt"], "mine has no model of its own"),
        ([":card 4"], "Not solved: no test has been typed"),
        ([":card 4", "50 3 A", "100 0"], "100 and 0 were typed but not used yet"),
        ([":card 4", "50 3 A", "100 0", ":undo"], "for 50 trials, 3 failures, 90%"),
        ([":card 4", "3 50 A"], "Type CLX to clear the Error"),
        ([":card 4", "50 3 A", ":break D", "D"], "the program has not finished"),
        ([*TIMES, ":solve", "400 A"], "4 failure times"),
        ([*TIMES, ":solve", ":card 7"], "no failure time has been typed"),
    ],
)
def test_it_solves_the_problem_in_hand_or_says_what_to_do(lines, says):
    Path("mine.txt").write_text("LBL A\nRTN\n")
    bench = Bench()
    for line in lines:
        assert bench.enter(line).text
    assert says in bench.enter(":solve").text


def test_it_takes_no_number_and_is_in_the_help():
    bench = Bench(":card 4", "50 3 A")
    assert "type :solve alone" in bench.enter(":solve .95").text
    assert "intervals and plots" in hint(":solve", bench.workspace)
    assert "intervals and plots" in bench.enter(":help solve").text


def test_a_failure_of_the_model_or_the_plot_is_told(monkeypatch):
    monkeypatch.setattr(plots, "draw", lambda *_: 1 / 0)
    page = " ".join(whole_page(Bench(*TIMES, ":solve")))
    assert "MTBF is 200" in page
    assert "the plot failed" in page
    monkeypatch.setattr(BinomialTwin, "solve", lambda _: [][0])
    bench = Bench(":card 4", "50 3 A D", ":solve")
    assert "the model failed with IndexError" in bench.text
    assert "agrees" in bench.text


@pytest.fixture
def may_end(monkeypatch):
    """The binomial card's model works until this is set."""
    event, solve = threading.Event(), BinomialTwin.solve
    monkeypatch.setattr(BinomialTwin, "solve", lambda twin: event.wait(30) and solve(twin))
    yield event
    event.set()


def typed(bench, *lines):
    """Type the lines, and do not wait for their work to end."""
    for line in lines:
        bench.line_runner.submit(line)
        bench.line_runner.work()
    return bench


def test_lines_wait_for_the_answer_and_an_empty_one_does_not_close_it(may_end):
    bench = typed(Bench(":card 4", "50 3 A"), ":solve", "20 1 A", ":solve", "")
    assert "Solving..." in bench.text
    assert "'20 1 A' waits for the answer" in bench.text
    may_end.set()
    while bench.line_runner.busy:
        bench.line_runner.work()
    assert "for 20 trials, 1 failure" in bench.text


def test_what_was_given_up_never_shows_late(may_end):
    bench = typed(Bench(":card 4", "50 3 A"), ":solve", "20 1 A")
    bench.line_runner.interrupt()
    assert "Solving was given up" in bench.text
    assert "1 more line was not entered" in bench.text
    may_end.set()
    assert "Solved as" not in typed(bench, "").text


def test_leaving_does_not_wait(may_end):
    bench = typed(Bench(":card 4", "50 3 A"), ":solve", "quit")
    assert bench.workspace.requests.wants_to_quit


def test_a_report_can_be_made_of_the_workspace():
    workspace = Bench(":card 4", "50 3 A D", "9 1 A", ":undo").workspace
    report = card_report(workspace.card, workspace.state, checker_of(workspace.calculator))
    assert "for 50 trials, 3 failures, 90% confidence" in report.headline
    assert checker_of(Bench("2 3 +").workspace.calculator) is None
