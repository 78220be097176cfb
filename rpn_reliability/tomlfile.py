"""TOML files whose fields are checked by name and type, with errors that give the line."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.text import lines_of

T = TypeVar("T")
# tomllib takes quadratic time over a key of very many parts.
_DEEP_KEY = re.compile(r"(?:\.[ \t]*+[\w\"'-]++[ \t]*+){100}")
_KINDS: dict[type, str] = {
    str: "text in quotes",
    int: "a whole number",
    float: "a number, without quotes",
    bool: "true or false",
    list: "a list",
}
_TEXT = r""""(?:[^"\\]|\\.)*+"|'[^']*+'"""
_NAME = rf"[\w-]++|{_TEXT}"
_KEY = rf"(?:{_NAME})(?:[ \t]*+\.[ \t]*+(?:{_NAME}))*+"
_HEADER = re.compile(rf"\[(?P<repeated>\[)?[ \t]*(?P<key>{_KEY})[ \t]*\]+")
_LONG_TEXT = r'"{3}(?:[^\\]|\\.)*?"{3,5}' + r"|'{3}.*?'{3,5}"
_TOKEN = re.compile(rf"#[^\n]*|{_LONG_TEXT}|(?P<key>{_KEY})[ \t]*=|{_NAME}|\S", re.DOTALL)
_LONG_TEXT_OPENING = re.compile(rf"{_KEY}[ \t]*=[ \t]*(?:\"{{3}}|'{{3}})")
_COUNTED_CHARACTER = re.compile(r"(?<!\\)[^\s\\]")

_Path = tuple[str, ...]
"""The names that lead to a value. An item of a list is named by its place, from "0"."""


class _OpenBracket(NamedTuple):
    symbol: str
    path: _Path
    """For `{`, the path of the table. For `[`, that of the list's current item."""


def read_toml(text: str) -> "Fields":
    lines = lines_of(text.replace("\u00a0", " "))
    text = "\n".join(lines)
    if _DEEP_KEY.search(text):
        raise InputError("is nested too deeply")
    try:
        return Fields(tomllib.loads(text), text, ())
    except RecursionError:
        raise InputError("is nested too deeply") from None
    except ValueError as error:
        raise _syntax_error(error, lines) from None


def _syntax_error(error: ValueError, lines: Sequence[str]) -> InputError:
    place = re.search(r" \(at line (\d+), column \d+\)", str(error))
    if place is None:
        return InputError(f"is not valid TOML: {error}")
    line = lines[int(place[1]) - 1].strip()
    cause = str(error).replace(place[0], "").lower()
    if re.search(r"=\s*-?\d+,\d", line):
        cause = "write numbers with a decimal point"
    elif re.search("[“”‘’]", line):
        cause = 'write text in straight quotes (")'
    return InputError(f"line {place[1]}: not valid TOML: {cause}: {quoted(line)}")


def _unquoted(name: str) -> str:
    if name[0] not in "\"'":
        return name
    return str(tomllib.loads(f"_={name}")["_"])


def _names(key: str) -> _Path:
    return tuple(_unquoted(name) for name in re.findall(_NAME, key))


def _table_path(header: re.Match[str], repeats: Counter[_Path]) -> _Path:
    """The path of the table that a header opens. A `[[header]]` is counted in `repeats`."""
    path: _Path = ()
    names = _names(header["key"])
    for depth, name in enumerate(names, 1):
        path += (name,)
        if header["repeated"] and depth == len(names):
            repeats[path] += 1
        if repeats[path]:
            path += (str(repeats[path] - 1),)
    return path


def _places(text: str) -> Iterator[tuple[_Path, int]]:
    """Each table, key and value of valid TOML with its offset, which tomllib does not keep."""
    table: _Path = ()
    path: _Path = ()
    repeats: Counter[_Path] = Counter()
    brackets: list[_OpenBracket] = []
    end = 0
    follows_key = False
    while token := _TOKEN.search(text, end):
        symbol, end = token[0], token.end()
        is_in_value = follows_key or bool(brackets)
        if token["key"]:
            holder = brackets[-1].path if brackets else table
            path = (*holder, *_names(token["key"]))
        elif not is_in_value and (header := _HEADER.match(text, token.start())):
            path = table = _table_path(header, repeats)
            end = header.end()
        if symbol[0] not in "#,]}":
            yield path, token.start()
        if symbol == "{":
            brackets.append(_OpenBracket("{", path))
        elif symbol == "[" and is_in_value:
            path += ("0",)
            brackets.append(_OpenBracket("[", path))
        elif symbol in ("]", "}"):
            brackets.pop()
        elif symbol == "," and brackets[-1].symbol == "[":
            *above, place = brackets.pop().path
            path = (*above, str(int(place) + 1))
            brackets.append(_OpenBracket("[", path))
        follows_key = bool(token["key"])


