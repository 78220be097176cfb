"""Shows the picture of a table at a terminal, and runs the command again with its options."""

import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from rpn_reliability import shell
from rpn_reliability.cli import output
from rpn_reliability.errors import InputError
from rpn_reliability.files import Source, noting_sources
from rpn_reliability.shell import is_terminal

if TYPE_CHECKING:
    from rpn_reliability.reports.picture.asking import Asking

_COMMANDS_WITH_TABLES = ("solve", "run", "keys")
_LEAVE = "q"


def _is_person_there() -> bool:
    if "--json" in sys.argv or os.environ.get("CI"):
        return False
    # A background job must not ask. A system without job control has no such jobs.
    with suppress(OSError, AttributeError):
        if os.tcgetpgrp(sys.stdin.fileno()) != os.getpgrp():
            return False
    return is_terminal(sys.stdin) and is_terminal(sys.stderr)


def _can_be_read_again(sources: Sequence[Source]) -> bool:
    return all(each.path is None or each.path.is_file() for each in sources)


def _names_a_stream(argument: str) -> bool:
    """Whether it names input that can be read only once, such as `-` or a shell's <(...)."""
    file = argument.removeprefix("@")
    for name in (file, file.rpartition(":")[0]):
        if name == "-":
            is_minus_key = argument == "-" and "solve" not in sys.argv
            return not is_minus_key
        if os.path.exists(name):
            return not (os.path.isfile(name) or os.path.isdir(name))
    return False


def _edited_line() -> str:
    """Read a reply with line editing, so that Esc can act at once."""
    from prompt_toolkit import PromptSession
    from prompt_toolkit.key_binding import KeyBindings
    from prompt_toolkit.output import create_output

    screen = create_output(sys.stderr)
    keys = KeyBindings()
    keys.add("escape", eager=True)(lambda event: event.app.exit(_LEAVE))
    # A terminal that does not report its cursor would get a warning.
    setattr(screen, "enable_cpr", False)  # noqa: B010
    return PromptSession[str]("> ", key_bindings=keys, output=screen).prompt()


def _needs_line_editing() -> bool:
    # Windows' console edits a line itself. prompt_toolkit fails there if the output is redirected.
    if shell.IS_WINDOWS or sys.stdin is not sys.__stdin__:
        return False
    return os.environ.get("TERM", "dumb") != "dumb"


def _reply() -> str:
    with suppress(KeyboardInterrupt, EOFError, OSError):
        if _needs_line_editing():
            return _edited_line()
        print("> ", end="", file=sys.stderr, flush=True)
        if line := sys.stdin.buffer.readline():
            return line.decode(errors="replace")
    print(file=sys.stderr)
    return _LEAVE


def _is_accepted(asking: "Asking") -> bool:
    from rich.text import Text

    from rpn_reliability.reports.picture.asking import Reply
    from rpn_reliability.reports.terminal import console
    from rpn_reliability.text import printable

    screen = console(stderr=True)
    reply = Reply.GOES_ON
    while reply is Reply.GOES_ON:
        screen.print(Text(printable(f"How {asking.place} is read:"), "bold"), asking, sep="\n")
        while True:
            screen.print(Text(printable(asking.prompt)))
            try:
                reply = asking.take(_reply())
                break
            except InputError as error:
                output.warn(error)
        screen.print()
    return reply is Reply.ACCEPTS


def with_pictures(command: Callable[[], object]) -> object:
    """Run the command again after each table that is accepted, as if its options had been typed."""
    typed = sys.argv
    may_read_tables = len(typed) > 1 and typed[1] in _COMMANDS_WITH_TABLES
    if not may_read_tables or not _is_person_there():
        return command()
    from rpn_reliability.modelfiles.tables.unsettled import Person, Unsettled, with_a_person

    # A script that takes the output gets its answer to a guess, with the warning.
    sees_guesses = is_terminal(sys.stdout) and not any(map(_names_a_stream, typed[1:]))
    accepted: dict[str, list[str]] = {}
    try:
        while True:
            try:
                with noting_sources() as sources, with_a_person(Person(sees_guesses)):
                    return command()
            except Unsettled as error:
                from rpn_reliability.cli.refusal import arguments_with
                from rpn_reliability.reports.picture.asking import Asking, options_hint

                asking = Asking.about(error) if _can_be_read_again(sources) else None
                if asking is None or not _is_accepted(asking):
                    raise
                accepted[asking.place] = asking.options
                sys.argv = [typed[0], *arguments_with(typed[1:], accepted)]
    finally:
        sys.argv = typed
        if accepted:
            output.warn(options_hint(accepted))
