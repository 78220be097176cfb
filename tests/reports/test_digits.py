"""No report prints more digits than its method earned."""

import copy
import itertools
import math
from decimal import Decimal
from pathlib import Path

import pytest

from rpn_reliability.models import Part, component_chain, listed_chain, markov, system
from rpn_reliability.reports.solve.markov import markov_report
from rpn_reliability.reports.solve.system_report import system_report
from rpn_reliability.wording import chance, figure

RATES = list(itertools.product([1e-7, 3e-5, 4e-4, 1e-3, 0.07], [0, 0.02, 0.1, 0.25, 3]))
LEVELS = {"full": ["both"], "degraded": ["one"], "down": ["none"]}


def cells(report):
    """The first figure of each row, by the row's name."""
    return {row[0]: row[1] for table in report.tables for row in table.rows}


def spare(failure, repair, *more, levels=LEVELS):
    ways = [("both", "one", failure), ("one", "both", repair), ("one", "none", failure), *more]
    return listed_chain(ways, levels, start="both")


@pytest.mark.parametrize(
    ("value", "complement", "text"),
    [
        (0.9876543, 0.0123457, "0.987654"),
        (0.99995238095, None, "0.99995238"),
        (1 - 1.23456e-11, 1.23456e-11, "0.99999999998765"),
        (0.9999999999999998, 0.0, "1"),
        (0.9999999999999998, 3e-20, "1 - 3e-20"),
        (1.0, 3e-20, "1 - 3e-20"),
        (1.0, None, "1"),
        (1 - 1.23456e-13, None, "0.99999999999988"),
        (0.9999999999999998, None, "0.99999999999999"),
    ],
)
def test_a_chance_near_1(value, complement, text):
    assert chance(value, complement) == text


def test_a_large_figure_has_no_more_than_the_nine_digits_of_a_mean_life():
    assert [figure(987654321.2), figure(9876543212.3)] == ["987654321", "9.87654e+09"]


@pytest.mark.parametrize(("failure", "repair"), RATES)
def test_a_certain_event_is_1(failure, repair):
    pair = component_chain(
        dict.fromkeys("AB", failure),
        {"full": ["AB"], "degraded": ["aB", "Ab"], "down": ["ab"]},
        repair_rates=dict.fromkeys("AB", repair),
    )
    for chain in (spare(failure, repair), pair):
        result = markov(chain, ["down"])
        assert [level.p for level in result.levels.values()] == [1, 1, 1]
        assert [cells(markov_report(result))[name] for name in LEVELS] == ["1", "1", "1"]


@pytest.mark.parametrize(("rate", "text"), [(3e-14, "0.99999999997"), (3e-23, "1 - 3e-20")])
def test_a_nearly_certain_end_takes_its_digits_from_the_other_ends(rate, text):
    chain = spare(1e-3, 0.1, ("one", "ash", rate), levels=LEVELS | {"fire": ["ash"]})
    assert cells(markov_report(markov(chain, ["down", "fire"])))["down"] == text


def test_at_time_0_nothing_has_failed():
    report = markov_report(markov(spare(1e-3, 0.1, ("none", "one", 1)), ["down"], time=0))
    shown = cells(report)
    assert shown["availability at 0"] == shown["reliability at 0"] == "1"
    assert shown["unavailability at 0"] == shown["unreliability at 0"] == "0"
    assert report.answer.endswith("The reliability at 0 is 1.")


def test_a_chain_that_never_fails_again_is_certain_to_be_available():
    chain = spare(1e-3, 0.1, ("none", "new", 1), levels=LEVELS | {"replaced": ["new"]})
    shown = cells(markov_report(markov(chain, ["down"])))
    assert shown["availability in the long run"] == "1"
    assert shown["unavailability in the long run"] == shown["downtime in a year of 8,760"] == "0"


@pytest.mark.parametrize("count", [2, 7, 30, 200])
def test_a_diagram_with_a_perfect_path_is_certain_to_work(count):
    parts = {f"p{n}": 0.01 + n / 997 for n in range(count)} | {"sure": 1.0}
    structure = f"parallel({', '.join(parts)})"
    result = system(structure, parts, missions={"trip": structure})
    assert result.reliability == result.missions["trip"] == result.all_missions == 1
    assert system_report(result).headline == "Reliability 1"


def test_rounding_does_not_pile_up_in_a_long_series():
    parts = {f"p{n}": Part(failure_rate=1.4e-16) for n in range(1000)}
    structure = f"series({', '.join(parts)})"
    result = system(structure, parts, missions={"trip": structure}, mission_time=1)
    shown = cells(system_report(result))
    assert shown["trip"] == shown["no part needs repair"] == "1 - 1.4e-13"
    assert system_report(result).headline == "Reliability 1 - 1.4e-13 over 1"


def test_no_point_of_a_curve_is_above_1():
    parts = {f"p{n}": Part(failure_rate=math.sqrt(n + 1) / 1000) for n in range(40)}
    result = system(f"parallel({', '.join(parts)})", parts)
    assert max(reliability for _, reliability in result.curve) == 1


def test_an_allocation_is_not_rounded_up_to_certainty(rpn67):
    Path("u.csv").write_text("unit,parent,reliability,price,lambda\npump,,0.9999,1,0\n")
    assert rpn67("solve allocate u.csv --budget 5").out.startswith("Reliability 1 - 1e-20 at")


