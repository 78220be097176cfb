"""`rpn67 transcribe`."""

import os
import sys
from dataclasses import replace
from pathlib import Path
from typing import TextIO

import click

from rpn_reliability.cards.library.transcribe import transcribe
from rpn_reliability.cli import output
from rpn_reliability.cli.keeping import keep_sources, program_json, step_count
from rpn_reliability.cli.options import complete_card, examples, json_option, wants_json
from rpn_reliability.errors import InputError
from rpn_reliability.files import write_files
from rpn_reliability.formats.keycodes import MODELS
from rpn_reliability.formats.listing.writer import write_listing
from rpn_reliability.formats.program import Chapter, Program
from rpn_reliability.formats.writing import program_files, registers_path
from rpn_reliability.text import printable

_Files = dict[str, dict[Path, bytes]]
"""What is to be written for each program, by its name."""


def _is_folder(out: str) -> bool:
    return out.endswith(("/", os.sep)) or os.path.isdir(out) or not Path(out).suffix


def _files(programs: dict[str, Program], out: str, style: str) -> _Files:
    is_folder = _is_folder(out)
    if not is_folder and len(programs) > 1:
        raise InputError(f"{out}: {len(programs)} programs need a folder, not one file")
    return {
        name: program_files(program, Path(out, f"{name}.txt") if is_folder else Path(out), style)
        for name, program in programs.items()
    }


def _with_registers_note(each: Chapter, out: Path) -> Chapter:
    """Say so if the program's registers go into a file of their own."""
    if each.program is None:
        return each
    path = registers_path(each.program, out)
    if path is None:
        return each
    note = f"a card file holds no registers, so they are in {path}: load that with --data"
    return each._replace(program=replace(each.program, notes=(*each.program.notes, note)))


def _report(each: Chapter, paths: dict[Path, bytes]) -> list[str]:
    if each.program is None:
        return [] if each.refusal else [f"{each.title}: illegible"]
    written = f" → {', '.join(map(str, paths))}" if paths else ""
    heading = f"{each.title}: {step_count(each.program)}{written}"
    return [heading, *(f"  {warning}" for warning in each.program.warnings)]


def _warnings(found: dict[str, Chapter]) -> list[str]:
    warnings: list[str] = []
    for each in found.values():
        if each.program:
            warnings += (f"{each.title}: {warning}" for warning in each.program.warnings)
        else:
            warnings.append(f"{each.title} is left out: {each.refusal or 'it is illegible'}")
    return warnings


def _print_reports(found: dict[str, Chapter], files: _Files, stream: TextIO) -> None:
    for name, chapter in found.items():
        for line in _report(chapter, files.get(name, {})):
            print(printable(line), file=stream)


def _as_json(found: dict[str, Chapter], files: _Files) -> dict[str, object]:
    return {
        "programs": [
            program_json(each.title, name, each.program, files.get(name, {}))
            for name, each in found.items()
            if each.program
        ],
        "illegible": [each.title for each in found.values() if not (each.program or each.refusal)],
        "refused": [
            {"title": each.title, "reason": each.refusal} for each in found.values() if each.refusal
        ],
    }


@click.command(
    "transcribe",
    epilog=examples(
        "transcribe book.txt --out book",
        "transcribe forum-post.txt --out clean.txt",
        "transcribe binomial --style hp67",
        "transcribe leak-rate --out leak.crd",
        "transcribe old-cards --keep",
    ),
)
@click.argument("sources", metavar="FILE...", nargs=-1, required=True, shell_complete=complete_card)
@click.option(
    "--out",
    type=click.Path(),
    metavar="PATH",
    help="A folder or a file. Ending in .crd or .hpp, a card file.",
)
@click.option(
    "--style",
    type=click.Choice(["plain", *MODELS], case_sensitive=False),
    default="plain",
    help="hp67 and hp97 add step numbers and key codes. hp97 also makes a .hpp for a real HP-97.",
)
@click.option(
    "--keep", is_flag=True, help="Put them among your own cards. FILE may then be a folder."
)
@click.option("--force", is_flag=True, help="Overwrite files that exist.")
@json_option
def transcribe_command(
    sources: tuple[str, ...], out: str | None, style: str, keep: bool, force: bool
) -> int:
    """Turn a scanned book, a pasted listing or a card file into plain listings.

    FILE may also be a card's name, or - for standard input. Without --out, the listings go to
    standard output and the report of guesses to standard error.
    """
    if keep:
        if out or style != "plain":
            raise click.UsageError("--keep chooses the files itself: leave out --out and --style.")
        return keep_sources(sources, force)
    found = transcribe(sources)
    programs = {name: each.program for name, each in found.items() if each.program}
    files = _files(programs, out, style) if out else {}
    write_files({path: data for each in files.values() for path, data in each.items()}, force)
    if out and not _is_folder(out):
        found = {name: _with_registers_note(each, Path(out)) for name, each in found.items()}
    if wants_json():
        output.print_json(_as_json(found, files), _warnings(found))
    elif out:
        _print_reports(found, files, sys.stdout)
    else:
        _print_reports(found, files, sys.stderr)
        print("\n".join(write_listing(each, style) for each in programs.values()), end="")
    refusals = [each for each in found.values() if each.refusal]
    for each in refusals:
        output.warn(f"{each.refusal}; {each.title} is left out")
    if not programs and not refusals:
        output.warn("no program is legible")
    return output.BAD_INPUT if refusals or not programs else output.DONE
