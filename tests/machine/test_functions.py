"""The firmware's methods, step by step, and the short cuts past them."""

import random
from decimal import Decimal, localcontext

import pytest

from rpn_reliability.machine.numeric import functions
from rpn_reliability.machine.numeric.arithmetic import WIDE
from rpn_reliability.machine.numeric.firmware import angles, logarithms, pairs
from tests import shortcuts
from tests.support import pressed


@pytest.mark.parametrize(
    ("keys", "x"),
    [
        ("14.44178134 1.722994099e-7 /", "83817938.49"),
        ("3 201 y^x", "7.968419661e95"),
        ("RAD 1e-7 COS", "0.9999999999"),
        ("92.99999999 ->HMS", "92.59599999"),
        ("17.2741 -17.27410012 HMS+", "-1.188e-7"),
        ("1e-60 1e-60 SUM+ 2e-60 2e-60 SUM+ SDEV", "2.121320344e-60"),
        ("-1e-99 -1e5 ->P x<>y", "180"),
        ("270 TAN", "9.999999999e99"),
    ],
)
def test_the_firmware_s_own_last_digits(keys, x):
    assert pressed(keys)["x"] == x


def test_the_thirteen_digits_on_the_way():
    with localcontext(WIDE):
        assert logarithms.ln_magnitude(pairs.pair_of(Decimal(3))) == (1098612288665, 0)
        assert logarithms.ln_magnitude(pairs.pair_of(Decimal("1.002"))) == (1998002662670, -3)
        assert pairs.square_root(pairs.pair_of(Decimal(2))) == (1414213562370, 0)
        assert angles.reduced(Decimal(10), "RAD") == (2, False, (5752220392300, -1))


def test_savage_ends_on_the_firmware_s_digits():
    listing = "LBL A, RAD, STO I, 1, LBL 1, x^2, SQRT, LN, e^x, ATAN, TAN, 1, +, DSZ I, GTO 1, RTN"
    assert pressed("2499 A", listing)["x"] == "2499.976567"


@pytest.mark.parametrize("name", shortcuts.SHORT_CUTS)
def test_a_short_cut_gives_the_firmware_s_digits(name):
    assert shortcuts.differences(name, 10_000) == []


def test_the_divisions_that_are_tried_include_the_firmware_s_misroundings():
    chooser = random.Random(67)
    with localcontext(WIDE):
        tried = [shortcuts.for_division(chooser) for _ in range(2000)]
        assert sum(functions.divide(y, x) != y / x for y, x in tried) > 20


def test_a_reciprocal_just_below_a_tie_goes_up():
    up = [
        divisor
        for divisor in (7427795708, 3590118484, 1568297622, 5101072582, 7841488110, 2613829370)
        if Decimal(pressed(f"{divisor} 1/x")["x"]) > WIDE.divide(1, divisor)
    ]
    assert up
    assert all(pressed(f"{each} 1/x")["x"] == pressed(f"1 {each} /")["x"] for each in up)


def test_a_value_near_a_tie_is_not_certified():
    assert functions.certified(1.0000000005, 1e-15) is None
    assert functions.certified(1.0000000004, 1e-15) == 1
