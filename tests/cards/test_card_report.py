"""The report of a calculator's work."""

import random
import re
from dataclasses import replace
from pathlib import Path

import pytest

from rpn_reliability.cards.keying.checked_machine import CheckedMachine
from rpn_reliability.cards.library.catalog import bundled_keycards, find_card
from rpn_reliability.machine.display import written
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.reports.card_report import card_report
from rpn_reliability.reports.report import MOST_INPUT_ROWS
from rpn_reliability.reports.writing import write_report
from tests.cards import problems
from tests.cards.test_advice import ADVICE
from tests.cards.test_nothing_lost import DROPPED
from tests.support import checked_after
from tests.tui.bench import Bench


def report_of(card, keys):
    card = find_card(card) if isinstance(card, str) else card
    checked = checked_after(card, keys)
    return card_report(card, checked.machine.state, checked.checker)


def answers(report):
    return [row[0] for table in report.tables if "verdict" in table.headers for row in table.rows]


def with_steps(name, steps):
    Path("wrong.txt").write_text(steps.replace(", ", "\n"))
    return find_card(name, "wrong.txt")


@pytest.mark.parametrize("name", bundled_keycards())
def test_each_cards_example_is_reported_whole(name):
    keycard = bundled_keycards()[name]
    report = report_of(name, keycard.example.keys)
    shows = written(keycard.example.shows)
    assert report.headline.endswith("It was worked out twice, and the results agree.")
    assert (report.title, report.answered, report.is_in_doubt) == (keycard.title, True, False)
    assert report.warnings == checked_after(name, keycard.example.keys).finding.warnings
    *_, calculator, _, verdict = report.tables[0].rows[-1]
    assert (calculator.partition(", rounded")[0], verdict) == (shows, "agrees")
    assert report.formulas
    assert report.assumptions
    assert report.inputs


KEY_TALK = re.compile(
    r"(?i:\b(press|keys?|keyed|registers?|stack|native|twin)\b)|\b(STO|RCL|CLX|R/S|Error)\b"
)


@pytest.mark.parametrize("name", bundled_keycards())
def test_only_the_part_on_repeating_it_speaks_of_keys(name):
    report = report_of(name, bundled_keycards()[name].example.keys)
    write_report(report._replace(plots=(), diagrams=()), Path("r.md"), False)
    before, _, after = Path("r.md").read_text("utf-8").partition("## To reproduce this")
    assert KEY_TALK.findall(before + after.partition("## Inputs")[2]) == []


@pytest.mark.parametrize("name", bundled_keycards())
@pytest.mark.slow
def test_the_headline_gives_counts_and_no_list_of_figures(name):
    for seed in range(3):
        keys = getattr(problems, name.replace("-", "_"))(random.Random(seed))
        assert not re.search(r"\((whose|[-0-9])", report_of(name, keys).headline)


@pytest.mark.parametrize(
    ("card", "keys", "problem"),
    [
        ("same-rate", "A 2e-6 4 b 1e-5 B 1000 C", "one unit, mission time 1000, 2 failure rates"),
        ("series-parallel", "a 9 A 2 B .01 C .02 C", "mission time 9, 1 group, 2 failure rates"),
        ("binomial", "50 3 A .95 E", "50 trials, 3 failures, 95% confidence"),
        ("blocks", ".9 3 D .99 A", "a diagram of 4 blocks"),
    ],
)
def test_the_headline_names_the_problem_in_words(card, keys, problem):
    assert f", for {problem}. " in report_of(card, keys).headline


@pytest.mark.parametrize(
    ("card", "keys", "value"),
    [
        ("binomial", "21 0 A D", "0.8961505"),
        ("binomial", "50 3 A .95 E", "0.8521628"),
        ("binomial", "9000 0 A D", "0.9997441"),
        ("blocks", ".91 .95 .99 A E", "0.9675705"),
        ("blocks", ".95 700 e", "0.99992673"),
    ],
)
def test_no_limit_is_rounded_to_the_unsafe_side(card, keys, value):
    assert f" is {value}, for " in report_of(card, keys).headline


def test_the_calculators_figure_says_if_it_was_rounded_up():
    assert report_of("binomial", "21 0 A D").tables[0].rows[0][2] == "0.90, rounded up from 0.8961"


