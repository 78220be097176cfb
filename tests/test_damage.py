"""No parser crashes on damaged input."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn_reliability import InputError
from tests.parsers import PARSERS
from tests.sweeps import sampled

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
FINDS = [
    (
        "system",
        b'structure="' + b"series(999999999*" * 60 + b"a" + b")" * 60 + b'"\ncomponents.a=1',
    ),
    ("system", b'structure="k_of(2, 4000000 * a, b)"\ncomponents = {a = 0.5, b = 0.5}'),
    ("system", b"a." * 50_000 + b"b = 1"),
    ("keys", b"1" * 100_000 + b"x"),
    ("keys", b"1," * 100_000 + b"x"),
    ("scan", b"Program Title x\nSTEP KEY ENTRY KEY CODE\n001 RTN 24\n" * 20_000),
    ("listing", b"001 " + b"12 " * 100_000),
]


@pytest.mark.parametrize("name", PARSERS)
@settings(max_examples=sampled(120))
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
def test_input_that_once_crashed_or_hung_is_refused_at_a_limit(name, content):
    with pytest.raises(InputError, match=r"limit|too large|too deeply"):
        PARSERS[name][0](content)
