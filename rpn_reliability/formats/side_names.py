"""The names of the two files that hold the sides of one card."""

import re
from pathlib import Path

_OTHER_LETTERS = {"A": "Bb", "a": "bB", "B": "Aa", "b": "aA"}


def numbered_path(path: Path, side: int) -> Path:
    return path.with_name(f"{path.stem}_{side}{path.suffix}")


def side_paths(path: Path, side: int) -> list[Path]:
    """What that side may be called, the likeliest name first and `numbered_path` last."""
    marks = list(re.finditer(r"(?<=[_-])[12](?![0-9])", path.stem))
    other = [mark for mark in reversed(marks) if mark[0] != str(side)]
    stems = [f"{path.stem[: mark.start()]}{side}{path.stem[mark.end() :]}" for mark in other]
    return [*(path.with_name(stem + path.suffix) for stem in stems), numbered_path(path, side)]


def lettered_paths(path: Path) -> list[Path]:
    """The other side may have these names if this one's ends in A or B."""
    letters = _OTHER_LETTERS.get(path.stem[-1:], "")
    return [path.with_name(path.stem[:-1] + letter + path.suffix) for letter in letters]
