import tempfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn_reliability import InputError
from rpn_reliability.files import write_files
from rpn_reliability.formats.program import Program
from rpn_reliability.formats.reading import read_program
from rpn_reliability.formats.writing import program_files
from rpn_reliability.machine.instructions import step_names
from tests.formats.samples import FIXTURES, SUM, SUM_STATUS, programs

LONG = Program(b"\x11" * 150)


@pytest.mark.parametrize("name", ["sum.crd", "sum.hpp", "sum.hp97"])
def test_each_container(name):
    program = read_program(FIXTURES / name)
    assert (step_names(program.steps), program.status) == (SUM, SUM_STATUS)
    assert program.legends == ({} if name == "sum.hpp" else {"A": "n → sum"})


@given(programs, st.sampled_from([".crd", ".hpp"]))
def test_cards_round_trip(program, suffix):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "card" + suffix)
        write_files(program_files(program, path), overwrite=False)
        read = read_program(path)
    assert (read.steps, read.status) == (program.steps, program.status)
    assert suffix == ".hpp" or read.legends == program.legends


@pytest.mark.parametrize(
    ("out", "written"),
    [
        ("a.crd", ["a_1.crd", "a_2.crd"]),
        ("a-1.hpp", ["a-1.hpp", "a-2.hpp"]),
        ("SD1-04A_1 Dates.hpp", ["SD1-04A_1 Dates.hpp", "SD1-04A_2 Dates.hpp"]),
    ],
)
def test_two_sides_are_found_from_either_and_missed_by_name(out, written):
    files = program_files(LONG, Path(out))
    write_files(files, overwrite=False)
    assert list(map(str, files)) == written
    assert [read_program(path).steps for path in files] == [LONG.steps] * 2
    Path(written[1]).unlink()
    with pytest.raises(InputError, match=f"side 2 of this card is missing: expected {written[1]}"):
        read_program(Path(written[0]))


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("sum.crd", "3141422", "3141423", "record 33: bad checksum"),
        ("sum.crd", "0000000,\n", "\n", "has 3[0-3] records"),
        ("sum.crd", "3141422,", "3141422,xyz,", "line 2: 'xyz'"),
        ("sum.hp97", '"1/X" KeyCode1="52"', '"?" KeyCode1="99"', "step 006: unknown step"),
        ("sum.hp97", "</Program>", "", "line [0-9]+: not valid XML"),
        ("sum.hp97", "<HP97Program>", "<!DOCTYPE a><HP97Program>", "DOCTYPE"),
    ],
)
def test_damage_is_refused_with_its_place(name, old, new, message):
    Path(name).write_text((FIXTURES / name).read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(InputError, match=f"^{name}: .*{message}"):
        read_program(Path(name))


def test_a_byte_that_is_no_instruction_is_refused():
    write_files(program_files(Program(b"\x11\xff"), Path("a.crd")), overwrite=False)
    with pytest.raises(InputError, match="step 002: unknown step, byte FF"):
        read_program(Path("a.crd"))


def test_two_sides_are_not_written_behind_an_older_card_of_their_name():
    write_files(program_files(Program(b"\x11"), Path("a.crd")), overwrite=False)
    with pytest.raises(InputError, match="would be read in place of the two new sides"):
        program_files(LONG, Path("a.crd"))
