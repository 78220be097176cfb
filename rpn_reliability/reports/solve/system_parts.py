"""`rpn67 solve system` for a parts list, whose parts are all in series."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate

from rpn_reliability import models
from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.parts_list import PartsList, read_parts_list
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import Reading
from rpn_reliability.modelfiles.tables.reading import Table as TableFile
from rpn_reliability.models.input_checks import not_negative
from rpn_reliability.models.system_model.solve import System
from rpn_reliability.reports.report import (
    Report,
    Table,
    facts,
    first_rows,
    largest_bars,
    share_text,
)
from rpn_reliability.reports.solve.model import Answer, filled_columns
from rpn_reliability.wording import chance, counted, figure, given, joined, rounded, thousands

_MOST_SHOWN = 10
_MOST_NAMED = 3
_HOPELESS_RELIABILITY = 0.001
_RANGE_OF_RATES = (1e-100, 1e100)
_FORMULAS = (
    "A row's rate is its failure rate, or 1 / MTBF, times its quantity and its factors. In an "
    "indented list only the lowest rows count, times the quantities of the assemblies above them.",
    "The total rate λ is the sum of the rows' rates. The mean time to failure is 1 / λ, and "
    "R(t) = exp(−λt).",
)
_ASSUMPTIONS = (
    "The parts are in series: the system fails when any one of them does.",
    "Parts fail independently, at rates that hold at all ages. Nothing is repaired.",
)
_REPAIR_TIME = re.compile(
    r"\b(mttr|ttr|mdt|mct|(repair|restoration|restore|down) ?(time|hours|hrs|duration|rate)s?"
    r"|(time|hours) to (repair|restore)|repair \((h|hrs?|hours|min|days))\b",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Contribution:
    name: str
    line: int
    quantity: int
    rate: float
    """The rate of the whole row, in the list's own unit."""
    share: float


@dataclass(frozen=True)
class _Rates:
    total_rate: float
    rate_unit: str
    failure_rate: float
    """The total rate again, in failures per unit of time."""
    time_unit: str
    contributions: list[Contribution]
    """The largest first."""


def _rates(parts_list: PartsList) -> _Rates:
    rates = [part.rate(parts_list.are_lives) for part in parts_list.parts]
    total = sum(rates)
    unit = 10.0**parts_list.unit.exponent
    least, most = _RANGE_OF_RATES
    if total and not least <= total <= most:
        raise InputError(f"the total failure rate must be from {figure(least)} to {figure(most)}")
    contributions = [
        Contribution(
            name=part.name or f"line {part.line}",
            line=part.line,
            quantity=part.quantity,
            rate=rounded(rate / unit, 15),
            share=rate / total if total else 0.0,
        )
        for part, rate in zip(parts_list.parts, rates, strict=True)
    ]
    contributions.sort(key=lambda each: -each.rate)
    return _Rates(
        total_rate=rounded(total / unit, 15),
        rate_unit=parts_list.unit.name,
        failure_rate=total,
        time_unit=parts_list.unit.time,
        contributions=contributions,
    )


def _solved(parts_list: PartsList, rate: float, mission_time: float | None) -> System:
    """Parts with constant rates in series are one part with the sum of their rates."""
    whole = models.system("all", {"all": models.Part(failure_rate=rate)}, mission_time=mission_time)
    return replace(
        whole,
        parts=sum(part.quantity for part in parts_list.parts),
        mttf=1 / rate if rate else None,
        importance=None,
        failure_share=None,
        single_points_of_failure=(),
        warnings=(),
    )


def _warnings(rates: _Rates, result: System) -> list[str]:
    if not rates.failure_rate:
        return ["the total failure rate is 0, so the system has no MTTF"]
    if result.mission_time == 0:
        return ["the mission time is 0, so nothing can fail"]
    if result.reliability is not None and result.reliability < _HOPELESS_RELIABILITY:
        return [
            f"almost nothing survives: check that the rates are {_in_unit(rates)} (--rate-unit "
            f"gives another unit), and that the mission time is in {rates.time_unit}"
        ]
    return []


def _in_unit(rates: _Rates) -> str:
    return "in FIT" if rates.rate_unit == "FIT" else rates.rate_unit


