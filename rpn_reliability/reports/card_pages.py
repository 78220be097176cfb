"""Pages about cards, for the screen and for `rpn67 cards` and `rpn67 show`."""

from collections.abc import Collection, Iterable, Sequence

from rich.console import Group, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from rpn_reliability.cards.crosscheck.verdicts import AGREES, DIFFERS, NO_ANSWER, WITHIN_TOLERANCE
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.keycard.reader import Example, Keycard
from rpn_reliability.cards.library.catalog import (
    all_keycards,
    bundled_keycards,
    own_cards,
    search_cards,
)
from rpn_reliability.cards.library.own_folder import cards_folder
from rpn_reliability.cards.library.search import Matches, search
from rpn_reliability.errors import quoted
from rpn_reliability.formats.listing.writer import write_listing
from rpn_reliability.formats.program import Program, write_status
from rpn_reliability.machine.keyboard.keys import LABEL_KEYS
from rpn_reliability.reports.solve import MODELS, REGISTRY
from rpn_reliability.text import printable
from rpn_reliability.wording import joined

VERDICT_STYLES = {
    AGREES: "green",
    WITHIN_TOLERANCE: "yellow",
    DIFFERS: "bold red",
    NO_ANSWER: "yellow",
}
SOURCE_NAMES = {"book": "from the book", "paper": "from the paper", "own": "our own"}
KEY_STYLE = "bold cyan"
KEY_IN_PROSE = r"(?<=[Pp]ress )a\b|\b[A-Eb-e]\b|R/S|1/x|CLREG|\b(STO|RCL|GTO|DSP|SF|CF) [0-9]"


def grid(rows: Iterable[Sequence[str | Text]], *styles: str) -> Table:
    """Columns of plain text, of which only the last wraps."""
    table = Table.grid(padding=(0, 2, 0, 0))
    for style in styles:
        table.add_column(style=style, no_wrap=True)
    table.add_column(overflow="fold")
    for row in rows:
        table.add_row(*(Text().append(cell) for cell in row))
    return table


def section(title: str, body: RenderableType) -> RenderableType:
    return Group(Text(), Text(title, "bold"), body)


def card_list(names: Collection[str]) -> RenderableType:
    """The bundled cards among the names, and then the user's own."""
    keycards = bundled_keycards()
    bundled_rows = [
        (f"{keycards[name].number:>2}", name, keycards[name].summary)
        for name in names
        if name in keycards
    ]
    parts: list[RenderableType] = []
    if bundled_rows:
        parts.append(grid(bundled_rows, "", KEY_STYLE))
    has_own_cards = len(bundled_rows) < len(names)
    if has_own_cards:
        own = [each for word, each in own_cards().items() if word in names]
        own_rows = [("  ", each.name, f"{each.description}\n{each.note}".strip()) for each in own]
        if bundled_rows:
            parts.append(Text())
        parts.append(Text(printable(f"Your own cards, in {cards_folder()}"), "bold"))
        parts.append(grid(own_rows, "", KEY_STYLE))
    return Group(*parts)


def model_list(matches: Matches) -> RenderableType:
    rows = [(f"rpn67 solve {name}", MODELS[name]) for name in matches.models]
    return section("Models, which need no keys", grid(rows, KEY_STYLE)) if rows else Group()


def model_hint(matches: Matches) -> str:
    commands = [f"rpn67 solve {name}" for name in matches.models]
    return f"Try {joined(commands, 'or')}." if commands else ""


def search_with_models(text: str) -> Matches:
    """Search the cards and the models. If any has all the words, near misses are left out."""
    # The search takes keycards, so each model is given one.
    models = {
        f"solve {entry.name}": Keycard(summary=entry.summary, keywords=[entry.keywords])
        for entry in REGISTRY
    }
    among_cards = search_cards(text)
    among_all = search(text, all_keycards() | models)
    found_models = tuple(name.removeprefix("solve ") for name in among_all.names if name in models)
    if among_cards.is_guess:
        found_cards = [name for name in among_all.names if name not in models]
        return Matches(found_cards, among_all.is_guess, found_models)
    return among_cards._replace(models=() if among_all.is_guess else found_models)


