"""Parses block diagrams such as `series(pump, k_of(2, 3 * valve))`. Nothing is evaluated."""

import re
from collections import Counter
from dataclasses import dataclass

from rpn_reliability.errors import InputError, quoted, unknown

DEEPEST = 150
MOST_COPIES = 10**9
GATES = ("series", "parallel", "k_of")
_TOKEN = re.compile(r"[\w.-]+|\S")
_NAME = re.compile(r"\w[\w.-]*")


@dataclass(frozen=True, slots=True)
class Copies:
    """Independent copies: nothing inside them is shared with anything outside."""

    count: int
    block: "Block"


@dataclass(frozen=True, slots=True)
class Gate:
    """Works while at least `needed` of its inputs do."""

    needed: int
    inputs: tuple["Block", ...]


Block = str | Copies | Gate


def width(inputs: tuple[Block, ...]) -> int:
    """Give the number of a gate's inputs, counting each copy."""
    total = 0
    for block in inputs:
        total += block.count if isinstance(block, Copies) else 1
    return total


def contents(block: Block) -> tuple[list[str], list[Copies]]:
    """Give the names and the copies in a block, without looking inside the copies."""
    names, copies, everything = [], [], [block]
    for each in everything:
        if isinstance(each, str):
            names.append(each)
        elif isinstance(each, Gate):
            everything += each.inputs
        else:
            copies.append(each)
    return names, copies


def part_counts(block: Block) -> Counter[str]:
    """Give the number of physical parts of each name that the block has."""
    names, copies = contents(block)
    counts = Counter(dict.fromkeys(names, 1))
    for each in copies:
        counts.update({name: n * each.count for name, n in part_counts(each.block).items()})
    return counts


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens: list[str] = [*_TOKEN.findall(text), ""]
        self.position = 0

    def fail(self, wanted: str) -> InputError:
        found = self.tokens[self.position]
        before = "".join(self.tokens[max(0, self.position - 6) : self.position])
        place = f"after {quoted(before[-40:])}" if before else "at the start"
        return InputError(f"expected {wanted} {place}, not {quoted(found) if found else 'the end'}")

    def accept(self, *symbols: str) -> bool:
        found = self.tokens[self.position] in symbols
        if found:
            self.position += 1
        return found

    def count(self) -> int:
        token = self.tokens[self.position]
        if not re.fullmatch("[0-9]{1,10}", token) or not 1 <= int(token) <= MOST_COPIES:
            raise self.fail(f"a whole number from 1 to {MOST_COPIES:,}")
        self.position += 1
        return int(token)

    def block(self, depth: int) -> Block:
        if depth > DEEPEST:
            raise InputError(f"blocks are nested deeper than the limit of {DEEPEST}")
        name = self.tokens[self.position]
        if not _NAME.fullmatch(name):
            raise self.fail(f"a component or one of {', '.join(GATES)}")
        self.position += 1
        if not self.accept("("):
            return name
        gate = name.lower()
        if gate not in GATES:
            raise unknown("kind of block", name, GATES)
        needed = 1
        if gate == "k_of":
            needed = self.count()
            if not self.accept(","):
                raise self.fail("','")
        inputs = self.inputs(depth)
        if gate == "k_of" and needed > width(inputs):
            raise InputError(f"k_of needs {needed} of only {width(inputs)} blocks")
        return Gate(width(inputs) if gate == "series" else needed, inputs)

    def plain_names(self) -> list[str]:
        """Take a run of names that each end in a comma or the bracket: most of a large diagram."""
        tokens, start = self.tokens, self.position
        end = start
        while tokens[end][:1].isalnum() and tokens[end + 1] in (",", ")"):
            end += 2
            if tokens[end - 1] == ")":
                break
        self.position = max(start, end - 1)
        return tokens[start:end:2]

    def inputs(self, depth: int) -> tuple[Block, ...]:
        inputs: list[Block] = []
        while not inputs or not self.accept(")"):
            if depth < DEEPEST and (names := self.plain_names()):
                inputs += names
            elif self.tokens[self.position] and self.tokens[self.position + 1] in ("*", "×"):
                count = self.count()
                self.position += 1
                inputs.append(Copies(count, self.block(depth + 1)))
            else:
                inputs.append(self.block(depth + 1))
            if self.tokens[self.position] != ")" and not self.accept(","):
                raise self.fail("',' or ')'")
        return tuple(inputs)


def parse(text: str) -> Block:
    """Take the text of a structure, and give its tree of blocks."""
    parser = _Parser(text)
    if parser.tokens[1:2] in (["*"], ["×"]):
        raise InputError("copies such as 3 * part belong inside series, parallel or k_of")
    block = parser.block(1)
    if not parser.accept(""):
        raise parser.fail("the end")
    return block
