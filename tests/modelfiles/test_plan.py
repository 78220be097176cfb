"""A Plan holds exactly what options can say."""

import shlex
from dataclasses import fields

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn_reliability import InputError
from rpn_reliability.modelfiles.tables.plan import OPTIONS, Plan
from rpn_reliability.reports.table_options import split_options

NAMES = st.text("ab '\"-=λ", min_size=1, max_size=6)
PLANS = st.builds(
    Plan,
    header=st.none() | st.integers(0, 9),
    skip=st.sets(st.integers(1, 12)).map(lambda lines: tuple(sorted(lines))),
    day_first=st.none() | st.booleans(),
    block=st.booleans(),
    time=st.lists(NAMES, max_size=2).map(tuple),
    population=st.none() | st.integers(0, 9),
    readouts=st.sampled_from([None, "new", "total"]),
    status=st.none() | NAMES,
    failed=st.lists(NAMES, max_size=3).map(tuple),
    no_guess=st.booleans(),
)


def test_each_field_is_an_option():
    assert [each.name for each in fields(Plan)] == list(OPTIONS)


@given(PLANS)
def test_the_words_of_a_plan_say_all_of_it(plan):
    assert Plan().with_words(plan.words()) == plan


def test_lines_in_a_run_are_written_as_a_range():
    plan = Plan(no_guess=True).skipping([9, 3, 7, 8])
    assert shlex.join(plan.words()) == "--skip 3 --skip 7-9 --no-guess"


def test_filling_leaves_what_was_given():
    plan = Plan(status="none", header=0, day_first=False)
    assert plan.filled(status="A", header=2, day_first=True, count="B") == plan.changed(count="B")
    assert plan.skipping([4]).changed(count="B").keeps(plan)
    assert not plan.changed(status="A").keeps(plan)


@pytest.mark.parametrize("words", ["--skip x", "--skip 9-7", "--header -1", "--times all"])
def test_a_wrong_value_is_refused(words):
    with pytest.raises(InputError, match=f"{words.split()[0]} takes"):
        Plan().with_words(words.split())


def test_a_switch_among_keys_takes_no_value():
    keys, options = split_options("@a.csv --no-guess 5 --time 2 --times lives C")
    assert keys.split() == ["@a.csv", "5", "C"]
    assert options == {"a.csv": ["--no-guess", "--time", "2", "--times", "lives"]}
