from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("table", "options", "says"),
    [
        ("Hours|5|9+", "--at 3", "only one failure. Give a shape that is known"),
        ("Hours|9+", "--at 3 --b-life 1", "the reliability at 3 and B1 cannot be given"),
        ("Hours|0|4|5|9", "--b-life 1", "dead on arrival"),
        ("Hours|1|2|4", "--shape 2 --truncated-at 9", "a life of shape 2 cannot be given"),
        ("Pump,Hours,Failures|a,900,2|b,700,3", "--at 3 --shape 1", "the units were repaired"),
    ],
)
def test_a_question_without_a_fit_gets_the_reason_and_no_figure(rpn67, table, options, says):
    Path("t.csv").write_text(table.replace("|", "\n"))
    status, out, _ = rpn67(f"solve life t.csv {options}")
    assert (status, out.startswith("These data cannot answer")) == (1, True)
    result = rpn67(f"solve life t.csv {options} --json").json
    (warning,) = result["warnings"]
    assert (result["weibull"], says in warning) == (None, True)


def test_a_limit_that_just_misses_a_requirement_is_not_rounded_up_to_it(rpn67):
    Path("t.csv").write_text("Hours,Status,Qty\n1000,running,298\n")
    assert "is at least 0.9899," in rpn67("solve life t.csv --shape 1 --at 1000").out


@pytest.mark.parametrize("option", ["--at", "--b-life", "--shape"])
def test_a_second_question_is_not_dropped_in_silence(rpn67, option):
    status, _, error = rpn67(f"solve life --example {option} 5 {option} 10")
    assert (status, f"{option} takes one value" in error) == (2, True)
