from pathlib import Path

import pytest

from rpn_reliability.errors import InputError
from rpn_reliability.models import LifeRecord, life, life_by_group
from rpn_reliability.reports import plots
from rpn_reliability.reports.report import Stroke
from rpn_reliability.reports.solve.life_groups import groups_report
from rpn_reliability.reports.solve.life_inputs import with_group_records, with_records
from rpn_reliability.reports.solve.life_report import life_report
from rpn_reliability.reports.writing import write_report
from tests.reports.test_writing import page


def failed(*ages):
    return [LifeRecord(age, age) for age in ages]


FANS = [*failed(3100, 4450, 5200, 6050, 6400, 7300, 7750, 8600), LifeRecord(9000, count=4)]
STEADY = failed(130, 410, 620, 1100, 1710, 3900)
UNFAILED = [LifeRecord(1500, count=12)]
INSPECTED = [LifeRecord(0, 100), LifeRecord(100, 200, count=3), LifeRecord(300, count=10**9)]
LATE = [LifeRecord(age, age, 100) for age in (130, 410, 620, 1100, 1710)]
WEAK = failed(*range(5, 60, 5), *range(900, 1590, 10))
REPAIRED = [LifeRecord(400, 400), LifeRecord(900, None, 400)]


def report_of(records, **options):
    result = life(records=records, **options)
    return with_records(life_report(result, "hours"), result, "hours", records)


@pytest.mark.parametrize(
    ("records", "options", "start"),
    [
        (STEADY, {}, "The MTBF is 1311.67 hours, with a 90% interval"),
        (STEADY, {"shape": 1}, "The MTBF is 1311.67 hours"),
        (STEADY, {"shape": 1.5}, "B10 (10% have failed) is"),
        (STEADY, {"at": 100}, "The reliability at 100 hours is 0.9"),
        (STEADY, {"truncated_at": 5000}, "Allowing for truncation at 5000, the MTBF is"),
        (FANS, {}, "B10 (10% have failed) is 4100 hours, with a 90% interval of 1982 to 5491."),
        (FANS, {"b_life": 1}, "B1 (1% have failed) is 1884 hours"),
        (UNFAILED, {}, "The MTBF is at least 6008.54 hours, with 95% confidence, one-sided."),
        (UNFAILED, {"shape": 2.5}, "B10 (10% have failed) is at least 1062 hours, with 95%"),
        (REPAIRED, {"repaired": True}, "The MTBF is 900 hours"),
    ],
)
def test_one_figure_leads_and_it_suits_the_data(records, options, start):
    report = report_of(records, **options)
    assert report.answer.startswith(start)
    assert report.answer.count("MTBF") == start.count("MTBF")


def test_a_file_says_the_finding_once_and_the_books_estimates_after_the_plots(rpn67):
    Path("t.csv").write_text("Hours\n900\n950\n1000\n1020\n1100\n")
    rpn67("solve life t.csv --book --report r.md")
    text = page("r.md").text
    assert text.count("not constant") == 1
    marks = ["B10", "lower limit", "Plots", "other estimates", "from hazard rates", "Formulas"]
    places = [text.index(mark) for mark in marks]
    assert places == sorted(places)


@pytest.mark.parametrize(
    ("records", "options", "words", "is_said"),
    [
        (FANS, {"confidence": 0.8}, "with 90% confidence, one-sided", True),
        (FANS, {"at": 20000}, "extrapolation", False),
        (FANS, {"at": 12000}, "extrapolation: no unit was seen working beyond 9000 hours", True),
        (FANS, {"b_life": 90}, "B90 is an extrapolation", True),
        (INSPECTED, {"at": 200}, "B10 is an extrapolation", True),
        (LATE, {"at": 50}, "no unit was watched before 100 hours", True),
        (LATE, {"at": 500}, "at 500 hours is an extrapolation", False),
        (FANS, {"at": 8000}, "extrapolation", False),
        (FANS, {"b_life": 0.1}, "1 unit in 1000. For 10%, ask for --b-life 10", True),
        (FANS, {"b_life": 1}, "ask for", False),
        (FANS, {}, "approxima", False),
        (FANS, {"intervals": "fisher"}, "Fisher's approximation", True),
        (INSPECTED, {}, "With inspections the limits are approximate", True),
        (LATE, {}, "With ages at entry the limits are approximate", True),
    ],
)
def test_the_advice(records, options, words, is_said):
    assert (words in " ".join(report_of(records, **options).advice)) == is_said


