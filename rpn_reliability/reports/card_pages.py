"""Pages about cards, for the screen and for `rpn67 cards` and `rpn67 show`."""

from collections.abc import Iterable, Sequence

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from rpn_reliability.cards.catalog import Card, bundled_keycards
from rpn_reliability.cards.crosscheck.verdicts import AGREES, DIFFERS, WITHIN_TOLERANCE
from rpn_reliability.formats.listing.writer import write_listing
from rpn_reliability.formats.program import Program, write_status
from rpn_reliability.machine.keyboard.keys import LABEL_KEYS

VERDICT_STYLES = {AGREES: "green", WITHIN_TOLERANCE: "yellow", DIFFERS: "bold red"}
SOURCE_NAMES = {"book": "from the book", "paper": "from the paper", "own": "our own"}
KEY_STYLE = "bold cyan"
_KEY_IN_PROSE = r"(?<=[Pp]ress )a\b|\b[A-Eb-e]\b|R/S|CLREG|\b(STO|RCL|GTO|DSP|SF|CF) [0-9]"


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


def card_list() -> RenderableType:
    keycards = bundled_keycards().items()
    return grid(((f"{f.number:>2}", name, f.summary) for name, f in keycards), "", KEY_STYLE)


def instructions(card: Card) -> RenderableType:
    if not card.keycard.instructions:
        return Text("This program has no keycard, and so no instructions. Try its keys A to E.")
    steps = [Text(text) for text in card.keycard.instructions]
    for text in steps:
        text.highlight_regex(_KEY_IN_PROSE, KEY_STYLE)
    return grid(((f"{n}.", text) for n, text in enumerate(steps, 1)), "dim")


def background(card: Card) -> RenderableType:
    """The formulas, limits and credit."""
    keycard = card.keycard
    lists = {"Formulas": keycard.formulas, "Limits": keycard.limits}
    parts = [
        section(n, grid((("-", t) for t in texts), "dim")) for n, texts in lists.items() if texts
    ]
    return Group(*parts, *([section("Credit", Text(keycard.credit))] if keycard.credit else []))


def card_page(card: Card) -> RenderableType:
    legends = [(key, card.legends[key]) for key in LABEL_KEYS if key in card.legends]
    status = f"Starts in {write_status(card.status)}." if card.status else ""
    parts = [
        Text(card.heading, "bold"),
        Text(". ".join(filter(None, (card.keycard.summary, status)))),
        *([section("Keys", grid(legends, KEY_STYLE))] if legends else []),
        section("Instructions", instructions(card)),
        background(card),
    ]
    if card.keycard.registers:
        parts.append(section("Registers", grid(card.keycard.registers.items(), KEY_STYLE)))
    return Group(*parts)


def samples(card: Card) -> RenderableType:
    parts = []
    for sample in card.keycard.samples:
        stops = grid(((s.shows, s.name, s.keys) for s in sample.stops), "bold", "dim")
        title = f"Sample: {sample.title} ({SOURCE_NAMES[sample.source]})"
        parts.append(section(title, Group(Text(sample.problem), stops)))
    return Group(*parts)


def listing(program: Program) -> RenderableType:
    bare = Program(program.steps, comments=program.comments, headings=program.headings)
    text = Text(write_listing(bare, "hp67").partition("\n")[2].rstrip())
    text.highlight_regex(r"#.*", "dim")
    return text