def test_the_inputs_keep_a_rate_and_its_count_apart():
    report = report_of("same-rate", "A 2e-6 4 b 1000 C")
    assert report.inputs[-1].rows == [["1", "8e-6", "2e-6 × 4"]]


@pytest.mark.parametrize(
    ("fields", "formulas", "assumptions"),
    [
        ('formulas = ["R = xy"]\nlimits = ["Independent."]', ["R = xy"], ["Independent."]),
        ('formulas = ["A gives xy"]\nmethod = ["R = xy"]', ["R = xy"], []),
        ('twin = "blocks"\nlimits = ["Press A."]\nmethod = ["R = xy"]', ["R = xy"], []),
    ],
)
def test_what_a_keycard_of_ones_own_gives_a_reader(fields, formulas, assumptions):
    Path("own.txt").write_text("LBL A\n*\nRTN\n")
    Path("own.toml").write_text(fields)
    report = report_of("own.txt", "")
    assert (report.formulas, report.assumptions) == (formulas, assumptions)


@pytest.mark.parametrize("name", bundled_keycards())
@pytest.mark.slow
def test_there_is_a_report_after_any_key(name):
    card, keys = find_card(name), getattr(problems, name.replace("-", "_"))(random.Random(5))
    checked = CheckedMachine(card)
    for key in checked.machine.keys_of(read_keys(f"{keys} 0 1/x")):
        checked.machine.press_all([key], 1_000_000)
        report, finding = card_report(card, checked.machine.state, checked.checker), checked.finding
        assert report.headline.startswith(("NO ", "ERROR")) or finding.check.exact is not None
        for table in (*report.inputs, *report.tables):
            assert table.rows or table.note
            assert all(len(row) == len(table.headers) for row in table.rows)


@pytest.mark.parametrize(
    ("keys", "says"),
    [
        ("7.3e-8 ENTER", "7.3e-8"),
        ("SCI DSP 2 -1e12 ENTER", "-1e12"),
        ("ENG DSP 3 7e-8 ENTER", "70e-9"),
        ("SCI 5 ENTER", "5"),
        ("SCI 0 ENTER", "0"),
        ("7.3e-8", "7.3e-8"),
        ("100.5 ENTER", "100.50"),
        (".99999 ENTER", "1.00, rounded from 0.99999"),
    ],
)
def test_an_exponent_is_written_as_people_write_it(keys, says):
    checked = CheckedMachine()
    checked.machine.enter(read_keys(keys), 10)
    assert f"The result is {says}. " in card_report(None, checked.machine.state, None).headline


def test_a_small_answer_is_written_so_in_the_sentence_and_the_table():
    report = report_of("same-rate", "A 7.3e-8 B")
    assert "is 7.3e-8, for" in report.headline
    assert report.tables[0].rows[-1][2:4] == ["7.3e-8", "7.3e-8"]


def test_the_headline_has_the_exact_value_whatever_the_display_shows():
    assert "is 0.99919, for" in report_of("blocks", "DSP 2 .91 .991 B").headline
    rough, exact = (report_of("binomial", f"DSP 4 45 2 A .95 {key}") for key in "CE")
    assert rough.headline.partition(". ")[0] == exact.headline.partition(". ")[0]
    assert "within tolerance" in rough.headline
    assert "B and C are rough" in rough.to_repeat[0]


@pytest.mark.parametrize(
    ("card", "keys", "begins", "says", "answered"),
    [
        ("binomial", "3 50 A", "ERROR", "50 failures cannot come of 3 trials", False),
        ("binomial", "50 3 A D 0 1/x", "ERROR", "stopped on", False),
        ("binomial", "50 3 A 100 0 D", "NO VERDICT", "100 and 0 were keyed but not used", True),
        ("binomial", "50 3 A 100 0 D CLX", "NO VERDICT", "keyed but not used", True),
        ("binomial", "50 3 A D 100 *", "NO VERDICT", "Before that, the lower limit", True),
        ("binomial", "50 3 A", "NO ANSWER YET", "stopped at 50.00", True),
        ("least-squares", "70 A 200 A", "NO ANSWER YET", "only a step on the way", True),
    ],
)
def test_what_is_no_checked_answer_says_so_first(card, keys, begins, says, answered):
    report = report_of(card, keys)
    assert report.headline.startswith(begins)
    assert says in report.headline
    assert (report.answered, report.is_in_doubt) == (answered, True)


