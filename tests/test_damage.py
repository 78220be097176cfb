"""No parser crashes on damaged input."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn_reliability import InputError
from tests.parsers import PARSERS

SCRAPS = [
    b"",
    b"\n",
    b"\t",
    b",",
    b'"',
    b"-",
    b"0",
    b"999",
    b"e400",
    b"nan",
    b"[",
    b"\xff",
    b"(",
    b"#",
]
edits = st.lists(
    st.tuples(
        st.integers(0, 20_000), st.integers(0, 12), st.sampled_from(SCRAPS) | st.binary(max_size=3)
    ),
    min_size=1,
    max_size=4,
)
FINDS = []


@pytest.mark.parametrize("name", PARSERS)
@settings(max_examples=120)
@given(data=st.data(), changes=edits)
def test_damaged_input_is_read_or_refused(name, data, changes):
    parse, seeds = PARSERS[name]
    content = bytearray(data.draw(st.sampled_from(seeds)))
    for place, length, scrap in changes:
        start = place % (len(content) + 1)
        content[start : start + length] = scrap
    with suppress(InputError):
        assert parse(bytes(content)) is not None


@pytest.mark.parametrize(("name", "content"), FINDS, ids=range(len(FINDS)))
def test_what_fuzzing_found(name, content):
    with suppress(InputError):
        assert PARSERS[name][0](content) is not None
