"""A card's problem, handed to its model."""

import random
import re
from decimal import Decimal
from pathlib import Path

import pytest

from rpn_reliability.cards.crosscheck.names import RowNames
from rpn_reliability.cards.library.catalog import bundled_keycards
from rpn_reliability.errors import InputError
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.reports.card_model import report_for_screen
from rpn_reliability.reports.terminal import print_report
from tests.cards import problems
from tests.support import checked_after


def solved(card, keys):
    checked = checked_after(card, keys)
    return checked.checker.solve(bool(checked.machine.state.error))


# More keys after a random problem, and the figure of the model that they put on the display.
SAME_FIGURE = {
    "intraclass": ("C", lambda result: result.icc),
    "spec-limits": ("b", lambda result: result.rows[3].p_lower),
    "exponential": ("D", lambda result: result.two_parameter_scale),
    "binomial": ("", lambda result: result.lower),
    "series-parallel": ("", lambda result: result.unreliability),
    "leak-rate": ("", lambda result: result.leak_rate),
    "hazard-rate": ("", lambda result: result.hazard_rate_mtbf),
    "least-squares": ("", lambda result: result.least_squares_mtbf),
    "same-rate": ("", lambda result: result.reliability),
    "different-rates": ("", lambda result: result.reliability),
    "blocks": ("CLX .9 .8 B .7 A 3 D .95 .9 A B", lambda result: result.reliability),
    "dependability": ("b", lambda result: result.mean_life),
    "redundancy": ("B", lambda result: result.reliability),
    "vulnerability": ("D", lambda result: result.index),
}


@pytest.mark.parametrize("name", bundled_keycards())
def test_the_model_gives_the_figure_that_the_card_shows(name):
    chooser, (more, figure) = random.Random(14), SAME_FIGURE[name]
    for _ in range(4):
        checked = checked_after(name, getattr(problems, name.replace("-", "_"))(chooser))
        checked.machine.enter(read_keys(more))
        shown = float(checked.machine.state.x)
        solution = checked.checker.solve()
        assert figure(solution.result) == pytest.approx(shown, rel=2e-4, abs=1e-7)
        assert report_for_screen(solution, RowNames()).headline


@pytest.mark.parametrize(
    ("card", "keys", "command", "file"),
    [
        ("binomial", "50 3 A", "binomial --trials 50 --failures 3", ""),
        ("binomial", "50 3 A .95 C", "binomial --trials 50 --failures 3 --confidence .95", ""),
        ("binomial", "9 0 A .95 E 50 3 A", "binomial --trials 50 --failures 3", ""),
        ("least-squares", "330 A 70 A 200 A", "life data --book", "time\n70\n200\n330"),
        (
            "hazard-rate",
            "9 A 4 R/S R/S 4 R/S R/S 1 R/S R/S 0 R/S",
            "life data --book",
            "1\n4\n4\n9",
        ),
        ("least-squares", "a 330 b 70 b 200 b", "life data --book", "time\n70\n200\n330"),
        ("hazard-rate", "a 4 b 9 b 1 b 4 b", "life data --book", "1\n4\n4\n9"),
        ("exponential", "3 a 8 b 5 b", "life data --book", "time,failed\n5,1\n8,1\n8,0"),
        ("exponential", "3 2 5 B 8 C", "life data --book", "time,failed\n5,1\n8,1\n8,0"),
        (
            "spec-limits",
            "20 1.5 4 22 a 50 80 5 R/S GTO 2 R/S E",
            "spec-limits --intercept 20 --slope 1.5 --sd 4 --lower 50 --upper 80 "
            "--from 22 --to 72 --step 5 --confidence .95",
            "",
        ),
    ],
)
def test_the_report_is_that_of_the_solve_command(rpn67, capsys, card, keys, command, file):
    report = report_for_screen(solved(card, keys), RowNames())
    print_report(report._replace(reading="", remarks=[]), pytest.fail)
    lines = capsys.readouterr().out.splitlines()
    Path("data").write_text(file)
    printed = rpn67(f"solve {command}").out.splitlines()
    assert len(lines) > 4
    assert [line for line in lines if line not in printed] == []


