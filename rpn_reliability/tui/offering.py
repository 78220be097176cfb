"""Offers a pasted table to the card, and reads the answer. Entered line by line, a column of
numbers would only be pushed through the stack."""

import re

from rpn_reliability.errors import InputError
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.machine.operations import LEVELS
from rpn_reliability.text import lines_of
from rpn_reliability.tui.session.workspace import PASTE, Offer, Workspace

_NUMBER = re.compile(r"[-+−]?[.,]?[0-9][0-9.,]*([eE][-+]?[0-9]+)?")
_LINES_LOOKED_AT = 200


def _is_numbers(line: str) -> bool:
    return all(map(_NUMBER.fullmatch, line.replace(";", " ").split()))


def _is_row(line: str) -> bool:
    """Tell whether a line could be a row of a table, and cannot be meant as keys that act."""
    if _is_numbers(line):
        return True
    try:
        read_keys(line)
    except InputError:
        return line[0] not in ":@" and any(map(str.isdigit, line))
    return "\t" in line


def _as_table(text: str) -> str | None:
    """Give the paste as a table's text, or None if it is keys."""
    lines = [line.strip() for line in lines_of(text) if line.strip()]
    if len(lines) == 1 and _is_numbers(lines[0]):
        cells = re.split(r",?\s+|;", lines[0])
        return "\n".join(cells) if len(cells) > len(LEVELS) else None
    # The first line may be a header, and a header such as "x y" may look like keys.
    below = lines[1:][-_LINES_LOOKED_AT:]
    rows = list(map(_is_row, below))
    is_table = bool(rows) and rows[-1] and sum(rows) > 0.8 * len(rows)
    is_typo = len(rows) == 1 and not _is_numbers(below[0]) and not re.search("[\t,;]", below[0])
    return text if is_table and not is_typo and not lines[0].startswith(":") else None


def offer_table(workspace: Workspace, text: str) -> bool:
    """Take a paste, and if it is a table, ask what to do with it. Tell whether it was one."""
    table = None if workspace.state.editing else _as_table(text)
    if table is None:
        return False
    from rpn_reliability.cards.keying.data_line import KeyNeededError, entry_for
    from rpn_reliability.cards.pack.shared.tables import row_entry
    from rpn_reliability.modelfiles.tables.source import TableText

    workspace.notes.clear()
    workspace.open(None)
    workspace.pasted, workspace.offer = table, None
    try:
        try:
            entry = entry_for(workspace.card, TableText(table))
            offer, question = Offer.AS_THE_CARD_TAKES_IT, "key them in? Enter says yes, and Esc no."
        except KeyNeededError as needed:
            entry = row_entry(TableText(table), "ENTER")
            advice = needed.advice or "Type one, such as A or SUM+"
            offer, question = (
                Offer.WITH_A_KEY,
                f"which key should follow each? {advice}. Esc drops them.",
            )
    except InputError as error:
        workspace.warn(f"The paste was not keyed in: {error}")
        return True
    workspace.offer = offer
    workspace.say(entry.reading.summary)
    workspace.warn(f"{entry.what}: {question}")
    return True


def decline(workspace: Workspace) -> None:
    """Withdraw the offer of a pasted table, and say how it can still be keyed in."""
    word = f"@{PASTE}:KEY" if workspace.offer is Offer.WITH_A_KEY else f"@{PASTE}"
    workspace.offer = None
    workspace.say(f"The pasted table was not keyed in. {word} does so at any time.")


def line_meant(workspace: Workspace, text: str) -> str | None:
    """Take the line that follows an offer, and give the line to carry out, if there is one."""
    answer = text.lower()
    if workspace.offer is Offer.AS_THE_CARD_TAKES_IT and answer in ("", "y", "yes"):
        workspace.offer = None
        return f"@{PASTE}"
    if answer in ("n", "no"):
        decline(workspace)
        return None
    if workspace.offer is Offer.WITH_A_KEY and text[:1] not in (":", "@"):
        words = [] if answer in ("y", "yes") else read_keys(text)
        if not words:
            workspace.warn("Type the key that should follow each row, or press Esc.")
            return None
        if len(words) == 1 and not words[0].is_number:
            workspace.offer = None
            return f"@{PASTE}:[{text.strip('[]')}]"
    if f"@{PASTE}" in text:
        workspace.offer = None
    else:
        decline(workspace)
    return text
