"""The `CardDataset` XML of another emulator, in files named `.hp67`."""

import re

from rpn_reliability.errors import InputError, located, quoted
from rpn_reliability.formats.assembler import Assembler
from rpn_reliability.formats.cardfile.xml_text import (
    Element,
    display_digits,
    is_set,
    mode,
    parse,
    text_of,
)
from rpn_reliability.formats.keycodes import Choice, coded
from rpn_reliability.formats.program import Program, without_filling
from rpn_reliability.machine.instructions import BY_NAME, INDIRECT, Instruction
from rpn_reliability.machine.keyboard.keys import LABEL_KEYS
from rpn_reliability.machine.state import ANGLES, FLAGS, NOTATIONS, Status

_VERSIONS = ("1.4", "1.5", "1.8")
_WITH_ARGUMENTS = {
    "Digit": "", "Sto": "STO", "Rcl": "RCL", "Lbl": "LBL", "Lbl_f": "LBL", "Gto": "GTO",
    "Gsb": "GSB", "Gsb_f": "GSB", "Dsp": "DSP", "SF": "SF", "CF": "CF", "F_Test": "F?",
}  # fmt: skip
_WITHOUT_ARGUMENTS = {
    "Abs": "ABS", "Addition": "+", "Arccos": "ACOS", "Arcsin": "ASIN", "Arctan": "ATAN",
    "Chs": "CHS", "Cl_Reg": "CLREG", "Clx": "CLX", "Cos": "COS", "Deg": "DEG", "Display_X": "PRTX",
    "Division": "/", "Dsz": "DSZ I", "Dsz_Sub_I": "DSZ (i)", "Eex": "EEX", "Eng": "ENG",
    "Enter": "ENTER", "Exp": "e^x", "Factorial": "N!", "Fix": "FIX", "Frac": "FRAC", "Grd": "GRD",
    "HMS_Plus": "HMS+", "Int": "INT", "Isz": "ISZ I", "Isz_Sub_I": "ISZ (i)", "Ln": "LN",
    "Log": "LOG", "Lst_X": "LSTX", "Merge": "MERGE", "Multiplication": "*", "P_Exchange_S": "P<>S",
    "Pause": "PAUSE", "Percent": "%", "Percent_Change": "%CH", "Period": ".", "Pi": "PI",
    "R_Down": "RDN", "R_S": "R/S", "R_Up": "RUP", "Rad": "RAD", "Rc_I": "RCL I",
    "Rcl_Sigma_Plus": "RCLSUM", "Reciprocal": "1/x", "Reg": "PRREG", "Rnd": "RND", "Rtn": "RTN",
    "S": "SDEV", "Sci": "SCI", "Sigma_Minus": "SUM-", "Sigma_Plus": "SUM+", "Sin": "SIN",
    "Space": "SPACE", "Sqrt": "SQRT", "Square": "x^2", "St_I": "STO I", "Stk": "PRSTK",
    "Subtraction": "-", "Tan": "TAN", "Ten_To_The_Xth": "10^x", "To_Degrees": "R->D",
    "To_HMS": "->HMS", "To_Hours": "HMS->", "To_Polar": "->P", "To_Radians": "D->R",
    "To_Rectangular": "->R", "W_Data": "WDATA", "X_Average": "MEAN", "X_EQ_0": "x=0?",
    "X_EQ_Y": "x=y?", "X_Exchange_I": "x<>I", "X_Exchange_Y": "x<>y", "X_GT_0": "x>0?",
    "X_GT_Y": "x>y?", "X_LE_Y": "x<=y?", "X_LT_0": "x<0?", "X_NE_0": "x!=0?", "X_NE_Y": "x!=y?",
    "Y_To_The_Xth": "y^x",
}  # fmt: skip
_RTF_TABLE = re.compile(r"\{\\(?:fonttbl|colortbl|\*)(?:[^{}]|\{[^{}]*\})*\}")
_RTF_PIECE = re.compile(r"\\u([0-9]{1,5})\??|\\([\\{}])|\\[a-z]+-?[0-9]* ?|[{}\r\n]")
_LONGEST_RTF = 5_000


def _rtf_piece(match: re.Match[str]) -> str:
    """The character that a piece of markup stands for, if any."""
    code_point, escaped_sign = match.groups()
    if code_point:
        return chr(int(code_point))
    return escaped_sign or ""


