import math

import pytest

from rpn_reliability import InputError, models


@pytest.mark.parametrize(
    ("work", "message"),
    [
        (lambda: models.intraclass([[1, 2]]), "two subjects"),
        (lambda: models.intraclass([[1, 1], [1, 1]]), "all the scores are equal"),
        (lambda: models.intraclass([[1, math.nan], [1, 2]]), "a score must be"),
        (lambda: models.life([-1, 5]), "not -1"),
        (lambda: models.life([1], confidence=90), "between 0 and 1"),
        (lambda: models.binomial(trials=3, failures=5), "5 failures"),
        (lambda: models.binomial(trials=3), "exactly two"),
    ],
)
def test_senseless_figures_are_refused(work, message):
    with pytest.raises(InputError, match=message):
        work()
