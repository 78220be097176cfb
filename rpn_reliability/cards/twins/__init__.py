"""One module a card, named after it, whose `TWIN` works the card's problem with `models`."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rpn_reliability.cards.twins.base import Twin


def names() -> list[str]:
    stems = sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py"))
    return [stem.replace("_", "-") for stem in stems if stem != "base"]


def load(name: str) -> "type[Twin]":
    twin: type[Twin] = import_module(f"{__name__}.{name.replace('-', '_')}").TWIN
    return twin
