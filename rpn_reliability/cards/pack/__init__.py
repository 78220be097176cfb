"""The bundled cards, each in a module of its name.

Start reading at `binomial.py`. A module has the card's twin as `TWIN`, whose `solve` gives the
fuller answer. If the card takes a table, it has a function `entry`, or `WHICH_KEY` where only the
user can know which key should follow each row. `TIME_KEY` is the key that adds a failure time, and
`JOINING_KEYS` are those that join a row to the one before. `shared/` has their helpers.
"""

from importlib import import_module
from types import ModuleType

from rpn_reliability.cards.crosscheck.checker import Checker
from rpn_reliability.cards.keycard.card import Card, has_bundled_listing


def module_of(card: Card | None) -> ModuleType | None:
    twin = card.keycard.twin if card else ""
    return import_module(f"{__name__}.{twin.replace('-', '_')}") if twin else None


def checker_for(card: Card, on_screen: bool = True) -> Checker:
    """The card's keycard must name a twin or have `[checks]`."""
    if module := module_of(card):
        return Checker(card.program.steps, module.TWIN, has_bundled_listing(card), on_screen)
    from rpn_reliability.cards.crosscheck.formula_twin import twin_of

    return Checker(card.program.steps, twin_of(card.keycard), on_screen=on_screen)
