"""Asks a table's questions at a terminal."""

import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from rpn_reliability.cli import output
from rpn_reliability.errors import InputError
from rpn_reliability.files import Source, noting_sources

if TYPE_CHECKING:
    from rpn_reliability.reports.asking import Asking


def _can_ask(sources: Sequence[Source]) -> bool:
    """A person must be there, and each input must be one that can be read again."""
    if "--json" in sys.argv or os.environ.get("CI"):
        return False
    # Without job control there is no background.
    with suppress(OSError, AttributeError):
        if os.tcgetpgrp(sys.stdin.fileno()) != os.getpgrp():
            return False
    are_files = all(each.path is None or each.path.is_file() for each in sources)
    return are_files and sys.stdin.isatty() and sys.stderr.isatty()


def _is_answered(asking: "Asking") -> bool:
    from rpn_reliability.reports.terminal import console

    console(stderr=True).print(asking)
    while True:
        reply = b""
        with suppress(KeyboardInterrupt, OSError):
            print(f"{asking.prompt}: ", end="", file=sys.stderr, flush=True)
            reply = sys.stdin.buffer.readline()
        print(file=sys.stderr)
        try:
            return asking.take(reply.decode(errors="replace"))
        except InputError as error:
            output.warn(error)


def with_questions(command: Callable[[], object]) -> object:
    """Run the command again after each answer, as if its options had been typed."""
    typed = sys.argv
    asking = None
    try:
        while True:
            try:
                with noting_sources() as sources:
                    return command()
            except InputError as error:
                from rpn_reliability.modelfiles.tables.questions import Question

                if not (isinstance(error, Question) and _can_ask(sources)):
                    raise
                from rpn_reliability.reports.asking import Asking

                asking = Asking(error, asking)
                if not _is_answered(asking):
                    raise
                sys.argv = asking.added_to(typed)
    finally:
        sys.argv = typed
        if asking and asking.answered:
            output.warn(asking.closing)
