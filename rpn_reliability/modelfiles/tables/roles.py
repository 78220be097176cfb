"""Looks up a header, a row's label or a status in `roles.toml`. Only a whole name ever matches."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

from rpn_reliability.modelfiles.tables.cells import unit_named, without_brackets, words_of

_LONGEST_NAME, _LONGEST_TEXT = 12, 500


@cache
def _table() -> dict[str, dict[str, list[str]]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


@cache
def _pattern(name: str) -> str:
    words = _table()["words"]
    filled = re.sub(r"<(\w+)>", lambda match: f"(?:{_pattern(str(words[match[1]]))})", name)
    return re.sub(r"\n *", "", filled)


@cache
def _patterns(section: str) -> list[tuple[str, re.Pattern[str]]]:
    roles = _table()[section].items()
    return [(role, re.compile(_pattern(name))) for role, names in roles for name in names]


def _spellings(text: str) -> list[str]:
    """The words of a name, and then the same without a unit at the end, such as `in hours`."""
    text = unicodedata.normalize("NFKC", text)
    words = words_of(without_brackets(text)) or words_of(text)
    spellings = [words]
    if len(words) > 1 and unit_named(words[-1]):
        spellings.append(words[:-2] if words[-2] in ("in", "per", "deg") else words[:-1])
    return [" ".join(each) for each in spellings if 0 < len(each) <= _LONGEST_NAME]


@lru_cache(maxsize=4096)
def ranked_role(text: str, *sections: str) -> tuple[int, str]:
    """The rank of the first pattern that fits the text, and its role, which is "" if none fits."""
    patterns = [each for section in sections for each in _patterns(section)]
    for spelling in _spellings(text):
        for rank, (role, pattern) in enumerate(patterns):
            if pattern.fullmatch(spelling):
                return rank, role
    return len(patterns), ""


def roles_in(section: str) -> list[str]:
    return list(_table()[section])


def role_of(text: str, *sections: str) -> str:
    return ranked_role(text, *sections)[1]


def has_word(text: str, kind: str) -> bool:
    """Whether any word fits an entry of `[words]`. That is too weak a sign to give a role."""
    return any(re.fullmatch(_pattern(f"<{kind}>"), word) for word in words_of(text))


def mentions(text: str, kind: str) -> list[str]:
    """The places in a title or a note that fit an entry of `[prose]`."""
    pattern = _pattern(str(_table()["prose"][kind]))
    return [each[0] for each in re.finditer(pattern, text[:_LONGEST_TEXT].strip().casefold())]


def largest_in(text: str, kind: str) -> int:
    """The largest whole number in the places that `mentions` finds, or 0."""
    figures = (re.search(r"[0-9][0-9,. ]*", each) for each in mentions(text, kind))
    return max((int(re.sub(r"\D", "", each[0])) for each in figures if each), default=0)
