from hypothesis import given
from hypothesis import strategies as st

from rpn_reliability.tui.session.log import Log

ITEMS = st.lists(st.integers(0, 2), max_size=6)


@given(ITEMS, ITEMS, ITEMS)
def test_two_logs_that_grow_from_one_behave_as_lists(start, one, other):
    base = Log().plus(start)
    left, right = base.plus(one), base.plus(other)
    assert (list(base), list(left), list(right)) == (start, start + one, start + other)
    assert list(reversed(left)) == (start + one)[::-1]
    assert not left or left.oldest == (start + one)[0]
    assert left.after(len(start)) == one
    assert left.first(len(start)) is base
    assert left.shared_length(right) == len(start)
    assert left.grew_from(right) == (not other)
    assert (left == right) == (one == other)


def test_a_long_log_needs_no_recursion():
    assert Log().plus(range(100_000)) == Log().plus(range(100_000))
