import pytest

from rpn_reliability import models
from rpn_reliability.reports.solve.binomial import binomial_report
from rpn_reliability.reports.solve.mtbf import mtbf_report


@pytest.mark.parametrize(
    ("plan", "begins"),
    [
        ({"failures": 2}, "If failure number 2 comes no sooner than 9724.31 hours"),
        ({"hours": 20000}, "If failure number 5 comes no sooner than 20000 hours"),
    ],
)
def test_a_plan_that_ends_at_a_failure_says_how_soon_it_may_come(plan, begins):
    report = mtbf_report(models.mtbf(mtbf=2500, ended_by_clock=False, **plan))
    assert report.headline.startswith(begins)


def test_too_short_a_test_does_not_end_at_the_last_of_no_failures():
    report = mtbf_report(models.mtbf(mtbf=2500, hours=2000, ended_by_clock=False))
    shown = dict(report.tables[0].rows)
    assert shown["failures"] == "none before the end"
    assert shown["the test ends"] == "at its first failure"


def test_a_test_of_one_life_is_not_1_times_as_long():
    result = models.binomial(failures=0, reliability=0.9, shape=2, test_length=1)
    assert "each of one required life" in binomial_report(result).answer