def test_an_interval_and_a_test_that_seem_to_disagree_are_explained():
    result = life([300, 520, 700, 810, 1000, 1400])
    assert 0.05 < result.weibull.p_constant_rate < 0.1
    assert "a hint of wear-out" in life_report(result).remarks[0]
    assert "99.9% interval still holds 1" in report_of(FANS, confidence=0.999).remarks[0]


@pytest.mark.parametrize(
    ("records", "options", "used", "unused"),
    [
        (STEADY, {}, "Lawless", "2r + 2"),
        (FANS, {"intervals": "fisher"}, "observed (Fisher)", "Lawless"),
        (FANS, {"shape": 3}, "raised to the power", "test of β"),
        (INSPECTED, {}, "R(a) − R(b)", "T / r"),
        (LATE, {}, "divided by R(e)", "hazard rates"),
        (REPAIRED, {"repaired": True}, "each repair", "Weibull"),
    ],
)
def test_the_method_is_the_one_that_was_used(records, options, used, unused):
    report = report_of(records, **options)
    method = " ".join([*report.formulas, *report.assumptions])
    assert (used in method, unused in method) == (True, False)


@pytest.mark.parametrize(
    ("records", "options"),
    [(FANS, {}), (FANS, {"shape": 2}), (FANS, {"intervals": "fisher"}), (LATE, {})],
)
def test_the_band_has_the_limits_that_at_gives(records, options):
    series = report_of(records, **options).plots[0].series
    (band,) = (each.points for each in series if each.stroke is Stroke.BAND)
    (age, low), (_, high) = band[30], band[-31]
    limits = life(records=records, at=age, **options).weibull.at.unreliability_interval
    assert (low, high) == pytest.approx(limits)


def test_the_books_estimates_are_shown_only_on_request(rpn67):
    for option, is_shown in (("", False), ("--book", True)):
        out = rpn67(f"solve life --example {option} --report r.md --force").out
        assert ("hazard rates" in out, "HP's" in page("r.md").text) == (is_shown, is_shown)
    assert rpn67("solve life --example --json").json["hazard_rate_mtbf"] > 0


@pytest.mark.parametrize(
    ("records", "options"), [(FANS, {}), (FANS, {"at": 5000}), (STEADY, {}), (WEAK, {"at": 300})]
)
def test_the_leading_figure_has_one_rounding_and_no_warning_repeats_it(records, options):
    report = report_of(records, **options)
    _, value, limits = report.tables[0].rows[0]
    assert f" is {value}" in report.answer
    assert f"interval of {limits}." in report.answer
    assert value not in " ".join(life(records=records, **options).warnings)


def test_each_weibull_figure_has_the_observed_one_under_it():
    rows = report_of(FANS, at=5000, b_life=50).tables[0].rows
    assert [row[1] for row in rows if row[0] == "the same, observed"] == [
        "0.8333",
        "7300",
        "4450",
        "8600",
    ]


@pytest.mark.parametrize(
    ("options", "start"),
    [
        ({}, "As observed, B10 (10% have failed) is 40 hours, with a 90% interval of 20 to 920."),
        ({"at": 300}, "As observed, the reliability at 300 hours is 0.8625, with a 90% interval"),
        ({"at": 1700}, "These data cannot tell the reliability at 1700 hours: no unit was seen"),
    ],
)
def test_where_the_life_does_not_fit_the_observed_figure_leads(options, start):
    report = report_of(WEAK, **options)
    assert report.headline.startswith(start)
    assert report.headline.endswith("does not fit: see the warning.")
    assert report.remarks == []


def test_a_group_that_does_not_fit_leads_with_what_was_observed():
    report = groups_report(life_by_group({"a": WEAK, "b": STEADY}, at=300), "hours", "Lot")
    assert "is 0.8625 as observed for 'a' and 0." in report.headline
    labels = [row[0] for row in report.tables[0].rows]
    assert labels == ["a, observed", "a, by Weibull (does not fit)", "b", "b, observed"]


def test_without_a_fit_what_was_observed_is_still_given():
    assert "at 1000 hours is 1, with a 90% interval of 0.779 to 1" in (
        report_of(UNFAILED, at=1000).answer
    )


def test_the_observed_band_has_the_limits_that_at_gives():
    paper, survival = report_of(WEAK).plots
    at = life(records=WEAK, at=900).observed.at
    for plot, limits in ((paper, at.unreliability_interval), (survival, at.interval)):
        (band,) = (each.points for each in plot.series if each.stroke is Stroke.BAND)
        assert sorted(share for age, share in band if age == 900) == pytest.approx(limits)


