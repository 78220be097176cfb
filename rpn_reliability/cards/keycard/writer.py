"""Writes the text of a keycard: a first one for a program, or one with a field changed."""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress

from rpn_reliability.cards.keycard.reader import FORMAT, read_keycard
from rpn_reliability.errors import InputError
from rpn_reliability.formats.program import Program, write_status
from rpn_reliability.text import one_line
from rpn_reliability.tomlfile import read_toml

_LISTING_FIELD = re.compile(
    r"""(?im)^[^\S\n]*["']?listing["']?[^\S\n]*=[^\S\n]*"""
    r"""(?P<value>"{3}(?s:.*?)"{3}|'{3}(?s:.*?)'{3}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*')"""
)
_LEGENDS_TABLE = re.compile(r"(?im)^[ \t]*\[[ \t]*legends[ \t]*\].*(?:\n[ \t]*[^\s#\[].*)*")
_LEGENDS_INLINE = re.compile(r"(?im)^[ \t]*legends[ \t]*=[ \t]*\{")
_FIELD_HINTS = """
# More can be added. To use a part, take the # from its lines and put in your own words.
# summary = "One line on what it is for, which rpn67 cards shows"
# keywords = ["words", "to find it by"]
# instructions = ["Type the MTBF and the MTTR in hours, and press A."]
"""
_NO_LEGENDS = """\
# [legends]
# A = "MTBF ↑ MTTR"
"""
_TABLE_HINTS = """
# [hints]
# A = "type the MTBF and the mean time to repair; shows the availability"

# [registers]
# 1 = "MTBF"

# A formula for a key's answer gives that answer a verdict.
# [checks.A]
# name = "availability"
# inputs = ["mtbf", "mttr"]
# exact = "mtbf / (mtbf + mttr)"

# A sample problem is for :sample and rpn67 replay.
# [[samples]]
# title = "A pump"
# stops = [{ keys = "1000 8 A", shows = "0.99" }]
"""


def _string(text: str) -> str:
    """Without control characters, a JSON string is a TOML string too."""
    return json.dumps(one_line(text), ensure_ascii=False)


def new_keycard(program: Program) -> str:
    """A first keycard, with the program's title, status and legends, and hints for the rest."""
    lines = [f"format = {FORMAT}", f"title = {_string(program.title)}"]
    if program.status:
        lines.append(f"status = {_string(write_status(program.status))}")
    # The kept listing is clean, so nothing else would recall what was guessed.
    if doubts := [*program.notes, *map(str, program.repairs)]:
        lines += ["", "# When the program was first read:"]
        lines += [f"# - {one_line(doubt)}" for doubt in doubts]
    legends = "".join(f"{key} = {_string(text)}\n" for key, text in program.legends.items())
    table = f"[legends]\n{legends}" if legends else _NO_LEGENDS
    return "\n".join([*lines, _FIELD_HINTS, table]) + _TABLE_HINTS


def _with_entries(text: str, entries: list[str]) -> Iterator[str]:
    """The keycard's text with more legends, in each of the places where they might go."""
    lines = "\n".join(entries)
    for table in _LEGENDS_TABLE.finditer(text):
        yield f"{text[: table.end()]}\n{lines}{text[table.end() :]}"
    for table in _LEGENDS_INLINE.finditer(text):
        yield f"{text[: table.end()]} {', '.join(entries)},{text[table.end() :]}"
    yield text.replace(_NO_LEGENDS, f"[legends]\n{lines}\n")
    yield f"{text.rstrip()}\n\n[legends]\n{lines}\n"


def with_legends(text: str, legends: Mapping[str, str]) -> str:
    """Add those legends that the keycard lacks. If that cannot be done, raise an InputError."""
    present = read_keycard(text).legends
    added = {key: one_line(words) for key, words in legends.items() if key not in present}
    entries = [f"{key} = {_string(words)}" for key, words in added.items()]
    for changed in _with_entries(text, entries):
        with suppress(InputError):
            if read_keycard(changed).legends == present | added:
                return changed
    raise InputError("write its legends as a table, under a line [legends]")


def with_listing_name(text: str, name: str) -> str:
    """Change the field `listing`, if there is one. If that cannot be done, raise an InputError."""
    values = read_toml(text).values
    field = next((each for each in values if each.strip().lower() == "listing"), None)
    if field is None or values[field] in ("", name):
        return text
    # The same words may stand inside a long text or another table, so each change is read back.
    for match in _LISTING_FIELD.finditer(text.replace("\r", "\n")):
        changed = text[: match.start("value")] + _string(name) + text[match.end("value") :]
        with suppress(InputError):
            if read_toml(changed).values[field] == name:
                return changed
    raise InputError('write its field listing on a line of its own, as in listing = "pump.txt"')
