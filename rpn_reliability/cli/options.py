"""Options and help that several commands share."""

import click
from click.shell_completion import CompletionItem

from rpn_reliability.machine.core import MAX_STEPS


def _note_json(context: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        context.meta["json"] = True


def wants_json() -> bool:
    """Whether --json stood anywhere on the command line."""
    return bool(click.get_current_context().meta.get("json"))


json_option = click.option(
    "--json",
    is_flag=True,
    expose_value=False,
    callback=_note_json,
    help="Print one JSON object and nothing else.",
)
max_steps_option = click.option(
    "--max-steps",
    type=click.IntRange(min=1),
    default=MAX_STEPS,
    show_default=True,
    metavar="N",
    help="Stop any program after N steps.",
)
listing_option = click.option(
    "--listing",
    type=click.Path(),
    metavar="FILE",
    help="Run the program in FILE with the card's key labels and cross-check.",
)


def examples(*lines: str) -> str:
    """An epilog that click leaves unwrapped."""
    return "\b\nExamples:\n" + "\n".join(f"  rpn67 {line}".rstrip() for line in lines)


def complete_card(_: click.Context, __: click.Parameter, start: str) -> list[CompletionItem]:
    from rpn_reliability.cards.library.catalog import all_keycards

    keycards = all_keycards().items()
    cards = [
        CompletionItem(name, help=each.title) for name, each in keycards if name.startswith(start)
    ]
    return cards or [CompletionItem(start, type="file")]
