"""Parses block diagrams such as `series(pump, k_of(2, 3 * valve))`. Nothing is evaluated.

A standby block is a leaf of the tree, as a part is. Its name is its own text, tidied, so one that
is written twice is one shared block.
"""

import re
from collections import Counter
from dataclasses import dataclass

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.models.input_checks import NAME, FigureError
from rpn_reliability.models.system_model.standby import Standby
from rpn_reliability.wording import MANTISSA, thousands

DEEPEST = 150
MOST_COPIES = 10**9
GATES = ("series", "parallel", "k_of", "standby")
_TOKEN = re.compile(r"[\w.-]+|\S")
_NUMBER = re.compile(rf"-?{MANTISSA}([eE]-?[0-9]+)?")
_NAME = re.compile(NAME)
_TIMES = ("*", "×")


@dataclass(frozen=True, slots=True)
class Copies:
    """Independent copies: nothing inside them is shared with anything outside."""

    count: int
    block: "Block"


@dataclass(frozen=True, slots=True, eq=False)
class Gate:
    """Works while at least `needed` of its inputs do. A named block is one gate in many places."""

    needed: int
    inputs: tuple["Block", ...]


Block = str | Copies | Gate


def width(inputs: tuple[Block, ...]) -> int:
    """Each copy counts as an input."""
    total = 0
    for block in inputs:
        total += block.count if isinstance(block, Copies) else 1
    return total


def mentions(block: Block) -> list[Block]:
    """The block and all inside it, once for each time written. Copies are not looked into."""
    found = [block]
    opened = set()
    for each in found:
        if isinstance(each, Gate) and each not in opened:
            opened.add(each)
            found += each.inputs
    return found


def contents(block: Block) -> tuple[list[str], list[Copies]]:
    """These are the block's names and copies, without looking inside the copies."""
    found = mentions(block)
    names = [each for each in found if isinstance(each, str)]
    return names, [each for each in found if isinstance(each, Copies)]


def part_counts(block: Block) -> Counter[str]:
    """Each physical part counts once."""
    names, copies = contents(block)
    counts = Counter(dict.fromkeys(names, 1))
    for each in copies:
        counts.update({name: n * each.count for name, n in part_counts(each.block).items()})
    return counts


