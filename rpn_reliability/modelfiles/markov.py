"""The TOML file of `solve markov`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rpn_reliability import models
from rpn_reliability.modelfiles.toml_model import (
    REPAIR_ADVICE,
    lists_by_name,
    naming_lines,
    read_fields,
    refuse_mistaken_fields,
)
from rpn_reliability.tomlfile import Fields

FIELDS = ("components", "transitions", "levels", "failed", "start")


def _rate(component: Fields, rate_name: str, time_name: str) -> float | None:
    """A component's rate, which the file may give as a mean time instead."""
    rate, time = component.get(rate_name, float), component.get(time_name, float)
    if time is None:
        return rate
    if rate is not None or not time > 0:
        raise component.error(f"give either {rate_name}, or an {time_name} above 0", time_name)
    return 1 / time


def _transitions(file: Fields) -> Iterator[tuple[str, str, float]]:
    for table in file.tables("transitions"):
        flow = table.only("from", "to", "rate")
        yield flow.need("from", str), flow.need("to", str), flow.need("rate", float)


def _start(file: Fields) -> str | dict[str, float] | None:
    if not isinstance(file.values.get("start"), dict):
        return file.get("start", str)
    chances = file.table("start")
    return {name: chances.need(name, float) for name in chances.values}


def _chain(file: Fields) -> "models.Chain":
    levels, start = lists_by_name(file.table("levels")), _start(file)
    if ("components" in file.values) == ("transitions" in file.values):
        raise file.error("give either [components] or transitions")
    if "transitions" in file.values:
        return models.listed_chain(_transitions(file), levels, start=start)
    components = file.table("components")
    failure_rates, repair_rates = {}, {}
    for name, value in components.values.items():
        if isinstance(value, dict):
            refuse_mistaken_fields(components.table(name), REPAIR_ADVICE)
            rates = components.table(name).only("failure_rate", "repair_rate", "mtbf", "mttr")
            failure = _rate(rates, "failure_rate", "mtbf")
            failure_rates[name] = rates.need("failure_rate", float) if failure is None else failure
            repair_rates[name] = _rate(rates, "repair_rate", "mttr") or 0.0
        else:
            failure_rates[name] = components.need(name, float)
    return models.component_chain(failure_rates, levels, repair_rates=repair_rates, start=start)


@dataclass(frozen=True)
class MarkovFile:
    fields: Fields
    chain: "models.Chain"
    failed: Sequence[str]


def read_markov(text: str) -> MarkovFile:
    file = read_fields(text, *FIELDS)
    if not file.texts("failed"):
        raise file.error("the chain can never fail: list the failed levels in 'failed'")
    with naming_lines(file):
        return MarkovFile(file, _chain(file), file.texts("failed"))
