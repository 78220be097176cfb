"""The TOML file of `solve system`."""

from dataclasses import dataclass

from rpn_reliability import models
from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.toml_model import (
    REPAIR_ADVICE,
    naming_lines,
    read_fields,
    refuse_mistaken_fields,
)
from rpn_reliability.models.input_checks import positive
from rpn_reliability.models.system_model.availability import NOT_ALLOCATED
from rpn_reliability.tomlfile import Fields

_SETTINGS = ("structure", "mission_time", "target")
FIELDS = (*_SETTINGS, "components", "blocks", "missions")
FIGURES = {
    "reliability": "reliability",
    "unreliability": "unreliability",
    "failure_rate": "failure rate",
    "mtbf": "MTBF",
    "mttr": "MTTR",
    "shape": "Weibull shape",
    "scale": "Weibull scale",
    "usage": "usage",
    "age": "age",
    "weight": "weight",
}
"""A part's fields, and what a report calls them."""
_PART_ADVICE = {
    "beta": "a Weibull beta is written shape",
    "eta": "a Weibull eta is written scale",
    "repair_rate": "a repair is given by its mean time: write mttr, which is 1 / repair_rate",
    **REPAIR_ADVICE,
}
_NO_GOAL = (
    "an availability is not a target, and is not allocated. Leave this line out, give each part "
    "an mtbf and an mttr, and compare the answer with it"
)
_FILE_ADVICE = {
    "availability": _NO_GOAL,
    "target_availability": _NO_GOAL,
    "availability_target": _NO_GOAL,
    "mttr": "each part has its own mttr, as in pump = { mtbf = 2000, mttr = 8 }",
}


def _refuse_unknowns(part: Fields, name: str) -> None:
    """Only a failure rate or a bare reliability may be "?", and not that of a repaired part."""
    if "mttr" in part.values:
        for field, figure in part.values.items():
            if str(figure).strip() == "?":
                cause = f'the {field} of {quoted(name)} cannot be "?": {NOT_ALLOCATED}'
                raise part.error(cause, field)
    if part.values.get("reliability") == "?":
        raise part.error(
            f'{quoted(name)} has reliability = "?", which takes no other field. '
            'For a weight or a usage, write failure_rate = "?"'
        )
    for field in ("mtbf", "shape", "scale"):
        if part.values.get(field) == "?":
            cause = f'the {field} of {quoted(name)} cannot be "?": write failure_rate = "?"'
            raise part.error(cause, field)


def _part(components: Fields, name: str) -> "float | str | models.Part":
    value = components.values[name]
    if isinstance(value, str):
        return value
    if not isinstance(value, dict):
        return components.need(name, float)
    refuse_mistaken_fields(components.table(name), _PART_ADVICE)
    part = components.table(name).only(*FIGURES)
    if part.values == {"reliability": "?"}:
        return "?"
    _refuse_unknowns(part, name)
    is_sought = str(part.values.get("failure_rate")).strip() == "?"
    rate = "?" if is_sought else part.get("failure_rate", float)
    mtbf = part.get("mtbf", float)
    if mtbf is not None:
        if rate is not None:
            raise part.error(f"{quoted(name)} has both a failure_rate and an mtbf", "mtbf")
        rate = 1 / positive(f"the mtbf of {quoted(name)}", mtbf, "components", name, "mtbf")
    return models.Part(
        reliability=part.get("reliability", float),
        unreliability=part.get("unreliability", float),
        failure_rate=rate,
        shape=part.get("shape", float),
        scale=part.get("scale", float),
        usage=part.get("usage", float),
        weight=part.get("weight", float),
        age=part.get("age", float),
        mttr=part.get("mttr", float),
    )


@dataclass(frozen=True)
class SystemFile:
    fields: Fields
    structure: str | None
    components: "dict[str, float | str | models.Part]"
    blocks: dict[str, str]
    missions: dict[str, str]
    mission_time: float | None
    target: float | None


def read_system(text: str) -> SystemFile:
    file = read_fields(text, *FIELDS, advice=_FILE_ADVICE)
    components, blocks, missions = map(file.table, ("components", "blocks", "missions"))
    # TOML puts a setting that stands below a table's heading into that table. It is no slip if
    # a structure uses its name, since it is then a part or a block.
    written = str([file.values.get("structure"), *blocks.values.values()])
    for name, table in {"components": components, "blocks": blocks}.items():
        for misplaced in _SETTINGS:
            if misplaced in table.values and misplaced not in written:
                raise table.error(f"{misplaced} belongs above [{name}]", misplaced)
    with naming_lines(file):
        return SystemFile(
            file,
            file.get("structure", str),
            {name: _part(components, name) for name in components.values},
            {name: blocks.need(name, str) for name in blocks.values},
            {name: missions.need(name, str) for name in missions.values},
            file.get("mission_time", float),
            file.get("target", float),
        )
