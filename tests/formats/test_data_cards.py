"""Magnetic cards of registers."""

import tempfile
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn_reliability import InputError
from rpn_reliability.files import write_files
from rpn_reliability.formats.program import Program
from rpn_reliability.formats.reading import read_registers
from rpn_reliability.formats.writing import program_files, save_data
from rpn_reliability.machine.state import State
from rpn_reliability.tui.session.journal_format import read_event, write_event
from tests.support import SHARED, needs_shared
from tests.tui.bench import Bench

ONE_SIDE, TWO_SIDES = [1] * 10 + [0] * 10 + [1] * 6, [2] * 26
numbers = st.just(0) | st.builds(
    "{}{}e{}".format, st.sampled_from("+-"), st.integers(10**9, 10**10 - 1), st.integers(-108, 90)
)


def save(values, name):
    state = State()
    state.registers[:] = map(Decimal, values)
    return save_data(state, str(name))[1]


def load(name):
    return [value for _, value in sorted(read_registers(Path(name)).items())]


def records(name):
    return Path(name).read_text().replace(",", " ").split()


@given(st.lists(numbers, min_size=26, max_size=26), st.booleans(), st.sampled_from(["crd", "hpp"]))
def test_round_trip(values, one_side, suffix):
    values[10:20] = [0] * 10 if one_side else values[10:20]
    with tempfile.TemporaryDirectory() as folder:
        save(values, Path(folder, f"a.{suffix}"))
        files = list(Path(folder).iterdir())
        assert len(files) == 1 + any(values[10:20])
        assert all(load(each) == list(map(Decimal, values)) for each in files)


def test_the_layout_of_a_side():
    save(["-7.25e-8", *[0] * 24, 4], "a.crd")
    found = records("a.crd")
    assert found[:3] + found[31:33] == ["1100222", "0400000", "0000000", "9725000", "0000992"]


@needs_shared
@pytest.mark.parametrize("name", ["data-one.crd", "data-two_1.crd"])
def test_the_firmwares_words_are_written_back(name):
    sample = SHARED / "cardfiles" / "listings" / name
    save(load(sample), name)
    assert records(name)[1:-1] == records(sample)[1:-1]


@pytest.mark.parametrize(
    ("place", "record", "message"),
    [
        (33, "0000001", "side 2, a_2.crd: record 33: bad checksum"),
        (31, "02a0000", "register S0: 02a00000000000 is not a number"),
        (0, "2080222", "a_2.crd is a side of another card"),
        (0, "4000222", "is not side 2 of a data card"),
    ],
)
def test_a_damaged_or_foreign_side_is_refused(place, record, message):
    save(TWO_SIDES, "a.crd")
    words = records("a_2.crd")
    words[place] = record
    if place != 33:
        words[33] = f"{sum(int(word, 16) for word in words[:33]) % 2**28:07x}"
    Path("a_2.crd").write_text(",".join(words))
    with pytest.raises(InputError, match=message):
        load("a.crd")
    Path("a_2.crd").unlink()
    with pytest.raises(InputError, match="side 2 of this card is missing"):
        load("a.crd")


def test_the_latest_card_is_the_one_read_and_replacing_is_told():
    assert save(ONE_SIDE, "a.crd") == "a.crd"
    assert save(TWO_SIDES, "a.crd") == "a_1.crd and a_2.crd, in place of the data card in a.crd"
    assert load("a.crd") == TWO_SIDES
    save(ONE_SIDE, "a.crd")
    assert load("a.crd") == ONE_SIDE


def test_other_cards_are_not_replaced():
    write_files(program_files(Program(b"\x11"), Path("program.crd")), overwrite=False)
    save(ONE_SIDE, "run_2.crd")
    save(TWO_SIDES, "both.crd")
    before = {path: path.read_bytes() for path in Path().glob("*.crd")}
    for name in ("program.crd", "run_1.crd", "run.crd", "both_2.crd"):
        with pytest.raises(InputError, match=r"exists already|name side 1"):
            save(TWO_SIDES, name)
    assert {path: path.read_bytes() for path in Path().glob("*.crd")} == before


def test_the_command_line_writes_and_reads(rpn67):
    rpn67("keys --wdata a.hpp 7 STO 3 SCI WDATA")
    found = rpn67("keys --data a.hpp RCL 3 --json").json
    assert (found["display"].strip(), found["flags"]) == ("7.00", [3])


@pytest.mark.parametrize(
    ("name", "keys", "replaced"),
    [
        ("a.crd", "0", 26),
        ("a.crd", "-11.9 STO I MERGE", 12),
        ("a.crd", "99 STO I MERGE", 26),
        ("a.crd", "3 STO I MERGE ENTER", 26),
        ("a.txt", "3 STO I MERGE", 26),
    ],
)
def test_merge_replaces_the_registers_up_to_i(name, keys, replaced):
    save(TWO_SIDES, "old.txt")
    save(ONE_SIDE, name)
    registers = Bench(":load old.txt", keys, f":load {name}").workspace.state.registers
    assert registers[:replaced] == ONE_SIDE[:replaced]
    assert registers[replaced:25] == TWO_SIDES[replaced:25]


@pytest.mark.parametrize(("name", "lifts"), [("a.crd", True), ("a.txt", False)])
def test_a_card_enables_stack_lift_for_the_cross_check_too(name, lifts):
    save(ONE_SIDE, name)
    workspace = Bench(":card 1", "CLX", f":load {name}").workspace
    (event,) = (each for each in workspace.remember().journal if hasattr(each, "enables_lift"))
    assert workspace.state.lift == event.enables_lift == lifts
    assert list(event.registers) == ONE_SIDE
    assert read_event(write_event(event)) == event