def _contributions_table(rates: _Rates) -> Table:
    so_far = accumulate(each.share for each in rates.contributions)
    rows = [
        (
            each.name,
            str(each.line),
            thousands(each.quantity),
            figure(each.rate),
            share_text(each.share),
            share_text(running),
        )
        for each, running in zip(rates.contributions, so_far, strict=True)
    ]
    headers = ["part", ">line", ">quantity", f">rate {_in_unit(rates)}", ">share", ">so far"]
    return first_rows(headers, rows, _MOST_SHOWN, "The parts that make most of the rate")


def _most_of_it(contributions: Sequence[Contribution]) -> str:
    """A sentence on the fewest rows that make over half of the rate."""
    for count, share in enumerate(accumulate(each.share for each in contributions), 1):
        if share <= 0.5:
            continue
        if count > _MOST_NAMED:
            rows = f"{thousands(count)} of the {counted(len(contributions), 'row')}"
        else:
            rows = joined([f"'{each.name}'" for each in contributions[:count]])
        return f"{share_text(share)} of the rate comes from {rows}."
    return ""


def _report(rates: _Rates, result: System) -> Report:
    total = f"{figure(rates.total_rate)} {rates.rate_unit}"
    life = f"{figure(result.mttf)} {rates.time_unit}"
    mission = f"{figure(result.mission_time)} {rates.time_unit}"
    sentences = [f"The total failure rate is {total}."]
    rows = []
    if result.mttf:
        sentences.append(f"The mean time to failure is {life}.")
        rows.append(("mean time to failure", life))
    if result.reliability is None:
        rows.append(("reliability", "give --mission-time"))
    else:
        reliability = chance(result.reliability)
        sentences.append(f"The reliability over a mission of {mission} is {reliability}.")
        rows.append((f"reliability over {mission}", reliability))
        rows.append(("unreliability", chance(result.unreliability)))
    rows.append(("parts in series", thousands(result.parts)))
    sentences.append(_most_of_it(rates.contributions))
    bars = [(f"{each.name} (line {each.line})", each.rate) for each in rates.contributions]
    label = f"failure rate {_in_unit(rates)}, for the whole row"
    return Report(
        f"Total failure rate {total}",
        [facts(*rows, lead=[("total failure rate", total)]), _contributions_table(rates)],
        title="Parts list",
        answer=" ".join(sentences).strip(),
        charts=[largest_bars("The rate of each part", label, bars)] if result.mttf else [],
        formulas=_FORMULAS,
        assumptions=_ASSUMPTIONS,
    )


def _about_repair(reading: Reading) -> list[str]:
    for label in reading.left_out:
        # A column is listed by its quoted header, and a row by its line.
        if label.startswith("'") and _REPAIR_TIME.search(label.replace("_", " ")):
            return [
                f"The column {label} is left out, as a parts list is solved without repair. For "
                "the availability, write a system file in which each part has an mttr, as in "
                "pump = { mtbf = 2000, mttr = 8 }. For such a file's form, see: "
                "rpn67 solve system --show-example"
            ]
    return []


def _with_parts(report: Report, parts_list: PartsList) -> Report:
    time = parts_list.unit.time
    header = f">MTBF in {time}" if parts_list.are_lives else f">rate per {time.removesuffix('s')}"
    columns = {
        ">line": [str(part.line) for part in parts_list.parts],
        "part": [part.name for part in parts_list.parts],
        header: [given(float(part.figure)) for part in parts_list.parts],
        ">quantity": [thousands(part.quantity) for part in parts_list.parts],
        ">factors": [
            " × ".join(given(float(f)) for f in part.factors) for part in parts_list.parts
        ],
    }
    return report._replace(inputs=[filled_columns("Parts", columns)])


def solve_parts(table: TableFile, options: Plan, mission_time: float | None) -> Answer:
    if mission_time is not None:
        not_negative("--mission-time", mission_time)
    parts_list = read_parts_list(table, options, with_groups=False)
    rates = _rates(parts_list)
    result = _solved(parts_list, rates.failure_rate, mission_time)
    warnings = [*parts_list.warnings, *_warnings(rates, result)]
    fields = vars(rates) | vars(result)
    with_inputs = partial(_with_parts, parts_list=parts_list)
    report = _report(rates, result)._replace(advice=_about_repair(parts_list.reading))
    return Answer(fields, report, warnings, parts_list.reading, with_inputs)
