"""What the models' TOML files have in common."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from rpn_reliability.models.input_checks import FigureError
from rpn_reliability.tomlfile import Fields, read_toml

_NOT_BY_AVAILABILITY = (
    "a part is not given by its availability A, which leaves open how often it fails: "
    "write its mtbf and its mttr, which is mtbf * (1 - A) / A"
)
REPAIR_ADVICE = {"availability": _NOT_BY_AVAILABILITY, "unavailability": _NOT_BY_AVAILABILITY}


def refuse_mistaken_fields(table: Fields, advice: Mapping[str, str]) -> None:
    """`advice` has fields that people expect but that do not exist, and what to write instead."""
    for name in table.values:
        if cause := advice.get(name.lower()):
            raise table.error(cause, name)


def read_fields(text: str, *known: str, advice: Mapping[str, str] | None = None) -> Fields:
    """The file's fields. An unknown one is refused, with its entry in `advice` if it has one."""
    file = read_toml(text)
    refuse_mistaken_fields(file, advice or {})
    return file.only("title", *known)


@contextmanager
def naming_lines(file: Fields) -> Iterator[None]:
    """Within the block, an error about a named figure gains that name's line in the file."""
    try:
        yield
    except FigureError as error:
        raise file.error(error, *error.names, position=error.position) from None


def lists_by_name(table: Fields) -> dict[str, Sequence[str]]:
    return {name: table.texts(name) for name in table.values}
