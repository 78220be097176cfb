"""Reads the comments that give the title, the modes, a key legend or registers.

A comment that only looks like one of them is kept as a comment, with a warning.
"""

import re
from difflib import get_close_matches

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.formats.assembler import Assembler
from rpn_reliability.formats.datafile import read_assignment
from rpn_reliability.formats.program import DIRECTIVE, read_status
from rpn_reliability.machine.state import ANGLES, NOTATIONS, Status

_MODE = re.compile(
    r"(?:(?P<notation>FIX|SCI|ENG) ?(?P<digits>[0-9])"
    r"|(?P<angle>DEG|RAD|GRA?D)(?:REES?|IANS?|S)?"
    r"|FLAGS?(?P<flags>(?: [0-3])+))(?: MODE)?(?: |$)"
)
_MODE_WORDS = (*NOTATIONS, *ANGLES, "GRAD", "DEGREES", "RADIANS", "GRADIANS", "FLAGS", "DSP")
_HEAD = re.compile(r"([A-Za-z][A-Za-z-]{1,11})\s*([:=]?)\s*(.*)")
_STATUS_HEADS = ("status", "state", "mode", "angle", "trig", "display", "flags", "settings")
_PRESET_HEADS = ("preset", "registers", "reg", "data", "constants", "set", "init")
_VALUE = re.compile(r"(?i)\b(?:R ?|S|RS)?[0-9A-EI][0-9]?\s*[=:]\s*[-+−]?\.?[0-9]")
_LEGEND = re.compile(r"(?i)(?:keys?|kye|legend) ?(?:f ?)?[A-Z]\s*[:=]")
_EXAMPLES = {
    "status": "# status: FIX 4 RAD flags 1",
    "preset": "# preset: R1 = 2.5, RA = -0.5",
    "title": "# title: Sum of reciprocals",
    "key": "# key A: n → sum",
}


def _modes(text: str, status: Status) -> Status | None:
    """The status with the modes that the text names in any order, or None if it says more."""
    text = " ".join(re.sub("[,;]", " ", text.upper()).split()).removesuffix(".")
    parts = list(_MODE.finditer(text))
    says_only_modes = "".join(part[0] for part in parts) == text
    repeats_a_mode = len({part.lastgroup for part in parts}) < len(parts)
    if not parts or not says_only_modes or repeats_a_mode:
        return None
    for part in parts:
        if part["notation"]:
            status = status._replace(notation=part["notation"], digits=int(part["digits"]))
        elif part["angle"]:
            status = status._replace(angle=part["angle"].replace("GRAD", "GRD"))
        else:
            status = status._replace(flags=tuple(sorted(set(map(int, part["flags"].split())))))
    return status


def _is_near(word: str, known: tuple[str, ...]) -> bool:
    is_transposed = any(sorted(word) == sorted(each) for each in known)
    return is_transposed or bool(get_close_matches(word, known, n=1, cutoff=0.8))


def _resembled(text: str) -> str:
    """The kind of directive that the text looks like, if any."""
    if _LEGEND.match(text):
        return "key"
    match = _HEAD.fullmatch(text)
    if match is None:
        return ""
    head, mark, rest = match[1].lower(), match[2], match[3]
    if mark and _is_near(head, ("title",)):
        return "title"
    # Without a colon or an equals sign, only the plainest heads count.
    status_heads = _STATUS_HEADS if mark else ("status", "state")
    if _is_near(head, status_heads):
        words = re.findall("[A-Z]+", rest.upper())
        is_flag = head.startswith("flag") and re.fullmatch("[0-3, ]+", rest)
        if is_flag or any(_is_near(word, _MODE_WORDS) for word in words):
            return "status"
    gives_value = "=" in rest or (mark and re.search("[0-9]", rest))
    if gives_value and _is_near(head, ("preset",)):
        return "preset"
    if mark and _is_near(head, _PRESET_HEADS) and _VALUE.match(rest):
        return "preset"
    return ""


def _note(line: int, text: str, kind: str, cause: str = "") -> str:
    return (
        f"line {line}: {quoted(text)} sets nothing{cause}: if it should, write a line of its own "
        f"such as {quoted(_EXAMPLES[kind])}"
    )


def misplaced_notes(line: int, text: str) -> list[str]:
    """Prose or a step's comment is warned of if it seems meant to set modes or registers."""
    kind = _resembled(text)
    return [_note(line, text, kind)] if kind in ("status", "preset") else []


def _take_presets(text: str, assembler: Assembler) -> None:
    """Set all of the registers, or none."""
    registers = dict(assembler.registers)
    for assignment in re.split("[,;]", text):
        read_assignment(assignment, registers)
    assembler.registers = registers


def _take_status(text: str, assembler: Assembler) -> bool:
    status = _modes(text, assembler.status or Status())
    if status is None and re.match(r"(?i)(FIX|SCI|ENG)(?![A-Z])", text):
        # It is surely meant as a status, so a fault in it is refused.
        status = read_status(text)
    if status is None:
        return False
    assembler.status = status
    return True


def take_comment(line: int, text: str, assembler: Assembler) -> None:
    """The assembler gets what the comment sets, or else the comment itself."""
    directive = DIRECTIVE.fullmatch(text)
    head, key, value = directive.groups("") if directive else ("", "", "")
    if key:
        assembler.legends[key] = value
    elif head.lower() == "title":
        assembler.title = value
    elif head.lower().startswith("preset"):
        try:
            _take_presets(value, assembler)
        except InputError as error:
            # Release 1.0 had no presets, and a listing that it stored must still open.
            assembler.add_heading(text)
            assembler.notes.append(_note(line, text, "preset", f", since {error}"))
    elif not (head and _take_status(value, assembler)):
        assembler.add_heading(text)
        if kind := _resembled(text):
            assembler.notes.append(_note(line, text, kind))
