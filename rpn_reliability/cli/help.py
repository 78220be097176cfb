"""`rpn67 help`, and the line `help` in piped input."""

import os

import click
from rich.console import Group, RenderableType
from rich.text import Text

from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.library.catalog import bundled_name, find_card, own_card, search_cards
from rpn_reliability.cli.options import complete_card, examples
from rpn_reliability.reports import card_pages, help_topics
from rpn_reliability.reports.terminal import console
from rpn_reliability.text import printable

_IN_A_PIPE = (
    help_topics.TYPING,
    help_topics.DECIMALS,
    help_topics.VERDICTS,
    ("help keys", "Lists the keys. help cards lists the cards, which are ready-made programs."),
    ("help CARD", "Explains a card. To load it, start with rpn67 --card CARD."),
    ("quit", "Ends the input."),
)


def print_piped_help(topic: str, card: Card | None) -> None:
    """Print help on a topic, or on the basics and the loaded card, to standard error."""
    parts: list[RenderableType] = [card_pages.grid(_IN_A_PIPE, card_pages.KEY_STYLE)]
    if topic:
        parts = [help_topics.help_topic(topic, card).body]
    elif card:
        parts.append(card_pages.section(card.heading, card_pages.instructions(card)))
    console(stderr=True).print(Group(*parts))


def _command_help(context: click.Context, words: tuple[str, ...]) -> str | None:
    """The help of the command that the words lead to from this one, if they lead to any."""
    for word in map(str.lower, words):
        group = context.command
        if not isinstance(group, click.Group) or word not in group.list_commands(context):
            return None
        command = group.get_command(context, word)
        assert command is not None
        context = click.Context(command, context, word)
    return context.get_help()


def _mention_own_card(topic: str, shown: str = "") -> None:
    """Point to the user's own card of this name, unless the page titled `shown` was about it."""
    own = own_card(topic)
    if own and shown != help_topics.card_title(own.name):
        print(f"\nrpn67 show {own.name} explains your own card of this name.")


@click.command(
    "help", epilog=examples("help run", "help solve life", "help binomial", "help mtbf", "help STO")
)
@click.argument("words", metavar="[TOPIC]...", nargs=-1, shell_complete=complete_card)
@click.pass_context
def help_command(context: click.Context, words: tuple[str, ...]) -> None:
    """Explain a command, a card, a key, or the checks."""
    root = context.find_root()
    topic = " ".join(words)
    if command_help := _command_help(root, words):
        print(command_help)
        if topic.lower() in ("keys", "cards"):
            listed = help_topics.help_topic(topic, None)
            console().print(card_pages.section(listed.title, listed.body))
        _mention_own_card(topic)
        return
    model_help = _command_help(root, ("solve", *words))
    if model_help and not bundled_name(topic):
        print(model_help)
        matches = search_cards(topic)
        if matches.names and not matches.is_guess:
            names = printable(", ".join(matches.names))
            print(f"\nCards on this subject, for the calculator: {names}.")
        _mention_own_card(topic)
    elif not bundled_name(topic) and os.path.isfile(topic):
        console().print(card_pages.card_page(find_card(topic)))
    else:
        found = help_topics.help_topic(topic, None)
        console().print(found.body)
        _mention_own_card(topic, found.title)
        if model_help:
            console().print(Text(f"\nrpn67 help solve {topic} explains the model of this name."))
