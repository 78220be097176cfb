"""`rpn67 replay`."""

from collections.abc import Iterator
from os.path import isdir
from pathlib import Path
from typing import NamedTuple

import click
from rich.text import Text

from rpn_reliability.cards.catalog import Card, bundled_keycards, find_card
from rpn_reliability.cards.crosscheck.verdicts import exact_text
from rpn_reliability.cards.keycard import Sample
from rpn_reliability.cards.replay import Replayed, can_replay, for_any_listing, replay
from rpn_reliability.cli import output
from rpn_reliability.cli.options import (
    complete_card,
    examples,
    json_option,
    max_steps_option,
    wants_json,
)
from rpn_reliability.errors import InputError
from rpn_reliability.files import is_file_or_loop
from rpn_reliability.reports.card_pages import SOURCE_NAMES, VERDICT_STYLES
from rpn_reliability.reports.terminal import console, table
from rpn_reliability.text import printable


class _Run(NamedTuple):
    card: Card
    sample: Sample
    stops: list[Replayed]
    """Empty where the listing lacks the sample's keys."""


def _cards(names: tuple[str, ...], programs: str | None) -> list[Card]:
    cards = [find_card(name) for name in names or bundled_keycards()]
    for card in cards:
        if card.keycard.fault:
            raise InputError(card.keycard.fault)
    if programs is None:
        return cards
    if not isdir(programs):
        raise InputError(f"{programs}: is not a folder")
    paths = [(card, Path(programs, f"{card.name}.txt")) for card in cards]
    found = [card.with_listing(path) for card, path in paths if names or is_file_or_loop(path)]
    if not found:
        raise InputError(f"{programs}: holds no listing named after a card, such as binomial.txt")
    return found


def _row(each: Replayed) -> list[str | Text]:
    stop, check = each.stop, each.check
    verdict = Text(check.verdict, VERDICT_STYLES[check.verdict]) if check else Text()
    if check and check.is_right_error:
        verdict = Text("no answer exists", "yellow")
    if each.no_verdict:
        verdict = Text(f"no verdict: {each.no_verdict}", "yellow")
    if each.fault:
        verdict = Text(f"FAILS: {each.fault}", "bold red")
    printed = f"{stop.printed}*" if stop.printed else stop.shows
    exact = exact_text(check.exact) if check else ""
    return [stop.name or stop.keys, printed, each.display, exact, verdict]


def _print_runs(runs: list[_Run]) -> None:
    screen = console()
    for card, sample, stops in runs:
        heading = f"{card.heading}: {sample.title} ({SOURCE_NAMES[sample.source]})"
        screen.print(Text(printable(heading), "bold"))
        if not stops:
            screen.print(f"skipped: the listing has no label {' or '.join(sample.new_labels)}\n")
            continue
        expected = ">expected" if sample.source == "own" else ">printed"
        screen.print(table(["", expected, ">calculator", ">exact", "verdict"], map(_row, stops)))
        if any(each.stop.printed for each in stops):
            screen.print("* A misprint in the source. The calculator must show the right value.")
        screen.print()


def _unchecked(runs: list[_Run]) -> Iterator[str]:
    for card, sample, stops in runs:
        if reason := next(filter(None, (each.no_verdict for each in stops)), None):
            yield f"{card.name}: {sample.title}: no verdict: {reason}"


def _as_json(run: _Run) -> dict[str, object]:
    stops = [
        each.stop._asdict()
        | {"display": each.display, "check": each.check and each.check._asdict()}
        | {"passed": not each.fault, "fault": each.fault or None, "no_verdict": each.no_verdict}
        for each in run.stops
    ]
    about = {"card": run.card.name, "title": run.sample.title, "source": run.sample.source}
    return about | {"skipped": not stops, "stops": stops}


@click.command("replay", epilog=examples("replay", "replay binomial 6", "replay --programs book"))
@click.argument("names", metavar="[CARD]...", nargs=-1, shell_complete=complete_card)
@click.option(
    "--programs",
    type=click.Path(),
    metavar="DIR",
    help="Use the programs DIR/<card>.txt in place of the cards' own.",
)
@max_steps_option
@json_option
def replay_command(names: tuple[str, ...], programs: str | None, max_steps: int) -> int:
    """Test cards on their sample problems.

    The published, calculator and exact values are shown side by side.
    """
    cards = _cards(names, programs)
    runs = [
        _Run(
            card, sample, list(replay(card, sample, max_steps)) if can_replay(card, sample) else []
        )
        for card in cards
        for sample in (card.keycard.samples if programs is None else for_any_listing(card))
    ]
    if not runs:
        raise InputError(
            "there are no samples to replay: add some to the program's keycard, its .toml file"
        )
    faults = [bool(each.fault) for run in runs for each in run.stops]
    passed, failed = faults.count(False), faults.count(True)
    warnings = [f"{card.name}: {each}" for card in cards for each in card.warnings]
    warnings += _unchecked(runs)
    if not faults:
        warnings.append("every sample was skipped, so nothing was tested")
    if wants_json():
        result = {"passed": passed, "failed": failed, "samples": list(map(_as_json, runs))}
        output.print_json(result, warnings)
    else:
        _print_runs(runs)
        print(f"{passed} of {len(faults)} results pass.")
    for warning in warnings:
        output.warn(warning)
    return output.NO_ANSWER if failed or not passed else output.DONE
