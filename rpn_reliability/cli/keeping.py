"""What `rpn67 transcribe --keep` prints."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from rpn_reliability.cards.library.collecting import Collection, KeptCard, collect
from rpn_reliability.cards.library.own_folder import cards_folder
from rpn_reliability.cli import output
from rpn_reliability.cli.options import wants_json
from rpn_reliability.formats.program import Program
from rpn_reliability.machine.instructions import step_names, used_steps
from rpn_reliability.text import printable
from rpn_reliability.wording import counted, number


def program_json(
    title: str, name: str, program: Program, files: Iterable[Path]
) -> dict[str, object]:
    """One of the JSON's `programs`, which are alike with and without --keep."""
    return {
        "title": title,
        "name": name,
        "program": step_names(program.steps),
        "repairs": [repair._asdict() for repair in program.repairs],
        "files": list(map(str, files)),
    }


def step_count(program: Program) -> str:
    return counted(len(used_steps(program.steps)), "step")


def _notes(each: KeptCard) -> list[str]:
    notes = [f"the file that it replaced is now {path}" for path in each.kept.earlier]
    if each.kept.has_old_keycard:
        notes.append("the keycard that was there stays, with its modes, instructions and checks")
    return [*each.card.warnings, *notes]


def _as_json(collection: Collection) -> dict[str, object]:
    return {
        "folder": str(cards_folder()),
        "programs": [
            program_json(card.title, kept.name, card.program, [kept.listing, kept.keycard])
            for card, kept in collection.kept
        ],
        "illegible": [],
        "refused": [{"title": each.source, "reason": each.reason} for each in collection.refused],
        "passed_over": list(map(str, collection.passed_over)),
    }


def _print_kept(collection: Collection) -> None:
    for each in collection.kept:
        again = "" if each.kept.is_new else ", kept already"
        print(printable(f"{each.kept.name}: {step_count(each.card.program)}{again}"))
        for note in _notes(each):
            print(printable(f"  {note}"))
    for path in collection.passed_over:
        print(printable(f"{path}: passed over, since no program was found in it"))


def _summary(collection: Collection) -> str:
    count = counted(len(collection.kept), "card", number)
    refused = f", and refused {len(collection.refused)}" if collection.refused else ""
    return f"Kept {count} in {cards_folder()}{refused}."


def keep_sources(sources: Sequence[str], overwrite: bool) -> int:
    """Keep the cards in some files and folders, and print how each fared."""
    collection = collect(sources, overwrite)
    troubles = [f"not kept: {each.reason}" for each in collection.refused]
    if not collection.kept and not collection.refused:
        troubles.append(f"no program was found in {', '.join(sources)}")
    if wants_json():
        notes = [f"{each.kept.name}: {note}" for each in collection.kept for note in _notes(each)]
        output.print_json(_as_json(collection), [*notes, *troubles])
    else:
        _print_kept(collection)
    for trouble in troubles:
        output.warn(trouble)
    if not wants_json():
        print(printable(_summary(collection)))
    return output.BAD_INPUT if troubles else output.DONE
