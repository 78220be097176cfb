"""A file's registers and warnings reach the command line and the screen."""

import shutil
from pathlib import Path

import pytest

from rpn_reliability import Calculator
from rpn_reliability.errors import InputError
from rpn_reliability.formats.reading import read_registers
from rpn_reliability.tui.session import state_file
from tests.formats.samples import FIXTURES
from tests.tui.bench import Bench


@pytest.fixture(autouse=True)
def samples(private_folder):
    shutil.copytree(FIXTURES, ".", dirs_exist_ok=True)


@pytest.mark.parametrize(("name", "shows"), [("state.dat", "49.000"), ("panamatik.hp67", "4.500")])
def test_registers_load_with_their_program(rpn67, name, shows):
    assert rpn67(f"run {name} --json").json["flags"] == []
    rpn67(f"transcribe {name} --out again.txt")
    for file in (name, "again.txt"):
        assert rpn67(f"run {file} 3 A --json").json["display"].strip() == shows
        registers = Bench(f":load {file}").workspace.state.registers
        assert dict(enumerate(registers)) == read_registers(Path(name))


def test_the_library_loads_presets():
    calculator = Calculator()
    calculator.load_listing("# preset: R1 = 2.5\nLBL A")
    assert calculator.snapshot()["registers"] == {"1": "2.5"}


def test_saved_state_keeps_a_programs_registers():
    memory = Bench(":load state.dat").workspace.remember()
    assert state_file.decode(state_file.encode(memory, []))[0].card == memory.card


def test_a_card_of_registers(rpn67):
    result = rpn67("keys --data registers.hp97 --json").json
    assert (result["registers"], result["flags"]) == ({"1": "12.5", "S4": "-3", "I": "7"}, [3])
    assert Bench(":load registers.hp97").workspace.state.registers[1] == 12.5


@pytest.mark.parametrize(
    ("text", "warning"),
    [("000 LBL A\n001 RTN", "numbered from 0"), ("LBL A\nGTO 1", "GTO 1 jumps")],
)
def test_warnings_are_shown_everywhere(rpn67, text, warning):
    Path("post.txt").write_text(text)
    for command in ("run", "show"):
        assert warning in rpn67(f"{command} post.txt --json").json["warnings"][0]
    assert warning in Bench(":load post.txt").text


def test_a_merged_program_may_use_the_first_ones_labels():
    Path("more.txt").write_text("LBL B\nGTO A")
    bench = Bench(":load plain.txt", "GTO .010 MERGE", ":load more.txt")
    assert "12 steps" in bench.text
    assert "lacks" not in bench.text


def test_a_keycard_finds_a_program_of_any_format_beside_it(rpn67):
    Path("state.toml").write_text('title = "Mine"\n')
    assert rpn67("run state.toml 3 A").out.strip() == "49.000"


def test_run_joins_two_sides_that_are_both_named(rpn67):
    rpn67("transcribe leak-rate --out card.hpp")
    want = rpn67("run card.hpp 5 --json").json
    Path("card_1.hpp").rename("front.hpp")
    Path("card_2.hpp").rename("back.hpp")
    assert rpn67("run front.hpp back.hpp 5 --json").json == want


def test_a_value_that_has_lost_its_registers_name_is_refused():
    Path("lost.txt").write_text("# rpn67 registers, format 1\nR0 = 1\n= 2.5\n")
    with pytest.raises(InputError, match="line 3: unknown register ''"):
        read_registers(Path("lost.txt"))
