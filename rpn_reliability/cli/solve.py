"""`rpn67 solve`: a subcommand for each model in the registry of `reports/solve/`."""

from collections.abc import Sequence

import click

from rpn_reliability.cli import output
from rpn_reliability.cli.options import examples, json_option, wants_json
from rpn_reliability.cli.reporting import answer_and_report
from rpn_reliability.reports.solve import MODELS
from rpn_reliability.reports.solve.command import Solved, model_command, solve
from rpn_reliability.reports.terminal import print_report


def _finish(solved: Solved) -> int:
    """Print the answer as JSON or as its report, write any report file, and give the status."""
    report = solved.report

    def print_answer(failures: Sequence[str]) -> None:
        if wants_json():
            output.print_json(solved.fields, [*report.warnings, *failures])
        else:
            print_report(report, output.warn)
        for warning in report.warnings:
            output.warn(f"warning: {warning}")

    if not answer_and_report(print_answer, solved.for_file, {"": solved.table_options}):
        return output.BAD_INPUT
    return output.DONE if report.answered else output.NO_ANSWER


def _model_command(name: str) -> click.Command:
    @json_option
    def run(**_: object) -> int:
        return _finish(solve(name, click.get_current_context()))

    command = model_command(name, run)
    command.epilog = examples(*(f"solve {name} {line}" for line in command.examples))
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
