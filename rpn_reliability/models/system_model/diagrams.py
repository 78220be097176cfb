"""Reads the structure and the missions, and checks them together."""

from collections import Counter
from collections.abc import Mapping

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.models.input_checks import FigureError
from rpn_reliability.models.system_model import spares
from rpn_reliability.models.system_model.leaves import physical_parts
from rpn_reliability.models.system_model.parser import Block, Gate, parse, part_counts, sign_of
from rpn_reliability.models.system_model.repeats import repeat_warnings
from rpn_reliability.models.system_model.standby import Standby

MOST_PARTS = 10**15


class Diagrams:
    """The structure and the missions, parsed and checked against the names of the components."""

    def __init__(
        self, structure: str | None, missions: Mapping[str, str], known: Mapping[str, object]
    ) -> None:
        if structure is None and not missions:
            raise InputError("give a structure, or missions")
        self.standbys: dict[str, Standby] = {}
        self.used: set[str] = set()
        self.by_place: dict[tuple[str, ...], Block] = {}
        self.missions = {
            name: self._read(text, known, "missions", name)[0] for name, text in missions.items()
        }
        self.every_mission = Gate(len(self.missions), tuple(self.missions.values()))
        if structure is None:
            self.main: Block = self.every_mission
            self.leaves = part_counts(self.main)
        else:
            self.main, self.leaves = self._read(structure, known, "structure")
        if self.standbys:
            spares.check_sizes(self.standbys)
            spares.check_sharing(self.by_place, self.standbys)
            spares.check_copies(self.every_mission, self.standbys, "missions")
            spares.check_copies(self.main, self.standbys, "structure")

    def _read(
        self, text: str, known: Mapping[str, object], *place: str
    ) -> tuple[Block, Counter[str]]:
        try:
            block, standbys = parse(text)
            spares.check_sizes(standbys)
            leaves = part_counts(block)
            counts = physical_parts(leaves, standbys)
            if counts.total() > MOST_PARTS:
                raise InputError("the copies come to more than the limit of 1e15 parts")
            for name in counts:
                if name not in known:
                    cause = str(unknown("component", name, known))
                    raise FigureError(cause, sign=sign_of(name, text))
        except InputError as error:
            sign = error.sign if isinstance(error, FigureError) else 0
            raise FigureError(f"{' '.join(place)}: {error}", *place, sign=sign) from None
        self.standbys |= standbys
        self.used.update(counts)
        self.by_place[place] = block
        return block, leaves

    def warnings(self, components: Mapping[str, object]) -> list[str]:
        """Unused components are warned of, and so are blocks that look like slips."""
        unused = [name for name in components if name not in self.used]
        warnings = [f"not in the diagram: {quoted(', '.join(unused), 200)}"] if unused else []
        written = {} if self.main is self.every_mission else {"structure": self.main}
        written |= {f"mission {quoted(name)}": block for name, block in self.missions.items()}
        return warnings + repeat_warnings(written) + spares.standby_warnings(self.standbys)
