"""A keycard: a card's legends, status, instructions, samples and checks, from a TOML file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.files import Source
from rpn_reliability.formats.program import read_status
from rpn_reliability.machine import registers
from rpn_reliability.machine.instructions import LABELS
from rpn_reliability.machine.keyboard.keys import LABEL_KEYS
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.machine.state import Status
from rpn_reliability.text import one_line, printable
from rpn_reliability.tomlfile import Fields, read_toml

if TYPE_CHECKING:
    from rpn_reliability.cards.keycard.checks import KeyCheck

FORMAT = 1
SOURCES = ("book", "paper", "own")
_FIELDS = (
    *("format", "number", "title", "book_title", "summary", "credit", "status", "listing", "twin"),
    *("keywords", "instructions", "example", "formulas", "limits", "method"),
    *("legends", "hints", "registers", "samples", "checks"),
)
_SAMPLE_FIELDS = ("title", "source", "problem", "stops", "new_labels")


class Stop(NamedTuple):
    keys: str
    shows: str
    name: str = ""
    printed: str = ""
    """What the source prints, where that is not what a calculator shows."""
    peek: bool = False
    """Whether it recalls one of this listing's own registers, which another need not have."""


class Sample(NamedTuple):
    title: str
    source: str
    problem: str
    stops: tuple[Stop, ...]
    new_labels: tuple[str, ...] = ()
    """Labels that it needs and the printed program lacks."""


class Example(NamedTuple):
    """One line of keys to copy, which follows the instructions."""

    problem: str
    keys: str
    shows: str


@dataclass(frozen=True)
class Keycard:
    title: str = ""
    number: int | None = None
    book_title: str = ""
    summary: str = ""
    credit: str = ""
    status: Status | None = None
    listing: str = ""
    twin: str = ""
    """The name of the bundled card whose cross-check applies, if one does."""
    instructions: Sequence[str] = ()
    formulas: Sequence[str] = ()
    limits: Sequence[str] = ()
    legends: dict[str, str] = field(default_factory=dict)
    registers: dict[str, str] = field(default_factory=dict)
    samples: Sequence[Sample] = ()
    text: str = ""
    """The file itself, which saved state keeps."""
    fault: str = ""
    """Why its samples cannot be replayed, if they cannot."""
    keywords: Sequence[str] = ()
    """What people may call its problem when they search for a card."""
    hints: dict[str, str] = field(default_factory=dict)
    """For each key, its legend in full words."""
    example: Example | None = None
    checks: "dict[str, KeyCheck]" = field(default_factory=dict)
    """The formula for each key that has one."""
    method: Sequence[str] = ()
    """For a report, whose reader knows nothing of the calculator or its keys."""
    sources: tuple[Source, ...] = field(default=(), compare=False, repr=False)

    @property
    def is_checked(self) -> bool:
        """Whether any result gets a verdict, from a twin or from a formula."""
        return bool(self.twin or self.checks)


