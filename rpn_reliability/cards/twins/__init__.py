"""The twins. Each works one card's problem with `models`, from the keyed numbers alone.

A twin's module is named after its card, and calls its class `TWIN`. Start reading at `base.py`, and
then at `binomial.py`. `_results.py`, `_rates.py` and `_systems.py` hold what several twins share,
and `_diagram.py` is a part of `blocks.py`.
`_formulas.py` is the twin of any keycard with `[checks]`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rpn_reliability.cards.keycard.reader import Keycard
    from rpn_reliability.cards.twins.base import Twin


def load(name: str) -> "type[Twin]":
    """Give the class of the twin with this name."""
    twin: type[Twin] = import_module(f"{__name__}.{name.replace('-', '_')}").TWIN
    return twin


def of_keycard(keycard: "Keycard") -> "type[Twin]":
    """Take a keycard that names a twin or has checks, and give the class of its twin."""
    if keycard.twin:
        return load(keycard.twin)
    from rpn_reliability.cards.twins._formulas import twin_of

    return twin_of(keycard)