def _from_rich_text(rtf: str) -> str:
    """The plain text, or nothing if it has characters whose meaning depends on their font."""
    text = _RTF_TABLE.sub("", rtf[:_LONGEST_RTF])
    is_plain = len(rtf) <= _LONGEST_RTF and "\\'" not in text and "\\u-" not in text
    return _RTF_PIECE.sub(_rtf_piece, text) if is_plain else ""


def _legends(card: Element) -> dict[str, str]:
    keys = {str(number): key for number, key in enumerate(LABEL_KEYS)}
    legends = {}
    for box in card.findall("CardSlot/*"):
        key = keys.get(text_of(box, "Id"))
        if key:
            legends[key] = text_of(box, "Text") or _from_rich_text(text_of(box, "RTF"))
    return legends


def _status(card: Element) -> Status:
    states = {
        text_of(flag, "Id"): is_set(text_of(flag, "Value")) for flag in card.findall("Engine/Flag")
    }
    return Status(
        mode(card, "Display/Format", NOTATIONS),
        display_digits(card, "Display/Digits"),
        mode(card, "Engine/AngleUnit", ANGLES),
        tuple(number for number in range(FLAGS) if states.get(str(number))),
    )


def _instruction(step: Element) -> Instruction:
    word = text_of(step, "Instruction")
    sign = ""
    operands = []
    arguments = step.findall("Argument")
    for argument in arguments:
        kind, value = text_of(argument, "Type").rpartition(".")[2], text_of(argument, "Value")
        if kind == "Operator":
            sign += value
        else:
            operands.append(INDIRECT if kind == "Indexed" else value)
    operand = " ".join(operands)
    if word.endswith("_f"):
        operand = operand.lower()
    name = None if arguments else _WITHOUT_ARGUMENTS.get(word)
    if word in _WITH_ARGUMENTS and operand:
        name = f"{_WITH_ARGUMENTS[word]}{sign} {operand}".strip()
    if name is None or name not in BY_NAME:
        raise InputError(f"unknown step {quoted(f'{word} {sign}{operand}'.strip())}")
    if text_of(step, "ArgumentCount") not in ("", str(len(arguments))):
        raise InputError(f"{word} has {len(arguments)} arguments, which is not its ArgumentCount")
    return BY_NAME[name]


def _add_step(step: Element, assembler: Assembler) -> None:
    number, code = text_of(step, "Step"), text_of(step, "Text")
    if not re.fullmatch("[0-9]{1,3}", number):
        raise InputError(f"step {assembler.next_step:03}: {quoted(number)} is not a step number")
    assembler.expect(int(number))
    with located(f"step {assembler.next_step:03}"):
        instruction = _instruction(step)
    agrees = not code or coded("hp67", code) is instruction
    why = "" if agrees else "the key code does not fit the name, and the name decides"
    assembler.add(Choice(instruction, why), f"{text_of(step, 'Instruction')} {code}")


def read(text: str) -> Program:
    # Rich text ends in a null character, which XML forbids.
    cards = parse(text, "CardDataset", lambda xml: re.sub("&#x?0+;", "", xml)).findall("Card")
    if len(cards) != 1:
        raise InputError(f"holds {len(cards)} cards, where a CardDataset has one")
    card = cards[0]
    steps = card.findall("Program/Instruction")
    has_memory = card.find("Memory") is not None
    if has_memory and not steps:
        raise InputError("is a CardDataset of registers, and only those of programs are read")
    if not steps:
        raise InputError("holds no program steps")
    title = text_of(card, "CardSlot/TextTitle")
    if not title:
        title = _from_rich_text(text_of(card, "CardSlot/RTFTitle"))
    assembler = Assembler(title, _status(card))
    assembler.legends = _legends(card)
    for step in steps:
        _add_step(step, assembler)
    count = text_of(card, "Program/InstructionCount")
    if count and count != str(len(steps)):
        raise InputError(f"holds {len(steps)} steps, but its InstructionCount is {quoted(count)}")
    if has_memory:
        assembler.notes.append("its registers (Memory) are left out, since their form is not known")
    version = text_of(card, "Version")
    if version not in _VERSIONS:
        assembler.notes.append(
            f"its version is {quoted(version)}, and was read like {_VERSIONS[-1]}"
        )
    return without_filling(assembler.program())
