"""Knows a listing of the HP-65. Its steps may all have names here, and still do something else."""

import re
from collections.abc import Sequence
from itertools import pairwise

from rpn_reliability.errors import quoted
from rpn_reliability.formats.listing.lines import Line

_MODEL = re.compile(r"(?i)\bHP[-‑– ]?65\b")
_OUR_MODELS = re.compile(r"\b(?:HP[-‑– ]?)?[69]7\b", re.IGNORECASE)
_ITS_OWN_STEPS = re.compile(
    "|".join(
        (
            # LBL has the key code 23. In `23 LBL A`, that is a step number.
            r"\b23 LBL(?! ?\[?(?:f ?)?[0-9A-E]\b)\b",
            r"\bLBL (?:23|[A-E] 23 1[1-5])\b",
            # The inverse prefix, and the step that pads a test's two.
            r"^(?:[0-9]+\.? )*f ?(?:[-−]1|⁻¹)(?: |$)",
            r"\bg NOP\b",
        )
    ),
    re.IGNORECASE,
)


def _telling_line(lines: Sequence[Line]) -> Line | None:
    """The first line that shows the listing to be the HP-65's. Comments do not count."""
    worded = [line for line in lines if line.whole.words]
    names_our_model = any(_OUR_MODELS.search(line.whole.code_text) for line in worded[:5])
    for line in worded:
        text = " ".join(line.whole.words)
        if _ITS_OWN_STEPS.search(text):
            return line
        if _MODEL.search(text) and not names_our_model:
            return line
    for line, below in pairwise(worded):
        if line.whole.code_text == "LBL" and len(below.whole.code_text) == 1:
            return line
    return None


def hp65_note(lines: Sequence[Line]) -> str:
    """The warning, or nothing if the listing does not seem to be the HP-65's."""
    line = _telling_line(lines)
    if line is None:
        return ""
    return (
        f"line {line.row.line}: {quoted(line.whole.code_text)} looks like a listing of the HP-65, "
        "and such a program can give wrong answers here. On the HP-65 a false test skips two "
        "steps, DSZ counts in R8, and the shift keys and key codes differ. Rewrite it for the "
        "HP-67, and put HP-67 on a line above it"
    )
