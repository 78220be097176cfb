"""What the models' TOML files have in common."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from rpn_reliability.models.input_checks import FigureError
from rpn_reliability.tomlfile import Fields, read_toml


def read_fields(text: str, *known: str) -> Fields:
    """A field that is neither known nor the title is refused."""
    return read_toml(text).only("title", *known)


@contextmanager
def naming_lines(file: Fields) -> Iterator[None]:
    """Within the block, an error about a named figure gains that name's line in the file."""
    try:
        yield
    except FigureError as error:
        raise file.error(error, *error.names, sign=error.sign) from None


def lists_by_name(table: Fields) -> dict[str, Sequence[str]]:
    return {name: table.texts(name) for name in table.values}
