"""The errors that reach a user, and the wording that they share."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Keys, a file or a model's figures cannot be used. The message says where and why."""

    place = ""
    """What `located` last put in front of the message."""


class StepLimitError(RuntimeError):
    """A program reached the step limit. It stands at its next step, and R/S resumes it."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put a file name or a line number in front of any InputError from the block."""
    try:
        yield
    except InputError as error:
        # The error keeps its kind, so that a table's question can still be asked.
        error.args, error.place = (f"{place}: {error}",), str(place)
        raise


def quoted(text: object, limit: int = 40) -> str:
    """A user's text, short enough for a message."""
    text = str(text)
    return f"'{text}'" if len(text) <= limit else f"'{text[:limit]}...'"


def nearest(word: str, choices: Iterable[str], cutoff: float = 0.5) -> list[str]:
    """Up to three of the choices that may have been meant by the word, the likeliest first."""
    from difflib import get_close_matches

    by_folded = {choice.casefold(): choice for choice in choices}
    matches = get_close_matches(word[:60].casefold(), by_folded, n=3, cutoff=cutoff)
    return [by_folded[match] for match in matches]


def suggest(names: Iterable[str]) -> str:
    """The tail of a message that offers some names, or nothing if there are none."""
    listed = ", ".join(dict.fromkeys(names))
    return f" (nearest: {listed})" if listed else ""


def unknown(kind: str, word: str, choices: Iterable[str]) -> InputError:
    """The error for a name that is not among the choices."""
    known = list(choices)
    hint = suggest(nearest(word, known))
    if not hint and 0 < len(known) <= 16:
        hint = f" (known: {', '.join(known)})"
    return InputError(f"unknown {kind} {quoted(word)}{hint}")
