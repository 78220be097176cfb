"""Help on the basics, a key or a card, for `:help`, `rpn67 help` and `help` in a pipe."""

import re
from functools import cache
from typing import NamedTuple

from rich.console import Group, RenderableType
from rich.text import Text

from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.library.catalog import all_keycards, bundled_name, find_card
from rpn_reliability.errors import InputError, quoted, suggest
from rpn_reliability.machine.core import DEFAULT_FUNCTIONS
from rpn_reliability.machine.instructions import BY_CODE, BY_NAME, Instruction
from rpn_reliability.machine.keyboard.keys import Control, GoToStep, Key, LabelKey, key_name
from rpn_reliability.machine.keyboard.spellings import ALIASES, nearest_names
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.machine.operations import Kind, Lift
from rpn_reliability.reports.card_pages import (
    KEY_STYLE,
    card_list,
    card_page,
    grid,
    model_list,
    search_outcome,
    search_with_models,
)
from rpn_reliability.reports.screen_help import screen_help

TYPING = ("2 3 +", "Type the numbers first, then the key that uses them, and press Enter.")
DECIMALS = ("DSP 4", "Shows four decimals. STO 1 stores a number, and RCL 1 recalls it.")
VERDICTS = (
    "✓ ≈ ✗ ?",
    "The verdict. A card's answer is calculated again by other code: it ✓ agrees, is ≈ within "
    "the card's tolerance, or ✗ differs. With ? it was not checked: see help checks.",
)
ABOUT_CHECKS = re.compile(r"(cross.?)?check(s|ing)?|(no )?verdicts?|slips?|warnings?|[✓≈✗]", re.I)
_CHECKS = (
    ("The check", "Other code solves the problem again from the numbers that you typed. Read the "
     "problem that the verdict names: a wrong digit makes another problem, and no check can tell."),
    ("✓ agrees", "The answer is right in the digits that show."),
    ("≈ close", "It is further off, but within the card's tolerance."),
    ("✗ differs", "It is wrong: use the exact value in the message."),
    ("! no answer", "The calculator shows Error because no answer exists. The reason follows."),
    ("? no verdict", "There was a slip, the program was edited, a working register was changed by "
     "hand, or the check could not follow. The message says why. Do not rely on the number."),
    ("Slips", "A number that no key used, too few numbers, a number miscopied from the display, "
     "or one that makes no sense, such as a negative life. :undo takes back a line, and CLX the "
     "number just typed. Or begin the problem again."),
    ("No slips", "A calculation of your own, correcting a figure at once with the same key, "
     'recalling a figure that you typed, and storing a new input in its register to try it.'),
    ("Warnings", "Data that are dropped before any answer used them, figures copied so short that "
     "the answer moves by over 0.05%, arithmetic on a number that the program left in the stack, "
     "a result that makes no sense, and a reliability that the display rounds up to 1."),
)  # fmt: skip
FAMILIES = {
    "STO": "store x in a register (a memory): 0-9, A-E, I or (i)",
    "RCL": "recall a register: 0-9, A-E, I or (i)",
    "STO+": "add x to register 0-9 or (i)",
    "STO-": "subtract x from register 0-9 or (i)",
    "STO*": "multiply register 0-9 or (i) by x",
    "STO/": "divide register 0-9 or (i) by x",
    "DSP": "set the decimals shown: 0-9 or (i)",
    "LBL": "mark a place in a program: 0-9, A-E or a-e",
    "GTO": "go to a label, to (i), or with .nnn to a step",
    "GSB": "call a label, or (i), as a subroutine",
    "SF": "set flag 0-3",
    "CF": "clear flag 0-3",
    "F?": "do the next step if flag 0-3 is set",
}
_LIFTS = {
    Lift.ENABLE: "enabled: the next number pushes x up into y",
    Lift.DISABLE: "disabled: the next number replaces x",
    Lift.KEEP: "left as it was",
}


@cache
def key_summaries() -> dict[str, str]:
    """A line of help for each key. A family of keys, such as STO 0 to STO 9, shares one."""
    singles = {
        each.name: each.meaning
        for each in BY_CODE.values()
        if each.mnemonic not in FAMILIES and not each.name.isdigit()
    }
    return FAMILIES | singles | {control.name: control.value for control in Control}


