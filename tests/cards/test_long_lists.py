"""The last row of a long list costs the twin no more than an early one."""

import math
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn_reliability.cards.crosscheck.lists import Rows, Sum, Tally
from rpn_reliability.machine.keyboard.words import read_keys
from tests.support import checked_after

FIGURES = st.floats(-1e99, 1e99)


@given(st.lists(FIGURES, min_size=1))
def test_a_tally_knows_its_range_and_sum(values):
    tally = Tally(values)
    assert (tally.low, tally.high, tally.total) == (min(values), max(values), math.fsum(values))


def test_a_term_that_is_taken_out_leaves_no_trace():
    rows, costs = Rows([(0.1, 1e90), (0.2, 3.0)]), Sum()
    rows.remove((0.1, 1e90))
    assert [column.total for column in rows.sums] == [0.2, 3.0]
    costs.add(5)
    costs.add(math.inf)
    assert costs.total == math.inf
    costs.add(math.inf, -1)
    assert costs.total == 5


def lines_run(work):
    """Count lines of Python, which unlike seconds are the same on every run."""
    count = 0

    def trace(frame, event, argument):
        nonlocal count
        count += 1
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        work()
    finally:
        sys.settrace(before)
    return count


@pytest.mark.parametrize(
    ("card", "start", "row"),
    [
        ("intraclass", "CLREG 1 A", "B 1 A 2 A"),
        ("exponential", "9000 9000 1 B", "5 C"),
        ("series-parallel", "a 10 A", "2 B 1e-5 C 2e-5 C"),
        ("hazard-rate", "9 A", "9 R/S R/S"),
        ("hazard-rate", "7 a 9 b 3 b c", "5 b"),
        ("least-squares", "CLREG", "5 A"),
        ("same-rate", "A", "1e-6 B"),
        ("different-rates", "10 A", "1e-6 B 2e-6 D"),
        ("blocks", ".9", ".9999 A"),
        ("blocks", "", ".9 .8 B"),
        ("redundancy", "a", ".9 6 4 2 A"),
        ("redundancy", "a .9 6 4 2 A 20 E", ".9 6 4 2 A"),
        ("vulnerability", "a", ".01 A .5 .01 B 5 9 C 1e-4 e"),
        ("vulnerability", "a .01 A", ".001 .01 B"),
    ],
)
@pytest.mark.slow
def test_a_row_costs_the_same_wherever_it_stands(card, start, row):
    checked = checked_after(card, start + f" {row}" * 60)

    def add_rows(count):
        for _ in range(count):
            checked.show_outcome()
            checked.machine.enter(read_keys(row))

    early = lines_run(lambda: add_rows(20))
    add_rows(400)
    assert lines_run(lambda: add_rows(20)) < 1.1 * early
    assert checked.finding.check.verdict == "agrees"
