"""`:solve MODEL …` on the screen, and the report of its answer."""

import gc
import os
import pickle
import re
import shlex
import sys
from pathlib import Path

import pytest
from prompt_toolkit.document import Document

from rpn_reliability import models
from rpn_reliability.reports.solve import MODELS, process
from rpn_reliability.tui.completion import LineCompleter, hint
from tests.cli.test_refusal import DOUBTFUL
from tests.report_picture import FANS
from tests.support import not_on_windows
from tests.terminal import Terminal
from tests.tui.bench import Bench

MTBF = ":solve mtbf --hours 12000 --failures 3"
AT_LEAST = "The MTBF is at least 1796"
OF_FANS = "B10 (10% have failed) is 4"


class InThisProcess(process.ModelProcess):
    """Saves the second that a new process takes to load scipy."""

    def __init__(self):
        self._solver = process.Solver()

    def _exchange(self, method, arguments):
        return pickle.loads(self._solver.reply_to(method, arguments))

    def stop(self):
        self._solver = None


@pytest.fixture
def bench(monkeypatch):
    monkeypatch.setattr(process, "ModelProcess", InThisProcess)
    monkeypatch.setattr(sys, "stdin", sys.stdin)
    Path("fans.csv").write_text(FANS)
    return Bench()


def whole(bench):
    return bench.text_at(100, 200)


def written(name="r.md"):
    return Path(name).read_text("utf-8")


@pytest.mark.parametrize("model", MODELS)
def test_each_model_shows_the_answer_that_the_shell_prints(bench, rpn67, model):
    headline = rpn67(f"solve {model} --example").out.splitlines()[0]
    assert headline in whole(bench.enter(f":solve {model} --example"))
    shown = rpn67(f"solve {model} --show-example").out.splitlines()[0]
    assert " ".join(shown.split()[:5]) in whole(bench.enter(f":solve {model} --show-example"))
    assert f":solve {model} --example" in whole(bench.enter(f":solve {model} --help"))


@pytest.mark.parametrize("words", ["mtbf --hours 12000 --failures 3", "life fans.csv --at 5000"])
def test_the_report_is_that_of_the_shell(bench, rpn67, words):
    rpn67(f"solve {words} --report shell.html")
    bench.enter(f":solve {words}")
    Path("fans.csv").unlink()
    assert f"It has the answer of ':solve {words}'" in whole(bench.enter(":report r.html"))
    assert written("r.html") == written("shell.html")
    assert re.search(f"rpn67 solve {words}( --time .* --no-guess)?<", written("r.html"))


@pytest.mark.parametrize("start", ["solve", "rpn67 solve", ":SOLVE"])
def test_the_colon_may_be_left_out(bench, start):
    assert AT_LEAST in bench.enter(MTBF.replace(":solve", start)).text


@pytest.mark.parametrize(
    ("name", "word"),
    [
        ("fans.csv", "@fans.csv"),
        ("fans.csv", "~/fans.csv"),
        ("fans.csv", "fa*.csv"),
        ("my fans.csv", '"my fans.csv"'),
        ("my fans.csv", "@'my fans.csv'"),
        pytest.param(
            "my fans (2).csv", r"my\ fans\ \(2\).csv", marks=not_on_windows("escapes nothing")
        ),
        ("Bob's.csv", "Bob's.csv"),
        ("Bob's.csv", shlex.quote("Bob's.csv")),
        (r"data\new.csv", r"data\new.csv"),
        ("paste", "paste"),
        ("-f.csv", "-- -f.csv"),
    ],
)
def test_a_file_may_be_named_in_any_usual_way(bench, monkeypatch, name, word):
    monkeypatch.setenv("HOME", os.getcwd())
    monkeypatch.setenv("USERPROFILE", os.getcwd())
    Path(name).parent.mkdir(exist_ok=True)
    Path("fans.csv").rename(name)
    assert OF_FANS in whole(bench.enter(f":solve life {word}"))


@pytest.mark.parametrize(
    ("rest", "says"),
    [
        ("lfe fans.csv", "unknown model 'lfe' (nearest: life"),
        ("life", "type the name of a file after :solve life"),
        ("life gone.csv", "gone.csv: cannot be read"),
        ("life my fans.csv", "goes in quotes"),
        ("life -", "no standard input"),
        ("life @paste", "no table has been pasted"),
        ("life fans.csv --json", "only for a shell"),
        ("life fans.csv --report r.pdf", "must end in .html or .md"),
        ("life --show-example > b.csv", "'>' works only in a shell"),
        ("mtbf --hour 5", "unknown option '--hour' (nearest: --hours"),
        ("mtbf --hours many", "'many' is not a valid"),
        ("mtbf --hours", "requires an argument"),
        ("mtbf 12000 3", ":solve mtbf --help lists the options"),
        ("mtbf --hours -5 --failures 1", "hours"),
    ],
)
def test_a_slip_is_named_and_leaves_no_older_answer_to_report(bench, rest, says):
    assert says in bench.enter(MTBF, f":solve {rest}").text
    assert "no report was written" in bench.enter(":report r.md").text
    assert not Path("r.md").exists()
    assert "It has the calculator's result" in bench.enter(":report r.md").text


