import random
from pathlib import Path

import pytest

from rpn_reliability import models
from rpn_reliability.errors import InputError
from rpn_reliability.reports.solve.intraclass import intraclass_report
from tests.reports.test_writing import page


def report_of(scores, gap, raters="AABB", **options):
    groups = [scores, [score + gap for score in scores]]
    return intraclass_report(models.intraclass(groups, raters=[raters] * 2, **options))


@pytest.mark.parametrize(
    ("scores", "gap", "says"),
    [
        ([0, 2, 0, 2], 100, ["is 2% of", "under 10% is acceptable", "is enough", "Repeats differ"]),
        ([0, 1, 4, 5], 15, ["is marginal", "Operators diff"]),
        ([0, 0, 2, 2], 7, ["27.47%", "too coarsely", "is 4, which is too few", "Operators diff"]),
        ([0, 2, 0, 2], 2, ["70.71%", "over 30% is not acceptable"]),
        ([1, 1, 1, 1], 2, ["is 0%", "check its resolution"]),
    ],
)
def test_a_gauge_study_leads_with_its_reading(scores, gap, says):
    report = report_of(scores, gap)
    told = " ".join([report.headline, *report.advice])
    assert [each for each in says if each not in told] == []
    assert report.tables[0].rows[0][0].startswith("repeatability")
    assert report.tables[-1].rows[0][0] == "ICC(1,1)"


def test_an_unbalanced_study_says_why_it_has_no_gauge():
    report = report_of([0, 1, 3], 9, "AAB")
    assert report.headline.startswith("Intraclass correlation")
    assert "no gauge study: operator 'B' has 1 score of part 1" in report.remarks[0]


def study(digits=3):
    noise = random.Random(1).gauss
    return [
        f"{who},P{part},{25 + part / 3 + noise(0, 0.02):.{digits}f}"
        for part in range(10)
        for who in ["Ann", "Bob"] * 2
    ]


@pytest.mark.parametrize(
    ("rows", "says"),
    [
        (study(), None),
        (study(digits=0), "steps of 1, and"),
        (study(digits=1), "steps of 0.1, and"),
        (["Ann,P0,249.9", *study()[1:]], "249.9 of subject 'P0' by 'Ann'"),
        (study() * 2, "every score comes 2 times"),
        (study()[:-1], "no gauge study: operator 'Bob' has 1 score of part 'P9'"),
    ],
)
def test_a_slip_in_a_study_brings_a_warning(rpn67, rows, says):
    Path("g.csv").write_text("\n".join(["Operator,Part,Diameter", *rows]))
    warnings = rpn67("solve intraclass g.csv --json").json["warnings"]
    assert [says in each for each in warnings] == ([True] if says else [])


def test_the_page_names_operators_and_parts(rpn67):
    Path("g.csv").write_text("\n".join(["Operator,Part,Diameter", *study()]))
    rpn67("solve intraclass g.csv --report g.html")
    shown = page("g.html")
    assert {"Ann", "P9", "Analysis of variance", "interaction"} <= set(shown.texts)
    assert shown.tags.count("svg") == 2


def test_subjects_without_names_are_listed_by_number(rpn67):
    Path("g.csv").write_text("T1,T2\n1.1,1.2\n2.1,2.3\n3.5,3.1")
    rpn67("solve intraclass g.csv --subject rows --report g.md")
    assert "| 2 | 2.1; 2.3 |" in Path("g.md").read_text("utf-8")


def test_the_analysis_of_variance_worked_by_hand():
    gauge = models.intraclass([[0, 2, 4, 6], [10, 12, 14, 16]], raters=["AABB"] * 2).gauge
    assert [df for df, _ in gauge.anova.values()] == [1, 1, 1, 4]
    assert [square for _, square in gauge.anova.values()] == pytest.approx([200, 32, 0, 2])


def test_a_missing_score_is_to_be_left_out():
    with pytest.raises(InputError, match="leave out missing scores"):
        models.intraclass([[1, 2, float("nan")], [3, 4, 5]])