def test_a_spoiled_problem_gets_no_fuller_answer():
    report = report_of("least-squares", "70 A 200 330 A")
    assert "200 was keyed but not used" in report.headline
    assert "press" not in report.headline
    assert "press" in report.to_repeat[0]
    assert (answers(report), report.plots) == (["last result"], ())


def test_a_wrong_answer_leads_the_report():
    card = with_steps("blocks", "LBL A, +, RTN")
    report = report_of(card, ".9 .8 A")
    assert report.headline.startswith("DIFFERS: the calculator gives 1.7")
    assert "the exact value is 0.72" in report.headline
    assert [row[4] for row in report.tables[0].rows] == ["DIFFERS"]
    write_report(report, Path("r.html"), False)
    assert '<p class="answer none">DIFFERS' in Path("r.html").read_text("utf-8")


def test_a_wrong_step_on_the_way_is_not_hidden_by_a_right_answer():
    card = find_card("hazard-rate")
    steps = bytearray(card.program.steps)
    checked = checked_after(card, "330 A 200 R/S")
    # The step before the stop that shows a gap now also changes its sign.
    place = checked.machine.state.step - 2
    steps[place:place] = bytes([read_keys("CHS")[0].keys[0].code])
    card = replace(card, program=replace(card.program, steps=bytes(steps)))
    report = report_of(card, "330 A 200 R/S R/S 0 R/S R/S B")
    assert report.headline.startswith("DIFFERS in 2 earlier results")
    assert "The mean life is 265, for" in report.headline
    assert answers(report) == ["gap", "gap", "mean life"]
    assert report.warnings[0].startswith("DIFFERS: earlier")


@pytest.mark.parametrize(
    ("card", "keys", "names"),
    [
        ("binomial", "9 0 A D 50 3 A D D .95 E", ["lower limit"] * 2),
        ("intraclass", "1 A 2 A B 5 A 7 A B C R/S", ["correlation", "F ratio"]),
        ("intraclass", "1 A 2 A B 5 A 7 A B C 9 A", []),
        ("redundancy", "a .9 6 4 2 A B .8 6 4 2 A", ["cost"]),
        (
            "different-rates",
            "9 A 1e-4 B 2e-4 D 3e-4 D",
            ["series reliability", "parallel unreliability"],
        ),
        ("vulnerability", "a .3 A 1 50 C D d .1 e .2 e", ["index", "function reliability"]),
        ("leak-rate", "7e-8 STO 8 3600 STO 1 300 STO 2 1.2 STO 3 2.678 STO 4 E 9 STO 2", []),
        ("exponential", "10 2 1 B 5 C 50 9 A D", ["mean life after the failure-free time (σ*)"]),
        (
            "hazard-rate",
            "9 A 4 R/S R/S 0 R/S R/S B 4 C 5 R/S D",
            ["mean life", "mean hazard rate (λ)"],
        ),
    ],
)
def test_only_answers_to_the_problem_as_it_now_is_are_listed(card, keys, names):
    assert answers(report_of(card, keys)) == names


def test_the_verdict_follows_the_display_setting():
    rough, fine = (report_of("binomial", f"45 2 A .95 C DSP {n}") for n in (2, 6))
    assert [row[4] for row in rough.tables[0].rows] == ["agrees"]
    assert [row[4] for row in fine.tables[0].rows] == ["within tolerance"]


def test_a_list_is_given_whole_up_to_a_limit():
    times = range(MOST_INPUT_ROWS + 30, 0, -1)
    report = report_of("least-squares", " ".join(f"{time} A" for time in times))
    (table,) = report.inputs
    assert [row[1] for row in table.rows] == list(map(str, times[:MOST_INPUT_ROWS]))
    assert (table.rows_left_out, len(report.plots)) == (30, 2)


def test_a_program_without_a_cross_check_says_so():
    Path("double.txt").write_text("LBL A\nSTO 1\n2\n*\nRTN\n")
    report = report_of("double.txt", "21 A")
    assert "is 42.00. It is NOT CHECKED: it comes from a program" in report.headline
    assert report.end_state[0].rows[-1] == ("register 1", "21")
    assert "from a calculation by hand" in report_of(None, "2 3 +").headline
    assert report_of(None, "0 1/x").headline.startswith("ERROR")


