"""The inputs of `solve system`, for a report in a file."""

from rpn_reliability.modelfiles.system import SystemFile
from rpn_reliability.reports.report import Report, Table, facts
from rpn_reliability.reports.solve.model import filled_columns, titled
from rpn_reliability.reports.solve.system_diagram import system_diagram
from rpn_reliability.wording import given

_MOST_MISSIONS_DRAWN = 8
_LONGEST_STRUCTURE = 4000
_FIGURES = {
    "reliability": ">reliability",
    "unreliability": ">unreliability",
    "failure_rate": ">failure rate",
    "mtbf": ">MTBF",
    "shape": ">Weibull shape",
    "scale": ">Weibull scale",
    "usage": ">usage",
    "weight": ">weight",
}


def _structure(text: str) -> str:
    line = " ".join(text.split()).replace("( ", "(").replace(" )", ")")
    if len(line) <= _LONGEST_STRUCTURE:
        return line
    return f"{line[:_LONGEST_STRUCTURE]}… (the file has the rest)"


def _parts(file: SystemFile) -> Table:
    listed = file.fields.table("components")
    parts = [
        listed.table(name).only(*_FIGURES).values
        if isinstance(value, dict)
        else {"reliability": value}
        for name, value in listed.values.items()
    ]
    columns = {header: [given(part.get(key)) for part in parts] for key, header in _FIGURES.items()}
    return filled_columns("Parts", {"part": list(listed.values), **columns})


def with_system(report: Report, file: SystemFile) -> Report:
    structures = {f"mission '{name}'": text for name, text in file.missions.items()}
    if file.structure is not None:
        structures = {"system": file.structure, **structures}
    about = facts(
        *((name, _structure(text)) for name, text in structures.items()),
        None if file.mission_time is None else ("mission time", given(file.mission_time)),
        None if file.target is None else ("target", given(file.target)),
        title="Structure",
    )
    drawn = list(structures.items())
    if len(file.missions) > _MOST_MISSIONS_DRAWN:
        drawn = drawn[: -len(file.missions)]
    diagrams = [system_diagram(f"The block diagram of the {name}", text) for name, text in drawn]
    return titled(report, file.fields)._replace(inputs=[about, _parts(file)], diagrams=diagrams)
