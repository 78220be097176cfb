"""Figures that are legal, and yet most likely not what was meant."""

import pytest

from rpn_reliability import models

LEVELS = {"up": ["a"], "down": ["b"]}
PAIR = {"a": 0.9, "b": 0.8}


def with_rate(rate):
    return models.system("a", {"a": models.Part(failure_rate=rate)}, mission_time=100)


@pytest.mark.parametrize(
    ("work", "warning"),
    [
        (lambda: with_rate(5000), "all but certain failure"),
        (lambda: with_rate(0.95), "all but certain failure"),
        (lambda: models.system("parallel(a, parallel(a, b))", PAIR), "write 2 * a"),
        (lambda: models.system("parallel(a, series(a), b)", PAIR), "write 2 * a"),
        (
            lambda: models.markov(
                models.component_chain({"A": 5000}, {"up": ["A"], "down": ["a"]}), ["down"]
            ),
            "no MTBF or reliability",
        ),
        (
            lambda: models.markov(
                models.listed_chain([("a", "b", 0.1)] * 2, LEVELS, start="a"), ["down"]
            ),
            "listed 2 times",
        ),
        (
            lambda: models.vulnerability(
                {"a": models.Component(0.99, 5)}, {"f": models.Function(1, ["a"])}
            ),
            "looks like a reliability",
        ),
    ],
)
def test_they_get_a_warning(work, warning):
    (only,) = work().warnings
    assert warning in only


@pytest.mark.parametrize("model", ["binomial", "life", "spec-limits", "intraclass"])
def test_a_risk_in_place_of_the_confidence(rpn67, model):
    warnings = rpn67(f"solve {model} --example --confidence 0.05 --json").json["warnings"]
    assert "5% is very low" in warnings[0]
