import json
import math
import random
import statistics
from fractions import Fraction
from pathlib import Path

import pytest

from rpn_reliability import InputError
from rpn_reliability.models import component_chain, listed_chain, markov
from rpn_reliability.reports.solve.command import EXAMPLES
from rpn_reliability.reports.solve.markov import markov_report

PARALLEL = {"up": ["1*", "01"], "down": ["00"]}


def close(value, rel=1e-12):
    return pytest.approx(value, rel=rel, abs=0)


def components(failure, repair, levels=PARALLEL, start=None, time=None):
    rates, repairs = (dict(zip("ABC", each, strict=False)) for each in (failure, repair))
    chain = component_chain(rates, levels, repair_rates=repairs, start=start)
    return markov(chain, ["down"], time=time)


def listed(rates, down, time=None):
    """Rates go by two letters, the state left and the state entered. It starts in `a`."""
    levels = {"up": sorted(set("".join(rates)) - set(down)), "down": list(down)}
    chain = listed_chain([(*pair, rate) for pair, rate in rates.items()], levels, start="a")
    return markov(chain, ["down"], time=time)


def history(ways, state, is_down, time, chooser):
    """Whether it is up at the time, has never been down by then, and is up much later."""
    now, first_failure, seen = 0, math.inf, []
    for moment in (time, 20 * time):
        while (now := now + chooser.expovariate(sum(ways(state).values()))) < moment:
            (state,) = chooser.choices(list(ways(state)), list(ways(state).values()))
            if is_down(state):
                first_failure = min(first_failure, now)
        now = moment
        seen.append(not is_down(state))
    return seen[0], first_failure > time, seen[1]


def assert_as_simulated(result, ways, start, is_down):
    chooser = random.Random(67)
    runs = [history(ways, start, is_down, result.time, chooser) for _ in range(3000)]
    solved = (result.availability_at_time, result.reliability_at_time, result.availability)
    for value, sample in zip(solved, zip(*runs, strict=True), strict=True):
        error = math.sqrt(value * (1 - value) / len(sample))
        assert value == pytest.approx(statistics.fmean(sample), abs=4 * error)


def test_components_against_a_simulation():
    failure, repair = (0.5, 0.8, 0.1), (1, 0.4, 0.3)
    levels = {"up": ["1*1", "011"], "down": ["001", "**0"]}

    def ways(broken):
        return {broken ^ {n}: repair[n] if n in broken else failure[n] for n in range(3)}

    result = components(failure, repair, levels, time=1.2)
    assert_as_simulated(result, ways, frozenset(), lambda broken: 2 in broken or len(broken) > 1)


def test_a_chain_with_two_endings_against_a_simulation():
    rates = {"ax": 1, "ab": 0.5, "xa": 1, "xc": 0.5, "by": 0.1, "yb": 1, "cz": 1, "zc": 0.3}

    def ways(state):
        return {pair[1]: rate for pair, rate in rates.items() if pair[0] == state}

    assert_as_simulated(listed(rates, "xyz", time=1.5), ways, "a", "xyz".__contains__)


@pytest.mark.parametrize(("failure", "repair"), [(0.1, 0.2), (1e-9, 10), (10, 1e-9)])
@pytest.mark.parametrize("time", [1e-6, 1, 1e9])
def test_a_pair_has_its_closed_form_as_components_and_as_a_list(failure, repair, time):
    share = failure / (failure + repair)
    then = -share * math.expm1(-(failure + repair) * time)
    rates = {"ab": 2 * failure, "bx": failure, "xb": 2 * repair, "ba": repair}
    for result in (components([failure] * 2, [repair] * 2, time=time), listed(rates, "x", time)):
        assert result.unavailability == close(share**2)
        assert result.availability == close(repair / (failure + repair) * (1 + share))
        assert result.unavailability_at_time == close(then**2)
        assert [each for each in result.warnings if "a repair lasts" not in each] == []


def test_a_long_queue_for_one_crew_against_exact_fractions():
    steps = [(str(k), str(k + 1), 0.25) for k in range(300)]
    steps += [(str(k + 1), str(k), 1) for k in range(300)]
    levels = {"up": [*map(str, range(100))], "down": [*map(str, range(100, 301))]}
    weights = [Fraction(1, 4) ** k for k in range(301)]
    result = markov(listed_chain(steps, levels, start="0"), ["down"])
    assert result.unavailability == close(float(sum(weights[100:]) / sum(weights)))


def test_several_endings_are_weighted_by_their_chances():
    result = listed({"ab": 1, "ac": 3, "bx": 1, "xb": 9, "cy": 1, "yc": 1}, "xy")
    assert result.availability == close(0.25 * 0.9 + 0.75 * 0.5)
    assert "one of 2 groups of states" in result.warnings[0]


def test_an_ending_that_never_fails_is_pointed_out():
    result = listed({"ax": 1, "xb": 1}, "x")
    assert (result.availability, result.unavailability) == (1, 0)
    assert "'b' and never fails again" in result.warnings[0]


