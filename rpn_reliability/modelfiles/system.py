"""The TOML file of `solve system`."""

from typing import TYPE_CHECKING

from rpn_reliability import models
from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.toml_model import (
    described,
)
from rpn_reliability.models.input_checks import Progress, positive
from rpn_reliability.tomlfile import Fields

if TYPE_CHECKING:
    from rpn_reliability.models.system_model.solve import System


def _part(components: Fields, name: str) -> "float | str | models.Part":
    value = components.values[name]
    if isinstance(value, str):
        return value
    if not isinstance(value, dict):
        return components.need(name, float)
    part = components.table(name).only("reliability", "unreliability", "failure_rate", "mtbf")
    if part.values == {"reliability": "?"}:
        return "?"
    rate, mtbf = part.get("failure_rate", float), part.get("mtbf", float)
    if mtbf is not None:
        if rate is not None:
            raise part.error(f"{quoted(name)} has both a failure_rate and an mtbf")
        rate = 1 / positive(f"the mtbf of {quoted(name)}", mtbf, "components", name)
    return models.Part(
        reliability=part.get("reliability", float),
        unreliability=part.get("unreliability", float),
        failure_rate=rate,
    )


def solve_system(text: str, progress: Progress) -> "System":
    with described(text, "structure", "components", "missions", "mission_time", "target") as file:
        components, missions = file.table("components"), file.table("missions")
        for misplaced in {"structure", "mission_time", "target"} & components.values.keys():
            if misplaced not in str(file.values.get("structure", "")):
                raise components.error(f"{misplaced} belongs above [components]", misplaced)
        return models.system(
            file.get("structure", str),
            {name: _part(components, name) for name in components.values},
            missions={name: missions.need(name, str) for name in missions.values},
            mission_time=file.get("mission_time", float),
            target=file.get("target", float),
            progress=progress,
        )
