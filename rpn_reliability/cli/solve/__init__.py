"""`rpn67 solve`: the native models by themselves, with a file for each.

Start reading at `command.py`, which holds what they share, and then at `life.py`.
`given.py` lists the options for a report.
"""

import click

from rpn_reliability.cli.options import examples, json_option
from rpn_reliability.cli.solve import (
    allocate,
    binomial,
    intraclass,
    leak_rate,
    life,
    markov,
    mtbf,
    spec_limits,
    system,
    vulnerability,
)


@click.group(
    "solve",
    epilog=examples(
        "solve binomial --trials 20 --failures 1",
        "solve system --example",
        "solve system --show-example > plant.toml",
    ),
    commands=[
        intraclass.intraclass,
        life.life,
        mtbf.mtbf,
        spec_limits.spec_limits,
        binomial.binomial,
        leak_rate.leak_rate,
        system.system,
        markov.markov,
        allocate.allocate,
        vulnerability.vulnerability,
    ],
)
@json_option
def solve_command() -> None:
    """Solve a larger problem directly, without calculator keys."""
