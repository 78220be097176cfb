"""A model's command line, and the one way to run it, for both `rpn67 solve` and `:solve`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from inspect import getdoc
from pathlib import Path
from typing import NamedTuple

import click
from click.core import ParameterSource

from rpn_reliability.errors import InputError
from rpn_reliability.files import STANDARD_INPUT, noting_sources
from rpn_reliability.modelfiles.tables.reading import Reading
from rpn_reliability.models.input_checks import confidence_warnings
from rpn_reliability.reports.report import Report, Table
from rpn_reliability.reports.report_option import report_options
from rpn_reliability.reports.solve import MODELS, load_model
from rpn_reliability.reports.solve.model import filled_columns
from rpn_reliability.reports.table_options import TABLE_HEADING, TableOption
from rpn_reliability.wording import given

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
_PIPED = "standard input"
_EXAMPLE_FLAGS = {"--show-example": "Print its input.", "--example": "Solve the example."}


class Solved(NamedTuple):
    fields: Mapping[str, object]
    """The fields of the JSON, except for the warnings."""
    report: Report
    for_file: Callable[[], Report]
    """Makes the report with its inputs, which can be slow."""
    table_options: Sequence[str] = ()
    """The options that read its table in the same way again, if it has a table."""


class ModelCommand(click.Command):
    example: list[str]
    """The arguments that `--example` stands for."""
    examples: Sequence[str]
    """Lines of arguments, for the help."""

    @property
    def example_text(self) -> str:
        file = EXAMPLES / self.example[0]
        return file.read_text("utf-8").rstrip() if file.is_file() else " ".join(self.example)

    def option_sections(self, ctx: click.Context) -> dict[str, list[tuple[str, str]]]:
        """By their headings, the options with their help. The model's own come first."""
        sections: dict[str, list[tuple[str, str]]] = {"Options": []}
        options = [each for each in self.get_params(ctx) if isinstance(each, click.Option)]
        # Only the model's own options pass their values on to it.
        options.sort(key=lambda option: not option.expose_value)
        for option in options:
            if record := option.get_help_record(ctx):
                heading = TABLE_HEADING if isinstance(option, TableOption) else "Options"
                sections.setdefault(heading, []).append(record)
        return sections

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for heading, records in self.option_sections(ctx).items():
            with formatter.section(heading):
                formatter.write_dl(records)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        file = EXAMPLES / self.example[0]
        if "--show-example" in args and not ctx.resilient_parsing:
            print(self.example_text)
            ctx.exit()
        if "--example" in args:
            first = str(file) if file.is_file() else self.example[0]
            args = [first, *self.example[1:], *args]
        return super().parse_args(ctx, args)


def model_command(name: str, callback: Callable[..., int] | None = None) -> ModelCommand:
    """The callback may bring options of its own. Without one, the command is only for parsing."""
    model = load_model(name)
    function = report_options(callback or (lambda: 0))
    for flag, text in _EXAMPLE_FLAGS.items():
        function = click.option(flag, is_flag=True, expose_value=False, help=text)(function)
    text = f"{MODELS[name]}\n\n{getdoc(model.solve) or ''}".strip()
    command = click.command(name, cls=ModelCommand, help=text)(function)
    command.params += model.params
    command.example = model.examples[0].split()
    command.examples = ("--example", *model.examples)
    return command


def _file_name(file: str, piped: str) -> str:
    if Path(file).parent == EXAMPLES:
        return f"the example {Path(file).name}"
    return piped if Path(file) == STANDARD_INPUT or file == _PIPED else file


def _values(parameter: click.Parameter, value: object) -> Iterator[str]:
    """The texts of a parameter's values. A switch that is simply off has none."""
    if isinstance(value, bool):
        if value or parameter.secondary_opts:
            yield "yes" if value else "no"
    elif isinstance(value, dict):
        yield from (f"{name} = {given(amount)}" for name, amount in value.items())
    elif isinstance(value, tuple):
        yield from value
    elif value is not None:
        yield given(value) if isinstance(value, float) else str(value)


def _given_table(context: click.Context, piped: str) -> Table:
    """This command's files, options and defaults."""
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
                values.append(_file_name(value, piped))
                meanings.append("")
    return filled_columns("", {"given": names, "value": values, "meaning": meanings})


def _reading_table(read: Reading) -> Table:
    columns = {
        "column": [str(each.number) for each in read.columns],
        "header": [each.name for each in read.columns],
        "taken for": [each.role for each in read.columns],
        "understood as": [each.meaning for each in read.columns],
    }
    title = f"Columns of the sheet '{read.sheet}'" if read.sheet else "Columns"
    return filled_columns(title, columns)


def _first_file(context: click.Context) -> str | None:
    file: str | None = context.params.get("file")
    if not file and "model_files" in context.params:
        file = context.params["model_files"][0]
    return file


def solve(name: str, context: click.Context, piped: str = _PIPED) -> Solved:
    """Run a model whose command line has been parsed. `piped` is the name to give the file `-`."""
    with noting_sources() as sources:
        try:
            answer = load_model(name).solve(**context.params)
        except InputError:
            from rpn_reliability.reports.solve.other_model import wrong_command

            cause = wrong_command(name, sources[-1]) if sources else None
            if cause:
                raise InputError(f"{_file_name(sources[-1].name, piped)}: {cause}") from None
            raise
    read = answer.read
    warnings = list(answer.warnings)
    if confidence := context.params.get("confidence"):
        warnings += confidence_warnings(confidence)
    report = answer.report._replace(reading=read.summary if read else "", warnings=warnings)

    def for_file() -> Report:
        full = answer.with_inputs(report)
        file = _first_file(context)
        has_own_title = full.title != report.title
        if file and not has_own_title and Path(file) != STANDARD_INPUT:
            full = full._replace(title=f"{report.title}: {Path(file).name}")
        columns = [_reading_table(read)] if read else []
        named = [each._replace(name=_file_name(each.name, piped)) for each in sources]
        return full._replace(
            inputs=[_given_table(context, piped), *columns, *full.inputs], sources=named
        )

    fields = answer.result if isinstance(answer.result, dict) else vars(answer.result)
    if read is None:
        return Solved(fields, report, for_file)
    return Solved(fields | {"read": read}, report, for_file, read.options)
