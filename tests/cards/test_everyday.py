"""Ordinary keying gets no alarm, and what could mislead gets a warning."""

import pytest

from tests.support import DATA

LINE = "20 1.5 4 15 a 50 80 5 R/S"


def run(rpn67, line):
    return rpn67(f"run {line} --json").json


@pytest.mark.parametrize(
    ("card", "keys", "plainly"),
    [
        ("binomial", "50 3 A RCL 1 4 A D", "50 4 A D"),
        ("binomial", "50 3 A D 5 STO 2 D 10 STO+ 1 D", "60 5 A D"),
        ("binomial", "50 3 A 50 4 A D", "50 4 A D"),
        ("dependability", "1e-3 2e-4 3e-5 a b RCL 2 2 * STO 2 b", "1e-3 4e-4 3e-5 a b"),
        ("spec-limits", f"{LINE} b 5 STO 3 b", f"{LINE.replace(' 4 ', ' 5 ')} b"),
        ("spec-limits", f"{LINE} D 1 STO 5 D A", f"{LINE.replace('15', '21')} A"),
        ("spec-limits", f"{LINE} A 30 STO 8 A", f"{LINE.replace('15', '30')} A"),
        ("series-parallel", "a 500 A 3 B 2 B 2e-4 C 3e-4 C", "a 500 A 2 B 2e-4 C 3e-4 C"),
        ("series-parallel", "a 50 A 500 STO 5 1 B 2e-4 C", "a 500 A 1 B 2e-4 C"),
        ("series-parallel", "500 A a 1 B 2e-4 C", "a 500 A 1 B 2e-4 C"),
        ("different-rates", "DSP 6 10 A 2e-4 B RCL 0 2 * A 2e-4 B", "20 A 2e-4 B"),
        ("same-rate", "A 2e-4 B 10 C 3e-4 STO 1 10 C", "A 3e-4 B 10 C"),
        ("redundancy", "a .9 6 4 2 A RCL 3 RCL 4 RCL 5 RCL 6 A B", "a .9 6 4 2 A .9 6 4 2 A B"),
        ("vulnerability", "a .9 A .1 A 1 2 C d D", "a .1 A 1 2 C D"),
        ("hazard-rate", "9 A 90 A 50 R/S R/S B", "90 A 50 R/S R/S B"),
    ],
)
def test_a_correction_a_recall_or_a_what_if_is_no_slip(rpn67, card, keys, plainly):
    got, want = run(rpn67, f"{card} {keys}"), run(rpn67, f"{card} {plainly}")
    assert (got["check"]["verdict"], got["warnings"]) == ("agrees", [])
    assert got["check"]["exact"] == pytest.approx(want["check"]["exact"], rel=1e-12)


@pytest.mark.parametrize(
    "line",
    [
        "binomial 50 3 A D .5 STO 4 D",
        "binomial 50 3 A D RCL 4 1 A D",
        "binomial 5 STO 2 D",
        "different-rates 10 A 2e-4 B 20 STO 0 2e-4 B",
        "series-parallel a 10 A 1 B 2e-4 C 20 STO 5 1 B 2e-4 C",
        "series-parallel a 10 A 3 B 2e-4 C 1 B 2e-4 C",
        f"spec-limits {LINE} 90 STO 4 b",
        "vulnerability a .1 A .2 A .3 A 1 2 C D",
    ],
)
def test_what_the_listing_would_not_follow_is_still_a_slip(rpn67, line):
    assert run(rpn67, line)["check"] is None


def test_another_listing_may_keep_its_figures_elsewhere(rpn67):
    listing = DATA / "verdicts" / "zero.txt"
    assert run(rpn67, f"binomial --listing {listing} 50 3 A RCL 1 4 A D")["check"] is None


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("hazard-rate 90 A 50 A 20 A B", "leaves out what was typed before it: 90 and 50"),
        ("binomial 50 3 A 60 2 A D", "50 and 3"),
        ("intraclass 7 A CLREG 1 A 2 A B 5 A 6 A C", "CLREG began a new problem"),
        ("exponential 5 3 10 B 12 C 5 2 10 B 14 C D", "5, 3, 10 and 12"),
        ("binomial 50 3 A 95 %", "type 0.95 for 95%"),
        ("binomial 50 3 A D .95 E /", "left in the stack"),
        ("binomial 50 3 A D x<>y 2 * 1 +", "left in the stack"),
    ],
)
def test_dropped_data_and_leftovers_are_warned_of(rpn67, line, says):
    assert says in " ".join(run(rpn67, line)["warnings"])


@pytest.mark.parametrize(
    "line", ["binomial 50 3 A D 100 *", "binomial 50 3 A D 60 2 A D", "blocks .9 .8 A .7 .6 A *"]
)
def test_work_on_an_answer_is_not(rpn67, line):
    assert run(rpn67, line)["warnings"] == []
