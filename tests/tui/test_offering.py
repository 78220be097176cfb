from decimal import Decimal
from pathlib import Path

import pytest

from rpn_reliability.tui.pasting import offer_table
from rpn_reliability.tui.session.notebook import Notebook
from tests.support import not_on_windows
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


@pytest.mark.usefixtures("posix_quotes")
def test_the_report_s_command_leaves_out_what_was_cleared():
    Bench("5 STO 1", ":reset", "RCL 1 2 +", ":report r.md")
    assert "%s\\n' 'RCL 1 2 +' | rpn67" in Path("r.md").read_text("utf-8")


def test_the_report_gives_no_keys_that_would_lack_the_registers_loaded():
    Bench("5 STO 1", ":wdata d.txt", "CLREG", ":load d.txt", "RCL 1", ":report r.md")
    assert "printf" not in Path("r.md").read_text("utf-8")


@pytest.mark.parametrize("is_resumed", [False, True])
@pytest.mark.usefixtures("posix_quotes")
def test_the_report_gives_keys_only_if_they_began_on_an_empty_calculator(is_resumed):
    bench = Bench("5 STO 1")
    if is_resumed:
        bench.workspace.restore(bench.workspace.remember()._replace(notebook=Notebook()))
    bench.enter("RCL 1 2 +").enter(":report r.md")
    assert ("printf" in Path("r.md").read_text("utf-8")) != is_resumed


@not_on_windows("has no printf, and a test below has its form of the command")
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


def test_a_table_that_would_drop_the_survivors_says_so_before_and_after():
    bench = pasted("980\n1100\n", ":card exponential", "12 a", "410 b 150 b c")
    doubt = "starts a new problem, in which all 2 units failed, but the earlier one had 10 units"
    assert doubt in bench.text
    assert "use @paste:b" in bench.text
    assert doubt in bench.enter("").text
    assert f"! the table {doubt}" in bench.enter("c").text
    assert "for 12 units, 4 failure times" in bench.enter(":undo", ":undo", "@paste:b c").text


@pytest.mark.parametrize(
    ("line", "warns", "remarks"),
    [
        ("exponential 20 a @t.csv c @t.csv c", True, False),
        ("exponential 20 a @t.csv c 4 a @t.csv c", False, False),
        ("exponential 20 a @t.csv c 4 4 @t.csv c", False, False),
        ("exponential 20 a @t.csv c @s.csv c", False, True),
        ("exponential @t.csv c", False, False),
        ("hazard-rate a 5 b c @t.csv c", False, True),
        ("least-squares @t.csv e @t.csv e", False, True),
    ],
)
def test_a_table_that_takes_a_problems_place_is_named(rpn67, line, warns, remarks):
    Path("t.csv").write_text(TIMES)
    Path("s.csv").write_text("5\n9\n9+\n")
    answer = rpn67(f"run {line} --json").json
    said = ["starts a new problem" in " ".join(answer[kind]) for kind in ("warnings", "remarks")]
    assert said == [warns, remarks]


@pytest.mark.parametrize("before", [[], ["1"], [".5 .5 A", ":new"], [".5 .5 A", "CLREG"]])
def test_a_list_of_blocks_needs_no_starting_number(before):
    bench = pasted(".9\n.8\n", ":card binomial", "50 1 A D", ":card blocks", *before)
    assert "✓ reliability (series) 0.7200" in bench.enter("A").text
    Path("r.csv").write_text(".9\n.8\n")
    line = len(before) + 1 if before[-1:] != [":new"] else 1
    assert "series(" in bench.enter(f":fix {line} @r.csv:A").text
    assert bench.workspace.state.x == Decimal("0.72")


def test_a_number_at_the_question_leaves_the_paste_on_offer():
    bench = pasted(".9\n.8\n", ":card blocks").enter("1")
    assert "which key should follow each?" in bench.text
    assert "✓ reliability (series) 0.7200" in bench.enter("A").text


def test_no_key_is_offered_that_could_not_add_the_table():
    bench = pasted("980\n1100\n", ":card exponential", "3 a 410 b 150 b c")
    assert "put all the data in one table" in bench.text


def test_on_windows_the_report_s_command_needs_no_printf(rpn67, monkeypatch):
    monkeypatch.setattr("rpn_reliability.shell.IS_WINDOWS", True)
    Bench(":card binomial", "50 3 A", ".95 E", ":report r.md")
    assert 'rpn67 run binomial "50 3 A" ".95 E"\n' in Path("r.md").read_text("utf-8")
    assert rpn67("run", "binomial", "50 3 A", ".95 E").out.splitlines()[0] == "0.85"


def test_the_report_repeats_a_warning_about_a_table():
    Path("t.csv").write_text("Lot,Hours\nA,10\nA,12\nA,11\nA,13\nB,900\nB,1100\nB,1000\nB,950\n")
    Bench(":card hazard-rate", "@t.csv", "B", ":report r.md")
    assert "the groups in 'Lot' differ" in Path("r.md").read_text("utf-8")
