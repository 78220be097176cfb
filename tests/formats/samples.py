from decimal import Decimal

from hypothesis import strategies as st

from rpn_reliability.formats.program import Program
from rpn_reliability.machine.instructions import BY_CODE
from rpn_reliability.machine.state import ANGLES, NOTATIONS, Status
from tests.support import DATA

FIXTURES = DATA / "formats"
SUM = ["LBL A", "STO I", "0", "LBL a", "RCL I", "1/x", "+", "DSZ I", "GTO a", "RTN"]
SUM_STATUS = Status("FIX", 4, "RAD", (1,))

_codes = st.sampled_from(sorted(BY_CODE))
_steps = st.lists(_codes, max_size=20) | st.lists(_codes, min_size=105, max_size=223)
_words = st.sampled_from(
    ["sum", "[red]x[/]", "λ → R", "a # b; c", "STO 1", "002 RTN", "x # y?", "[/code]"]
)
_values = [Decimal(text) for text in ("0", "-2.5", "1.234567891e-42")]
programs = st.builds(
    Program,
    _steps.map(lambda codes: bytes([*codes, 0x0E])),
    _words,
    st.builds(
        Status,
        st.sampled_from(NOTATIONS),
        st.integers(0, 9),
        st.sampled_from(ANGLES),
        st.sets(st.integers(0, 3)).map(lambda flags: tuple(sorted(flags))),
    ),
    st.dictionaries(st.sampled_from("ABCDEabcde"), _words),
    st.dictionaries(st.just(1), _words),
    registers=st.dictionaries(st.integers(0, 25), st.sampled_from(_values)),
)