def test_the_report_is_the_models_until_the_calculator_is_worked_on(bench):
    bench.enter(
        ":card binomial", "50 3 A D", MTBF, "", ":regs", ":solve life --help", ":report r.md"
    )
    assert AT_LEAST in written()
    assert "exists already: use :report!" in bench.enter(":report r.md").text
    assert "Wrote r.md" in bench.enter(":report! r.md").text
    assert ":report now writes the calculator's problem" in bench.enter("D").text
    assert "It has the problem on the card binomial" in bench.enter(":report! r.md").text
    assert "50 trials" in written()
    bench.enter(MTBF, ":solve", ":report! r.md")
    assert "50 trials" in written()


def test_a_report_in_the_line_never_costs_the_answer(bench):
    assert "Wrote r.md" in bench.enter(f"{MTBF} --report r.md").text
    assert f"rpn67 {MTBF[1:]}\n" in written()
    text = bench.enter(f"{MTBF} --report=r.md --confidence .8").text
    assert "use --force" in text
    assert "with 80% confidence" in text
    bench.enter(f"{MTBF} --report r.md --force --confidence .7")
    assert "with 70% confidence" in written()


@pytest.mark.parametrize("word", ["paste", "@paste"])
@pytest.mark.usefixtures("posix_quotes")
def test_a_pasted_table(bench, word):
    bench.workspace.tables.offer_pasted(FANS)
    assert ":solve MODEL paste" in bench.text
    text = whole(bench.enter(f":solve life {word}"))
    assert OF_FANS in text
    assert "not keyed in" not in text
    bench.enter(":report r.md")
    assert re.search("rpn67 solve life pasted.txt --.* --no-guess  # with the pasted", written())
    assert "standard input" not in written()


def test_a_line_typed_ahead_neither_answers_a_question_nor_hides_the_answer(bench):
    Path("t.csv").write_text(DOUBTFUL)
    for line, says in ((":solve life t.csv", "1 more line was not entered"), (MTBF, AT_LEAST)):
        bench.line_runner.submit(line)
        bench.line_runner.submit("1")
        while bench.line_runner.busy:
            bench.line_runner.work()
        bench.workspace.notes.show_unseen()
        assert says in bench.text


def test_a_fault_in_the_model_is_told(bench, monkeypatch):
    monkeypatch.setattr(models, "mtbf", lambda **_: [][0])
    assert "the model failed with IndexError" in bench.enter(MTBF).text


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        (":solve l", ["leak-rate", "life"]),
        ("rpn67 solve mt", ["mtbf"]),
        (":solve mtbf --h", ["--hours", "--help"]),
        (":solve life ", ["--example", "--help", "fans.csv", '"my fans.csv"']),
        (":solve life f", ["fans.csv"]),
        (":solve life m", ['"my fans.csv"']),
        (':solve life "my f', ['"my fans.csv"']),
        (":solve life fans.csv --intervals ", ["auto", "fisher"]),
        (":solve life fans.csv --at ", []),
        (":solve mtbf --report fa", ["fans.csv"]),
        (":solve nothing ", []),
    ],
)
def test_completion(bench, line, offered):
    Path("my fans.csv").touch()
    found = LineCompleter(bench.workspace, str).get_completions(Document(line), None)
    assert [each.text for each in found] == offered


def test_help_and_advice_name_the_screens_command(bench):
    assert "Weibull" in hint(":solve life ", bench.workspace)
    for line in (":solve", ":help solve", ":solve --help"):
        assert "vulnerability The expected cost" in whole(bench.enter(line))
    assert "--b-life" in whole(bench.enter(":help solve life"))
    bench.enter(":card leak-rate")
    for line in (":help weibull", ":help leak-rate", ":show"):
        text = whole(bench.enter(line))
        assert ":solve l" in text
        assert "rpn67 solve" not in text


def test_a_real_process_leaves_the_screens_own_alone():
    Path("fans.csv").write_text(FANS)
    Path("random.py").write_text("raise SystemExit")
    frozen = gc.get_freeze_count()
    bench = Bench(":solve life fans.csv")
    assert OF_FANS in whole(bench)
    assert gc.get_freeze_count() <= frozen
    bench.workspace.solving._process._process.kill()
    assert "type its :solve again" in bench.enter(":report r.md").text


def has_no_reader(pipe):
    try:
        os.write(pipe, b"\n")
    except BrokenPipeError:
        return True
    return False


@pytest.mark.parametrize("ending", ["\x1b", "\x03", "kill"])
@not_on_windows("has no named pipes among its files")
def test_the_work_really_stops(ending):
    # The model waits for the end of this file for as long as its process lives.
    os.mkfifo("endless.csv")
    with Terminal() as terminal:
        terminal.enter(":solve life endless.csv", "Solving...")
        pipe = os.open("endless.csv", os.O_WRONLY)
        terminal.enter("2 3 +", "waits for the answer")
        if ending == "kill":
            terminal.kill()
        else:
            terminal.send(ending)
            terminal.wait_for("Solving was given up", "1 more line was not entered")
        terminal.wait_until(lambda: has_no_reader(pipe))
        os.close(pipe)


def test_the_plain_screen():
    with Terminal(TERM="dumb", ready="plain text") as terminal:
        terminal.enter(MTBF, AT_LEAST)
        terminal.enter(":report r.md", "Wrote r.md")
        terminal.enter(":card weibull", "Try :solve life")
    assert AT_LEAST in written()
