import pytest

from rpn_reliability import models
from rpn_reliability.reports.solve.intraclass import intraclass_report


def report_of(scores, gap, raters="AABB"):
    groups = [scores, [score + gap for score in scores]]
    return intraclass_report(models.intraclass(groups, raters=[raters] * 2))


@pytest.mark.parametrize(
    ("scores", "gap", "says"),
    [
        ([0, 2, 0, 2], 100, ["1.9996%", "under 10% is acceptable", "is enough", "Repeats differ"]),
        ([0, 0, 2, 2], 7, ["27.4721%", "is marginal", "is 4, which is too few", "Operators diff"]),
        ([0, 2, 0, 2], 2, ["70.7107%", "over 30% is not acceptable"]),
        ([1, 1, 1, 1], 2, ["is 0%", "check its resolution"]),
    ],
)
def test_a_gauge_study_leads_with_its_reading(scores, gap, says):
    report = report_of(scores, gap)
    assert [each for each in says if each not in report.headline] == []
    assert report.tables[0].rows[0][0].startswith("repeatability")
    assert report.tables[1].rows[0][0] == "ICC(1,1)"


def test_an_unbalanced_study_says_why_it_has_no_gauge():
    report = report_of([0, 1, 3], 9, "AAB")
    assert report.headline.startswith("Intraclass correlation")
    assert "no gauge study: operator 'B' has 1 score of part 1" in report.remarks[0]
