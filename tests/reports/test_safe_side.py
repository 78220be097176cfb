"""A limit is rounded to the side on which it still holds, wherever a report gives it.

Each test tries several problems, so that rounding to the nearest would be unsafe in some of them.
"""

import re
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from rpn_reliability import models
from rpn_reliability.cards.library.catalog import find_card
from rpn_reliability.reports.card_report import card_report
from rpn_reliability.reports.solve.allocate import allocate_report
from rpn_reliability.reports.solve.binomial import binomial_report
from rpn_reliability.reports.solve.intraclass import intraclass_report
from rpn_reliability.reports.solve.life_report import life_report
from rpn_reliability.reports.solve.mtbf import mtbf_report
from rpn_reliability.reports.solve.spec_limits import spec_limits_report
from rpn_reliability.reports.solve.system_report import system_report
from rpn_reliability.wording import UNSIGNED_NUMBER
from tests.support import checked_after

VARIANTS = range(8)


def figures(pattern, text):
    """The figures that stand in the text where the pattern has #."""
    regex = re.escape(pattern).replace(r"\#", f"(-?{UNSIGNED_NUMBER})")
    found = re.search(regex, text)
    assert found, text
    return [Decimal(each) for each in found.groups()]


def assert_rounded_down(shown, exact):
    last_place = 10.0 ** shown.as_tuple().exponent
    assert 0 <= exact - float(shown) < last_place


def assert_rounded_up(shown, exact):
    assert_rounded_down(-shown, -exact)


def assert_rounded_outwards(shown, interval):
    assert_rounded_down(shown[0], interval[0])
    assert_rounded_up(shown[1], interval[1])


def row(report, name):
    """The other cells of the first row that has this name."""
    rows = (cells for table in report.tables for cells in table.rows)
    return " | ".join(next(cells[1:] for cells in rows if cells[0] == name))


@pytest.mark.parametrize("fewest_trials", [20, 50_000])
def test_the_binomial_limit(fewest_trials):
    for variant in VARIANTS:
        result = models.binomial(trials=fewest_trials + 7 * variant, failures=1)
        report = binomial_report(result)
        assert_rounded_down(*figures("at least #,", report.headline), result.lower)
        assert_rounded_down(*figures("at least #,", report.answer), result.lower)
        assert_rounded_down(*figures("#,", row(report, "lower limit")), result.lower)


def test_the_length_of_a_binomial_test():
    for variant in VARIANTS:
        result = models.binomial(trials=5 + variant, failures=0, reliability=0.95, shape=2)
        shown = figures("needed: # times", binomial_report(result).headline)
        assert_rounded_up(*shown, result.test_length)


def test_the_limits_of_an_mtbf():
    for variant in VARIANTS:
        result = models.mtbf(hours=12_000, failures=1 + variant)
        report = mtbf_report(result)
        assert_rounded_down(*figures("at least #,", report.headline), result.lower)
        assert_rounded_down(*figures("#,", row(report, "lower limit")), result.lower)
        interval = figures("# to #", row(report, "90% interval, two-sided"))
        assert_rounded_outwards(interval, result.interval)


def test_the_hours_of_an_mtbf_test():
    for variant in VARIANTS:
        result = models.mtbf(mtbf=2500, failures=variant)
        assert_rounded_up(*figures("# hours", mtbf_report(result).headline), result.hours)


def test_the_range_that_meets_a_specification_is_rounded_inwards():
    for variant in VARIANTS:
        result = models.spec_limits(intercept=20, slope=1.5, sd=3 + variant / 7, lower=50, upper=80)
        low, high = figures("from # to #", spec_limits_report(result).headline)
        assert_rounded_up(low, result.x_range[0])
        assert_rounded_down(high, result.x_range[1])


def test_the_interval_of_an_intraclass_correlation():
    for variant in VARIANTS:
        result = models.intraclass([[1, 2], [5, 7], [9, 8], [14, 15 + variant / 3]])
        shown = figures("from # to #", intraclass_report(result).answer)
        assert_rounded_outwards(shown, result.icc_interval)


def test_the_reliability_that_a_part_needs():
    for variant in VARIANTS:
        result = models.system("series(3 * x)", {"x": "?"}, target=0.9 + variant / 100)
        assert_rounded_up(*figures("needs #", system_report(result).headline), result.required)


def test_the_failure_rate_that_a_part_may_have():
    for variant in VARIANTS:
        parts = {"x": models.Part(failure_rate="?")}
        result = models.system("x", parts, target=0.9 + variant / 100, mission_time=100)
        report, rate = system_report(result), result.required_rates["x"]
        assert_rounded_down(*figures("up to #", report.answer), rate)
        most_rate, least_mtbf = figures("# | #", row(report, "x"))
        assert_rounded_down(most_rate, rate)
        assert_rounded_up(least_mtbf, 1 / rate)


@pytest.mark.parametrize("age", [150, 3])
def test_the_limits_of_life_data(age):
    for variant in VARIANTS:
        failures = [210, 340, 420, 515, 640 + 37 * variant]
        result = models.life(failures, [900], at=age, b_life=20, intervals="fisher")
        report, fit = life_report(result), result.weibull
        reliability, b_life = report.headline.split("B20")
        assert_rounded_outwards(figures("of # to #", reliability), fit.at.interval)
        assert_rounded_outwards(figures("of # to #", b_life), fit.b_life.interval)
        least_reliability, least_age = figures("at least # and at least #,", report.advice[0])
        assert_rounded_down(least_reliability, fit.at.interval[0])
        assert_rounded_down(least_age, fit.b_life.interval[0])


def test_the_limits_of_a_current_mtbf(rpn67):
    for variant in VARIANTS:
        gaps = [2000, 1500, 900, 400, 200, 100, 60, 30, 20 + variant]
        Path("log.csv").write_text("\n".join(["Hours", *map(str, gaps)]))
        command = "solve life log.csv --times between"
        interval = rpn67(f"{command} --json").json["trend"]["current_mtbf_interval"]
        shown = " ".join(rpn67(command).out.split())
        assert_rounded_outwards(figures("interval of # to #", shown), interval)
        assert_rounded_down(*figures("at least #", shown), interval[0])


def card_headline(name, keys):
    card = find_card(name)
    checked = checked_after(card, keys)
    return card_report(card, checked.machine.state, checked.checker).headline


def test_the_limit_of_a_card():
    for variant in VARIANTS:
        trials = 20 + variant
        (shown,) = figures(" is #,", card_headline("binomial", f"{trials} 1 A D"))
        exact = models.binomial(trials=trials, failures=1).lower
        assert exact - 1e-6 < shown <= exact


def test_a_cards_reliability_near_1():
    for variant in VARIANTS:
        part = 0.98123 + variant / 1234
        (shown,) = figures(" is #,", card_headline("blocks", f"{part:.6f} {part:.6f} B"))
        assert_rounded_down(shown, 1 - (1 - round(part, 6)) ** 2)


def test_the_reliability_near_1_that_a_card_requires():
    for variant in VARIANTS:
        count = 1000 + 37 * variant
        (shown,) = figures(" is #,", card_headline("blocks", f".95 {count} e"))
        assert_rounded_up(shown, 0.95 ** (1 / count))


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_bound_on_an_unknown_optimum_is_rounded_up(variant):
    bound = 0.9123451 + variant / 1e7
    units = [models.Unit("pump", None, 0.9, 1, 1)]
    result = replace(models.allocate(units, 2), method="tabu", gap=None, upper_bound=bound)
    assert "no design can pass 0.912346" in str(allocate_report(result))
