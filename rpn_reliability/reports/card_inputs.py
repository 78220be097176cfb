"""A card's inputs for its report: in full as tables, and in a few words for a sentence."""

import re
from collections.abc import Iterable
from typing import Any

from rpn_reliability.cards.crosscheck.names import RowNames
from rpn_reliability.cards.crosscheck.twin import InputList, Inputs, Solution
from rpn_reliability.reports.report import MOST_INPUT_ROWS, Table, facts
from rpn_reliability.wording import counted, number, percent

# A verdict gives a list as its count, and then its figures in brackets: 2 rates (8e-6, 2e-5).
_FIGURES_OF_A_LIST = re.compile(r"(\b[0-9]+ [a-z ]+) \([^()]*[0-9][^()]*\)")


def _full_names(inputs: Inputs) -> dict[str, str]:
    """The full wording of each input, by the short wording that a verdict has for it.

    A verdict shortens a name to its last word, and gives a percentage no name at all. A short
    wording that fits two inputs is left out.
    """
    names: list[tuple[str, str]] = []
    for name, value in inputs.figures.items():
        if isinstance(value, float | int):
            names.append((f"{name.split()[-1]} {number(value)}", f"{name} {number(value)}"))
            names.append((percent(value), f"{percent(value)} {name}"))
    for listed in inputs.lists:
        noun, count = listed.noun, len(listed.rows)
        if len(listed.columns) == 1:
            # Each row is a group, and the verdict counts their members.
            noun = listed.columns[0].removesuffix("s")
            count = sum(map(len, listed.figures(slice(None))))
        names.append((counted(count, noun.split()[-1], number), counted(count, noun)))
    shorts = [short for short, _ in names]
    return {short: full for short, full in names if shorts.count(short) == 1}


def in_words(problem: str, inputs: Inputs, solution: Solution | None) -> str:
    """A verdict's problem, with counts in the place of lists and of a diagram's notation."""
    if solution and solution.structure and problem in inputs.figures.values():
        system: Any = solution.result
        diagram = f"a diagram of {counted(system.parts, 'block')}"
        if system.target is None:
            return diagram
        return f"{diagram} that is to reach {number(system.target)}"
    names = _full_names(inputs)
    clauses = _FIGURES_OF_A_LIST.sub(r"\1", problem).split(", ")
    return ", ".join(names.get(clause, clause) for clause in clauses)


def _figure(value: float | str) -> str:
    return value if isinstance(value, str) else number(value)


def _with_name(value: float, names: RowNames) -> str:
    return f"{number(value)} ({name})" if (name := names.of(value)) else number(value)


def _headers(listed: InputList) -> list[str]:
    if not listed.columns:
        return [">no.", f">{listed.noun}"]
    if len(listed.columns) == 1:
        return [f">{listed.noun}", *listed.columns]
    return [f">{listed.noun}", *(f">{name}" for name in listed.columns)]


def _list_table(listed: InputList, names: RowNames) -> Table:
    headers = _headers(listed)
    rows = []
    for place, row in enumerate(listed.figures(slice(MOST_INPUT_ROWS)), 1):
        if len(listed.columns) == 1:
            # The row is a group of any size, which shares one cell.
            rows.append([str(place), ", ".join(_with_name(each, names) for each in row)])
        else:
            rows.append([str(place), *map(number, row)])
    as_typed = list(listed.as_typed[:MOST_INPUT_ROWS])
    if as_typed and as_typed != [cells[-1] for cells in rows]:
        headers.append(">given as")
        for cells, text in zip(rows, as_typed, strict=True):
            cells.append(text)
    row_names = [names.of(row) for row in listed.rows[:MOST_INPUT_ROWS]]
    if any(row_names):
        headers.insert(1, "name")
        for cells, name in zip(rows, row_names, strict=True):
            cells.insert(1, name)
    return Table(headers, rows, rows_left_out=len(listed.rows) - len(rows))


def input_tables(inputs: Inputs, more: Iterable[InputList], names: RowNames) -> list[Table]:
    figures = [(name, _figure(each)) for name, each in inputs.figures.items() if each is not None]
    lists = [_list_table(each, names) for each in (*inputs.lists, *more) if each.rows]
    return [facts(*figures), *lists] if figures else lists
