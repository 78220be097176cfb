from dataclasses import astuple
from decimal import Decimal

import pytest

from rpn_reliability import models
from rpn_reliability.errors import InputError

# By hand, the mean squares are 288 of parts, 32 of operators, 8 of their interaction, 2 of repeats.
STUDY = [[0, 2, 2, 4], [10, 12, 16, 18]]
RATERS = ["AABB", "AABB"]
BY_HAND = (2**0.5, 3, 70**0.5, 9, 100 * 11**0.5 / 9, 3)


def test_a_study_worked_by_hand():
    result = models.intraclass(STUDY, raters=RATERS)
    assert astuple(result.gauge)[:6] == pytest.approx(BY_HAND)
    assert (result.icc, result.forms, result.no_gauge) == (models.intraclass(STUDY).icc, None, None)


def test_scores_may_come_in_any_order_and_a_part_may_have_none():
    result = models.intraclass([[2, 0, 4, 2], [], [10, 18, 16, 12]], raters=["BABA", "", "ABBA"])
    assert astuple(result.gauge)[:6] == pytest.approx(BY_HAND)


def test_shared_leading_digits_cost_a_gauge_nothing():
    groups = [[Decimal(10**20 + score) for score in part] for part in STUDY]
    gauge = models.intraclass(groups, raters=RATERS).gauge
    assert astuple(gauge)[:6] == pytest.approx(BY_HAND, rel=1e-12)


def test_each_negative_term_is_dropped_by_itself():
    """The operators' mean square is 0, the interaction's 8 and the repeats' 2."""
    gauge = models.intraclass([[0, 2, 2, 4], [12, 14, 10, 12]], raters=RATERS).gauge
    assert gauge.reproducibility == pytest.approx(3**0.5)


def test_a_gauge_that_repeats_exactly():
    gauge = models.intraclass([[0.1] * 6, [0.7] * 6, [0.3] * 6], raters=["AAABBB"] * 3).gauge
    assert (gauge.repeatability, gauge.reproducibility, gauge.percent_grr) == (0, 0, 0)
    assert gauge.categories is None


def test_one_score_from_each_operator_gives_the_six_forms():
    result = models.intraclass([[1, 2], [6, 4], [7, 8]], raters=["AB", "BA", "AB"])
    assert result == models.intraclass([[1, 2], [4, 6], [7, 8]], by_rater=True)


@pytest.mark.parametrize(
    ("raters", "says"),
    [
        (["AABB", "AAB"], "'B' has 1 score of part 2"),
        (["AABB", "AA"], "'B' has 0 scores of part 2"),
        (["AAABB", "AABB"], "'A' has 3 scores of part 1"),
        (["AA", "AA"], "only one operator"),
    ],
)
def test_an_unbalanced_study_says_what_is_short(raters, says):
    result = models.intraclass([range(len(each)) for each in raters], raters=raters)
    assert (result.gauge, result.forms) == (None, None)
    assert says in result.no_gauge


def test_raters_must_match_the_scores():
    with pytest.raises(InputError, match="shape of groups"):
        models.intraclass(STUDY, raters=["AAB", "AABBB"])
