"""x11-calc's `.crd` container: optional colours and key legends, then records in hexadecimal."""

import re
from collections.abc import Mapping, Sequence

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.machine.keyboard.keys import LABEL_KEYS
from rpn_reliability.text import lines_of

_LEGEND = re.compile(r"'([^']*)'|\"([^\"]*)\"")
_RECORD = re.compile(r"(?:0x)?[0-9a-fA-F]{1,7}")
_FULL_RECORD = re.compile(r"(?<![\w.])(?:0x)?[0-9a-fA-F]{7}(?![\w.])")
_WORD = re.compile(r"[^\s,;]+")
_RECORDS_A_LINE = 8


def is_crd(text: str) -> bool:
    body = " ".join(line for line in lines_of(text[:5000]) if not _is_heading(line))
    records = len(_FULL_RECORD.findall(body))
    return records >= 3 and records > len(_WORD.findall(body)) / 2


def _is_heading(line: str) -> bool:
    return line.lstrip().startswith(("#", "'", '"'))


def read_crd(text: str) -> tuple[list[int], dict[str, str]]:
    """The records and the key legends."""
    records: list[int] = []
    legends: list[str] = []
    for number, line in enumerate(lines_of(text), 1):
        if _is_heading(line):
            legends += [single or double for single, double in _LEGEND.findall(line)]
        elif records or _FULL_RECORD.search(line):
            for word in _WORD.findall(line):
                if not _RECORD.fullmatch(word):
                    raise InputError(
                        f"line {number}: {quoted(word)} is not seven hexadecimal digits"
                    )
                records.append(int(word, 16))
    return records, dict(zip(LABEL_KEYS, legends, strict=False))


def write_crd(records: Sequence[int], legends: Mapping[str, str]) -> bytes:
    words = [f"{record:07x}," for record in records]
    body = ["".join(words[n : n + _RECORDS_A_LINE]) for n in range(1, 33, _RECORDS_A_LINE)]
    lines = [words[0], *body, words[-1]]
    if legends:
        keys = LABEL_KEYS[: max(map(LABEL_KEYS.index, legends)) + 1]
        texts = (legends.get(key, "").replace("'", "’") for key in keys)
        lines.insert(0, " ".join(f"'{text}'," for text in texts))
    return ("\n".join(lines) + "\n").encode()