def test_a_run_that_was_stopped_has_no_answer():
    checked = checked_after("binomial", "50 3 A D")
    checked.machine.press(read_keys("D")[0].keys[0])
    checked.machine.interrupt()
    state = checked.machine.state
    for report in (card_report(None, state, checked.checker), card_report(None, state, None, True)):
        assert (report.headline[:10], report.answered) == ("NO ANSWER:", False)


def test_the_models_figures_come_with_its_method_and_advice():
    report = report_of("exponential", "10 4 120 B 200 C 310 C 450 C D")
    assert "Lawless" in " ".join(report.formulas)
    assert "One Weibull life holds" in " ".join(report.assumptions)
    assert "The MTBF is 945" in report.advice[0]
    assert "use the lower limit" in report.advice[1]


@pytest.mark.parametrize(("card", "keys"), [case[:2] for case in ADVICE + DROPPED])
def test_a_report_says_what_is_wrong_and_names_no_key(card, keys):
    report = report_of(card, keys.replace("|", ""))
    notes = [row[1] for row in report.tables[0].rows]
    assert report.warnings
    for text in (*report.warnings, *notes):
        assert not KEY_TALK.search(text), text
        assert not re.search(r"\b[A-Eb-e]\b(?!')|\ba began|:new|1/x", text), text


@pytest.mark.parametrize("line", ["blocks .95 .9 B .8 .85 B", "binomial 50 3 A D .95"])
def test_so_does_the_report_of_a_run(rpn67, line):
    rpn67(f"run {line} --report r.md")
    warnings = Path("r.md").read_text("utf-8").partition("## Warnings")[2].partition("##")[0]
    assert len(warnings.strip().splitlines()) == 1
    assert not KEY_TALK.search(warnings)


@pytest.mark.parametrize(
    ("card", "keys", "begins"),
    [
        ("exponential", "12 a 410 b 150 b 980 b d", "The usual MTBF to use is 3453.33, for 12"),
        ("exponential", "12 a 410 b 150 b 980 b E", "The usual MTBF to use is 3453.33, for 12"),
        ("hazard-rate", "a 100 b 101 b 900 b E", "The mean life to use is 367, for 3"),
        ("least-squares", "a 120 b 340 b 560 b E", "The mean life from the consistent fit to use"),
        ("intraclass", "1 A 9 A B 2 A 7 A C", "The correlation to use is 0, for 2"),
    ],
)
def test_a_figure_that_a_warning_rejects_does_not_lead(card, keys, begins):
    report = report_of(card, keys)
    assert report.headline.startswith(begins)
    assert report.warnings


def test_another_cards_answer_is_not_reported_as_this_ones_work():
    Bench(":card binomial", "50 1 A D", ":card blocks", ":report r.md")
    page = Path("r.md").read_text("utf-8")
    assert "NO ANSWER YET: nothing has been worked out" in page
    assert "0.92" not in page


@pytest.mark.parametrize(
    ("lines", "says"),
    [
        (
            [":card hazard-rate", "a 110 b 350 b 560 b c", "900 b c", "c"],
            "After an answer for 3 times, more were added",
        ),
        (
            [":card vulnerability", "a .1 A .05 A 20 300 C D", "E"],
            "0.1 was entered first, and then replaced by 0.05.",
        ),
        ([":card binomial", "50 3 A 50 4 A D"], "3 was entered first"),
        (
            [":card different-rates", "900 A 1e-4 B", "500 A 2e-4 B", "C"],
            "not in this answer: 900 and 0.0001",
        ),
    ],
)
def test_what_became_of_the_entries_stands_with_the_inputs(lines, says):
    Bench(*lines, ":report r.md")
    before, _, inputs = Path("r.md").read_text("utf-8").partition("## Inputs")
    assert says in inputs
    assert not re.search("replaced|added to the", before)


def test_an_earlier_problems_history_is_left_out():
    assert all(table.rows for table in report_of("hazard-rate", "a 1 b c 2 b c a 5 b c").inputs)