def _offset_in_long_text(text: str, key_offset: int, position: int) -> int:
    """Where a position lies in the key's value. The key stands for any value but a long text."""
    opening = _LONG_TEXT_OPENING.match(text, key_offset)
    if not opening:
        return key_offset
    characters = _COUNTED_CHARACTER.finditer(text, opening.end())
    return next(islice(characters, position - 1, None), opening).start()


def _folded(name: str) -> str:
    return re.sub(r"[ -]", "_", name.strip().lower())


def _likeness(path: _Path, wanted: _Path) -> Iterator[bool]:
    """For each name, whether it matches exactly. It ends at the first that differs even folded."""
    for name, sought in zip(path, wanted, strict=False):
        if name != sought and _folded(name) != _folded(sought):
            return
        yield name == sought


class Fields:
    """One table of a file. Field names match in any letter case; the user's own names do not."""

    def __init__(self, values: dict[str, Any], text: str, path: _Path) -> None:
        self.values, self._text, self._path = values, text, path

    def line_of(self, *names: str, position: int = 0) -> int | None:
        """The line of what the names lead to or, if that is absent, of what should hold it.

        `position` is a place in a text of several lines. It counts from 1, and leaves out blanks.
        """
        wanted = (*self._path, *names)
        offset = None
        best: tuple[bool, ...] = ()
        for path, start in _places(self._text):
            likeness = tuple(_likeness(path, wanted))
            if likeness > best:
                best, offset = likeness, start
            if best.count(True) == len(wanted):
                break
        if offset is None:
            return None
        if position:
            offset = _offset_in_long_text(self._text, offset, position)
        return self._text.count("\n", 0, offset) + 1

    def error(self, cause: object, *names: str, position: int = 0) -> InputError:
        """The message starts with the line of the field that the names lead to, if it is found."""
        line = self.line_of(*names, position=position)
        return InputError(f"line {line}: {cause}" if line else str(cause))

    def only(self, *known: str) -> "Fields":
        """The table with its field names folded, refusing any that is not known."""
        folded: dict[str, Any] = {}
        for name, value in self.values.items():
            field = _folded(name)
            if field not in known:
                raise self.error(unknown("field", name, known), name)
            if field in folded:
                raise self.error(f"{quoted(name)} is given twice", name)
            folded[field] = value
        return Fields(folded, self._text, self._path)

    def checked(self, name: str, value: Any, kind: type[T], *item: str) -> T:
        """A whole number is accepted as a float. Any other mismatch raises an InputError."""
        if kind is float and type(value) is int and abs(value) < 10**300:
            value = float(value)
        if type(value) is not kind:
            wanted = _KINDS.get(kind, "a table")
            raise self.error(f"{quoted(name)} must be {wanted}, not {quoted(value)}", name, *item)
        return value

    def get(self, name: str, kind: type[T]) -> T | None:
        return self.checked(name, self.values[name], kind) if name in self.values else None

    def need(self, name: str, kind: type[T]) -> T:
        if name not in self.values:
            raise self.error(f"the field {quoted(name)} is missing")
        return self.checked(name, self.values[name], kind)

    def table(self, name: str) -> "Fields":
        """An absent table is empty."""
        return Fields(self.get(name, dict) or {}, self._text, (*self._path, name))

    def tables(self, name: str) -> Iterator["Fields"]:
        """An absent list is empty."""
        items = self.checked(name, self.values.get(name, []), list)
        for place, item in enumerate(items):
            values = self.checked(name, item, dict, str(place))
            yield Fields(values, self._text, (*self._path, name, str(place)))

    def texts(self, name: str) -> Sequence[str]:
        """A list of text. One text stands for a list of one."""
        value = self.values.get(name, [])
        items = [value] if isinstance(value, str) else self.checked(name, value, list)
        return [self.checked(name, item, str, str(place)) for place, item in enumerate(items)]
