"""TOML files whose fields are checked by name and type, with errors that give the line."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.text import lines_of

T = TypeVar("T")
# tomllib takes quadratic time over a key of very many parts.
_DEEP_KEY = re.compile(r"(?:\.[ \t]*+[\w\"'-]++[ \t]*+){100}")
_KINDS: dict[type, str] = {
    str: "text in quotes",
    int: "a whole number",
    float: "a number, without quotes",
    list: "a list",
}
_KINDS[bool] = "true or false"


def read_toml(text: str) -> "Fields":
    """Take the text of a TOML file, and give its top table."""
    lines = lines_of(text.replace("\u00a0", " "))
    if _DEEP_KEY.search(text):
        raise InputError("is nested too deeply")
    try:
        return Fields(tomllib.loads("\n".join(lines)), lines, ())
    except RecursionError:
        raise InputError("is nested too deeply") from None
    except ValueError as error:
        place = re.search(r" \(at line (\d+), column \d+\)", str(error))
        if place is None:
            raise InputError(f"is not valid TOML: {error}") from None
        line = lines[int(place[1]) - 1].strip()
        cause = str(error).replace(place[0], "").lower()
        if re.search(r"=\s*-?\d+,\d", line):
            cause = "write numbers with a decimal point"
        elif re.search("[“”‘’]", line):
            cause = 'write text in straight quotes (")'
        raise InputError(f"line {place[1]}: not valid TOML: {cause}: {quoted(line)}") from None


class Fields:
    """One table of a file. Field names match in any letter case; the user's own names do not."""

    def __init__(self, values: dict[str, Any], lines: list[str], path: tuple[str, ...]) -> None:
        self.values, self._lines, self._path = values, lines, path

    def line_of(self, *names: str) -> int | None:
        """The line that has the last of these names, each sought from the one before."""
        number = 0
        for name in (*self._path, *names):
            pattern = re.compile(rf"^[^#]*?(?<![\w-]){re.escape(name)}(?![\w-])", re.IGNORECASE)
            as_key = re.compile(rf"(^|[\[{{,.])\s*[\"']?{re.escape(name)}[\"']?\s*[=\].]")
            rest = range(number, len(self._lines))
            found = (n for p in (as_key, pattern) for n in rest if p.search(self._lines[n]))
            if (number := next(found, -1)) < 0:
                return None
        return number + 1 if self._path or names else None

    def error(self, cause: object, *names: str) -> InputError:
        """Take a cause and the names that lead to a field, and give an InputError to raise.

        Its message starts with the field's line number, if that can be found.
        """
        line = self.line_of(*names)
        return InputError(f"line {line}: {cause}" if line else str(cause))

    def only(self, *known: str) -> "Fields":
        """The table with its field names folded, refusing any that is not known."""
        folded: dict[str, Any] = {}
        for name, value in self.values.items():
            field = re.sub(r"[ -]", "_", name.strip().lower())
            if field not in known:
                raise self.error(unknown("field", name, known), name)
            if field in folded:
                raise self.error(f"{quoted(name)} is given twice", name)
            folded[field] = value
        return Fields(folded, self._lines, self._path)

    def checked(self, name: str, value: Any, kind: type[T]) -> T:
        """Take a field's name and value, and give the value if it is of the type `kind`.

        A whole number is accepted as a float. Any other mismatch raises an InputError.
        """
        if kind is float and type(value) is int and abs(value) < 10**300:
            value = float(value)
        if type(value) is not kind:
            wanted = _KINDS.get(kind, "a table")
            raise self.error(f"{quoted(name)} must be {wanted}, not {quoted(value)}", name)
        return value

    def get(self, name: str, kind: type[T]) -> T | None:
        """Give the named field's value, checked to be of the type `kind`, or None if absent."""
        return self.checked(name, self.values[name], kind) if name in self.values else None

    def need(self, name: str, kind: type[T]) -> T:
        """Give the named field's value, checked as in `get`. If absent, it raises an InputError."""
        if name not in self.values:
            raise self.error(f"the field {quoted(name)} is missing")
        return self.checked(name, self.values[name], kind)

    def table(self, name: str) -> "Fields":
        """Give the table of this name inside this one, or an empty table if it is absent."""
        return Fields(self.get(name, dict) or {}, self._lines, (*self._path, name))

    def tables(self, name: str) -> Iterator["Fields"]:
        """Give each table in the list of this name, or none if the list is absent."""
        for values in self.get(name, list) or []:
            yield Fields(self.checked(name, values, dict), self._lines, (*self._path, name))

    def texts(self, name: str) -> Sequence[str]:
        """A list of text. One text stands for a list of one."""
        value = self.values.get(name, [])
        items = [value] if isinstance(value, str) else self.checked(name, value, list)
        return [self.checked(name, item, str) for item in items]
