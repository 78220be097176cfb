"""The parts and block diagrams of a system's file, for a report in a file."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from rpn_reliability.modelfiles.fault_tree import FaultTree
from rpn_reliability.modelfiles.system import FIGURES, SystemFile
from rpn_reliability.models.system_model.parser import Block, Copies, Gate, contents, parse, width
from rpn_reliability.models.system_model.standby import Standby
from rpn_reliability.reports.report import (
    Box,
    Branches,
    Chain,
    Diagram,
    Frame,
    Report,
    Shape,
    Table,
    facts,
)
from rpn_reliability.reports.solve.model import filled_columns, titled
from rpn_reliability.reports.solve.system_tree import fault_tree_drawing
from rpn_reliability.wording import given, thousands

_MOST_NAMES = 80
_MOST_COPIES_DRAWN = 4
_MOST_OTHERS_DRAWN = 8
_LONGEST_STRUCTURE = 4000
_SHARING = "A name in a thick border is one shared part, drawn in several places."


def _shared(block: Block) -> set[str]:
    """The names that stand more than once in the block, outside any copies."""
    names, _ = contents(block)
    return {name for name, times in Counter(names).items() if times > 1}


def _has_shared(block: Block) -> bool:
    _, copies = contents(block)
    return bool(_shared(block)) or any(_has_shared(each.block) for each in copies)


def _names_written(block: Block) -> int:
    names, copies = contents(block)
    return len(names) + sum(_names_written(each.block) for each in copies)


def _repeated(shape: Shape, count: int, how_joined: str, in_full: bool = True) -> list[Shape]:
    """A few copies are all drawn, if `in_full`. Otherwise one is, in a frame with their count."""
    if count == 1 or (in_full and count <= _MOST_COPIES_DRAWN):
        return [shape] * count
    return [Frame(shape, f"{thousands(count)} copies {how_joined}")]


def _standby(block: Standby, is_shared: bool) -> Shape:
    members = []
    for name, count in block.members:
        members += _repeated(Box(name, is_shared), count, "in turn")
    switch = f", switch {given(block.switch)}" if block.switch < 1 else ""
    return Frame(Branches(members), f"cold spares{switch}")


def _copies(copies: Copies, how_joined: str, standbys: Mapping[str, Standby]) -> list[Shape]:
    shared = _shared(copies.block)
    _, inner_copies = contents(copies.block)
    # Drawn out in full, copies would seem to share their parts, or nest without end.
    in_full = not shared and not inner_copies
    return _repeated(_shape(copies.block, shared, standbys), copies.count, how_joined, in_full)


def _one_chain(shapes: Sequence[Shape]) -> Chain:
    """Put the shapes in series. A chain among them is opened up."""
    links: list[Shape] = []
    for shape in shapes:
        if isinstance(shape, Chain):
            links += shape.blocks
        else:
            links.append(shape)
    return Chain(links)


def _shape(block: Block, shared: Collection[str], standbys: Mapping[str, Standby]) -> Shape:
    if isinstance(block, str):
        is_shared = block in shared
        return _standby(standbys[block], is_shared) if block in standbys else Box(block, is_shared)
    # Copies that stand alone are in series.
    gate = block if isinstance(block, Gate) else Gate(block.count, (block,))
    total = width(gate.inputs)
    is_series = gate.needed == total
    shapes: list[Shape] = []
    for each in gate.inputs:
        if isinstance(each, Copies):
            shapes += _copies(each, "in series" if is_series else "side by side", standbys)
        else:
            shapes.append(_shape(each, shared, standbys))
    if is_series:
        return _one_chain(shapes)
    branches = Branches(shapes) if len(shapes) > 1 else shapes[0]
    label = f"{thousands(gate.needed)} of {thousands(total)} needed"
    return Frame(branches, label) if gate.needed > 1 else branches


def system_diagram(title: str, structure: str) -> Diagram:
    block, standbys = parse(structure)
    if _names_written(block) > _MOST_NAMES:
        return Diagram(title, None)
    note = _SHARING if _has_shared(block) else ""
    return Diagram(title, _shape(block, _shared(block), standbys), note)


def _structure(text: str) -> str:
    line = " ".join(text.split()).replace("( ", "(").replace(" )", ")")
    if len(line) <= _LONGEST_STRUCTURE:
        return line
    return f"{line[:_LONGEST_STRUCTURE]}… (the file has the rest)"


def _parts(file: SystemFile) -> Table:
    listed = file.fields.table("components")
    parts = []
    for name, value in listed.values.items():
        if isinstance(value, dict):
            parts.append(listed.table(name).only(*FIGURES).values)
        else:
            parts.append({"reliability": value})
    columns = {
        f">{header}": [given(part.get(key)) for part in parts] for key, header in FIGURES.items()
    }
    return filled_columns("Parts", {"part": list(listed.values), **columns})


def with_system(report: Report, file: SystemFile) -> Report:
    main = {} if file.structure is None else {"system": file.structure}
    others = {f"block '{name}'": text for name, text in file.blocks.items()}
    others |= {f"mission '{name}'": text for name, text in file.missions.items()}
    about = facts(
        *((name, _structure(text)) for name, text in (main | others).items()),
        None if file.mission_time is None else ("mission time", given(file.mission_time)),
        None if file.target is None else ("target", given(file.target)),
        title="Structure",
    )
    drawn = main if len(others) > _MOST_OTHERS_DRAWN else main | others
    diagrams = [
        system_diagram(f"The block diagram of the {name}", text) for name, text in drawn.items()
    ]
    return titled(report, file.fields)._replace(inputs=[about, _parts(file)], diagrams=diagrams)


def with_fault_tree(report: Report, tree: FaultTree, top_chance: float | None) -> Report:
    gates = {
        "gate": [*tree.blocks],
        "label": [*map(tree.label, tree.blocks)],
        "happens on": [_structure(tree.formula(gate)) for gate in tree.blocks],
    }
    events = {
        "event": [*tree.chances],
        "label": [*map(tree.label, tree.chances)],
        ">probability": [*map(given, tree.chances.values())],
        "from": [_structure(tree.given_as(event)) for event in tree.chances],
    }
    house_events = {
        "house event": [*tree.house_events],
        "label": [*map(tree.label, tree.house_events)],
        "is": [str(value).lower() for value in tree.house_events.values()],
    }
    parameters = {
        "parameter": [each.name for each in tree.parameters],
        ">value": [*map(given, tree.parameters.values())],
        "unit": [each.element.attributes.get("unit", "") for each in tree.parameters],
    }
    tables = [
        filled_columns("Gates", gates),
        filled_columns("Basic events", events),
        filled_columns("House events", house_events),
        filled_columns("Parameters", parameters),
    ]
    inputs = [table for table in tables if table.rows]
    drawing = fault_tree_drawing(tree.top, tree.blocks, {**tree.chances, tree.top: top_chance})
    return report._replace(inputs=inputs, diagrams=[drawing])
