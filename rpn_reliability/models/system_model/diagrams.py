"""Reads the structure, the named blocks and the missions, and checks them together."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.models.input_checks import FigureError
from rpn_reliability.models.system_model import spares
from rpn_reliability.models.system_model.blocks import NamedBlocks
from rpn_reliability.models.system_model.leaves import physical_parts
from rpn_reliability.models.system_model.parser import Block, Gate, parse, part_counts, position_of
from rpn_reliability.models.system_model.repeats import copied_part_warnings, repeat_warnings
from rpn_reliability.models.system_model.standby import Standby

MOST_PARTS = 10**15


@contextmanager
def _at(place: tuple[str, ...]) -> Iterator[None]:
    """Say where in the file any error lies. A place is such as ("missions", "launch")."""
    try:
        yield
    except InputError as error:
        position = error.position if isinstance(error, FigureError) else 0
        raise FigureError(f"{' '.join(place)}: {error}", *place, position=position) from None


def _place_name(place: tuple[str, ...]) -> str:
    """`structure`, `block 'pumps'` or `mission 'launch'`."""
    if len(place) == 1:
        return place[0]
    table, name = place
    return f"{table.removesuffix('s')} {quoted(name)}"


class Diagrams:
    """The structure, blocks and missions, parsed and checked against the components' names."""

    def __init__(
        self,
        structure: str | None,
        missions: Mapping[str, str],
        blocks: Mapping[str, str],
        components: Mapping[str, object],
    ) -> None:
        if structure is None and not missions:
            raise InputError("give a structure, or missions")
        for name in blocks:
            if name in components:
                cause = f"{quoted(name)} names both a block and a component"
                raise FigureError(cause, "blocks", name)
        self._components, self._block_names = components, blocks
        self._written: dict[tuple[str, ...], Block] = {}
        self._by_place: dict[tuple[str, ...], Block] = {}
        self.standbys: dict[str, Standby] = {}
        self.used: set[str] = set()
        self._blocks = NamedBlocks(
            {n: self._parse(text, "blocks", n) for n, text in blocks.items()}
        )
        self.missions = {
            name: self._read(text, "missions", name)[0] for name, text in missions.items()
        }
        self.every_mission = Gate(len(self.missions), tuple(self.missions.values()))
        if structure is None:
            self.main: Block = self.every_mission
            self.leaves = part_counts(self.main)
        else:
            self.main, self.leaves = self._read(structure, "structure")
        # A standby block may stand in a named block that nothing uses.
        if self.standbys:
            leaves = self.leaves + part_counts(self.every_mission)
            self.standbys = {text: each for text, each in self.standbys.items() if text in leaves}
        if self.standbys:
            spares.check_sizes(self.standbys)
            spares.check_sharing(self._by_place, self.standbys)
            spares.check_copies(self.every_mission, self.standbys, "missions")
            spares.check_copies(self.main, self.standbys, "structure")

    def _parse(self, text: str, *place: str) -> Block:
        with _at(place):
            block, standbys = parse(text)
            spares.check_sizes(standbys)
            for standby in standbys.values():
                for name, _ in standby.members:
                    if name in self._block_names:
                        cause = f"a standby block holds only parts, and {quoted(name)} is a block"
                        raise FigureError(cause, position=position_of(name, text))
            for name in physical_parts(part_counts(block), standbys):
                if name not in self._components and name not in self._block_names:
                    kind = "component or block" if self._block_names else "component"
                    cause = str(unknown(kind, name, [*self._components, *self._block_names]))
                    raise FigureError(cause, position=position_of(name, text))
        self.standbys |= standbys
        self._written[place] = block
        return block

    def _read(self, text: str, *place: str) -> tuple[Block, Counter[str]]:
        written = self._parse(text, *place)
        with _at(place):
            block = self._by_place[place] = self._blocks.put_in(written)
            leaves = part_counts(block)
            counts = physical_parts(leaves, self.standbys)
            if counts.total() > MOST_PARTS:
                raise InputError("the copies come to more than the limit of 1e15 parts")
        self.used.update(counts)
        return block, leaves

    def warnings(self) -> list[str]:
        """Unused components and blocks are warned of, and so are blocks that look like slips."""
        unused = [name for name in self._block_names if name not in self._blocks.used]
        unused += [name for name in self._components if name not in self.used]
        warnings = [f"not in the diagram: {quoted(', '.join(unused), 200)}"] if unused else []
        written = {_place_name(place): block for place, block in self._written.items()}
        repeats = repeat_warnings(written) + copied_part_warnings(self.main)
        return warnings + repeats + spares.standby_warnings(self.standbys)
