"""A gauge study names the likely cause of what it finds."""

from itertools import product
from pathlib import Path


def solved(rpn67, errors):
    """`errors` has the difference between each operator's two repeats."""
    rows = [
        f"{part},{who},{part + part**2 / 997 + trial * errors[who]:.5f}"
        for part, who, trial in product(range(1, 11), errors, (-0.5, 0.5))
    ]
    Path("study.csv").write_text("\n".join(["Part,Operator,Value", *rows]))
    return rpn67("solve intraclass study.csv")


def test_one_erratic_operator_is_named(rpn67):
    assert "The repeats of 'Cy'" in solved(rpn67, {"Ann": 0.02, "Bo": 0.02, "Cy": 0.1}).out
    assert "The repeats of" not in solved(rpn67, {"Ann": 0.02, "Bo": 0.02, "Cy": 0.03}).out


def test_copied_trials_are_not_blamed_on_coarse_steps(rpn67):
    warnings = solved(rpn67, {"Ann": 0, "Bo": 0}).err
    assert "no trial was copied" in warnings
    assert "finer gauge" not in warnings
