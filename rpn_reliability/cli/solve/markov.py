"""`solve markov`."""

import click

from rpn_reliability.cli.solve.command import model, progress_bar, reading
from rpn_reliability.cli.solve.report import Report, chance, figure, finish, first_rows
from rpn_reliability.modelfiles import MOST_TOML_MEGABYTES
from rpn_reliability.modelfiles.markov import solve_markov


@model("markov", "power-supply.toml")
@click.argument("file", type=click.Path())
def markov(file: str) -> int:
    """Time and risk at each service level of a Markov chain. FILE is TOML."""
    with reading(file, MOST_TOML_MEGABYTES) as text, progress_bar() as progress:
        result = solve_markov(text, progress)
    levels = result.levels.items()
    working = first_rows(
        ["working level", ">chance of entering (p)", ">mean time in it (u)"],
        ((name, chance(each.p), figure(each.u)) for name, each in levels if not each.failed),
    )
    failed = first_rows(
        ["failed level", ">chance of ending so (p)", ">share of life (w)", ">time between (v)"],
        (
            (name, chance(each.p), figure(each.w), figure(each.v))
            for name, each in levels
            if each.failed
        ),
    )
    headline = (
        f"Mean life {figure(result.mean_life)}, over {result.states:,} states, "
        f"starting in '{result.start}'"
    )
    return finish(result, Report(headline, [working, failed]), result.warnings)
