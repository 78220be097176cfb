"""`rpn67 solve`: a subcommand for each model in the registry of `reports/solve/`."""

from collections.abc import Iterator, Sequence
from inspect import getdoc
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from rpn_reliability.cli import output
from rpn_reliability.cli.options import examples, json_option, wants_json
from rpn_reliability.cli.reporting import answer_and_report, report_options
from rpn_reliability.files import STANDARD_INPUT, Source, noting_sources
from rpn_reliability.modelfiles.tables.reading import Reading
from rpn_reliability.models.input_checks import confidence_warnings
from rpn_reliability.reports.report import Report, Table
from rpn_reliability.reports.solve import MODELS, load_model
from rpn_reliability.reports.solve.model import Answer, filled_columns
from rpn_reliability.reports.terminal import print_report
from rpn_reliability.wording import given

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"


def _file_name(file: str) -> str:
    if Path(file).parent == EXAMPLES:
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


def _given_table() -> Table:
    """This command's files, options and defaults."""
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
                values.append(_file_name(value))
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


def _finish(answer: Answer, sources: Sequence[Source]) -> int:
    """Print the answer as JSON or as its report, write any report file, and give the status."""
    result, report, warnings, read, with_inputs = answer
    params = click.get_current_context().params
    confidence = params.get("confidence")
    warnings = [*warnings, *(confidence_warnings(confidence) if confidence else ())]
    report = report._replace(reading=read.summary if read else "", warnings=warnings)

    def for_file() -> Report:
        full = with_inputs(report)
        file = params.get("file")
        if file and full.title == report.title and Path(file) != STANDARD_INPUT:
            full = full._replace(title=f"{report.title}: {Path(file).name}")
        columns = [_reading_table(read)] if read else []
        named = [each._replace(name=_file_name(each.name)) for each in sources]
        return full._replace(inputs=[_given_table(), *columns, *full.inputs], sources=named)

    def print_answer(failures: Sequence[str]) -> None:
        if wants_json():
            fields = result if isinstance(result, dict) else vars(result)
            output.print_json(fields | {"read": read} if read else fields, [*warnings, *failures])
        else:
            print_report(report, output.warn)
        for warning in warnings:
            output.warn(f"warning: {warning}")

    if not answer_and_report(print_answer, for_file):
        return output.BAD_INPUT
    return output.DONE if report.answered else output.NO_ANSWER


class _ModelCommand(click.Command):
    example: list[str]

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        file = EXAMPLES / self.example[0]
        if "--show-example" in args and not ctx.resilient_parsing:
            print(file.read_text("utf-8").rstrip() if file.is_file() else " ".join(self.example))
            ctx.exit()
        if "--example" in args:
            args = [str(file) if file.is_file() else self.example[0], *self.example[1:], *args]
        return super().parse_args(ctx, args)


def _model_command(name: str) -> click.Command:
    model = load_model(name)

    @click.command(
        name,
        cls=_ModelCommand,
        help=f"{MODELS[name]}\n\n{getdoc(model.solve) or ''}".strip(),
        epilog=examples(*(f"solve {name} {line}" for line in ("--example", *model.examples))),
    )
    @click.option("--example", is_flag=True, expose_value=False, help="Solve the example.")
    @click.option("--show-example", is_flag=True, expose_value=False, help="Print its input.")
    @report_options
    @json_option
    def command(**options: Any) -> int:
        with noting_sources() as sources:
            answer = model.solve(**options)
        return _finish(answer, sources)

    command.params += model.params
    command.example = model.examples[0].split()
    return command


class _Models(click.Group):
    """Its `commands` hold only the summaries, so that a model loads only when it is used."""

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _model_command(cmd_name) if cmd_name in MODELS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        click.Group(commands=self.commands).format_commands(ctx, formatter)


@click.group(
    "solve",
    cls=_Models,
    commands=[click.Command(name, help=summary) for name, summary in MODELS.items()],
    epilog=examples(
        "solve binomial --trials 20 --failures 1",
        "solve system --example",
        "solve system --show-example > plant.toml",
    ),
)
@json_option
def solve_command() -> None:
    """Solve a larger problem directly, without calculator keys."""
