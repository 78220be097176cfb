"""What a replay says: the printed, the calculator's and the exact figures, with their verdicts."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.verdicts import NO_ANSWER, exact_text
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.keycard.reader import Sample
from rpn_reliability.cards.library.replay import Replayed
from rpn_reliability.machine.display import written
from rpn_reliability.reports.card_pages import SOURCE_NAMES, VERDICT_STYLES
from rpn_reliability.reports.report import Report, Table
from rpn_reliability.wording import counted

MISPRINT = "* A misprint in the source, or a figure that it works out in another way."
_VERDICTS = (
    "A result passes if the calculator shows what the sample expects, and does not differ from the "
    "exact value. That value is worked out apart from the card's program.",
    "'agrees' means that the exact value would show the same display, or all but the same. 'within "
    "tolerance' means that the difference is one that the card's own method allows.",
)


class Run(NamedTuple):
    card: Card
    sample: Sample
    stops: list[Replayed]
    """Empty where the listing lacks the sample's keys."""

    @property
    def heading(self) -> str:
        return f"{self.card.heading}: {self.sample.title} ({SOURCE_NAMES[self.sample.source]})"

    @property
    def has_misprint(self) -> bool:
        return any(each.stop.printed for each in self.stops)


class Verdict(NamedTuple):
    text: str = ""
    style: str = ""
    """Its colour on a terminal."""


def verdict_of(each: Replayed) -> Verdict:
    """The verdict is empty if nothing checks this stop."""
    if each.fault:
        return Verdict(f"FAILS: {each.fault}", "bold red")
    if each.no_verdict:
        return Verdict(f"no verdict: {each.no_verdict}", "yellow")
    if each.check is None:
        return Verdict()
    if each.check.verdict == NO_ANSWER:
        return Verdict("no answer exists", VERDICT_STYLES[NO_ANSWER])
    return Verdict(each.check.verdict, VERDICT_STYLES[each.check.verdict])


def _row(each: Replayed) -> list[str]:
    stop = each.stop
    printed = f"{stop.printed}*" if stop.printed else stop.shows
    exact = exact_text(each.check.exact) if each.check else ""
    return [stop.name or stop.keys, printed, each.display, exact, verdict_of(each).text]


def run_table(run: Run) -> Table:
    """A row for each stop, with its verdict last."""
    expected = ">expected" if run.sample.source == "own" else ">printed"
    skipped = f"skipped: the listing has no label {' or '.join(run.sample.new_labels)}"
    return Table(
        ["", expected, ">calculator", ">exact", "verdict"],
        list(map(_row, run.stops)),
        title=run.heading,
        note=run.sample.problem if run.stops else skipped,
        alarms={number for number, each in enumerate(run.stops) if each.fault},
    )


def _table_for_file(run: Run) -> Table:
    """As `run_table`, but with the keys, and with each display written as an ordinary number."""
    table = run_table(run)
    rows = []
    for each, (_, printed, shown, exact, verdict) in zip(run.stops, table.rows, strict=True):
        for display in (each.display, each.stop.shows):
            verdict = verdict.replace(f" {display}", f" {written(display)}")
        printed = f"{written(each.stop.printed)}*" if each.stop.printed else written(printed)
        rows.append([each.stop.keys, each.stop.name, printed, written(shown), exact, verdict])
    note = f"{table.note} {MISPRINT}" if run.has_misprint else table.note
    return table._replace(headers=["keys", "result", *table.headers[1:]], rows=rows, note=note)


def _count_failed(stops: Iterable[Replayed]) -> int:
    return len([each for each in stops if each.fault])


def _all_stops(runs: Iterable[Run]) -> list[Replayed]:
    return [each for run in runs for each in run.stops]


def _answer(runs: Sequence[Run]) -> str:
    stops = _all_stops(runs)
    if not stops:
        return "Every sample was skipped, so nothing was tested."
    failed = _count_failed(stops)
    played = counted(len([run for run in runs if run.stops]), "sample problem")
    answer = f"{len(stops) - failed} of {len(stops)} results pass, in {played}."
    if failed:
        titles = dict.fromkeys(run.card.title for run in runs if _count_failed(run.stops))
        answer += f" The failures are in: {'; '.join(titles)}."
    return answer


def _cards_table(cards: Sequence[Card], runs: Sequence[Run], programs: str | None) -> Table:
    rows, alarms = [], set()
    for number, card in enumerate(cards):
        stops = _all_stops(run for run in runs if run.card is card)
        failed = _count_failed(stops)
        rows.append((card.heading, card.name, str(len(stops) - failed), str(failed)))
        if failed:
            alarms.add(number)
    source = f"the listing of its name in {programs}" if programs else "its own program"
    note = f"Each card ran {source}, on a fresh calculator for each sample."
    return Table(["card", "name", ">pass", ">fail"], rows, title="Cards", note=note, alarms=alarms)


def replay_report(cards: Sequence[Card], runs: Sequence[Run], programs: str | None) -> Report:
    stops = _all_stops(runs)
    limits = []
    # A keycard's limits describe its own program, which another listing need not share.
    if not programs:
        limits = [f"{card.title}: {each}" for card in cards for each in card.keycard.limits]
    return Report(
        _answer(runs),
        list(map(_table_for_file, runs)),
        answered=bool(stops) and not any(each.fault for each in stops),
        title=f"Replay: {cards[0].title}" if len(cards) == 1 else f"Replay of {len(cards)} cards",
        inputs=[_cards_table(cards, runs, programs)],
        formulas=[f"{card.title}: {each}" for card in cards for each in card.keycard.formulas],
        assumptions=[*_VERDICTS, *limits],
        sources=[source for card in cards for source in card.sources],
    )
