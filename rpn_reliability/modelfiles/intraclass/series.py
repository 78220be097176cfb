"""What names in a series say, such as `Trial 1`, `Part 3`, `Rater B` or `A2`."""

import re
from collections import Counter
from collections.abc import Sequence

from rpn_reliability.modelfiles.tables.cells import vocabulary, without_brackets, words_of
from rpn_reliability.modelfiles.tables.roles import role_of

_ORDINALS = vocabulary(
    "first second third fourth fifth sixth st nd rd th i ii iii iv one two three four five"
)
# S1 may be a subject, a sample or a score, so it has the role "initial", which settles nothing.
_INITIALS = {"p": "subject", "s": "initial", "j": "rater", "r": "trial", "t": "trial"}
REPEATS = ("rater", "trial", "score")
"""The roles of a series whose members are scores of one thing."""


def _is_mark(word: str) -> bool:
    return word.isdigit() or len(word) == 1 or word in _ORDINALS


def is_numbered(name: str) -> bool:
    """Whether a name is that of one in a series, such as `Trial 2` or `Rater B`."""
    own = words_of(without_brackets(name))
    return any(map(str.isdigit, words_of(name))) or (len(own) > 1 and _is_mark(own[-1]))


def stem(name: str) -> str:
    """A name without the numbers and letters that set it apart from others in its series."""
    return " ".join(word for word in words_of(without_brackets(name)) if not _is_mark(word))


def role_in_series(label: str) -> str:
    """The role of a label such as `Part 1` or `P1`, or "" if it has none."""
    if short := re.fullmatch(r"([A-Za-z])[-_ ]?[0-9]+", label):
        return _INITIALS.get(short[1].lower(), "")
    return role_of(stem(label).partition(" ")[0], "scores") if is_numbered(label) else ""


def series_role(labels: Sequence[str]) -> str:
    """The role that several labels have in common, if any."""
    roles = set(map(role_in_series, labels))
    return roles.pop() if len(labels) > 1 and len(roles) == 1 else ""


def _without_trial(label: str) -> str:
    """The label without its trial, which is the number after a word like `Trial`, or the last."""
    words = words_of(label)
    numbers = [place for place, word in enumerate(words) if word.isdigit()]
    if not numbers:
        return ""
    cut = {numbers[-1]}
    for place in numbers:
        if place and role_in_series(f"{words[place - 1]} 1") in ("trial", "score"):
            cut = {place - 1, place}
    return " ".join(word for place, word in enumerate(words) if place not in cut).upper()


def are_groups(names: Sequence[str]) -> bool:
    """Whether there are several names, each of which comes more than once."""
    sizes = Counter(names)
    return all(names) and len(sizes) > 1 and min(sizes.values()) > 1


def has_trials_above(labels: Sequence[str], spans: Sequence[str]) -> bool:
    """Whether the upper row of a header names the trials, and the lower one the operators."""
    are_trials = are_groups(spans) and series_role(list(dict.fromkeys(spans))) == "trial"
    return are_trials and are_groups(labels) and series_role(list({*labels})) != "trial"


def operators_in(labels: Sequence[str], spans: Sequence[str] = ()) -> list[str] | None:
    """The operator of each of some headers: from the row above, or from names like A1, A2, B1."""
    if has_trials_above(labels, spans):
        return list(labels)
    if are_groups(spans):
        return list(spans)
    names = list(map(_without_trial, labels))
    return names if len({*labels}) == len(labels) and are_groups(names) else None
