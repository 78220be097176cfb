"""What a refused line or an Error kept out of the problem is a warning, until it is made good."""

import io
import json
import sys
from pathlib import Path

import pytest

from rpn_reliability.tui.session import state_file
from tests.tui.bench import Bench

LEAK = "5e-8 STO 8 7200 STO 1 1800 STO 2 .5 STO 3 2.678 STO 4 E"
STOPPED = "a 410 b -150 b 980 b 620 b"
COMPONENT = "a .05 A 20 300 C | 2 A 100 500 C"

LEFT_OUT = [
    ("hazard-rate", f"{STOPPED} | CLX c", "never entered: -150, 980 and 620;"),
    ("hazard-rate", f"{STOPPED} | CLX c | 7 b c", "never entered: -150, 980 and 620;"),
    ("hazard-rate", f"{STOPPED} | 150 b 980 b c", "never entered: 620;"),
    ("hazard-rate", f"{STOPPED} | 980 b 620 b c", "never entered: -150;"),
    ("hazard-rate", "a 410 b | -150 b | 980 b c", "never entered: -150;"),
    ("hazard-rate", "a 410 b | 150b | 980 b c", "never entered: 150;"),
    ("hazard-rate", "a 410 b | 150b | 1500 b c", "never entered: 150;"),
    ("hazard-rate", "a 410 b | 1,500 b | 980 b c", "never entered: '1,500';"),
    ("hazard-rate", "a 5 b c | a 410 b 150b | a 410 b c", "never entered: 150;"),
    ("hazard-rate", "a 410 b | @missing.csv:b | c", "rows of '@missing.csv:b'"),
    ("different-rates", "500 A @rates.txt:B | 2e-4 B", "rows of '@rates.txt:B'"),
    ("vulnerability", f"{COMPONENT} | .03 A 5 50 C D", "never entered: 2, 100 and 500;"),
    ("binomial", "80 2 A D | 100 1 A 95% E | .95 E", "never entered: 100 and 1;"),
    ("binomial", "80 2 A 95 E | CLX D", "never entered: 95;"),
    ("blocks", ".9 .8 A | 95% B | .99 B", "never entered: '95%';"),
    ("redundancy", "a .9 6 4 0 A | .8 7 4 1 A B", "never entered: 0.9 and 6;"),
    ("leak-rate", f"{LEAK} | 3 hours STO 1 | E | .01 STO 5 A | E", "never entered: '3 hours';"),
    ("intraclass", "71 A 74 A b | 80 A 79 A B 65 A 68 A B C", "where B was needed"),
    ("intraclass", "71 A 74 A | B 8O A | 80 A 79 A B 65 A 68 A B C", "where B was needed"),
    ("spec-limits", "20 1.5 4 22 a 50 80 5 R/S d | CLX b", "where D was needed"),
]
MADE_GOOD = [
    ("hazard-rate", f"{STOPPED} | 150 b 980 b 620 b c"),
    ("hazard-rate", f"{STOPPED} | 175 b 980 b 620 b c"),
    ("hazard-rate", f"{STOPPED} | CLX a 410 b 150 b 980 b 620 b c"),
    ("hazard-rate", f"{STOPPED} | CLX c | a 200 b 70 b c"),
    ("hazard-rate", "a 410 b | 150b | 150b | 150 b c"),
    ("hazard-rate", "a 410 b | -150 b | 150b | 150 b c"),
    ("hazard-rate", "a 410 b | 1,500 b | 1500 b c"),
    ("hazard-rate", "a 410 b | 150,980 b | 150 b 980 b c"),
    ("hazard-rate", "a 410 b | 0 b | 40 b c"),
    ("hazard-rate", "a 410 b | 4l5 b 980 b | 415 b 980 b c"),
    ("hazard-rate", "a 410 b | 7 24 * bb | 7 24 * b c"),
    ("hazard-rate", "a 410 b d | CLX c"),
    ("hazard-rate", "a 410 b | :card 4 5 6 7 8 | c"),
    ("different-rates", "500 A @rates.txt:B | 500 A @mended.txt:B"),
    ("different-rates", "500 A | 120 FIT B | 1.2e-7 B C"),
    ("different-rates", "500 A | 2 e-4 B | 2e-4 B"),
    ("different-rates", "500 A | 2e -4 B | 2e-4 B"),
    ("different-rates", "500 A | 2 EEX 4 CHS BB | 2e-4 B"),
    ("vulnerability", f"{COMPONENT} | .02 A 100 500 C D"),
    ("vulnerability", f"{COMPONENT} | .03 A 100 500 C D"),
    ("binomial", "80 2 A D | 100 1 A 95% E | 100 1 A .95 E"),
    ("binomial", "80 2 A 95 E | .9 E"),
    ("binomial", "3 50 A D | 20 1 A D"),
    ("redundancy", "a .9 6 4 1.5 A | .9 6 4 2 A B"),
    ("leak-rate", f"{LEAK} | 3 hours STO 1 20 min STO 2 | 10800 STO 1 1200 STO 2 E"),
    ("leak-rate", f"{LEAK} | 3600 SOT 1 | 3600 STO 1 E"),
    ("intraclass", "71 A 74 A b | CLX B 80 A 79 A B 65 A 68 A B C"),
    ("intraclass", "71 A 74 A B 80 A 79 A B 65 A 68 A b | CLX C"),
    ("intraclass", "71 A 74 A B B C | 80 A 79 A B 65 A 68 A B C"),
    ("intraclass", "71 A 74 A b | CLX CLREG 71 A 74 A B 80 A 79 A B 65 A 68 A B C"),
]