class Topic(NamedTuple):
    title: str
    body: RenderableType
    is_long: bool = False


def key_meaning(key: Key, card: Card | None) -> str:
    if isinstance(key, Control):
        return key.value
    if isinstance(key, GoToStep):
        return f"move to step {key.step:03}"
    if isinstance(key, Instruction):
        is_storage = key.mnemonic.startswith(("STO", "RCL"))
        if is_storage and card and card.keycard.registers.get(key.operand):
            return f"{key.meaning}: {card.keycard.registers[key.operand]}"
        return key.meaning
    if card and card.hints.get(key.label):
        return card.hints[key.label]
    meaning = f"run the program from its label {key.label}"
    if card is None and key.label in DEFAULT_FUNCTIONS:
        return f"{meaning}; with no program, {BY_NAME[DEFAULT_FUNCTIONS[key.label]].meaning}"
    return meaning


def _key_topic(key: Key, card: Card | None) -> Topic:
    rows = [("does", key_meaning(key, card))]
    if isinstance(key, Instruction):
        spellings = dict.fromkeys([key.printed, *ALIASES.get(key.name, "").split()])
        rows += [
            ("also written", "  ".join(spellings)),
            ("key codes", f"HP-67 {key.hp67_keys}, HP-97 {key.hp97_keys}"),
        ]
        if key.operation.kind is not Kind.ENTRY:
            rows.append(("stack lift", _LIFTS[key.operation.lift]))
        if key.operation.saves_last_x:
            rows.append(("LAST X", "keeps the old x, and LSTX recalls it"))
    elif isinstance(key, LabelKey) and card:
        if legend := card.legends.get(key.label):
            rows.append(("legend", legend))
        # In a sentence, a bare "a" is more often the article than the key.
        mention = re.compile(r"[Pp]ress a\b" if key.label == "a" else rf"\b{key.label}\b")
        rows += [("", text) for text in card.keycard.instructions if mention.search(text)]
    return Topic(key_name(key), grid(rows, KEY_STYLE))


def _named_key(text: str) -> Key | None:
    """The key that the text begins with. A number of several digits is no key."""
    try:
        words = read_keys(text)
    except InputError:
        return None
    if not words or not words[0].keys:
        return None
    if words[0].is_number and len(text) > 1:
        return None
    return words[0].keys[0]


def card_title(name: str) -> str:
    return f"The card {name}"


def _card_topic(text: str) -> Topic:
    matches = search_with_models(text)
    if matches.only:
        page = Group(card_page(find_card(matches.only)), model_list(matches))
        return Topic(card_title(matches.only), page, is_long=True)
    if not (matches.names or matches.models):
        raise InputError(
            f"there is no help on {quoted(text)}{suggest(nearest_names(text))}: "
            "help keys lists the keys, and help cards the cards"
        )
    body = Group(Text(search_outcome(text, matches)), card_list(matches.names), model_list(matches))
    return Topic("Cards", body, is_long=True)


def help_topic(text: str, card: Card | None) -> Topic:
    """The help on a word. An unknown word raises an InputError.

    A digit means the card of that number, since a digit key needs no help. Any other name of a key
    means that key, and what is left is searched for among the cards.
    """
    if text.lower() == "keys":
        return Topic("Keys", grid(key_summaries().items(), KEY_STYLE), is_long=True)
    if text.lower() == "cards":
        return Topic("Cards", card_list(all_keycards()), is_long=True)
    if ABOUT_CHECKS.fullmatch(text):
        return Topic("Checks", grid(_CHECKS, KEY_STYLE), is_long=True)
    if screen := screen_help(text):
        return Topic("The screen", screen, is_long=True)
    if text.upper() in FAMILIES:
        return Topic(text.upper(), Text(FAMILIES[text.upper()]))
    if card and text.lower() == card.name.lower() and not _named_key(text):
        return Topic(card_title(card.name), card_page(card), is_long=True)
    key = None if bundled_name(text) else _named_key(text)
    return _card_topic(text) if key is None else _key_topic(key, card)
