"""Finds cards by what they are for: by words of their names, titles, summaries and keywords."""

import re
from collections.abc import Iterable, Mapping
from pathlib import PurePath
from typing import NamedTuple

from rpn_reliability.cards.keycard.reader import Keycard
from rpn_reliability.errors import nearest

_SMALL_WORDS = re.compile("a|an|and|at|by|card|for|from|how|in|is|my|of|on|or|the|to|what|with")
_SHORTEST_START = 3
_LIKE_A_MISSPELLING = 0.8
_MOST_WORDS = 20


class Matches(NamedTuple):
    names: list[str]
    """The likeliest first."""
    is_guess: bool = False
    """Whether no card has all the words, and these only come close."""
    models: tuple[str, ...] = ()
    """The models that match too, in a search that includes them."""

    @property
    def only(self) -> str | None:
        """The one card that has all the words, if exactly one has."""
        return self.names[0] if len(self.names) == 1 and not self.is_guess else None


def _words(texts: Iterable[str]) -> list[str]:
    """The words that say something, in small letters and without the s of a plural."""
    text = " ".join(texts).casefold().replace("_", " ").replace("'s ", " ")
    words = re.findall(r"[\w&]+", text)
    singular = (word.removesuffix("s") if len(word) > _SHORTEST_START else word for word in words)
    return [word for word in singular if not _SMALL_WORDS.fullmatch(word)]


def _is_found(word: str, words: list[str]) -> bool:
    """Whether the word is among the words, or begins one of them."""
    if len(word) < _SHORTEST_START:
        return word in words
    return any(each.startswith(word) for each in words)


def _count_found(wanted: Iterable[str], words: list[str]) -> int:
    return len([word for word in wanted if _is_found(word, words)])


def _respelled(word: str, known: list[str]) -> str:
    from difflib import get_close_matches

    if _is_found(word, known):
        return word
    closest = get_close_matches(word[:60], known, n=1, cutoff=_LIKE_A_MISSPELLING)
    return closest[0] if closest else word


def search(text: str, keycards: Mapping[str, Keycard]) -> Matches:
    """Find the cards that have all the words of the text.

    If there are none, find those that have most of the words, allowing for misspelling, or else
    those whose names look like the text.
    """
    wanted = _words([text])[:_MOST_WORDS]
    # A card may go by its path, whose folders say nothing about it.
    headings = {
        name: _words([PurePath(name).stem, each.title, each.summary])
        for name, each in keycards.items()
    }
    words = {name: headings[name] + _words(each.keywords) for name, each in keycards.items()}
    # A card that is about the words comes before one that only lists them as keywords.
    names = sorted(keycards, key=lambda name: -_count_found(wanted, headings[name]))
    with_all = [name for name in names if _count_found(wanted, words[name]) == len(wanted)]
    if wanted and with_all:
        return Matches(with_all)
    known = [word for each in words.values() for word in each]
    respelled = [_respelled(word, known) for word in wanted]
    counts = {name: _count_found(respelled, words[name]) for name in names}
    most = max(counts.values(), default=0)
    if most == 0:
        return Matches(nearest(text, names, _LIKE_A_MISSPELLING), is_guess=True)
    return Matches([name for name in names if counts[name] == most], is_guess=True)
