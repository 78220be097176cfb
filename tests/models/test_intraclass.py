import json

import pytest
from scipy import stats

from rpn_reliability import models

SCORES = [[10, 8, 5, 12, 14, 11], [6, 9, 8, 13], [14, 13, 10, 17, 16]]


def test_intraclass_against_scipy_and_the_textbook_interval():
    result, anova = models.intraclass(SCORES), stats.f_oneway(*SCORES)
    assert (result.f, result.p) == pytest.approx((anova.statistic, anova.pvalue))
    size = (15 - 77 / 15) / 2
    ratios = (result.f / stats.f.ppf(0.975, 2, 12), result.f * stats.f.ppf(0.975, 12, 2))
    assert result.icc_interval == pytest.approx([(f - 1) / (f + size - 1) for f in ratios])


@pytest.mark.parametrize(("kind", "zeros"), [(str, 12), (float, 12), (str, 25)])
def test_shared_leading_digits_cost_nothing(kind, zeros):
    """The design of NIST's SmLs07, whose certified F is 21."""
    centres = [4, 3, 5, 3, 5, 3, 5, 3, 5]
    groups = [[kind(f"{10**zeros}.{c + d}") for d in [0] + [-1, 1] * 10] for c in centres]
    assert models.intraclass(groups).f == pytest.approx(21, rel=1e-12)


def test_scores_that_repeat_exactly():
    result = models.intraclass([[0.1, 0.1, 0.1], [0.7, 0.7]])
    assert (result.icc, result.f, result.p) == (1, None, 0)


def test_the_first_of_the_six_forms_is_the_usual_one_and_means_follow_spearman_brown():
    result = models.intraclass([[4, 5, 7], [1, 3, 3], [8, 8, 9], [5, 7, 6]], by_rater=True)
    first = result.forms["ICC(1,1)"]
    assert (first.icc, *first.interval) == pytest.approx((result.icc, *result.icc_interval))
    for n in "123":
        one, mean = (result.forms[f"ICC({n},{k})"] for k in "1k")
        stepped_up = [3 * r / (1 + 2 * r) for r in (one.icc, *one.interval)]
        assert [mean.icc, *mean.interval] == pytest.approx(stepped_up)


@pytest.mark.parametrize(
    ("groups", "consistency"),
    [
        ([[1, 2], [3, 4], [7, 8]], 1),
        ([[1, 1], [3, 3]], 1),
        ([[1, 2], [1, 2]], None),
        ([[1, 2], [2, 1]], -1),
    ],
)
def test_the_forms_of_degenerate_tables_are_numbers_or_none(groups, consistency):
    forms = models.intraclass(groups, by_rater=True).forms
    assert forms["ICC(3,1)"].icc == consistency
    json.dumps(forms, default=vars, allow_nan=False)