@pytest.mark.parametrize(
    ("card", "keys", "says"),
    [
        ("binomial", "50 3 A 100 0", "100 and 0 were typed but not used yet"),
        ("binomial", "50 3 A 100 0 D", "press A after them"),
        ("binomial", "3 50 A", "Type CLX to clear the Error"),
        ("binomial", "3 50 A CLX", "50 failures cannot come of 3 trials"),
        ("binomial", "50 3 A 95 E CLX", "between 0 and 1"),
        ("binomial", "50 3 A PRGM 1 RUN D", "the program was edited"),
        ("least-squares", "70 A 200 A 330", "330 was typed but not used yet"),
        ("least-squares", "70 200 A 330 A", "70 was keyed but not used"),
        ("least-squares", "70 A 200 A 5 STO 1", "changed by hand"),
        ("least-squares", "70 D -.4 R/S", "points of your own"),
        ("hazard-rate", "330 A 200 R/S R/S", "not ended"),
        ("hazard-rate", "330 A 200 R/S R/S 0 R/S R/S 150 C", "the times give 200"),
        ("exponential", "10 3 120 B 200 C", "typed only 2 times"),
        ("exponential", "10 2 120 B 200 C 50 9 A", "--truncated-at"),
        ("intraclass", "1 A 2 A B", "two subjects"),
        ("series-parallel", "a 9 A 1 B 1e-4 C 2 B 1e-4 C", "group 2 should have 2 parts"),
        ("same-rate", "A 1e-5 B", "press C"),
        ("same-rate", "A 1e-5 B 9 C 2e-5 B", "a part was added after C"),
        ("same-rate", "A 1e-5 B 9 C 2e-5 4 *", "8e-5 was typed but not used"),
        ("leak-rate", "7e-8 STO 8 3600 STO 1 300 STO 2 1.2 STO 3", "the gas factor with STO 4"),
        ("spec-limits", "20 1.5 4 22 a", "the limits are missing"),
        ("blocks", ".7 .9 .8 B", "0.7 was typed but not used"),
        ("blocks", ".9 .9 A" + " ENTER B" * 20, "more than 50,000 blocks"),
        ("blocks", ".9" + " .9 A .9 B" * 600, "nested deeper"),
        ("redundancy", "a .9 6 4 2 A .9 6 4 2 D", "no unit yet"),
        ("vulnerability", "a .3 A 1 50 C .01 A", "component 2 has no costs"),
    ],
    ids=lambda value: value[:30],
)
def test_a_problem_that_is_not_whole_is_refused_with_what_to_do(card, keys, says):
    with pytest.raises(InputError, match=re.escape(says)):
        solved(card, keys)


@pytest.mark.parametrize("name", bundled_keycards())
def test_before_any_key_it_says_how_to_begin(name):
    with pytest.raises(InputError, match=r"press|store"):
        solved(name, "")


@pytest.mark.parametrize("name", bundled_keycards())
@pytest.mark.slow
def test_solving_after_any_key_changes_no_verdict(name):
    keys = getattr(problems, name.replace("-", "_"))(random.Random(3))
    checked, solutions = checked_after(name, ""), 0
    for key in checked.machine.keys_of(read_keys(keys)):
        checked.machine.press_all([key], 1_000_000)
        try:
            solutions += bool(checked.checker.solve())
        except InputError:
            continue
    assert solutions
    assert checked.finding.describe() == checked_after(name, keys).finding.describe()


def test_a_slip_that_is_mended_is_solved_with_all_its_numbers():
    checked = checked_after("least-squares", "70 200 A")
    checked.show_outcome()
    checked.machine.enter(read_keys("70 A 330 A"))
    assert checked.checker.solve().problem == "3 failure times (70, 200, 330)"


def test_registers_from_a_data_file_are_the_problem():
    checked = checked_after("leak-rate", "")
    held = {8: "7e-8", 1: "3600", 2: "300", 3: "1.2", 4: "2.678", 5: "1000"}
    checked.machine.load_registers({n: Decimal(value) for n, value in held.items()})
    assert checked.checker.next_steps == (4,)
    assert checked.checker.solve().result.leak_rate == pytest.approx(8.08193e-7)
    assert list(checked.checker.inputs.figures.values()) == [7e-8, 3600, 300, 1.2, 2.678]


def test_a_run_that_was_stopped_is_not_solved():
    checked = checked_after("binomial", "50 3 A")
    checked.machine.press(read_keys("D")[0].keys[0])
    checked.machine.interrupt()
    with pytest.raises(InputError, match="not finished"):
        checked.checker.solve()


def test_a_long_diagram_keeps_each_of_its_blocks():
    solution = solved("blocks", ".9999" + " .9999 A" * 1500 + " .5 B")
    assert solution.result.parts == 1502
    assert solution.result.reliability == pytest.approx(1 - 0.5 * (1 - 0.9999**1501))
    assert solution.problem.startswith("a diagram of 1502 blocks")


@pytest.mark.parametrize(
    ("keys", "required"),
    [(".9 .99 .98 A E", 0.9 / 0.99 / 0.98), (".9 3 e", 0.9 ** (1 / 3)), (".9 .8 E", None)],
)
def test_a_target_is_apportioned(keys, required):
    assert solved("blocks", keys).result.required == pytest.approx(required)


def test_of_two_systems_the_last_one_asked_about_is_solved_and_the_other_is_named():
    keys = "1000 A 1e-4 B 2e-4 D 3e-4 D"
    parallel, series = solved("different-rates", keys), solved("different-rates", f"{keys} C")
    assert (parallel.result.parts, series.result.parts) == (2, 1)
    assert "for the other, press C" in parallel.warnings[0]


def test_a_sample_too_large_to_list_is_solved_from_its_time_on_test():
    assert solved("exponential", "1e9 2 5 B 10 C").result.mtbf == (1e10 - 5) / 2


@pytest.mark.parametrize(
    ("card", "keys", "warning"),
    [
        ("binomial", "50 3 A .05 E", "very low"),
        ("least-squares", " ".join(f"{100 + n} A" for n in range(12)), "constant"),
        ("redundancy", "a .9 6 4 2 A 10 E", "over its budget"),
        ("vulnerability", "a .99 A 1 5 C", "looks like a reliability"),
        ("vulnerability", "d .99 e", "looks like a reliability"),
        ("blocks", "1e-5 .9 B .9 A", "looks like a failure rate"),
        ("spec-limits", "20 1.5 4 22 a 50 80 5 R/S .95 E", "not a confidence"),
    ],
)
def test_the_warnings_come_along(card, keys, warning):
    assert warning in " ".join(report_for_screen(solved(card, keys), RowNames()).warnings)