class _Parser:
    def __init__(self, text: str) -> None:
        self.standbys: dict[str, Standby] = {}
        self.tokens: list[str] = [*_TOKEN.findall(text), ""]
        self.position = 0

    def fail(self, wanted: str) -> InputError:
        found = self.tokens[self.position]
        before = "".join(self.tokens[max(0, self.position - 6) : self.position])
        place = f"after {quoted(before[-40:])}" if before else "at the start"
        shown = quoted(found) if found else "the end"
        return InputError(f"expected {wanted} {place}, not {shown}")

    def accept(self, *symbols: str) -> bool:
        found = self.tokens[self.position] in symbols
        if found:
            self.position += 1
        return found

    def count(self) -> int:
        token = self.tokens[self.position]
        if not re.fullmatch("[0-9]{1,10}", token) or not 1 <= int(token) <= MOST_COPIES:
            raise self.fail(f"a whole number from 1 to {thousands(MOST_COPIES)}")
        self.position += 1
        return int(token)

    def block(self, depth: int) -> Block:
        """`depth` is the level that the block has if it is a gate. A part adds no level."""
        name, start = self.tokens[self.position], self.position
        if not _NAME.fullmatch(name):
            raise self.fail(f"a component or one of {', '.join(GATES)}")
        self.position += 1
        if not self.accept("("):
            return name
        gate = name.lower()
        if gate not in GATES:
            self.position = start
            raise unknown("kind of block", name, GATES)
        if depth > DEEPEST:
            self.position = start
            raise InputError(f"blocks are nested deeper than the limit of {DEEPEST}")
        if gate == "standby":
            return self.standby()
        needed = 1
        if gate == "k_of":
            needed = self.count()
            if not self.accept(","):
                raise self.fail("','")
        inputs = self.inputs(depth)
        if gate == "k_of" and needed > width(inputs):
            self.position = start
            raise InputError(f"k_of needs {needed} of only {width(inputs)} blocks")
        return Gate(width(inputs) if gate == "series" else needed, inputs)

    def plain_names(self) -> list[str]:
        """Take the bare names at the start of a gate quickly. They are most of a large diagram."""
        tokens, start = self.tokens, self.position
        end = start
        while tokens[end][:1].isalnum() and tokens[end + 1] in (",", ")"):
            end += 2
            if tokens[end - 1] == ")":
                break
        self.position = max(start, end - 1)
        return tokens[start:end:2]

    def inputs(self, depth: int) -> tuple[Block, ...]:
        inputs: list[Block] = [*self.plain_names()]
        if inputs and self.tokens[self.position] == ",":
            self.position += 1
        while not inputs or not self.accept(")"):
            if self.next_is(*_TIMES):
                count = self.count()
                self.position += 1
                inputs.append(Copies(count, self.block(depth + 1)))
            else:
                inputs.append(self.block(depth + 1))
            if self.tokens[self.position] != ")" and not self.accept(","):
                if self.tokens[self.position] == "=" and str(inputs[-1]).lower() == "switch":
                    raise InputError("only a standby block takes switch = ...")
                raise self.fail("',' or ')'")
        return tuple(inputs)

    def next_is(self, *symbols: str) -> bool:
        """Look one token further ahead."""
        return bool(self.tokens[self.position]) and self.tokens[self.position + 1] in symbols

    def standby(self) -> Block:
        members: list[tuple[str, int]] = []
        named: list[str] = []
        written: list[str] = []
        switch = None
        start = self.position
        while not members or not self.accept(")"):
            if self.next_is("=", ":"):
                if switch is not None:
                    raise InputError("a standby block takes only one switch")
                switch = self.switch()
            elif self.next_is(*_TIMES):
                count = self.count()
                self.position += 1
                members.append((self.spare(), count))
                written.append(f"{count} * {members[-1][0]}")
            else:
                named.append(self.spare())
                members.append((named[-1], 1))
                written.append(named[-1])
            if self.tokens[self.position] != ")" and not self.accept(","):
                raise self.fail("',' or ')'")
        self.refuse_repeated_spare(named, start)
        if switch is not None and switch < 1:
            written.append(f"switch = {switch}")
        text = f"standby({', '.join(written)})"
        self.standbys[text] = Standby(
            tuple(members), tuple(named), 1.0 if switch is None else switch
        )
        # A block that holds only copies is a new one wherever it is written, as they are.
        return text if named else Copies(1, text)

    def refuse_repeated_spare(self, named: list[str], start: int) -> None:
        for name, times in Counter(named).items():
            if times > 1:
                first_mention = self.tokens.index(name, start)
                self.position = self.tokens.index(name, first_mention + 1)
                raise InputError(
                    f"{quoted(name)} is written {thousands(times)} times in a standby block, but "
                    f"a part cannot be its own spare. For separate ones, write {times} * "
                    f"{name[:40]}"
                )

    def is_at_decimal_comma(self) -> bool:
        """Whether a comma and digits come next, and those are not a number of copies."""
        if self.tokens[self.position] != ",":
            return False
        has_digits = self.tokens[self.position + 1].isdecimal()
        return has_digits and self.tokens[self.position + 2] not in _TIMES

    def spare(self) -> str:
        name = self.tokens[self.position]
        if not _NAME.fullmatch(name):
            raise self.fail("a component")
        if self.next_is("("):
            raise InputError(
                f"a standby block holds only parts, not a block such as {quoted(name + '(...)')}. "
                "Parts in series can be given as one part, with the sum of their failure rates"
            )
        self.position += 1
        return name

    def switch(self) -> float:
        name = self.tokens[self.position]
        if name.lower() != "switch":
            raise unknown("option of standby", name, ["switch"])
        self.position += 1
        if not self.accept("="):
            raise self.fail("'='")
        number = self.tokens[self.position]
        if not _NUMBER.fullmatch(number):
            raise self.fail("the chance that a change-over works, such as 0.98,")
        self.position += 1
        if self.accept("%"):
            number += "%"
        elif number.isdecimal() and self.is_at_decimal_comma():
            raise InputError("write the switch with a decimal point, such as 0.98")
        if number.endswith("%") or not 0 <= float(number) <= 1:
            self.position -= 1
            raise InputError(
                f"the switch must be a probability from 0 to 1, not {number[:40]}: "
                "for 95%, write switch = 0.95"
            )
        return float(number)


def position_of(name: str, text: str) -> int:
    """Where the name first stands, as a `FigureError` counts."""
    tokens = _TOKEN.findall(text)
    return sum(map(len, tokens[: tokens.index(name) + 1]))


def parse(text: str) -> tuple[Block, dict[str, Standby]]:
    """The result is the tree of blocks, and the standby blocks by name."""
    parser = _Parser(text)
    if parser.next_is(*_TIMES):
        raise InputError("copies such as 3 * part belong inside series, parallel, k_of or standby")
    try:
        block = parser.block(1)
        if not parser.accept(""):
            raise parser.fail("the end")
    except InputError as error:
        position = sum(map(len, parser.tokens[: parser.position + 1]))
        raise FigureError(str(error), position=position) from None
    return block, parser.standbys