@pytest.mark.parametrize(
    ("tolerance", "begins", "ends"),
    [
        (None, "2% of the total variation. ", "these parts, and not against a tolerance."),
        (20, "42.43% of the tolerance of 20, and 2% of the total", "is not acceptable."),
        (1000, "2% of the total variation, and 0.8485% of the tolerance", "10% is acceptable."),
    ],
)
def test_the_worse_percentage_leads(tolerance, begins, ends):
    report = report_of([0, 2, 0, 2], 100, tolerance=tolerance)
    assert report.headline.startswith(f"Gauge R&R is {begins}")
    assert report.headline.endswith(ends)
    assert all(share in report.headline for share in report.tables[0].rows[2][2:])


def test_the_chart_has_each_operators_ranges_and_their_limit():
    *operators, limit = report_of([0, 1, 0, 3], 100).charts[0].series
    drawn = {each.label: each.points for each in operators}
    assert drawn == {"A": [(1, 1), (2, 1)], "B": [(3, 3), (4, 3)]}
    assert [height for _, height in limit.points] == pytest.approx([2 * 3.267] * 2, abs=0.003)


def test_operators_are_not_blamed_for_parts_that_differ_by_chance():
    groups = [[0, 1], [10, 11], [9, 10], [19, 20]]
    report = intraclass_report(models.intraclass(groups, raters=["AA", "AA", "BB", "BB"]))
    assert "by chance" in report.advice[1]


def test_options_that_need_a_gauge_study_are_not_dropped_in_silence(rpn67):
    warnings = rpn67("solve intraclass --example --tolerance 1 --pool --json").json["warnings"]
    assert [each.split()[0] for each in warnings] == ["--tolerance", "--pool"]


def test_the_page_names_the_part_whose_range_is_out_of_control(rpn67):
    Path("g.csv").write_text("\n".join(["Operator,Part,Diameter", "Ann,P0,25.4", *study()[1:]]))
    rpn67("solve intraclass g.csv --report g.md")
    lines = Path("g.md").read_text("utf-8").splitlines()
    ends = [line.split("|")[-2].strip() for line in lines if line.startswith(("| Ann", "| Bob"))]
    assert ends == ["P0", "none"]


@pytest.mark.parametrize(
    ("first", "tolerance", "says"),
    [
        ([25.1] + [25.0] * 5, None, "steps of 0.1, and 3 of the 4 ranges are 0"),
        ([25.1, 25.0, 25.0] * 2, 0.99, "steps of 0.1, which is over a tenth of the tolerance"),
        ([25.1, 25.0, 25.0] * 2, 1, None),
    ],
)
def test_a_coarse_gauge_is_not_accepted(first, tolerance, says):
    result = models.intraclass([first, [28.3] * 6], raters=["AAABBB"] * 2, tolerance=tolerance)
    report = intraclass_report(result)
    assert [says in each for each in result.warnings] == ([True] if says else [])
    assert ("Do not accept" in report.headline) == bool(says)
    assert ("is enough" in report.advice[0]) == (not says)


@pytest.mark.parametrize(
    ("size", "tolerance", "warns"),
    [(25, 200, True), (25, 24.9, True), (500, 50, True), (25, 5, False), (0, 1, False)],
)
def test_an_implausibly_wide_tolerance_brings_a_warning(size, tolerance, warns):
    groups = [[size + part + error for error in (0, 0.003, 0.001, 0.005)] for part in (0, 0.1)]
    result = models.intraclass(groups, raters=["AABB"] * 2, tolerance=tolerance)
    assert ["unit of the scores" in each for each in result.warnings] == ([True] if warns else [])


def test_an_idle_tolerance_names_the_short_part(rpn67):
    Path("g.csv").write_text("\n".join(["Operator,Part,Diameter", *study()[:-1]]))
    warning = rpn67("solve intraclass g.csv --tolerance 2 --json").json["warnings"][-1]
    assert warning.startswith("--tolerance is not used: operator 'Bob' has 1 score of part 'P9'")
    assert "Measure again" in warning


def test_own_parts_under_the_same_names_are_suspected(rpn67):
    rows = [
        f"{who},P{part},{25 + part * step % 10 / 10 + error:.3f}"
        for who, step in [("Ann", 1), ("Bob", 9)]
        for part in range(10)
        for error in (0, 0.003)
    ]
    Path("g.csv").write_text("\n".join(["Operator,Part,Diameter", *rows]))
    (warning,) = rpn67("solve intraclass g.csv --json").json["warnings"]
    assert "--column nested=" in warning
    assert rpn67("solve intraclass g.csv --column nested=Operator --json").json["warnings"] == []