def search_outcome(text: str, matches: Matches) -> str:
    if not matches.names:
        return f"No card matches {quoted(text)}."
    if matches.is_guess:
        return f"No card matches {quoted(text)} exactly; the nearest are listed."
    count = "One card matches" if matches.only else f"{len(matches.names)} cards match"
    return f"{count} {quoted(text)}."


def example(example: Example) -> RenderableType:
    """The keys stand alone on a line, so that they can be copied."""
    problem = f"{example.problem} " if example.problem else ""
    heading = Text.assemble(("Example: ", "bold"), f"{problem}(shows {example.shows})")
    return Group(heading, Padding.indent(Text(example.keys, KEY_STYLE), 4))


def steps(keycard: Keycard) -> list[RenderableType]:
    """The instructions, numbered from 1."""
    drawn: list[RenderableType] = []
    width = len(str(len(keycard.instructions)))
    for place, words in enumerate(keycard.instructions, 1):
        text, label = Text(words), Text(f"{place:>{width}}.  ", "dim")
        text.highlight_regex(KEY_IN_PROSE, KEY_STYLE)
        row = Table.grid()
        row.add_column(no_wrap=True, min_width=len(label))
        row.add_column(overflow="fold")
        row.add_row(label, text)
        drawn.append(row)
    return drawn


def instructions(card: Card) -> RenderableType:
    if not card.has_instructions:
        return Text("This program comes with no instructions. Try its keys A to E.")
    parts = steps(card.keycard)
    if card.keycard.example:
        parts.append(example(card.keycard.example))
    return Group(*parts)


def _keys(card: Card) -> list[RenderableType]:
    """Each key with its legend, and the legend in full words where that says more."""
    legends, hints = card.legends, card.hints
    keys = [key for key in LABEL_KEYS if key in hints]
    if not keys:
        return []
    fuller = {key: hints[key] for key in keys if hints[key] != legends.get(key)}
    if not any(fuller.values()):
        return [section("Keys", grid([(key, legends.get(key, "")) for key in keys], KEY_STYLE))]
    rows = [(key, legends.get(key, ""), fuller.get(key, "")) for key in keys]
    return [section("Keys", grid(rows, KEY_STYLE, ""))]


def _checks(card: Card) -> list[RenderableType]:
    rows = [(key, check.describe()) for key, check in card.keycard.checks.items()]
    return [section("Checks", grid(rows, KEY_STYLE))] if rows else []


def _bullets(texts: Iterable[str]) -> Table:
    return grid([("-", text) for text in texts], "dim")


def background(card: Card) -> RenderableType:
    keycard = card.keycard
    parts = []
    if keycard.formulas:
        parts.append(section("Formulas", _bullets(keycard.formulas)))
    if keycard.limits:
        parts.append(section("Limits", _bullets(keycard.limits)))
    if keycard.credit:
        parts.append(section("Credit", Text(keycard.credit)))
    return Group(*parts)


def card_page(card: Card) -> RenderableType:
    parts: list[RenderableType] = [Text(card.heading, "bold")]
    if card.keycard.summary:
        parts.append(Text(card.keycard.summary))
    parts += [
        section("Instructions", instructions(card)),
        *_keys(card),
        *_checks(card),
        background(card),
    ]
    if card.status:
        parts.append(
            section("Display and angle modes at the start", Text(write_status(card.status)))
        )
    if card.keycard.registers:
        parts.append(
            section("Registers (memories)", grid(card.keycard.registers.items(), KEY_STYLE))
        )
    return Group(*parts)


def samples(card: Card) -> RenderableType:
    parts = []
    for sample in card.keycard.samples:
        stops = grid([(stop.shows, stop.name, stop.keys) for stop in sample.stops], "bold", "dim")
        title = f"Sample: {sample.title} ({SOURCE_NAMES[sample.source]})"
        parts.append(section(title, Group(Text(sample.problem), stops)))
    return Group(*parts)


def listing(program: Program) -> RenderableType:
    bare = Program(program.steps, comments=program.comments, headings=program.headings)
    text = Text(write_listing(bare, "hp67").partition("\n")[2].rstrip())
    text.highlight_regex(r"#.*", "dim")
    return text
