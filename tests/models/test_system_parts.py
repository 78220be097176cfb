"""Weibull parts, usage, and the allocation of failure rates."""

import math
from dataclasses import replace
from pathlib import Path

import pytest
from scipy import special

from rpn_reliability import InputError
from rpn_reliability.models import Part, system

SOUGHT = Part(failure_rate="?")


@pytest.mark.parametrize("copies", [1, 10**9])
@pytest.mark.parametrize("shape", [0.1, 0.5, 1, 3.5, 40, 1000])
def test_weibull_parts_in_series_have_the_known_mean_life_and_curve(shape, copies):
    result = system(f"series({copies} * a)", {"a": Part(shape=shape, scale=5000, usage=2)})
    scale = 2500 / copies ** (1 / shape)
    assert result.mttf == pytest.approx(scale * math.gamma(1 + 1 / shape), rel=1e-8, abs=0)
    for time, reliability in result.curve:
        assert reliability == pytest.approx(math.exp(-((time / scale) ** shape)), rel=1e-9)


def test_usage_scales_a_parts_own_time():
    parts = {"a": Part(shape=2, scale=100, usage=3), "b": Part(failure_rate=0.01, usage=0.5)}
    result = system("series(a, b)", parts, mission_time=10)
    assert result.importance == pytest.approx({"a": math.exp(-0.05), "b": math.exp(-0.09)})
    assert result.part_lives["a"].reliability == pytest.approx(math.exp(-0.09))
    assert system("a", parts, mission_time=1e-9).unreliability == pytest.approx(9e-22, abs=0)


def test_rates_in_series_share_the_target_by_weight_in_their_own_units():
    parts = {"a": Part(failure_rate="?", weight=3, usage=10), "b": SOUGHT, "c": 0.99}
    result = system("series(a, 2 * b, c)", parts, mission_time=50, target=0.9)
    each = math.log(0.99 / 0.9) / 50 / 32
    assert result.required_rates == pytest.approx({"a": 3 * each, "b": each}, rel=1e-12)
    assert (result.target_met, result.best_possible, result.required) == (True, 0.99, None)


@pytest.mark.parametrize("target", [0.2, 0.95, 0.999999999999])
def test_allocated_rates_give_the_same_figures_when_they_are_written_in(target):
    parts = {"a": replace(SOUGHT, weight=4), "b": SOUGHT, "c": SOUGHT, "w": Part(shape=2, scale=9)}
    options = {"mission_time": 10, "missions": {"short": "parallel(c, w)"}}
    structure = "series(standby(a, b, switch = 0.9), parallel(c, w))"
    found = system(structure, parts, target=target, **options)
    parts |= {name: Part(failure_rate=rate) for name, rate in found.required_rates.items()}
    again = system(structure, parts, **options)
    assert again.unreliability == pytest.approx(round(1 - target, 15), rel=1e-11, abs=0)
    for field in ("reliability", "missions", "importance", "mttf", "curve"):
        assert getattr(found, field) == getattr(again, field)


def test_a_reliability_is_still_allocated_beside_a_standby_block():
    parts = {"a": Part(failure_rate=1), "b": "?"}
    result = system("series(standby(2 * a), b)", parts, mission_time=1, target=0.6)
    assert result.required == pytest.approx(0.3 * math.e)


def test_a_target_out_of_reach_has_no_rates():
    result = system("series(a, b)", {"a": SOUGHT, "b": 0.8}, mission_time=1, target=0.9)
    assert (result.target_met, result.required_rates, result.best_possible) == (False, None, 0.8)


def test_a_target_that_any_rate_meets_says_so():
    result = system("parallel(a, b)", {"a": SOUGHT, "b": 0.95}, mission_time=1, target=0.9)
    assert (result.required_rates, result.reliability) == ({"a": None}, 0.95)
    assert "any failure rate will do" in result.warnings[0]


def test_a_reliability_and_a_rate_cannot_both_be_sought():
    with pytest.raises(InputError, match=r"'b' has a reliability of .*, but 'a'"):
        system("series(a, b)", {"a": SOUGHT, "b": "?"}, mission_time=1, target=0.9)


@pytest.mark.parametrize(
    ("top", "figures", "message"),
    [
        ("", "shape = 2", "no scale"),
        ("", "scale = 2", "no shape"),
        ("", "shape = 2, scale = 9, failure_rate = 1", "both a Weibull scale and a failure_rate"),
        ("", "shape = 2, mtbf = 9", "both a Weibull shape"),
        ("", "shape = 4000, scale = 2.5", "past the limits"),
        ("", "shape = 2, scale = -1", "more than 0"),
        ("", "mtbf = 9, usage = 0", "more than 0"),
        ("", "mtbf = 9, usage = -1", "more than 0"),
        ("", "mtbf = 9, usage = nan", "more than 0"),
        ("", "reliability = 0.9, usage = 2", "has a usage"),
        ("", "mtbf = 9, weight = 2", "has a weight"),
        ("", 'reliability = "?", weight = 2', "takes no other field"),
        ("", 'mtbf = "?"', 'write failure_rate = "?"'),
        ("", 'failure_rate = "?", weight = 0', "more than 0"),
        ("mission_time = 1", 'failure_rate = "?"', "give a target"),
        ("target = 0.9", 'failure_rate = "?"', "give a mission_time"),
        ("target = 0.9", "shape = 2, scale = 9", "give a mission_time"),
    ],
)
def test_a_slip_names_the_file_line_and_cause(rpn67, top, figures, message):
    Path("slip.toml").write_text(f'structure = "a"\n{top}\n[components]\na = {{ {figures} }}\n')
    outcome = rpn67("solve system slip.toml")
    assert outcome.status == 2
    assert "slip.toml: line 4: " in outcome.err
    assert message in outcome.err


@pytest.mark.parametrize(
    ("part", "message"),
    [(Part(shape=800, scale=2.5), "exchanged"), (Part(shape=2, scale=1e-4), "not a rate")],
)
def test_a_doubtful_weibull_part_is_warned_of(part, message):
    (warning,) = system("a", {"a": part}, mission_time=100).warnings
    assert message in warning


@pytest.mark.parametrize("shape", [0.5, 1, 3.2])
def test_a_part_with_an_age_has_the_life_that_is_left(shape):
    belt = Part(shape=shape, scale=900, usage=3, age=1200)
    result = system("belt", {"belt": belt}, mission_time=100)
    spent = (1200 / 900) ** shape
    assert result.reliability == pytest.approx(math.exp(spent - (1500 / 900) ** shape))
    left = 300 * special.gamma(1 + 1 / shape) * special.gammaincc(1 / shape, spent)
    assert result.mttf == pytest.approx(left * math.exp(spent), rel=1e-8)
    brief = system("belt", {"belt": belt}, mission_time=1e-12)
    assert brief.unreliability == pytest.approx(shape * spent / 400 * 1e-12, rel=1e-9, abs=0)


def test_an_age_that_cannot_be_meant_is_refused_or_warned_of():
    for part, message in [
        (Part(failure_rate=1e-3, age=5), "only a part with a Weibull life"),
        (Part(shape=2, scale=10, age=-1), "0 or more"),
        (Part(shape=2, scale=10, age=1000), "no such part reaches"),
    ]:
        with pytest.raises(InputError, match=message):
            system("a", {"a": part})
    assert "unit of the scale" in system("a", {"a": Part(shape=2, scale=10, age=50)}).warnings[0]