def bundled_folder(name: str) -> Path:
    """Where the bundled files are: inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).resolve().parents[2]
    return package / name if (package / name).is_dir() else package.parent / name


def bundled_names() -> list[str]:
    return sorted(path.stem for path in bundled_folder("keycards").glob("*.toml"))


def _text(fields: Fields, name: str) -> str:
    return one_line(fields.get(name, str) or "")


def _keys(fields: Fields) -> str:
    keys = one_line(fields.need("keys", str))
    try:
        read_keys(keys)
    except InputError as error:
        raise fields.error(error, "keys") from None
    return keys


def _example(fields: Fields) -> Example | None:
    if not fields.values:
        return None
    fields = fields.only("problem", "keys", "shows")
    return Example(_text(fields, "problem"), _keys(fields), one_line(fields.need("shows", str)))


def _stop(fields: Fields) -> Stop:
    fields = fields.only("keys", "shows", "name", "printed", "peek")
    keys = _keys(fields)
    shows = one_line(fields.need("shows", str))
    peek = bool(fields.get("peek", bool))
    return Stop(keys, shows, _text(fields, "name"), _text(fields, "printed"), peek)


def _sample(fields: Fields, number: int) -> Sample:
    fields = fields.only(*_SAMPLE_FIELDS)
    source = _text(fields, "source").lower() or "own"
    if source not in SOURCES:
        raise fields.error(unknown("source", source, SOURCES), "source")
    title = _text(fields, "title") or f"Sample {number}"
    stops = tuple(map(_stop, fields.tables("stops")))
    if not stops:
        raise fields.error(f"the sample {quoted(title)} has no stops, the lines of keys to press")
    return Sample(title, source, _text(fields, "problem"), stops, tuple(fields.texts("new_labels")))


def _new_labels_fault(fields: Fields) -> str:
    """What is wrong with the samples' `new_labels`, or nothing.

    It is not raised, since only `replay` needs these labels and the keycard should still open.
    """
    for table in fields.tables("samples"):
        sample = table.only(*_SAMPLE_FIELDS)
        for label in sample.texts("new_labels"):
            if label not in tuple(LABELS):
                cause = (
                    f"new_labels has {quoted(printable(label))}, which is not a label: "
                    "the labels are A to E, a to e and 0 to 9"
                )
                return str(sample.error(cause, "new_labels"))
    return ""


def _texts_by_name(table: Fields, kind: str, known: Sequence[str]) -> dict[str, str]:
    """The texts of a table whose names must be among the known. R1 may stand for register 1."""
    texts = {}
    for name in table.values:
        known_name = name if name in known else name.upper().removeprefix("R")
        if known_name not in known:
            raise table.error(unknown(kind, name, known), name)
        texts[known_name] = _text(table, name)
    return texts


def _status(fields: Fields) -> Status | None:
    text = _text(fields, "status")
    try:
        return read_status(text) if text else None
    except InputError as error:
        raise fields.error(error, "status") from None


def _checks(fields: Fields, twin: str) -> "dict[str, KeyCheck]":
    table = fields.table("checks")
    if not table.values:
        return {}
    if twin:
        raise table.error(
            f'[checks] and the line twin = "{twin}" each give the keycard a cross-check, '
            "so remove one of them"
        )
    from rpn_reliability.cards.keycard.checks import read_checks

    return read_checks(table)


def read_keycard(text: str) -> Keycard:
    """Read the text of a keycard, or raise an InputError that gives the line at fault."""
    fields = read_toml(text)
    if (fields.get("format", int) or FORMAT) > FORMAT:
        raise fields.error("this keycard is in the format of a newer rpn67", "format")
    fields = fields.only(*_FIELDS)
    twin = _text(fields, "twin").lower()
    if twin and twin not in bundled_names():
        raise fields.error(unknown("bundled card", twin, bundled_names()), "twin")
    return Keycard(
        title=_text(fields, "title"),
        number=fields.get("number", int),
        book_title=_text(fields, "book_title"),
        summary=_text(fields, "summary"),
        credit=_text(fields, "credit"),
        status=_status(fields),
        listing=fields.get("listing", str) or "",
        twin=twin,
        instructions=tuple(map(one_line, fields.texts("instructions"))),
        formulas=tuple(map(one_line, fields.texts("formulas"))),
        limits=tuple(map(one_line, fields.texts("limits"))),
        legends=_texts_by_name(fields.table("legends"), "label key", tuple(LABEL_KEYS)),
        registers=_texts_by_name(fields.table("registers"), "register", registers.NAMES),
        samples=tuple(_sample(each, n) for n, each in enumerate(fields.tables("samples"), 1)),
        text=text,
        fault=_new_labels_fault(fields),
        keywords=tuple(map(one_line, fields.texts("keywords"))),
        hints=_texts_by_name(fields.table("hints"), "label key", tuple(LABEL_KEYS)),
        example=_example(fields.table("example")),
        checks=_checks(fields, twin),
        method=tuple(map(one_line, fields.texts("method"))),
    )
