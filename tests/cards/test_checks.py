"""A keycard's `[checks]`, from the file to the verdict."""

import subprocess
import sys
from pathlib import Path

import pytest

from rpn_reliability.cards.library.catalog import find_card
from rpn_reliability.reports.card_report import card_report
from rpn_reliability.tui.session import state_file
from tests.support import ROOT, checked_after, spawn
from tests.tui.bench import Bench

LISTING = (
    "LBL A, x<>y, +, LSTX, x<>y, /, RTN, LBL B, RCL 1, *, CHS, e^x, RTN, "
    "LBL C, 1/x, R/S, 2, *, RTN, LBL D, SIN, RTN"
)
KEYCARD = """status = "FIX 5"
registers = { 1 = "failure rate" }
samples = [{ stops = [{ keys = "200 30 A", shows = "0.86957" }] }]

[checks.A]
name = "availability"
inputs = ["mtbf", "mttr"]
exact = "mtbf / (mtbf + mttr)"

[checks.B]
name = "reliability"
inputs = ["t"]
exact = "exp(-R1 * t)"
requires = ["t >= 0"]
"""
FORMULA = '"mtbf / (mtbf + mttr)"'


def write(keycard=KEYCARD):
    Path("mine.txt").write_text(LISTING.replace(", ", "\n"))
    Path("mine.toml").write_text(keycard)


def check_of(key, exact, more=""):
    write(f'status = "FIX 5"\n[checks.{key}]\ninputs = ["x"]\nexact = "{exact}"\n{more}')


@pytest.fixture(autouse=True)
def mine(private_folder):
    write()


@pytest.mark.parametrize(
    ("keys", "problem"),
    [
        ("200 30 A", "mtbf 200, mttr 30"),
        ("100 2 * 30 A", "mtbf 200, mttr 30"),
        ("200 A 200 30 A", "mtbf 200, mttr 30"),
        ("1 2 3 A 200 30 A", "mtbf 200, mttr 30"),
        ("4 C 200 30 A", "mtbf 200, mttr 30"),
        (".001 STO 1 50 B", "t 50, failure rate (R1) 0.001"),
        (".001 STO 1 200 30 A 50 B 70 B", "t 70, failure rate (R1) 0.001"),
    ],
)
def test_a_right_result_agrees(rpn67, keys, problem):
    outcome = rpn67(f"run mine.toml {keys} --json")
    check = outcome.json["check"]
    assert (outcome.status, check["verdict"], check["problem"]) == (0, "agrees", problem)


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ("200 A", "A takes mtbf and mttr, but found only 1 number"),
        ("200 30 A 40 A", "found only 1 number"),
        ("200 30 A A", "found no new number"),
        ("7 200 30 A", "7 was keyed but not used"),
        ("50 B", "failure rate (R1) was never stored with STO 1"),
        (".001 STO 1 B", "B takes t, but found no new number"),
        (".001 STO 1 .002 50 B", "0.002 was keyed but not used (STO was needed after it)"),
        ("200 30 A STO 1 50 B", "STO 1 stored a result"),
        (".001 STO 1 -50 B", "the keycard requires t >= 0"),
        ("4 C", "C is not checked"),
        ("4 C 5 R/S", "C is not checked"),
        (".001 STO 1 50 B R/S", "R/S is not checked"),
    ],
)
def test_a_slip_or_a_key_without_a_check_gets_no_verdict(rpn67, keys, reason):
    answer = rpn67(f"run mine.toml {keys} --json").json
    assert answer["check"] is None
    assert reason in answer["no_verdict"]


@pytest.mark.parametrize(
    ("exact", "more", "keys", "verdict", "status"),
    [
        ("1.005 / x", "", "4 C", "differs", 3),
        ("1.005 / x", "tolerance = 0.01", "4 C", "within tolerance", 0),
        ("1.02 / x", "tolerance = 0.01", "4 C", "differs", 3),
        ("1 / x", "tolerance = 0.01", "4 C", "agrees", 0),
        ("1 / x", "", "0 C", "no answer", 1),
        ("ln(-x)", "", "4 C", "differs", 3),
        ("x", "", "0 C", "differs", 1),
    ],
)
def test_verdicts(rpn67, exact, more, keys, verdict, status):
    check_of("C", exact, more)
    outcome = rpn67(f"run mine.toml {keys} --json")
    assert (outcome.json["check"]["verdict"], outcome.status) == (verdict, status)


def test_a_formula_past_a_limit_gives_no_verdict(rpn67):
    check_of("C", "x^x^x^x")
    assert "for x 9 cannot be worked out" in rpn67("run mine.toml 9 C --json").json["no_verdict"]


def test_a_difference_names_the_unit_of_angles(rpn67):
    check_of("D", "sin(x)")
    assert "sind, cosd and tand take degrees" in rpn67("run mine.toml 30 D").out
    check_of("D", "sind(x)")
    assert "✓ result of D 0.50000 agrees" in rpn67("run mine.toml 30 D").out


