"""The small keys that spare sorting, counting and copying, beside the book's keys."""

import json
from pathlib import Path

import pytest

from rpn_reliability.tui.session import state_file
from tests.support import DATA, checked_after
from tests.tui.bench import Bench


def times(count):
    return " ".join(f"{n * 37 % 101} b" for n in range(1, count + 1))


def run(rpn67, line):
    return rpn67(f"run {line} --json").json


@pytest.mark.parametrize(
    ("card", "keys", "by_the_book"),
    [
        ("exponential", "10 a 310 b 120 b 200 b D", "10 3 120 B 200 C 310 C D"),
        ("exponential", "10 3 200 B 310 C 120 b E", "10 3 120 B 200 C 310 C E"),
        ("exponential", "10 2 120 B 200 C 310 b d", "10 3 120 B 200 C 310 C d"),
        ("exponential", "10 a 120 b 200 b d 20 STO 3 d", "20 2 120 B 200 C d"),
        ("exponential", "10 2 120 B 200 C RCL 3 a 5 b 9 b c", "10 2 5 B 9 C c"),
        ("hazard-rate", "a 4 b 9 b E", "9 A 4 R/S R/S 0 R/S R/S 4 C 5 R/S E"),
        ("hazard-rate", "a 7 b c 9 A 4 R/S STO 9 R/S c", "9 A 4 R/S R/S B"),
        ("least-squares", "a 9 b 4 b E", "4 A 9 A 4 D .5 LN R/S E"),
        ("least-squares", "7 b 8 b e a 4 A 9 A STO 9 4 D .5 LN R/S e", "4 A 9 A 4 D .5 LN R/S e"),
        ("same-rate", "A 2e-6 4 b 1e-5 B 9 C", "A 2e-6 4 * B 1e-5 B 9 C"),
    ],
)
def test_both_ways_give_the_same_answer(card, keys, by_the_book):
    got, want = (checked_after(card, each).finding.check for each in (keys, by_the_book))
    assert got.verdict == "agrees"
    assert got.calculator == pytest.approx(want.calculator, rel=1e-9)


@pytest.mark.parametrize(
    ("card", "keys"),
    [
        ("exponential", "10 a 120 b 200 C d"),
        ("exponential", "2 a 1 b 2 b 3 b"),
        ("exponential", "10 a 1 b 2 b 3 b 2 STO 3 d"),
        ("hazard-rate", "9 A 4 b"),
        ("hazard-rate", "a 4 b 9 b 4 C 5 R/S E"),
        ("hazard-rate", "a 4 b 9 b 5 b 1 STO 7 E"),
        ("least-squares", "4 A 9 b"),
        ("least-squares", "a 4 b 9 b 5 A e"),
        ("least-squares", "a 4 b 9 b B e"),
        ("least-squares", "4 D -.7 R/S 4 b 9 b e"),
    ],
)
def test_a_mixture_that_the_listing_cannot_follow_gets_no_verdict(card, keys):
    assert checked_after(card, keys).finding.reason


@pytest.mark.parametrize(
    ("card", "keys"),
    [
        ("exponential", "10 a -1 b"),
        ("exponential", "2.5 a"),
        ("exponential", "10 a d"),
        ("exponential", "10 a c"),
        ("exponential", "10 a 5 b d"),
        ("hazard-rate", "a 0 b"),
        ("least-squares", "a -1 b"),
        ("least-squares", "a 5 b e"),
        ("same-rate", "A 4 2e-6 b"),
        ("same-rate", "A -2e-6 4 b"),
    ],
)
def test_senseless_figures_show_error_with_a_reason(card, keys):
    assert checked_after(card, keys).finding.explains_error


@pytest.mark.parametrize(("card", "key"), [("hazard-rate", "E"), ("least-squares", "e")])
def test_twenty_times_are_sorted_and_more_lead_to_solve(card, key):
    assert checked_after(card, f"a {times(20)} DSP 7 {key}").finding.check.verdict == "agrees"
    checked = checked_after(card, f"a {times(21)} {key}")
    assert checked.finding.check.verdict == "no answer"
    assert "only 20 times: type :solve" in checked.finding.check.note
    assert "21 failure times" in checked.checker.solve(error_shows=True).problem


def test_the_mean_life_takes_any_number_of_times():
    assert checked_after("hazard-rate", f"a {times(40)} c").finding.check.verdict == "agrees"


def test_the_two_parts_of_the_mean_life_may_be_added(rpn67):
    got = run(rpn67, "exponential 10 3 120 B 200 C 310 C E D +")
    assert (float(got["x"]), got["warnings"]) == (840, [])


def test_a_table_goes_on_from_the_units(rpn67):
    Path("t.csv").write_text("hours\n200\n120\n310\n")
    assert run(rpn67, "exponential 10 a @t.csv d")["check"]["calculator"] == 840


def test_the_leak_rates_verdict_names_the_pressure():
    keys = "7e-8 STO 8 3600 STO 1 300 STO 2 1.2 STO 3 2.678 STO 4 E"
    assert "at 5 atm" in checked_after("leak-rate", keys).finding.describe()


def saved_by_1_1(card):
    return (DATA / "stored" / f"{card}-1.1.0.json").read_bytes()


@pytest.mark.parametrize(
    ("card", "rest", "shows"),
    [
        ("exponential", "310 C D", "800.000"),
        ("hazard-rate", "R/S 0 R/S R/S B", "200.00"),
        ("least-squares", "-1.0986 R/S e", "180.97"),
        ("same-rate", "1e-5 2 * B 1000 C", "0.972388"),
    ],
)
def test_a_problem_that_release_1_1_saved_resumes(card, rest, shows):
    bench = Bench()
    bench.workspace.restore(state_file.decode(saved_by_1_1(card))[0])
    assert f"{shows} agrees" in bench.enter(rest).text


@pytest.mark.parametrize(
    ("card", "key"), [("exponential", "D"), ("hazard-rate", "E"), ("least-squares", "e")]
)
def test_a_listing_of_release_1_1_takes_a_table_and_lacks_the_new_keys(rpn67, card, key):
    saved = json.loads(saved_by_1_1(card))
    Path("old.txt").write_text("\n".join(saved["machine"]["program"]))
    Path("old.toml").write_text(saved["card"]["keycard"], "utf-8")
    Path("t.csv").write_text("hours\n200\n120\n310\n")
    for old in (f"{card} --listing old.txt", "old.toml"):
        assert run(rpn67, f"{old} @t.csv {key}")["check"]["verdict"] == "agrees"
        lacking = run(rpn67, f"{old} 5 b")
        assert (lacking["display"].strip(), lacking["check"]) == ("Error", None)
