"""What a `solve` command was given, as a table for its report."""

from collections.abc import Iterator
from pathlib import Path

import click
from click.core import ParameterSource

from rpn_reliability.files import STANDARD_INPUT
from rpn_reliability.reports.report import Table
from rpn_reliability.reports.solve.inputs import filled_columns
from rpn_reliability.wording import given


def _file_name(file: str, examples: Path) -> str:
    if Path(file).parent == examples:
        return f"the example {Path(file).name}"
    return "standard input" if Path(file) == STANDARD_INPUT else file


def _values(parameter: click.Parameter, value: object) -> Iterator[str]:
    if isinstance(value, bool):
        if value or parameter.secondary_opts:
            yield "yes" if value else "no"
    elif isinstance(value, dict):
        yield from (f"{name} = {given(amount)}" for name, amount in value.items())
    elif isinstance(value, tuple):
        yield from value
    elif value is not None:
        yield given(value) if isinstance(value, float) else str(value)


def given_table(examples: Path) -> Table:
    """Take the folder of the examples, and give this command's files, options and defaults."""
    context = click.get_current_context()
    names, values, meanings = [], [], []
    for parameter in context.command.params:
        key = parameter.name or ""
        is_default = context.get_parameter_source(key) is ParameterSource.DEFAULT
        for value in _values(parameter, context.params.get(key)):
            if isinstance(parameter, click.Option):
                names.append(parameter.opts[0].removeprefix("--").replace("-", " "))
                values.append(f"{value} (the default)" if is_default else value)
                meanings.append(parameter.help or "")
            else:
                names.append("file")
                values.append(_file_name(value, examples))
                meanings.append("")
    return filled_columns("", {"given": names, "value": values, "meaning": meanings})
