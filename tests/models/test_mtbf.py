import math

import pytest
from scipy import stats

from rpn_reliability import InputError
from rpn_reliability.models import life, mtbf


@pytest.mark.parametrize("failures", [0, 1, 7, 500])
def test_the_lower_limit_leaves_just_the_risk(failures):
    lower = mtbf(hours=9000, failures=failures, confidence=0.8).lower
    assert stats.poisson.cdf(failures, 9000 / lower) == pytest.approx(0.2)


@pytest.mark.parametrize("by_clock", [True, False])
def test_the_three_questions_agree(by_clock):
    hours = mtbf(mtbf=2500, failures=3, ended_by_clock=by_clock).hours
    assert mtbf(hours=hours, failures=3, ended_by_clock=by_clock).lower == pytest.approx(2500)
    assert mtbf(hours=hours, mtbf=2500, ended_by_clock=by_clock).failures == 3
    assert mtbf(hours=hours - 1, mtbf=2500, ended_by_clock=by_clock).failures == 2


def test_the_interval_is_that_of_life():
    assert mtbf(hours=60, failures=2).interval == life([10, 20], [30]).mtbf_interval
    assert mtbf(hours=30, failures=2, ended_by_clock=False).interval == life([10, 20]).mtbf_interval


def test_the_report_names_each_limit_s_kind(rpn67):
    out = rpn67("solve mtbf --hours 20000 --failures 0").out
    assert out.startswith("The MTBF is at least 8685.88, with 90% confidence, one-sided")
    assert "6676.16 or more" in out
    short = rpn67("solve mtbf --hours 100 --mtbf 500")
    assert (short.status, "too few" in short.out) == (1, True)
    assert rpn67("solve mtbf --hours 3 --failures 8000 --json").json["warnings"]


@pytest.mark.parametrize(
    "figures",
    [
        {"hours": 5},
        {"hours": 5, "failures": 1, "mtbf": 2},
        {"hours": 0, "failures": 1},
        {"hours": 5, "failures": -1},
        {"mtbf": 0, "failures": 1},
        {"hours": 5, "failures": 0, "ended_by_clock": False},
        {"hours": 5, "failures": 1, "confidence": 90},
    ],
)
def test_refusals(figures):
    with pytest.raises(InputError):
        mtbf(**figures)


def test_the_hours_that_the_report_asks_for_are_enough(rpn67):
    hours = rpn67("solve mtbf --mtbf 2500 --failures 0").out.split()[0]
    assert rpn67(f"solve mtbf --mtbf 2500 --hours {hours} --json").json["failures"] == 0


def test_the_risk_comes_from_the_digits_of_the_confidence():
    result = mtbf(hours=1, failures=0, confidence=0.999999999999999)
    assert 1 / result.lower == pytest.approx(15 * math.log(10), rel=1e-12)
