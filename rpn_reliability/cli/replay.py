"""`rpn67 replay`."""

from collections.abc import Iterator, Sequence
from os.path import isdir
from pathlib import Path

import click
from rich.text import Text

from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.library.catalog import bundled_keycards, find_card
from rpn_reliability.cards.library.replay import (
    OwnSamples,
    can_replay,
    for_any_listing,
    own_samples,
    replay,
)
from rpn_reliability.cli import output
from rpn_reliability.cli.options import (
    complete_card,
    examples,
    json_option,
    max_steps_option,
    wants_json,
)
from rpn_reliability.cli.reporting import answer_and_report
from rpn_reliability.errors import InputError
from rpn_reliability.files import is_file_or_loop
from rpn_reliability.reports.replay import MISPRINT, Run, replay_report, run_table, verdict_of
from rpn_reliability.reports.report import Report
from rpn_reliability.reports.report_option import report_options
from rpn_reliability.reports.terminal import console, table
from rpn_reliability.text import printable


def _cards(names: tuple[str, ...], programs: str | None) -> list[Card]:
    """The named cards, or else the bundled ones. Their listings come from the folder `programs`."""
    wanted = names or tuple(bundled_keycards())
    cards = [find_card(name) for name in wanted]
    for card in cards:
        if card.keycard.fault:
            raise InputError(card.keycard.fault)
    if programs is None:
        return cards
    if not isdir(programs):
        raise InputError(f"{programs}: is not a folder")
    found = []
    for card in cards:
        path = Path(programs, f"{card.name}.txt")
        # A card that was asked for by name must have its listing there.
        if names or is_file_or_loop(path):
            found.append(card.with_listing(path))
    if not found:
        raise InputError(f"{programs}: holds no listing named after a card, such as binomial.txt")
    return found


def _runs(cards: list[Card], has_other_listings: bool, max_steps: int) -> list[Run]:
    """A sample that cannot be replayed gives a run without stops."""
    runs = []
    for card in cards:
        samples = for_any_listing(card) if has_other_listings else card.keycard.samples
        for sample in samples:
            stops = list(replay(card, sample, max_steps)) if can_replay(card, sample) else []
            runs.append(Run(card, sample, stops))
    return runs


def _print_runs(runs: list[Run]) -> None:
    screen = console()
    for run in runs:
        listed = run_table(run)
        screen.print(Text(printable(listed.title), "bold"))
        if not run.stops:
            screen.print(f"{listed.note}\n")
            continue
        rows: list[list[str | Text]] = [
            [*row[:-1], Text(printable(row[-1]), verdict_of(each).style)]
            for row, each in zip(listed.rows, run.stops, strict=True)
        ]
        screen.print(table(listed.headers, rows))
        if run.has_misprint:
            screen.print(MISPRINT)
        screen.print()


def _unchecked(runs: list[Run]) -> Iterator[str]:
    for card, sample, stops in runs:
        reasons = [each.no_verdict for each in stops if each.no_verdict]
        if reasons:
            yield f"{card.name}: {sample.title}: no verdict: {reasons[0]}"


def _as_json(run: Run) -> dict[str, object]:
    stops = [
        {
            **each.stop._asdict(),
            "display": each.display,
            "check": each.check._asdict() if each.check else None,
            "passed": not each.fault,
            "fault": each.fault or None,
            "no_verdict": each.no_verdict,
        }
        for each in run.stops
    ]
    return {
        "card": run.card.name,
        "title": run.sample.title,
        "source": run.sample.source,
        "skipped": not stops,
        "stops": stops,
    }


@click.command("replay", epilog=examples("replay", "replay binomial 6", "replay --programs book"))
@click.argument("names", metavar="[CARD]...", nargs=-1, shell_complete=complete_card)
@click.option(
    "--programs",
    type=click.Path(),
    metavar="DIR",
    help="Use the programs DIR/<card>.txt in place of the cards' own.",
)
@max_steps_option
@report_options
@json_option
def replay_command(names: tuple[str, ...], programs: str | None, max_steps: int) -> int:
    """Test cards on their sample problems.

    The published, calculator and exact values are shown side by side. With no CARD, the bundled
    cards are tested, and those of your own that have samples.
    """
    includes_own_cards = not names and programs is None
    own = own_samples() if includes_own_cards else OwnSamples([], [])
    cards = _cards(names, programs) + own.cards
    runs = _runs(cards, programs is not None, max_steps)
    if not runs:
        raise InputError(
            "there are no samples to replay: add some to the program's keycard, its .toml file"
        )
    stops = [stop for run in runs for stop in run.stops]
    failed = len([stop for stop in stops if stop.fault])
    passed = len(stops) - failed
    warnings = [f"{card.name}: {each}" for card in cards for each in card.warnings]
    warnings += [*own.warnings, *_unchecked(runs)]
    if not stops:
        warnings.append("every sample was skipped, so nothing was tested")

    def print_answer(failures: Sequence[str]) -> None:
        if wants_json():
            result = {"passed": passed, "failed": failed, "samples": list(map(_as_json, runs))}
            output.print_json(result, [*warnings, *failures])
        else:
            _print_runs(runs)
            print(f"{passed} of {len(stops)} results pass.")
        for warning in warnings:
            output.warn(warning)

    def report() -> Report:
        return replay_report(cards, runs, programs)._replace(warnings=warnings)

    if not answer_and_report(print_answer, report):
        return output.BAD_INPUT
    return output.NO_ANSWER if failed or not passed else output.DONE
