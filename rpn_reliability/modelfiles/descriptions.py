"""The TOML files of `system`, `markov` and `vulnerability`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rpn_reliability import models
from rpn_reliability.errors import quoted
from rpn_reliability.models.input_checks import FigureError, Progress, positive
from rpn_reliability.tomlfile import Fields, read_toml

if TYPE_CHECKING:
    from rpn_reliability.models.markov_model.solve import Dependability
    from rpn_reliability.models.system_model.solve import System
    from rpn_reliability.models.vulnerability_model import Vulnerability


@contextmanager
def _described(text: str, *known: str) -> Iterator[Fields]:
    """The file's fields. An error about a named figure gains that name's line."""
    fields = read_toml(text).only("title", *known)
    try:
        yield fields
    except FigureError as error:
        raise fields.error(error, *error.names) from None


def _lists(table: Fields) -> dict[str, Sequence[str]]:
    return {name: table.texts(name) for name in table.values}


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
    with _described(text, "structure", "components", "missions", "mission_time", "target") as file:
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


def _chain(file: Fields) -> "models.Chain":
    levels, start = _lists(file.table("levels")), file.get("start", str)
    if ("components" in file.values) == ("transitions" in file.values):
        raise file.error("give either [components] or transitions")
    if "transitions" in file.values:
        listed = (each.only("from", "to", "rate") for each in file.tables("transitions"))
        flows = [(t.need("from", str), t.need("to", str), t.need("rate", float)) for t in listed]
        return models.listed_chain(flows, levels, start=start)
    components = file.table("components")
    failure_rates, repair_rates = {}, {}
    for name, value in components.values.items():
        if isinstance(value, dict):
            rates = components.table(name).only("failure_rate", "repair_rate")
            failure_rates[name] = rates.need("failure_rate", float)
            repair_rates[name] = rates.get("repair_rate", float) or 0.0
        else:
            failure_rates[name] = components.need(name, float)
    return models.component_chain(failure_rates, levels, repair_rates=repair_rates, start=start)


def solve_markov(text: str, progress: Progress) -> "Dependability":
    with _described(text, "components", "transitions", "levels", "failed", "start") as file:
        if not file.texts("failed"):
            raise file.error("the chain can never fail: list the failed levels in 'failed'")
        return models.markov(_chain(file), file.texts("failed"), progress=progress)


def _each(table: Fields, *known: str) -> Iterator[tuple[str, Fields]]:
    return ((name, table.table(name).only(*known)) for name in table.values)


def solve_vulnerability(text: str) -> "Vulnerability":
    with _described(text, "components", "parameters", "functions", "dependencies") as file:
        components = {
            name: models.Component(
                each.need("failure_probability", float), each.need("cost", float)
            )
            for name, each in _each(file.table("components"), "failure_probability", "cost")
        }
        functions = {}
        for name, each in _each(file.table("functions"), "cost", "needs"):
            if not each.texts("needs"):
                raise each.error(f"the function {quoted(name)} needs nothing: give its 'needs'")
            functions[name] = models.Function(each.need("cost", float), each.texts("needs"))
        listed = (
            each.only("failed", "causes", "probability") for each in file.tables("dependencies")
        )
        dependencies = [
            models.Dependency(
                d.need("failed", str), d.need("causes", str), d.need("probability", float)
            )
            for d in listed
        ]
        parameters = _lists(file.table("parameters"))
        return models.vulnerability(
            components, functions, parameters=parameters, dependencies=dependencies
        )
