"""Chooses those of the user's own cards that a plain `replay` tests."""

from dataclasses import replace
from typing import NamedTuple

from rpn_reliability.cards.card import Card
from rpn_reliability.cards.catalog import own_cards
from rpn_reliability.cards.own_folder import folder_fault


class OwnSamples(NamedTuple):
    cards: list[Card]
    warnings: list[str]
    """One for each card that could not be tested."""


def own_samples() -> OwnSamples:
    """Give the user's cards that have samples. A damaged one is only warned of."""
    found = OwnSamples([], [])
    if fault := folder_fault():
        found.warnings.append(f"your own cards were not replayed: {fault}")
    for word, own in own_cards().items():
        if fault := own.fault or own.keycard.fault:
            found.warnings.append(f"{own.name} was not replayed: {fault}")
        elif own.card and own.keycard.samples:
            # Under a bundled card's name, its results would pass for that card's.
            found.cards.append(replace(own.card, name=word))
    return found
