"""The bundled cards, each in a module of its name.

Start reading at `binomial.py`. `shared/` has their helpers. A module may have these names:

- `TWIN` is the card's twin. Every module has one.
- `entry` is a function that turns a table into the card's keys, for `@FILE`.
- `TABLE_OPTIONS` are the options that such a table uses, if it is a parts list.
- `WHICH_KEY` takes the place of `entry` where only the user can know which key follows each row.
- `TIME_KEY` is the key that adds a failure time.
- `JOINING_KEYS` are the keys that join a row to the one before.
"""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from rpn_reliability.cards.keycard.card import Card, has_bundled_listing

if TYPE_CHECKING:
    from rpn_reliability.cards.crosscheck.checker import Checker


def module_of(card: Card | None) -> ModuleType | None:
    """The module that checks the card, if its keycard names one."""
    if card is None or not card.keycard.twin:
        return None
    return import_module(f"{__name__}.{card.keycard.twin.replace('-', '_')}")


def checker_for(card: Card, on_screen: bool = True) -> "Checker":
    """The card's keycard must name a twin or have `[checks]`."""
    from rpn_reliability.cards.crosscheck.checker import Checker

    if module := module_of(card):
        return Checker(card.program.steps, module.TWIN, has_bundled_listing(card), on_screen)
    from rpn_reliability.cards.crosscheck.formula_twin import twin_of

    return Checker(card.program.steps, twin_of(card.keycard), on_screen=on_screen)
