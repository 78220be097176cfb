"""Plain output and exit statuses. Nothing here is slow to import."""

import codecs
import io
import os
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress

from rpn_reliability.text import ascii_stand_in, lines_of, printable

DONE, NO_ANSWER, BAD_INPUT, DIFFERS = 0, 1, 2, 3


def _stand_ins(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(ascii_stand_in, error.object[error.start : error.end])), error.end


def _is_plain_locale() -> bool:
    """Python writes UTF-8 even in the C locale, which promises no more than ASCII."""
    chosen = os.environ.get("LC_ALL") or os.environ.get("LANG")
    return chosen in ("C", "POSIX") and bool(sys.flags.utf8_mode)


def tolerate_any_encoding() -> None:
    """Show a near ASCII sign for any that the terminal lacks, and survive a closed stream."""
    codecs.register_error("stand-in", _stand_ins)
    for name in ("stdin", "stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "r+"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = "ascii" if _is_plain_locale() and stream.isatty() else stream.encoding
            stream.reconfigure(encoding=encoding, errors="stand-in")


def safe_lines(text: str) -> str:
    """Line ends are kept, and every other control character is spelled out."""
    return "\n".join(map(printable, lines_of(text)))


def warn(message: object, *more_lines: str) -> None:
    """Print a message on standard error, after all that was printed before it."""
    with suppress(OSError):
        sys.stdout.flush()
    with suppress(OSError):
        print(*map(printable, [f"rpn67: {message}", *more_lines]), sep="\n", file=sys.stderr)


def print_json(result: Mapping[str, object], warnings: Iterable[str] = ()) -> None:
    """Print one object with its `warnings`. JSON has no infinity, so any such number is null."""
    import json

    listed = list(warnings)
    try:
        text = json.dumps({**result, "warnings": listed}, default=vars, allow_nan=False)
    except ValueError:
        listed.append("a figure is too large for JSON, and is given as null")
        loose = json.dumps({**result, "warnings": listed}, default=vars)
        text = json.dumps(json.loads(loose, parse_constant=lambda _: None))
    print(text)