def test_rounding_breaks_no_tie(rpn67):
    """In floats, 0.1 × 3 is more than 0.3 × 1."""
    above, even = "failure_probability = 0.1, cost = 3", "failure_probability = 0.3, cost = 1"
    for name, (a, b) in {"x": (above, above), "y": (even, even), "z": (even, above)}.items():
        Path(name).write_text(
            f"components = {{ pump = {{ {a} }}, seal = {{ {b} }} }}\n"
            'functions = { flow = { cost = 0, needs = ["pump", "seal"] } }'
        )
    designs = rpn67("solve vulnerability x y --json").json["designs"]
    assert [each["file"] for each in designs] == ["x", "y"]
    shown = rpn67("solve vulnerability z").out
    assert shown.index("pump") < shown.index("seal")


def test_every_chance_of_a_diagram_keeps_its_complement():
    parts = {"a": Part(failure_rate=1e-6), "w": Part(shape=3, scale=1e6)}
    missions = {"four": "parallel(4 * a)", "cold": "standby(3 * a)"}
    result = copy.deepcopy(system("w", parts, missions=missions, mission_time=1))
    shown = cells(system_report(result))
    assert shown["four"] == "1 - 9.99998e-25"
    assert shown["cold"] == shown["standby(3 * a)"] == "1 - 1.66667e-19"
    assert (
        shown["no part needs repair"] == chance(result.part_lives["w"].reliability) == "1 - 1e-18"
    )


@pytest.mark.parametrize(
    ("structure", "works", "fails"),
    [
        ("parallel(60 * a)", "within 1e-300 of 1", "below 1e-300"),
        ("standby(60 * a)", "within 1e-300 of 1", "below 1e-300"),
        ("series(2000 * half)", "below 1e-300", "within 1e-300 of 1"),
        ("standby(a, lasting)", "1", "0"),
        ("series(a, broken)", "0", "1"),
    ],
)
def test_only_a_certain_diagram_has_a_bare_1_or_0(structure, works, fails):
    parts = {
        "a": Part(failure_rate=1e-7),
        "lasting": Part(failure_rate=0),
        "half": 0.5,
        "broken": 0,
    }
    shown = cells(system_report(system(structure, parts, mission_time=1)))
    assert (chance(system(structure, parts, mission_time=1).reliability)) == works
    assert shown["unreliability"] == fails


def test_a_chain_is_not_certain_to_fail_or_to_enter_a_level():
    chain = spare(1e-3, 0, ("both", "ash", 1e-25), levels=LEVELS | {"fire": ["ash"]})
    assert cells(markov_report(markov(chain, ["down", "fire"])))["degraded"] == "1 - 1e-22"
    shown = cells(markov_report(markov(chain, ["down", "fire"], time=5e4)))
    assert shown["unreliability at 50000"] == f"1 - {figure(51 * math.exp(-50))}"


def test_a_design_has_no_bare_1(rpn67):
    Path("v").write_text(
        "components.a = { failure_probability = 1e-18, cost = 1 }\n"
        "components.b = { failure_probability = 0.9999999999999, cost = 1 }\n"
        'functions.f = { cost = 1, needs = ["a"] }'
    )
    shown = rpn67("solve vulnerability v").out
    assert shown.count("1 - 1e-18") == 2
    assert "0.9999999999999 " in shown


def test_the_tails_of_a_specification_keep_their_digits(rpn67):
    line = "--intercept 0 --slope 1 --sd 1 --lower 0 --upper 40 --from -5 --to 5 --step 10"
    shown = rpn67(f"solve spec-limits {line} --confidence .9999999999999").out
    for text in ("2.86652e-07", "0.9999997133", "within 1e-300 of 1", "99.99999999999%"):
        assert text in shown


def test_a_verdict_does_not_round_the_exact_value_to_1(rpn67):
    assert "exact 1 - 1e-14 for" in rpn67("run blocks .9999999 .9999999 B").out


@pytest.mark.parametrize("nines", [9, 12, 14])
def test_a_plan_takes_the_complement_from_the_digits_written(rpn67, nines):
    trials = math.ceil(Decimal("0.1").ln() / (1 - Decimal(10) ** -nines).ln())
    plan = rpn67(f"solve binomial --failures 0 --reliability .{'9' * nines} --json")
    assert plan.json["trials"] == trials


@pytest.mark.parametrize("nines", [13, 16])
def test_a_target_is_met_to_the_digits_written(nines):
    result = system("series(2 * x)", {"x": "?"}, target=float("." + "9" * nines))
    assert cells(system_report(result))["unreliability"] == f"1e-{nines}"
    assert chance(result.required) == f"1 - 5e-{nines + 1}"


def test_a_whole_number_may_have_an_exponent(rpn67):
    assert "at least 1 - 2.30259e-15" in rpn67("solve binomial --trials 1e15 --failures 0").out
    assert rpn67("solve mtbf --hours 1e4 --failures 1.2e1 --json").json["failures"] == 12
    assert "not a valid integer" in rpn67("solve binomial --trials 1.25e1 --failures 0").err


@pytest.mark.parametrize("method", ["exact", "tabu"])
def test_a_search_that_stops_near_perfection_says_so(rpn67, method):
    Path("u.csv").write_text(
        "unit,parent,reliability,price,lambda\ns,,,,\na,s,0.999999,1,1\nb,s,0.9999,1,1\n"
    )
    command = f"solve allocate u.csv --method {method} --budget"
    stopped = rpn67(f"{command} 12")
    assert stopped.out.startswith("Reliability above 1 - 1e-12 at")
    assert "e-18" not in stopped.out
    assert "as good as perfect" in stopped.err
    assert rpn67(f"{command} 12 --json").json["as_good_as_perfect"]
    assert not rpn67(f"{command} 6 --json").json["warnings"]