def test_the_plot_marks_the_answer_that_leads():
    assert report_of(WEAK, at=300).plots[0].series[-1].points == [(300, pytest.approx(11 / 80))]


def test_the_data_keep_their_counts_and_only_the_columns_that_they_need():
    assert report_of(INSPECTED + INSPECTED[:1]).inputs[0].rows == [
        ("0", "100", "failed", "2"),
        ("100", "200", "failed", "3"),
        ("300", "300", "working", "1,000,000,000"),
    ]
    assert report_of(LATE).inputs[0].rows[0] == ("100", "130", "failed", "1")


@pytest.mark.parametrize(
    ("other", "options", "says"),
    [
        (STEADY, {}, "The 2 groups by 'Lot' differ in life (p = "),
        (FANS, {}, "do not show that the 2 groups by 'Lot' differ in life (p = 1)"),
        (failed(50), {}, "differ in scale"),
        (failed(0, 50), {}, "allow no test"),
        (FANS, {"at": 5000}, "5000 hours is 0.8253 for 'a' and 0.8253 for 'b'. The data"),
    ],
)
def test_groups_are_said_to_differ_or_not(other, options, says):
    result = life_by_group({"a": FANS, "b": other}, **options)
    assert says in groups_report(result, "hours", "Lot").headline


@pytest.mark.parametrize(("intervals", "is_scaled"), [("auto", True), ("fisher", False)])
def test_the_method_says_whether_the_group_test_was_scaled(intervals, is_scaled):
    result = life_by_group({"a": FANS, "b": STEADY}, intervals=intervals)
    assert ("is scaled" in groups_report(result, "hours", "Lot").formulas[-1]) == is_scaled


def test_each_group_has_its_line_and_band_and_its_name_stays_text():
    groups = {"<b>$a$": FANS, "\x1b[31m": STEADY, "new": UNFAILED}
    result = life_by_group(groups)
    report = groups_report(result, "hours", "Lot")
    assert "1 is <b>$a$, 2 is \\x1b[31m\n" in plots.draw(report.plots[0], 80)
    report = with_group_records(report, result, "hours", groups)
    strokes = [(each.group, each.stroke) for each in report.plots[0].series]
    assert strokes == [
        (n, each) for n in (0, 1) for each in (Stroke.MARKS, Stroke.LINE, Stroke.BAND)
    ]
    write_report(report, Path("r.html"), False)
    assert (page("r.html").tags.count("svg"), "b" in page("r.html").tags) == (1, False)
    assert "Times of 'new'" in page("r.html").texts


def test_observed_shares_that_rest_on_the_fit_say_so():
    for records, is_scaled in ((LATE, True), (FANS, False)):
        said = ["the fit's share" in plot.caption for plot in report_of(records).plots]
        assert said == [is_scaled] * 2


@pytest.mark.parametrize(
    ("failures", "survivors", "words", "is_said"),
    [
        ([100] * 12 + [200] * 25 + [300] * 39, [300] * 50, "--last-good", True),
        ([100, 100, 200, 200, 200, 300, 400, 400, 500, 700, 900], [], "--last-good", False),
        ([*range(60, 140)] * 5, [], "--last-good", False),
        ([*range(600, 1400)], [], "p < 1e-12", True),
        ([1000, 1001], [500] * 30, "beyond belief", True),
        ([900, 1000, 1100], [], "beyond belief", False),
        ([100, 200, 300, 400], [1, 1, 0, 0], "only 0 and 1", True),
        ([1, 1, 0, 1], [100, 200, 300, 400], "only 0 and 1", True),
        ([0.2, 0.7], [1, 1, 1], "only 0 and 1", False),
    ],
)
def test_doubtful_data_bring_a_warning(failures, survivors, words, is_said):
    assert (words in " ".join(life(failures, survivors).warnings)) == is_said


def test_flags_are_not_times():
    with pytest.raises(InputError, match="True and False are not times"):
        life([100, 200], [True, False])
    with pytest.raises(InputError, match="True and False are not times"):
        life(records=[LifeRecord(0.5, True)])


def test_by_none_asks_for_no_groups(rpn67):
    Path("t.csv").write_text("Hours\n400\n500\n900")
    assert rpn67("solve life t.csv --by none --json").json["mtbf"] == 600
