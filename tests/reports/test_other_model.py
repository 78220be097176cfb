"""A file that is given to the wrong `solve` command."""

from pathlib import Path

import pytest

from rpn_reliability.reports.solve.command import EXAMPLES

FILES = [
    ("system", EXAMPLES / "pump-station.toml"),
    ("system", Path(__file__).parents[1] / "data/models/flood.xml"),
    ("markov", EXAMPLES / "power-supply.toml"),
    ("vulnerability", EXAMPLES / "coffee-machine.toml"),
]
COMMANDS = ["system", "markov", "vulnerability", "life", "intraclass", "allocate --budget 9"]


@pytest.mark.parametrize("is_named", [True, False])
@pytest.mark.parametrize(("owner", "file"), FILES)
def test_every_other_command_names_the_one_that_reads_it(rpn67, owner, file, is_named):
    name = file.name if is_named else "model"
    Path(name).write_bytes(file.read_bytes())
    for command in COMMANDS:
        if command != owner:
            outcome = rpn67(f"solve {command} {name}")
            assert outcome.status == 2
            assert f"{name}: is not a file for" in outcome.err
            assert outcome.err.rstrip().endswith(f"give it to rpn67 solve {owner}")


def test_a_stray_field_does_not_send_a_file_elsewhere(rpn67):
    Path("m.toml").write_text('structure = "a"\nstart = "a"\n[components]\na = 0.9')
    assert "unknown field 'start'" in rpn67("solve system m.toml").err


def test_a_table_is_sent_to_the_models_that_read_tables(rpn67):
    Path("t.csv").write_text("Part,MTBF\npump,1000\n")
    assert "are allocate, intraclass, life and system" in rpn67("solve markov t.csv").err


def test_broken_toml_keeps_its_own_error(rpn67):
    Path("m.toml").write_text("1,2\n")
    assert "not valid TOML" in rpn67("solve markov m.toml").err
