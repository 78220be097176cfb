"""`rpn67` by itself: the screen, or with piped input a filter; and the list of subcommands."""

import os
import sys
from importlib import import_module

import click

from rpn_reliability import __version__
from rpn_reliability.cli.options import (
    complete_card,
    examples,
    json_option,
    listing_option,
    max_steps_option,
    wants_json,
)
from rpn_reliability.errors import unknown
from rpn_reliability.machine.keyboard.plain_commands import HELP, HELP_WORDS
from rpn_reliability.shell import is_terminal

# Each has a module of its own name, which loads only when it is used.
COMMANDS = ("keys", "run", "replay", "cards", "show", "transcribe", "solve", "completion", "help")


class _LazyGroup(click.Group):
    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            # Given the error's number, click would exit with 1, which here means something else.
            raise BrokenPipeError from None

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        """Read `rpn67 ?` as `rpn67 help`, and `rpn67 run help` as `rpn67 run --help`."""
        if args[0].lower() in HELP_WORDS:
            args = [HELP, *args[1:]]
        elif len(args) == 2 and args[1].lower() in HELP_WORDS and not os.path.exists(args[1]):
            args = [args[0], "--help"]
        return super().resolve_command(ctx, args)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            if ctx.resilient_parsing:
                return None
            raise unknown("command", cmd_name, COMMANDS)
        module = import_module(f"rpn_reliability.cli.{cmd_name}")
        command: click.Command = getattr(module, f"{cmd_name}_command")
        return command


def _is_given(option: str) -> bool:
    source = click.get_current_context().get_parameter_source(option)
    return source is click.core.ParameterSource.COMMANDLINE


@click.group(
    cls=_LazyGroup,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog=examples(
        "", "cards mtbf", "help binomial", "run binomial 50 3 A .95 E", "< keystrokes.txt"
    ),
)
@click.option("--card", metavar="CARD", shell_complete=complete_card, help="Start with this card.")
@listing_option
@click.option("--fresh", is_flag=True, help="Start empty, not where you left off.")
@click.option(
    "--instant/--no-instant",
    default=None,
    help="Make each keystroke a calculator key, or stop that. The choice is kept.",
)
@max_steps_option
@json_option
@click.version_option(__version__, message="rpn67 %(version)s")
@click.pass_context
def rpn67(
    context: click.Context,
    card: str | None,
    listing: str | None,
    fresh: bool,
    instant: bool | None,
    max_steps: int,
) -> int:
    """A reliability calculator that checks its own answers. It works like the HP-67/97: type the
    numbers first, then the key that uses them, as in 2 3 +.

    With no command it opens the calculator on the screen. With piped input it reads lines of
    keys, and prints the display after each.

    A card is a ready-made program for one kind of problem. CARD is a name or number from rpn67
    cards, or the file of a program of your own.

    Exit status: 0 done; 1 Error, no answer or a failed replay; 2 bad usage or input; 3 the
    answer differs from the exact one.
    """
    if context.invoked_subcommand:
        for name in ("card", "listing", "fresh", "instant", "max_steps"):
            if _is_given(name):
                flag = "--" + name.replace("_", "-")
                raise click.UsageError(f"{flag} is for rpn67 by itself, not before a command.")
        return 0
    if listing and not card:
        raise click.UsageError("--listing needs --card, to say whose key labels and check to use.")
    loaded = None
    if card:
        from rpn_reliability.cards.library.catalog import find_card

        loaded = find_card(card, listing)
    # On the screen a program can be stopped by hand, so it needs no limit unless asked.
    limit = max_steps if _is_given("max_steps") else None
    at_terminal = is_terminal(sys.stdin) and is_terminal(sys.stdout) and not wants_json()
    if at_terminal and os.environ.get("TERM") == "dumb":
        from rpn_reliability.tui.plain_screen import open_plain_screen

        return open_plain_screen(loaded, fresh, limit)
    if at_terminal:
        from rpn_reliability.tui.app import open_screen

        return open_screen(loaded, fresh, limit, instant)
    if instant:
        raise click.UsageError("--instant needs the screen, and so a terminal without a pipe.")
    from rpn_reliability.cli.piped import filter_lines

    return filter_lines(loaded, max_steps)
