"""Replays a card's samples, and compares each stop with the keycard and the twin."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.verdicts import Check, Finding
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.keycard.reader import Sample, Stop
from rpn_reliability.cards.keying.checked_machine import CheckedMachine
from rpn_reliability.cards.library.catalog import own_cards
from rpn_reliability.cards.library.own_folder import folder_fault
from rpn_reliability.errors import StepLimitError
from rpn_reliability.machine.display import compact
from rpn_reliability.machine.instructions import find_label
from rpn_reliability.machine.keyboard.words import read_keys

_SAMPLE_STEPS = 100_000


class Replayed(NamedTuple):
    stop: Stop
    display: str
    check: Check | None
    fault: str
    """Empty if the stop passed."""
    no_verdict: str | None = None


def can_replay(card: Card, sample: Sample) -> bool:
    """Whether the listing has the keys that the sample needs beyond the printed program's."""
    return all(find_label(card.program.steps, label, 1) for label in sample.new_labels)


def for_any_listing(card: Card) -> list[Sample]:
    """The published samples, without the stops that rely on this project's use of registers."""
    return [
        sample._replace(stops=tuple(stop for stop in sample.stops if not stop.peek))
        for sample in card.keycard.samples
        if sample.source != "own"
    ]


def _first_difference(findings: list[Finding | None]) -> str:
    for finding in findings:
        if finding and finding.differs:
            return finding.describe()
    return ""


def replay(card: Card, sample: Sample, max_steps: int) -> Iterator[Replayed]:
    """Press a sample's keys on a fresh calculator, and give what came of each stop."""
    checked = CheckedMachine(card)
    on_the_way: list[Finding] = []
    checked.on_finding = on_the_way.append
    for stop in sample.stops:
        on_the_way.clear()
        try:
            checked.machine.enter(read_keys(stop.keys), max_steps)
        except StepLimitError as error:
            yield Replayed(stop, compact(checked.machine.display), None, str(error))
            return
        display = compact(checked.machine.display)
        finding = checked.finding
        if display != stop.shows:
            fault = checked.machine.state.error or f"shows {display}, not {stop.shows}"
        else:
            fault = _first_difference([*on_the_way, finding])
        if finding:
            yield Replayed(stop, display, finding.check, fault, finding.reason)
        else:
            yield Replayed(stop, display, None, fault)


def _solves(card: Card, sample: Sample) -> bool:
    return not any(stop.fault for stop in replay(card, sample, _SAMPLE_STEPS))


def solves_nothing(card: Card) -> bool:
    """Whether the card has samples, and its program gets not one of them right."""
    samples = card.keycard.samples
    return bool(samples) and not any(_solves(card, sample) for sample in samples)


class OwnSamples(NamedTuple):
    cards: list[Card]
    warnings: list[str]
    """One for each card that could not be tested."""


def own_samples() -> OwnSamples:
    """The user's cards that have samples. A damaged card gets a warning instead."""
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