@pytest.mark.parametrize("more", [{}, {"ya": 0}, {"yz": 1, "zy": 1}])
def test_a_failed_state_with_no_way_back_leaves_only_the_figures_at_a_time(more):
    result = listed({"ax": 1, "xa": 1, "ay": 1e-9} | more, "xyz", time=1)
    assert (result.availability, result.unavailability) == (None, None)
    assert "no way back to a working level from the state 'y'" in result.no_availability
    assert result.availability_at_time == close((1 + math.exp(-2)) / 2, 1e-8)


def test_a_dead_end_that_cannot_be_reached_does_not_count():
    assert listed({"ax": 1, "xa": 3, "by": 1, "ab": 0}, "xy").availability == close(0.75)


def test_without_repair_availability_at_a_time_is_reliability():
    result = components([0.1, 0.2], [0, 0], time=3)
    exact = 1 - math.expm1(-0.3) * math.expm1(-0.6)
    assert (result.availability_at_time, result.reliability_at_time) == (close(exact), close(exact))
    assert result.availability is None
    assert "'ab'" in result.no_availability


def test_a_spare_that_is_never_repaired_is_gone_in_the_long_run():
    result = components([1, 1e-9], [3, 0])
    assert result.availability == close(0.75)
    assert "no repair rate, 'B' will fail for good" in result.warnings[0]


def test_a_component_may_start_failed_or_never_change():
    repaired = components([1, 0], [3, 0], start="10", time=0.5)
    assert repaired.availability == close(0.75)
    assert repaired.unavailability_at_time == close(-0.25 * math.expm1(-2))
    late = components([1, 1], [3, 3], start="10", time=0.5)
    both = -0.25 * math.expm1(-2) * (0.25 + 0.75 * math.exp(-2))
    assert late.unavailability_at_time == close(both)


def test_a_state_in_no_level_beyond_a_failure_counts_as_failed_with_a_warning():
    result = components([1, 1], [3, 3], {"up": ["11"], "down": ["10", "01"]}, time=1)
    assert result.availability == close(0.75**2)
    (warning,) = result.warnings
    assert "such as 'ab', as failed" in warning


def test_a_state_in_no_level_is_not_guessed_where_a_failure_can_help():
    levels = {"up": ["111", "001"], "down": ["011", "101", "110"]}
    result = components([1, 1, 1], [3, 3, 3], levels, time=1)
    assert (result.availability, result.availability_at_time) == (None, None)
    assert "which is in no level" in result.no_availability
    assert "availability at 1 is left out" in result.warnings[0]
    assert result.reliability_at_time == close(math.exp(-3))


@pytest.mark.parametrize("time", [-1, math.nan, math.inf])
def test_a_time_that_makes_no_sense_is_refused(time):
    with pytest.raises(InputError, match="the time must be"):
        components([1, 1], [1, 1], time=time)


def test_at_time_0_nothing_has_failed():
    result = listed({"ax": 1, "xa": 1}, "x", time=0)
    assert (result.availability_at_time, result.reliability_at_time, result.curve) == (1, 1, ())


def test_extreme_rates_and_times_give_chances_or_a_reason():
    pick, solved = random.Random(97).choice, 0
    amounts = [0, 1e-100, 1e-9, 1, 1e9, 9e99]
    for _ in range(150):
        rates = {a + b: pick(amounts) for a in "abxy" for b in "abxy" if a != b}
        try:
            result = listed(rates, "xy", pick(amounts))
        except InputError:
            continue
        json.dumps(result, default=vars, allow_nan=False)
        assert 0 <= result.reliability_at_time <= result.availability_at_time * (1 + 1e-9)
        assert (result.availability is None) == bool(result.no_availability)
        solved += 1
    assert solved > 100


def test_the_report_never_rounds_to_a_bare_1():
    report = markov_report(components([1e-9, 1e-9], [10, 10], time=1e9))
    rows = dict(report.tables[0].rows)
    assert rows["availability in the long run"] == "1 - 1e-20"
    assert rows["downtime in a year of 8,760"] == "8.76e-17"
    assert rows["unreliability at 1000000000"] == "2e-10"
    assert report.plots[0].title.endswith("difference from 1 in units of 1e-10")
    assert report.plots[0].line[-1] == (1e9, close(-2, 1e-5))


def test_the_command_takes_a_time(rpn67):
    plant = EXAMPLES / "cooling-plant.toml"
    result = json.loads(rpn67("solve", "markov", plant, "--time", 100, "--json").out)
    assert result["availability"] == close((1 - (4 / 504) ** 2) * 25000 / 25002)
    assert result["curve"][-1] == [100, result["reliability_at_time"]]


def test_a_component_may_give_mean_times(rpn67):
    Path("one.toml").write_text(
        'failed = ["down"]\n[components]\nA = { mtbf = 990, mttr = 10 }\n'
        '[levels]\nup = ["1"]\ndown = ["0"]\n'
    )
    assert rpn67("solve markov one.toml --json").json["availability"] == pytest.approx(0.99)
