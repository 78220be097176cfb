"""Knows a listing of the HP-65. Its steps may all have names here, and still do something else."""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile

from rpn_reliability.errors import quoted
from rpn_reliability.formats.listing.lines import Line

_MODEL = re.compile(r"(?i)\bHP[-‑– ]?65\b")
_OUR_MODELS = re.compile(r"(?i)(?:\bHP[-‑– ]?|/)[69]7\b")
_AS_ITS_SOURCE = re.compile(r"(?i)\b(?:after|from|not)\b.*\bHP[-‑– ]?65\b")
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


def _line_with_its_steps(lines: Sequence[Line]) -> Line | None:
    worded = [line for line in lines if line.whole.words]
    for line in worded:
        if _ITS_OWN_STEPS.search(" ".join(line.whole.words)):
            return line
    for line, below in pairwise(worded):
        if line.whole.code_text == "LBL" and len(below.whole.code_text) == 1:
            return line
    return None


def _heading_with_its_name(lines: Sequence[Line]) -> Line | None:
    """A line above the steps that names the HP-65, unless the listing is shown to be ours."""
    if not any(_MODEL.search(line.whole.text) for line in lines):
        return None
    heading = list(takewhile(lambda line: not _holds_step(line), lines))
    if any(_OUR_MODELS.search(line.whole.text) for line in heading):
        return None
    with_our_codes = [line for line in lines if line.whole.agreed or line.row.body.agreed]
    if any(line.whole.is_label or line.row.body.is_label for line in with_our_codes):
        return None
    for line in heading:
        if _MODEL.search(line.whole.text) and not _AS_ITS_SOURCE.search(line.whole.text):
            return line
    return None


def _holds_step(line: Line) -> bool:
    """A title such as `Factorial for the HP-65` starts with a step's name, and does not count."""
    bodies = (line.whole, line.row.body)
    return any(body.bare_name() or body.starts_with_label for body in bodies)


def hp65_note(lines: Sequence[Line]) -> str:
    """The warning, or nothing if the listing does not seem to be the HP-65's."""
    line = _line_with_its_steps(lines) or _heading_with_its_name(lines)
    if line is None:
        return ""
    return (
        f"line {line.row.line}: {quoted(line.whole.text)} looks like a listing of the HP-65, "
        "and such a program can give wrong answers here. On the HP-65 a false test skips two "
        "steps, DSZ counts in R8, and the shift keys and key codes differ. Rewrite it for the "
        "HP-67, and put HP-67 on a line above it"
    )
