from pathlib import Path

import pytest

from rpn_reliability.tui.pasting import offer_table
from rpn_reliability.tui.session.notebook import Notebook
from tests.terminal import Terminal
from tests.test_manual import shell_lines
from tests.tui.bench import Bench

TIMES = "Hours\n94\n169\n605\n140\n"


def pasted(text, *before):
    bench = Bench(*before)
    assert offer_table(bench.workspace, text)
    return bench


@pytest.mark.parametrize(
    "text", [TIMES, "94\r\n169\r\n605\r\n140", "SN\tHours\nA\t94\nB\t169\nC\t605\nD\t140\n"]
)
def test_a_column_is_offered_to_the_card_and_one_undo_takes_it_back(text):
    bench = pasted(text, ":card hazard-rate", "7")
    assert "4 failure times: key them in?" in bench.text
    before = bench.workspace.state.copy()
    assert "agrees: exact 252 for" in bench.enter("", "B").text
    assert bench.enter(":undo", ":undo").workspace.state == before


def test_without_a_card_it_asks_for_the_key():
    bench = pasted("x\ty\n1\t2\n3\t8\n")
    assert "2 rows: which key should follow each?" in bench.text
    assert "Type the key" in bench.enter("").text
    assert bench.enter("SUM+", "MEAN").workspace.state.x == 5


def test_another_line_declines_it_but_keeps_it():
    bench = pasted("2e-4\n3e-4\n", ":card different-rates")
    assert "D for units in parallel" in bench.text
    assert "was not keyed in" in bench.enter("CLREG 1000 A").text
    assert "0.6065306597" in bench.enter("@paste:B").text


def test_a_table_that_the_card_cannot_take_presses_nothing():
    bench = pasted("time,status\n5,failed\n9,survived\n", ":card hazard-rate")
    assert ("solve life" in bench.text, bench.workspace.tables.offer) == (True, None)


@pytest.mark.parametrize(
    "text",
    [
        "1\n2\n+\n",
        "20 1 A\nD\n",
        "20 1\n",
        "3.5",
        ":card 4\n20\n",
        "2 3 +\n4 wobble\n",
        "10 A\n12 A\n",
    ],
)
def test_keys_are_not_offered(text):
    assert not offer_table(Bench().workspace, text)


def test_a_file_is_keyed_in_and_shows_on_the_tape():
    Path("my times.csv").write_text(TIMES)
    bench = Bench(":card least-squares", '@"my times.csv" e')
    assert "4 failure times from my times.csv" in bench.text
    assert any("605" in line.text for line in bench.workspace.machine.printer.tape)
    assert bench.workspace.machine.printer.mode == "MAN"


def test_a_pasted_column_becomes_a_report_at_a_real_terminal():
    with Terminal("--card", "hazard-rate") as terminal:
        terminal.paste(TIMES)
        terminal.wait_for("4 failure times: key them in?")
        terminal.enter("", "4 failure times from paste")
        terminal.enter("B", "agrees")
        terminal.enter(":report life.html", "Wrote life.html")
        terminal.enter(":report life.html", ":report!")
    page = Path("life.html").read_text("utf-8")
    assert all(text in page for text in ("252", "agrees", "<svg", "pasted.txt", "Hours"))


def test_the_report_s_command_leaves_out_what_was_cleared():
    Bench("5 STO 1", ":reset", "RCL 1 2 +", ":report r.md")
    assert "%s\\n' 'RCL 1 2 +' | rpn67" in Path("r.md").read_text("utf-8")


def test_the_report_gives_no_keys_that_would_lack_the_registers_loaded():
    Bench("5 STO 1", ":wdata d.txt", "CLREG", ":load d.txt", "RCL 1", ":report r.md")
    assert "printf" not in Path("r.md").read_text("utf-8")


@pytest.mark.parametrize("is_resumed", [False, True])
def test_the_report_gives_keys_only_if_they_began_on_an_empty_calculator(is_resumed):
    bench = Bench("5 STO 1")
    if is_resumed:
        bench.workspace.restore(bench.workspace.remember()._replace(notebook=Notebook()))
    bench.enter("RCL 1 2 +").enter(":report r.md")
    assert ("printf" in Path("r.md").read_text("utf-8")) != is_resumed


def test_the_report_s_command_gives_the_answer_again():
    Path("t.csv").write_text(TIMES)
    bench = Bench("5", ":card least-squares", "@t.csv").click("DSP 2", "e").enter(":report r.md")
    command = next(
        line for line in Path("r.md").read_text("utf-8").splitlines() if "printf" in line
    )
    assert bench.workspace.machine.display.strip() in shell_lines(command)


def test_no_command_is_given_for_keys_that_may_use_an_earlier_register():
    Bench(".95 STO 9", ":card binomial", "50 3 A RCL 9 E", ":report r.md")
    text = Path("r.md").read_text("utf-8")
    assert "type this report's inputs" in text
    assert "printf" not in text
