"""`rpn67 solve`: the native models by themselves."""

import click

from rpn_reliability.cli.options import examples, json_option
from rpn_reliability.cli.solve import allocate, diagram, levels, pack, samples, vulnerability


@click.group(
    "solve",
    epilog=examples(
        "solve binomial --trials 20 --failures 1",
        "solve system --example",
        "solve system --show-example > plant.toml",
    ),
    commands=[
        samples.intraclass,
        samples.life,
        pack.spec_limits,
        pack.binomial,
        pack.leak_rate,
        diagram.system,
        levels.markov,
        allocate.allocate,
        vulnerability.vulnerability,
    ],
)
@json_option
def solve_command() -> None:
    """Solve a problem of any size with the native models alone."""
