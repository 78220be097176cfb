"""Panamatik's text, named `.hp67`: the line HP67, then PROGRAM, DATA and MODE, each optional."""

import re

from rpn_reliability.errors import InputError, located, quoted
from rpn_reliability.formats.assembler import Assembler
from rpn_reliability.formats.cardfile.magnetic import SIDE_REGISTERS
from rpn_reliability.formats.datafile import read_value
from rpn_reliability.formats.keycodes import Choice
from rpn_reliability.formats.listing.doubts import plus_notes
from rpn_reliability.formats.listing.left_out import LeftOut
from rpn_reliability.formats.listing.lines import listing_lines
from rpn_reliability.formats.listing.step_lines import NAMES_ONLY, StepLine
from rpn_reliability.formats.program import Program, Registers
from rpn_reliability.machine.instructions import BY_NAME
from rpn_reliability.machine.keyboard.words import number_keys
from rpn_reliability.machine.state import Status

_SECTIONS = ("PROGRAM", "DATA")
_MODE = re.compile(r"MODE (DEG|RAD|GRA?D) (FIX|SCI|ENG) ([0-9])((?: [01]){4})")
_DATA_ORDER = SIDE_REGISTERS[0] + SIDE_REGISTERS[1]


def _status(text: str) -> Status:
    match = _MODE.fullmatch(text)
    if match is None:
        raise InputError(f"{quoted(text)} is not a line of modes such as MODE DEG FIX 2 0 0 0 0")
    flags = tuple(number for number, digit in enumerate(match[4].split()) if digit == "1")
    return Status(match[2], int(match[3]), match[1].replace("GRAD", "GRD"), flags)


def _add_value(text: str, registers: Registers) -> None:
    if len(registers) == len(_DATA_ORDER):
        raise InputError(f"DATA holds more than {len(_DATA_ORDER)} numbers")
    value = read_value(text.replace(",", ".").replace(" E", "E").replace("−", "-"))
    registers[_DATA_ORDER[len(registers)]] = value


def _add_step(line: int, body: StepLine, assembler: Assembler, left_out: LeftOut) -> None:
    if keys := number_keys(body.code_text):
        assembler.notes += plus_notes(line, body.code_text)
        for key in keys:
            assembler.add(Choice(BY_NAME[key]))
    else:
        step = body.read(NAMES_ONLY)
        left_out.see_step(line, body, step)
        assembler.add(*step)


def read(text: str) -> Program | Registers:
    """A file that has no program gives its registers alone."""
    assembler, left_out = Assembler(), LeftOut()
    section = ""
    seen = set()
    lines = [line for line in listing_lines(text, assembler.notes) if line.whole.words]
    # The first line is the heading, HP67.
    for body, row in lines[1:]:
        words = " ".join(body.words).upper()
        first = body.words[0].upper()
        with located(f"line {row.line}"):
            if words in _SECTIONS or first == "MODE":
                if section:
                    raise InputError(f"{section} has no END before {first}")
                if first in seen:
                    raise InputError(f"{first} comes a second time")
                seen.add(first)
                if first == "MODE":
                    assembler.status = _status(words)
                else:
                    section = first
            elif not section:
                raise InputError(f"{quoted(body.text)} stands outside PROGRAM and DATA")
            elif words == "END":
                section = ""
            elif section == "DATA":
                _add_value(words, assembler.registers)
            else:
                _add_step(row.line, body, assembler, left_out)
    if section == "DATA":
        raise InputError("DATA has no END, so the file is cut short")
    if section:
        assembler.notes.append("PROGRAM has no END, so the file may be cut short")
    if assembler.next_step > 1:
        assembler.notes += left_out.notes(assembler.next_step - 1)
        return assembler.program()
    if not assembler.registers:
        raise InputError("holds no program steps and no registers")
    return assembler.registers
