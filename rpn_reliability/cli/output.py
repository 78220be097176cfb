"""Plain output and exit statuses. Nothing here is slow to import."""

import codecs
import io
import os
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any, TextIO

from rpn_reliability.shell import redirected_encoding
from rpn_reliability.text import ascii_stand_in, lines_of, printable

# The exit statuses.
DONE = 0
NO_ANSWER = 1
BAD_INPUT = 2
DIFFERS = 3


def _stand_ins(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(ascii_stand_in, error.object[error.start : error.end])), error.end


def _is_plain_locale() -> bool:
    """Whether this is the C locale, where Python writes UTF-8 though only ASCII is sure to show."""
    chosen = os.environ.get("LC_ALL") or os.environ.get("LANG")
    return chosen in ("C", "POSIX") and bool(sys.flags.utf8_mode)


def _encoding_for(stream: TextIO) -> str:
    if not stream.isatty():
        return redirected_encoding(stream)
    return "ascii" if _is_plain_locale() else stream.encoding


def tolerate_any_encoding() -> None:
    """Show a near ASCII sign for any that the terminal lacks, and survive a closed stream."""
    codecs.register_error("stand-in", _stand_ins)
    for name in ("stdin", "stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "r+"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=_encoding_for(stream), errors="stand-in")


class _ForgivingFile(io.FileIO):
    """After a write has failed, it keeps the error and discards all further output."""

    failure: OSError | None = None

    def write(self, data: Any, /) -> int:
        if self.failure is None:
            try:
                return super().write(data)
            except OSError as error:
                self.failure = error
        return len(data)


_forgiving_files: dict[str, _ForgivingFile] = {}


def outlive_closed_output() -> None:
    """Let a command go on when its output is closed early, as by `| head -1`, or its disk is full.

    It must still write its files and give its warnings. `write_failure` tells what went wrong.
    """
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        is_original = stream is getattr(sys, f"__{name}__")
        if not is_original or stream.isatty():
            continue
        file = _ForgivingFile(stream.fileno(), "w", closefd=False)
        _forgiving_files[name] = file
        forgiving = io.TextIOWrapper(
            io.BufferedWriter(file),
            encoding=stream.encoding,
            errors=stream.errors,
            line_buffering=stream.line_buffering or stream.write_through,
        )
        setattr(sys, name, forgiving)


def write_failure() -> OSError | None:
    """Why standard output can no longer be written, or None if it can."""
    file = _forgiving_files.get("stdout")
    return file.failure if file else None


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
