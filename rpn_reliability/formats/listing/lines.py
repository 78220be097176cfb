"""Parts a listing's text into lines, without the frames that forums and tables put round them."""

import re
from typing import NamedTuple

from rpn_reliability.errors import InputError
from rpn_reliability.formats.listing.bullets import without_bullets
from rpn_reliability.formats.listing.numbering import Row, split_number, without_rules
from rpn_reliability.formats.listing.step_lines import COMMENT_MARK, StepLine
from rpn_reliability.text import lines_of
from rpn_reliability.wording import thousands

MOST_LINES = 2_000
MOST_CHARACTERS = 200_000
LONGEST_LINE = 10_000
_FENCE = re.compile(r"`{3}\w*|(?=.{4})(?:[-=_*~:]\s*){3,}")
_COLOUR = re.compile(r"\x1b\[[0-9;]{0,20}m")
_TAG = re.compile(r"^[\[<](?:code|pre)[\]>]|[\[<]/(?:code|pre)[\]>]$", re.IGNORECASE)
_TITLED_RUN = re.compile(r"\s(?=0?01[.:)\-]?\s.{1,60}\s0?02[.:)\-]?\s)")
_SIDE_FIRST = re.compile(r"[12]\s+(?=[0-9]{3}\s)")


class Line(NamedTuple):
    """A line that is not blank, both whole and parted after any number that it starts with."""

    whole: StepLine
    row: Row

    @classmethod
    def of(cls, number: int, text: str) -> "Line":
        return cls(StepLine(text), split_number(number, text))


def without_colours(line: str) -> str:
    return _COLOUR.sub("", line) if _COLOUR.match(line.lstrip()) else line


def _texts(text: str) -> dict[int, str]:
    """The text of each line by its number, without colours, tags and fences."""
    # The end of the last line starts no further line.
    written = lines_of(text[:MOST_CHARACTERS].lstrip("\ufeff").rstrip("\r\n"))
    if len(text) > MOST_CHARACTERS or len(written) > MOST_LINES:
        raise InputError(
            f"passes a listing's limit of {thousands(MOST_LINES)} lines or "
            f"{thousands(MOST_CHARACTERS)} characters"
        )
    texts = {}
    for number, line in enumerate(written, 1):
        if len(line) > LONGEST_LINE:
            raise InputError(f"line {number}: is longer than {thousands(LONGEST_LINE)} characters")
        line = without_rules(without_colours(line)).strip()
        if not COMMENT_MARK.search(line):
            line = _TAG.sub("", line).strip()
        if not _FENCE.fullmatch(line):
            texts[number] = line
    return texts


def listing_lines(text: str, notes: list[str]) -> list[Line]:
    """Blank lines and mere frames are dropped, and text past the limits is refused.

    A bullet that could also be a step gets a line in `notes`.
    """
    lines: list[Line] = []
    texts = _texts(text)
    for number, line in without_bullets(texts, notes).items():
        if line != texts[number]:
            line = without_rules(line).strip()
        is_whole = COMMENT_MARK.search(line) or line[:1].isdigit()
        parts = [line] if is_whole else _TITLED_RUN.split(line, maxsplit=1)
        lines += (Line.of(number, part) for part in parts if part and not _FENCE.fullmatch(part))
    sides = [_SIDE_FIRST.match(line.whole.text) for line in lines]
    if sum(map(bool, sides)) > len(lines) / 2:
        return [
            Line.of(line.row.line, line.whole.text[side.end() :]) if side else line
            for line, side in zip(lines, sides, strict=True)
        ]
    return lines
