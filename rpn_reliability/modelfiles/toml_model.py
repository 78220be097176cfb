"""What the models' TOML files have in common."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from rpn_reliability.models.input_checks import FigureError
from rpn_reliability.tomlfile import Fields, read_toml


@contextmanager
def described(text: str, *known: str) -> Iterator[Fields]:
    """The file's fields. An error about a named figure gains that name's line."""
    fields = read_toml(text).only("title", *known)
    try:
        yield fields
    except FigureError as error:
        raise fields.error(error, *error.names) from None


def lists_by_name(table: Fields) -> dict[str, Sequence[str]]:
    return {name: table.texts(name) for name in table.values}
