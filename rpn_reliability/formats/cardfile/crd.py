"""x11-calc's `.crd` container: optional colours and key legends, then records in hexadecimal."""

import re
from collections.abc import Sequence

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.formats.cardfile.magnetic import RECORDS, CardFile, read_side
from rpn_reliability.formats.cardfile.table import CRD_RECORD
from rpn_reliability.formats.program import Program
from rpn_reliability.machine.keyboard.keys import LABEL_KEYS
from rpn_reliability.text import lines_of

_LEGEND = re.compile(r"'([^']*)'|\"([^\"]*)\"")
_RECORD = re.compile(r"(?:0x)?[0-9a-fA-F]{1,7}")
_WORD = re.compile(r"[^\s,;]+")
_RECORDS_A_LINE = 8
_LONGEST_LEGEND = 35
_CARD_NUMBER = re.compile(r"[A-Z0-9]{1,6}[- ]?[0-9]{1,5}[A-Z]?[0-9]?")


def _is_heading(line: str) -> bool:
    return line.lstrip().startswith(("#", "'", '"'))


def read(text: str) -> CardFile:
    """The card's number is its title."""
    records: list[int] = []
    legends: list[str] = []
    for number, line in enumerate(lines_of(text), 1):
        if _is_heading(line):
            legends += [single or double for single, double in _LEGEND.findall(line)]
        elif records or re.search(CRD_RECORD, line):
            for word in _WORD.findall(line):
                if not _RECORD.fullmatch(word):
                    raise InputError(
                        f"line {number}: {quoted(word)} is not seven hexadecimal digits"
                    )
                records.append(int(word, 16))
    sides = [records]
    if len(records) == 2 * RECORDS:
        sides = [records[:RECORDS], records[RECORDS:]]
    title = legends[len(LABEL_KEYS)] if len(legends) > len(LABEL_KEYS) else ""
    legends_by_key = dict(zip(LABEL_KEYS, legends, strict=False))
    return CardFile([read_side(side) for side in sides], title, legends_by_key)


def _legend(text: str) -> str:
    """x11-calc takes 1 to 35 bytes between the quotes, and reads no record after any other."""
    cut = text.replace("'", "’").encode()[:_LONGEST_LEGEND].decode(errors="ignore")
    return f"'{cut or ' '}',"


def write(records: Sequence[int], program: Program, _style: str) -> bytes:
    words = [f"{record:07x}," for record in records]
    header, *contents, checksum = words
    starts = range(0, len(contents), _RECORDS_A_LINE)
    body = ["".join(contents[start : start + _RECORDS_A_LINE]) for start in starts]
    lines = [header, *body, checksum]
    legends = [program.legends.get(key, "") for key in LABEL_KEYS]
    legends.append(program.title if _CARD_NUMBER.fullmatch(program.title) else "")
    while legends and not legends[-1]:
        legends.pop()
    if legends:
        lines.insert(0, " ".join(map(_legend, legends)))
    return ("\n".join(lines) + "\n").encode()