@pytest.fixture(autouse=True)
def tables(private_folder):
    Path("rates.txt").write_text("1e-4\n-2e-4\n3e-4\n")
    Path("mended.txt").write_text("1e-4\n2e-4\n3e-4\n")


def on_screen(card, lines):
    return Bench(f":card {card}", *lines.split("|"))


def last_warnings(bench):
    bench.workspace.check.wait()
    finding = bench.workspace.check.results.latest
    assert finding.check.verdict == "agrees"
    return " ".join(finding.warnings)


@pytest.fixture
def piped(rpn67, monkeypatch):
    def run(card, lines):
        text = lines.replace("|", "\n").encode()
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text)))
        return json.loads(rpn67(f"--card {card} --json").out)["warnings"]

    return run


def of_last_line(warnings, lines):
    return " ".join(each for each in warnings if each.startswith(f"line {lines.count('|') + 1}:"))


@pytest.mark.parametrize(("card", "lines", "says"), LEFT_OUT)
def test_the_answer_warns_of_it(piped, card, lines, says):
    assert says in last_warnings(on_screen(card, lines))
    assert says in of_last_line(piped(card, lines), lines)


@pytest.mark.parametrize(("card", "lines"), MADE_GOOD)
def test_typing_it_rightly_leaves_no_warning(piped, card, lines):
    if ":card" not in lines:
        assert last_warnings(on_screen(card, lines)) == ""
    assert of_last_line(piped(card, lines), lines) == ""


@pytest.mark.parametrize("command", [":fix 2 150 b", ":drop 2"])
@pytest.mark.parametrize("slip", ["150b", "-150 b 620 b"])
def test_nor_does_mending_its_line(slip, command):
    assert last_warnings(on_screen("hazard-rate", f"a 410 b | {slip} | 980 b c | {command}")) == ""


def test_a_line_that_is_warned_of_can_still_be_dropped_after_a_new_start():
    bench = on_screen("binomial", "80 2 A D | 100 1 A 95% E | 50 3 A D")
    assert "100, 1 and '95%'" in last_warnings(bench)
    assert last_warnings(bench.enter(":drop 1")) == ""


def test_a_number_that_took_the_place_of_one_at_fault_is_named():
    assert "175 replaced -150" in on_screen("hazard-rate", f"{STOPPED} | 175 b 980 b 620 b c").text


def test_a_command_without_its_colon_has_no_numbers_for_the_problem():
    assert last_warnings(on_screen("hazard-rate", "a 410 b | drop 12 | c")) == ""


@pytest.mark.parametrize("slip", ["150b", "-150 b"])
def test_the_rest_of_a_paste_becomes_one_line(slip):
    bench = Bench(":card hazard-rate")
    for line in ("a 410 b", slip, "980 b", "620 b"):
        bench.line_runner.submit(line, pasted=True)
    while bench.line_runner.busy:
        bench.line_runner.work()
    assert "150, 980 and 620" in last_warnings(bench.enter("700 b c"))
    assert last_warnings(bench.enter(":fix 2 150 b", ":fix 3 980 b 620 b")) == ""


def test_it_outlasts_a_restart():
    saved = state_file.encode(on_screen("hazard-rate", "a 410 b | 150b").workspace.remember(), [])
    bench = Bench()
    bench.workspace.restore(state_file.decode(saved)[0])
    assert "never entered: 150" in last_warnings(bench.enter("980 b c"))


def test_a_report_has_it_until_it_is_made_good():
    bench = on_screen("binomial", "80 2 A | 95% E | D | :report first.md | .95 E | :report then.md")
    assert "never entered: '95%'" in Path("first.md").read_text()
    assert "never entered" not in Path("then.md").read_text()
    assert "Wrote then.md" in bench.text


@pytest.mark.parametrize("line", ["150b", "a oops"])
def test_a_refusal_says_that_nothing_was_pressed(piped, line):
    said = "nothing of this line was pressed"
    assert on_screen("hazard-rate", line).text.count(said) == 1
    assert piped("hazard-rate", line)[0].endswith(said)
