"""The trend of repaired units."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from rpn_reliability import InputError
from rpn_reliability.models import RepairHistory, repair_trend

AGES = [2201, 2640, 4544, 6100, 7300, 8050, 8800, 9300, 9700]


def test_one_unit_has_closed_forms():
    logs = sum(math.log(10_000 / age) for age in AGES)
    trend = repair_trend([RepairHistory(AGES, 10_000)])
    assert trend.shape == pytest.approx(9 / logs)
    assert trend.current_mtbf == pytest.approx(10_000 / (9 * trend.shape))
    assert trend.p == pytest.approx(2 * stats.chi2.cdf(2 * logs, 18))
    assert trend.failures_so_far[-1] == (9700, 9)


def test_the_failure_that_ends_a_record_is_left_out_of_the_test_alone():
    logs = sum(math.log(9700 / age) for age in AGES)
    trend = repair_trend([RepairHistory(AGES, 9700)])
    assert trend.p == pytest.approx(2 * stats.chi2.cdf(2 * logs, 16))
    assert trend.shape == pytest.approx(9 / logs)


def test_a_count_stands_for_so_many_units():
    failing, quiet = RepairHistory(AGES, 10_000), RepairHistory((), 5000)
    counted = repair_trend([failing, quiet._replace(count=3)])
    listed = repair_trend([failing, quiet, quiet, quiet])
    assert counted.current_mtbf == pytest.approx(listed.current_mtbf)
    assert counted.failures_so_far[:2] == ((2201, 0.25), (2640, 0.5))


@pytest.mark.parametrize(
    ("history", "cause"),
    [
        (RepairHistory([5], 5), "watched beyond a failure"),
        (RepairHistory([0, 5], 9), "very start"),
        (RepairHistory([5, 5, 5], 5), "settle no trend"),
        (RepairHistory([12], 9), "outside those ages"),
    ],
)
def test_ages_that_settle_nothing(history, cause):
    with pytest.raises(InputError, match=cause):
        repair_trend([history])


def fleet(chooser, shape, entries, step):
    """About 20 failures of units that are watched until 1, with their true current MTBF."""
    rate = 20 / sum(1 - entry**shape for entry in entries)
    histories = []
    for entry in entries:
        shares = chooser.uniform(entry**shape, 1, chooser.poisson(rate * (1 - entry**shape)))
        ages = np.ceil(shares ** (1 / shape) / step) * step
        histories.append(RepairHistory(np.minimum(ages, 1).tolist(), 1, entry))
    return histories, 1 / (rate * shape)


def rates(samples, shape, entries, step):
    """How often a trend is found, and how often the interval holds the current MTBF."""
    chooser, found, held = np.random.default_rng(29), 0, 0
    for _ in range(samples):
        histories, truth = fleet(chooser, shape, entries, step)
        trend = repair_trend(histories)
        found += bool(trend.warnings)
        held += trend.current_mtbf_interval[0] < truth < trend.current_mtbf_interval[1]
    return found / samples, held / samples


@pytest.mark.parametrize(
    ("shape", "entries", "step", "alarms"),
    [
        (1, [0], 1e-9, 0.05),
        (1, [0, 0, 0], 0.005, 0.05),
        (1, [0, 0.3, 0.6], 1e-9, 0.05),
    ],
    ids=["steady", "rounded", "late entries"],
)
def test_the_alarm_and_the_interval_keep_their_word(rounds, shape, entries, step, alarms):
    samples = rounds(1000)
    found, held = rates(samples, shape, entries, step)
    assert found == pytest.approx(alarms, abs=3.5 * math.sqrt(alarms * (1 - alarms) / samples))
    assert held == pytest.approx(0.9, abs=0.01 + 3 * math.sqrt(0.09 / samples))


def test_twenty_failures_show_a_shape_of_two(rounds):
    chooser, samples = np.random.default_rng(29), rounds(1000)
    histories = (RepairHistory(np.sqrt(chooser.random(20)).tolist(), 1) for _ in range(samples))
    found = sum(repair_trend([each]).is_found for each in histories) / samples
    assert found == pytest.approx(0.85, abs=3.5 * math.sqrt(0.85 * 0.15 / samples))


def test_a_rate_that_falls_and_then_rises_is_not_said_to_get_better():
    ages = [*range(10, 300, 25), *range(1500, 9000, 1500), *range(9020, 10_000, 40)]
    trend = repair_trend([RepairHistory(ages, 10_000)])
    assert trend.recent.interval[0] < 40 < trend.recent.interval[1] < trend.current_mtbf
    assert ["does not fit" in each for each in trend.warnings] == [True]


def test_units_that_differ_widely_are_warned_of():
    often, seldom = RepairHistory(range(20, 1000, 33), 1000), RepairHistory([300, 700], 1000)
    assert "--by" in repair_trend([often, seldom]).warnings[-1]
    assert repair_trend([often, often]).warnings == []


def test_a_short_stretch_of_a_long_life_is_tested():
    ages = [20_000 + age for age in (200, 700, 1100, 1900, 2300, 3100, 4400)]
    assert repair_trend([RepairHistory(ages, 25_000, 20_000)]).p > 0.05


GAPS = [1200, 950, 1010, 640, 500, 330, 210, 110, 90, 60]


def solved(rpn67, header, rows, options=""):
    Path("log.csv").write_text("\n".join([header, *map(str, rows)]))
    return rpn67(f"solve life log.csv {options}")


def test_a_trend_leads_and_the_report_has_the_ages(rpn67):
    outcome = solved(rpn67, "Hours", GAPS, "--times between --report r.md")
    shape = 10 / sum(math.log(5100 / age) for age in np.cumsum(GAPS))
    assert outcome.out.startswith(f"The current MTBF is {510 / shape:.6g} hours")
    assert "there is a trend: the units fail more often" in outcome.err
    report = Path("r.md").read_text("utf-8")
    assert "1200, 2150, 3160" in report
    assert "not given" not in report
    assert "not tested" not in report


@pytest.mark.parametrize(
    ("header", "rows", "options", "is_tested"),
    [
        ("Hours between failures", GAPS, "", True),
        ("Hours between failures", GAPS, "--time 1 --no-guess", True),
        ("Hours between failures", GAPS, "--times lives", False),
        ("Hours between failures", sorted(GAPS), "", False),
        ("Pump,TBF", [f"P{n},{gap}" for n, gap in enumerate(GAPS)], "", False),
        ("Hours", GAPS, "", False),
    ],
)
def test_a_header_may_say_that_lives_are_one_units_gaps(rpn67, header, rows, options, is_tested):
    result = solved(rpn67, header, rows, f"{options} --json").json
    assert (result["mtbf"], bool(result["weibull"])) == (510, True)
    assert bool(result["trend"]) == is_tested


def test_each_group_has_its_own_trend(rpn67):
    rows = [f"A,{gap}" for gap in GAPS] + [f"B,{gap}" for gap in (500, 300, 700, 450)]
    outcome = solved(rpn67, "Site,Hours", rows, "--by Site --times between")
    assert outcome.out.startswith("The failure rate changes with age for 'A'.")
    assert "worse (p = 0.0" in outcome.out
    assert "A: there is a trend" in outcome.err
    assert "B: " not in outcome.err


@pytest.mark.parametrize("options", ["", "--times between"])
def test_a_question_about_lives_is_not_answered_under_a_trend(rpn67, options):
    outcome = solved(rpn67, "Hours between failures", GAPS, f"--at 100 {options}")
    assert outcome.status == 1
    assert outcome.out.startswith("These data cannot answer the question. The current MTBF is")


def test_the_recent_mtbf_counts_the_time_of_every_unit():
    steady_then_fast = [*range(100, 3001, 100), *range(3002, 3061, 2)]
    quiet = RepairHistory((), 3060, count=3)
    recent = repair_trend([RepairHistory(steady_then_fast, 3060), quiet]).recent
    # After the age of 3030 four units ran for 30 each, with 15 failures.
    assert (recent.since, recent.mtbf) == (3030, 8)


def test_a_unit_that_came_under_watch_late_is_expected_to_fail_less():
    from_new = RepairHistory(range(5, 1000, 10), 1000)
    late = RepairHistory(range(905, 1000, 10), 1000, entry=900)
    assert not repair_trend([from_new, late]).units_differ
