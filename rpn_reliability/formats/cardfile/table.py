"""Every format: how it is told from the others, and where its reader and writer are.

The reader of a listing or a card file is imported only when a file of its format is met.
"""

import re
from codecs import BOM_UTF8
from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple, NoReturn

from rpn_reliability.errors import InputError
from rpn_reliability.files import decode
from rpn_reliability.formats.datafile import is_data

MOST_MEGABYTES = 5
_HEAD = 5_000
_REMEDY = "which rpn67 does not read: copy its steps into a text listing"
_DAT_LINE = r'(?:\A|[\r\n])[ \t,"]*(?:0[0-9a-fA-F]"?[,;\t] ?"?){13}'
CRD_RECORD = r"(?<![\w.])(?:0x)?[0-9a-fA-F]{7}(?![\w.])"
# A listing may be headed HP67 and PROGRAM too, but then it has step numbers or lacks the rest.
_PANAMATIK = (
    r"(?i)\A\s*HP67[ \t]*[\r\n](?:\s|;[^\r\n]*[\r\n])*"
    r"(?:(?-i:PROGRAM|DATA)[ \t]*[\r\n](?!\s*[0-9]{1,3}[.:]?[ \t]+[^\s;E])|MODE\s+(?:DEG|RAD|GRA?D)"
    r"|(?:PROGRAM|DATA)[ \t]*[\r\n](?![ \t\r\n]*0*1\W?[ \t]+\S)(?s:.*)[\r\n]END\b)"
)


class Format(NamedTuple):
    """A row of the table. Functions are named as `module.function`, within `formats`."""

    suffix: str
    """The usual ending of its files' names."""
    matches: Callable[[str], object]
    """Tells from a file's text whether it is of this format."""
    reader: str
    """Takes the text, or the bytes if `is_binary`, and gives what `reading.read_file` does.

    The reader of a magnetic card gives a `CardFile`, whose other side may be in another file.
    """
    writer: str = ""
    """Takes the records of one side of a card, the program and the style, and gives bytes."""
    is_binary: bool = False


def _holds(pattern: str) -> Callable[[str], object]:
    return lambda text: re.search(pattern, text[:_HEAD])


def _is_crd(text: str) -> bool:
    body = re.sub(r"""(?:\A|(?<=[\r\n]))[ \t]*[#'"][^\r\n]*""", "", text[:_HEAD])
    records = len(re.findall(CRD_RECORD, body))
    return records >= 3 and records > len(re.findall(r"[^\s,;]+", body)) / 2


def _is_book(text: str) -> bool:
    return "entry" in text.lower() and bool(function("listing.scan.is_book")(text))


def _is_teocalc(text: str) -> bool:
    before, found, _ = text.partition("TeoCalc.CardText")
    return bool(found) and not re.search(r"(?:^|\s)# [^\r\n]*\Z", before[-200:])


def refuse_teocalc(_text: str) -> NoReturn:
    raise InputError(f"is a TeoCalc card (.t67), {_REMEDY}")


def refuse_hp67card(_data: bytes) -> NoReturn:
    raise InputError(f"is an .hp67card file (it starts with HP67CARD), {_REMEDY}")


# The first row that matches wins, and any other text is a listing.
FORMATS = (
    Format(
        ".hpp", _holds(r"\A\x1b0\x020"), "cardfile.hpp.read", "cardfile.hpp.write", is_binary=True
    ),
    Format("", _holds(r"\A\s*HP67CARD"), "cardfile.table.refuse_hp67card", is_binary=True),
    Format("", _is_teocalc, "cardfile.table.refuse_teocalc"),
    Format(".hp67", _holds(r"(?s)\A\s*(?:<[?!].*)?<CardDataset\b"), "cardfile.dataset.read"),
    Format(".hp97", _holds(r"\A\s*<(?:\?xml|HP97Program|!--|!DOCTYPE)"), "cardfile.hp97.read"),
    Format(".hp67", _holds(_PANAMATIK), "cardfile.panamatik.read"),
    Format(".dat", _holds(_DAT_LINE), "cardfile.dat.read"),
    Format(".crd", _is_crd, "cardfile.crd.read", "cardfile.crd.write"),
    Format("", is_data, "datafile.read_data"),
    Format("", _is_book, "listing.scan.read_book"),
)
LISTING = Format(".txt", lambda _: True, "listing.reader.read_listing")
# A program beside a keycard is sought in this order. The first four are those of release 1.0.
SUFFIXES = tuple(
    dict.fromkeys((".txt", ".crd", ".hpp", ".hp97", *(row.suffix for row in FORMATS if row.suffix)))
)


def function(name: str) -> Callable[..., Any]:
    module, _, attribute = name.rpartition(".")
    found: Callable[..., Any] = getattr(
        import_module(f"rpn_reliability.formats.{module}"), attribute
    )
    return found


def read_content(data: bytes) -> Any:
    head = data[:_HEAD].removeprefix(BOM_UTF8).decode("latin-1")
    for row in FORMATS:
        if row.is_binary and row.matches(head):
            return function(row.reader)(data)
    text = decode(data)
    row = next((row for row in FORMATS if not row.is_binary and row.matches(text)), LISTING)
    return function(row.reader)(text)
