"""Tells a parts list from the TOML and XML files of `solve system`, even from broken ones."""

import re
from codecs import BOM_UTF8
from pathlib import Path

from rpn_reliability.errors import InputError
from rpn_reliability.files import MEGABYTE, decode
from rpn_reliability.modelfiles import MOST_TOML_MEGABYTES
from rpn_reliability.modelfiles.tables.reading import MOST_MEGABYTES

_MODEL_SUFFIXES = (".toml", ".xml")
_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SURELY_A_MODEL = re.compile(
    r"""\A\s*<|^[ \t]*(["']?structure["']?[ \t]*=|\[ ?(components|blocks|missions)\b)""",
    re.MULTILINE,
)
_LIKE_TOML = re.compile(
    r"""^[ \t]*([\w."'-]+[ \t]*=|\[[^\n,;]*\][ \t\r]*$|structure\b)|\b(series|parallel|k_of)\(""",
    re.MULTILINE,
)
_ROW_WITH_A_NUMBER = re.compile(r"""(?:^|[,;\t|])[ "]*[0-9.]""", re.MULTILINE)
_GALILEO = re.compile(rb'^[ \t]*toplevel[ \t]+("[^"\n]+"|\w+)[ \t]*;[ \t\r]*$', re.MULTILINE)


def refuse_galileo(data: bytes) -> None:
    if _GALILEO.search(data[:10_000].removeprefix(BOM_UTF8)):
        raise InputError("is a fault tree in the Galileo format, which is not read: use Open-PSA")


def is_xml(text: str) -> bool:
    return text.lstrip().startswith("<")


def most_megabytes(path: Path) -> int:
    return MOST_TOML_MEGABYTES if path.suffix.lower() in _MODEL_SUFFIXES else MOST_MEGABYTES


def is_parts_list(path: Path, data: bytes, has_options: bool) -> bool:
    """Judged by the file's name, or else by its content. `has_options` means options of a table."""
    suffix = path.suffix.lower()
    if suffix in _MODEL_SUFFIXES:
        return False
    if data.startswith(_WORKBOOKS):
        return True
    is_called_a_table = has_options or suffix in _TABLE_SUFFIXES
    try:
        text = decode(data)
    except InputError:
        return is_called_a_table
    if _SURELY_A_MODEL.search(text):
        return False
    if is_called_a_table:
        return True
    return not _LIKE_TOML.search(text) and bool(_ROW_WITH_A_NUMBER.search(text))


def model_text(data: bytes) -> str:
    if len(data) > MOST_TOML_MEGABYTES * MEGABYTE:
        raise InputError(f"is larger than the limit of {MOST_TOML_MEGABYTES} MB")
    return decode(data)