def test_having_no_check_is_not_given_as_the_cause_of_an_error(rpn67):
    assert "checked" not in rpn67("run mine.toml 0 C --json").json["error"]


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("+ mttr", "+ mtr", 8, "unknown name 'mtr' (nearest: mttr"),
        ("-R1 * t", "-R1, t", 13, "exp is given 2 arguments"),
        (FORMULA, "5", 8, "must be text in quotes"),
        (f"exact = {FORMULA}", "", 5, "'exact' is missing"),
        ("requires", "require", 14, "nearest: requires"),
        ("t >= 0", "t", 14, "must compare"),
        ('["t"]', '["mission time"]', 12, "must be one word"),
        ('["t"]', '["t", "t"]', 12, "given twice"),
        ('["t"]', '["t", "u", "v", "w", "x"]', 12, "at most 4 inputs"),
        ("checks.B", "checks.F", 10, "'F' is not a key"),
        ('name = "reliability"', "tolerance = 5", 11, "a fraction below 1"),
        ('name = "reliability"', "tolerance = nan", 11, "a fraction below 1"),
        ('status = "FIX 5"', 'twin = "binomial"', 5, "cross-check, so remove one of them"),
        ('status = "FIX 5"', 'twin = "binomal"', 1, "unknown bundled card 'binomal'"),
    ],
)
def test_a_mistake_is_refused_with_its_line(rpn67, old, new, line, cause):
    write(KEYCARD.replace(old, new))
    outcome = rpn67("show mine.toml")
    assert (outcome.status, outcome.out) == (2, "")
    assert f"mine.toml: line {line}: " in outcome.err
    assert cause in outcome.err


def test_show_prints_the_checks(rpn67):
    assert "exp(-R1 * t); takes t; requires t >= 0" in rpn67("show mine.toml").out
    assert rpn67("show mine.toml --json").json["checks"]["B"]["exact"] == "exp(-R1 * t)"


def test_replay_fails_a_sample_that_its_formula_contradicts(rpn67):
    assert rpn67("replay mine.toml").status == 0
    write(KEYCARD.replace(FORMULA, '"mttr / mtbf"'))
    outcome = rpn67("replay mine.toml")
    assert outcome.status
    assert "differs" in outcome.out


def test_a_pipe_gets_verdicts():
    done = spawn("--card", "mine.toml", input="200 30 A\n", encoding="utf-8")
    assert done.stdout == "0.86957\n"
    assert "availability 0.86957 agrees" in done.stderr


def test_scipy_is_not_loaded_for_plain_arithmetic():
    code = (
        "import sys; from tests.support import checked_after as run; "
        "from rpn_reliability.cards.library.catalog import find_card; "
        "print(run(find_card('mine.toml'), '200 30 A').finding.check.verdict, *sys.modules)"
    )
    path = f"import sys; sys.path.insert(0, {str(ROOT)!r}); "
    words = subprocess.check_output([sys.executable, "-c", path + code], text=True).split()
    assert words[0] == "agrees"
    assert "scipy" not in words


def test_the_screen_checks_and_goes_on_after_a_restart():
    bench = Bench(":load mine.toml", ".001 STO 1", "200 30 A")
    assert "✓ availability 0.86957 agrees" in bench.text
    assert "mine has no model of its own" in bench.enter(":solve").text
    memory, _ = state_file.decode(state_file.encode(bench.workspace.remember(), []))
    later = Bench()
    later.workspace.restore(memory)
    assert "✓ reliability 0.95123 agrees" in later.enter("50 B").text


def test_the_report_carries_the_verdict_and_the_formula():
    card = find_card("mine.toml")
    checked = checked_after(card, "200 30 A")
    report = card_report(card, checked.machine.state, checked.checker)
    assert report.headline.startswith("The availability is 0.869565, for mtbf 200, mttr 30. It was")
    assert "mtbf / (mtbf + mttr)" in report.formulas[0]
    assert not report.warnings


def test_a_difference_that_the_display_hides_is_warned_of(rpn67):
    Path("rel.toml").write_text('[checks.A]\ninputs = ["x"]\nexact = "exp(-x)"\n')
    for steps, is_warned in (("e^x", True), ("CHS\ne^x", False)):
        Path("rel.txt").write_text(f"LBL A\n{steps}\nRTN\n")
        warnings = rpn67("run rel.txt .004 A --json").json["warnings"]
        assert any("holds 1.004008011" in each for each in warnings) == is_warned
        assert bool(warnings) == is_warned


def test_keeping_again_loses_neither_the_checks_nor_the_old_program():
    bench, folder = Bench("PRGM LBL A 2 * RTN RUN", ":keep twice"), Path("home/cards")
    with (folder / "twice.toml").open("a") as keycard:
        keycard.write('\n[checks.A]\ninputs = ["x"]\nexact = "2 * x"\n')
    bench.enter(":reset", "PRGM LBL A ENTER + RTN RUN", ":keep! twice")
    assert "*" in (folder / "twice.txt.bak").read_text().split()
    assert "agrees" in bench.enter(":card twice", "4 A").text
