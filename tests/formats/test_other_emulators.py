import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest

from rpn_reliability import InputError
from rpn_reliability.files import write_files
from rpn_reliability.formats.cardfile import dataset, table
from rpn_reliability.formats.program import Program
from rpn_reliability.formats.reading import read_file, read_program, read_registers
from rpn_reliability.formats.writing import program_files
from rpn_reliability.machine.instructions import BY_CODE, BY_NAME, step_names
from rpn_reliability.machine.state import Status
from tests.formats.samples import FIXTURES

LONG = Program(b"\x11" * 150, status=Status())
NEW = ["dataset.hp67", "state.dat", "panamatik.hp67", "bare-less-than.hp97", "registers.hp97"]


def changed(name, *pairs):
    text = (FIXTURES / name).read_text("utf-8-sig")
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new, 1)
    Path(name).write_text(text, "utf-8")
    return Path(name)


def set_registers(program):
    return {number: value for number, value in program.registers.items() if value}


def test_every_function_in_the_table_exists():
    for row in (*table.FORMATS, table.LISTING):
        assert all(callable(table.function(name)) for name in (row.reader, row.writer) if name)


def test_a_listing_loads_no_other_formats_code():
    code = (
        "import sys; from rpn_reliability.cards.library.catalog import find_card; "
        "find_card('binomial'); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert [name for name in loaded if ".cardfile." in name] == [table.__name__]


@pytest.mark.parametrize("name", NEW)
@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r")])
def test_the_content_tells_the_format_in_any_encoding(name, encoding, line_end):
    text = (FIXTURES / name).read_text("utf-8-sig").replace("\n", line_end)
    Path("card.txt").write_bytes(text.encode(encoding))
    assert read_file(Path("card.txt")) == read_file(FIXTURES / name)


def test_a_card_dataset():
    program = read_program(FIXTURES / "dataset.hp67")
    assert step_names(program.steps)[:4] == ["LBL A", "STO I", "0", "STO 1"]
    assert (len(program.steps), program.status, program.warnings) == (16, Status("FIX", 1), [])
    assert (program.title, program.legends) == ("TWICE THE SUM", {"A": "n"})


def test_a_card_dataset_has_a_name_for_each_step_without_an_operand():
    names = set(dataset._WITHOUT_ARGUMENTS.values())
    wanted = {
        each.name for each in BY_CODE.values() if not each.operand and not each.name.isdigit()
    }
    assert wanted <= names <= set(BY_NAME)


@pytest.mark.parametrize(
    ("word", "arguments", "name"),
    [
        ("Sto", [("Operator", "/"), ("Indexed", "")], "STO/ (i)"),
        ("Gto", [("Letter", "c")], "GTO c"),
        ("Gsb_f", [("Letter", "e")], "GSB e"),
        ("F_Test", [("Digit", "2")], "F? 2"),
        ("Reg", [], "PRREG"),
    ],
)
def test_a_card_datasets_arguments(word, arguments, name):
    inner = "".join(
        f"<Argument><Type>X.{t}</Type><Value>{v}</Value></Argument>" for t, v in arguments
    )
    program = dataset.read(
        "<CardDataset><Card><Version>1.8</Version><Engine><AngleUnit>Grade</AngleUnit><Flag><Id>2"
        "</Id><Value>true</Value></Flag></Engine><Program><Instruction><Step>1</Step>"
        f"<Instruction>{word}</Instruction>{inner}</Instruction></Program></Card></CardDataset>"
    )
    assert (step_names(program.steps), program.status) == ([name], Status("FIX", 2, "GRD", (2,)))


def test_x11_calcs_state_ignores_what_newer_releases_add():
    Path("new.dat").write_text((FIXTURES / "state.dat").read_text() + "1,\n#ffd700, 'A',\n")
    program = read_program(Path("new.dat"))
    assert step_names(program.steps)[:3] == ["LBL A", "RCL 1", "*"]
    assert (program.status, len(program.registers)) == (Status("FIX", 3), 26)
    assert set_registers(program) == {1: Decimal("2.5"), 20: Decimal("-0.5")}


@pytest.mark.parametrize("separator", [";", "\t", ", "])
def test_x11_calcs_state_after_a_spreadsheet_has_saved_it(separator):
    Path("new.dat").write_text((FIXTURES / "state.dat").read_text().replace(",", separator))
    assert read_program(Path("new.dat")) == read_program(FIXTURES / "state.dat")


def test_panamatiks_registers_and_modes():
    path = changed(
        "panamatik.hp67",
        *("1.5\n" + "0\n" * 25, "; constants\n-1,5E-05\n" + "0\n" * 9 + "2\n" + "0\n" * 5 + "3\n"),
        *("DEG FIX 3 0 0", "RAD ENG 4 0 1"),
    )
    program = read_program(path)
    assert step_names(program.steps) == ["LBL A", "RCL 0", "*", "SUM+", "MEAN", "PRREG", "RTN"]
    assert set_registers(program) == {0: Decimal("-1.5e-5"), 20: 2, 10: 3}
    assert (program.status, program.warnings) == (Status("ENG", 4, "RAD", (1,)), [])
    assert read_registers(path) == program.registers


def test_a_panamatik_file_of_registers_alone():
    Path("data.hp67").write_text("HP67\nDATA\n1\n2\nEND\n")
    assert read_file(Path("data.hp67")) == {0: 1, 1: 2}


@pytest.mark.parametrize(
    "text",
    [
        "HP67\nProgram\nLBL A\nRTN",
        "HP67\nPROGRAM\n001 LBL A\n002 RTN",
        "# TeoCalc.CardText\nLBL A\nRTN",
    ],
)
def test_a_listing_that_resembles_another_format_is_still_a_listing(text):
    program = table.read_content(text.encode())
    assert (step_names(program.steps), program.warnings) == (["LBL A", "RTN"], [])


def test_hp97_text_that_is_not_escaped():
    program = read_program(changed("bare-less-than.hp97", ">go<", ">a<b & c&gt;d<"))
    assert (step_names(program.steps)[1], program.legends) == ("x<0?", {"A": "a<b & c>d"})
    assert program.warnings == []


def test_hp97_registers_are_rounded_to_ten_digits():
    values = read_registers(changed("registers.hp97", "12.5", "6.666666666666666E-7"))
    assert (values[1], values[14], values[25]) == (Decimal("6.666666667e-7"), -3, 7)


@pytest.mark.parametrize(
    ("name", "old", "new", "warning"),
    [
        ("dataset.hp67", "35 33", "35 34", "step 002: read 'St_I 35 34' as STO I"),
        ("dataset.hp67", "</Card>", "<Memory /></Card>", "(Memory) are left out"),
        ("dataset.hp67", "1.4", "2.0", "its version is '2.0'"),
        ("state.dat", "03,09,07,01,0f", "00,0a,07,01,0f", "degrees are assumed"),
    ],
)
def test_guesses_are_reported(name, old, new, warning):
    (only,) = read_program(changed(name, old, new)).warnings
    assert warning in only


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("dataset.hp67", "St_I", "St_J", "step 002: unknown step 'St_J'"),
        ("dataset.hp67", "<Step>2<", "<Step>3<", "step 002 is missing"),
        ("dataset.hp67", ">17<", ">224<", "17 steps, but its InstructionCount"),
        ("dataset.hp67", ">false</Value>", ">maybe</Value>", "neither true nor false"),
        ("dataset.hp67", "</Card>", " " * 1_000_000, "limit of 1,000,000"),
        ("state.dat", "01,03,02,02", "00,03,02,02", "line 63: .*another model"),
        ("state.dat", "00,02,05", "00,0c,05", "line 2: register 1: .* not a number"),
        ("state.dat", "00,02,05,", "00,02,", "line 2: .* not 14 values"),
        ("state.dat", "0f,0a", "0f,0f", "line 48: step 001: unknown step, byte FF"),
        ("state.dat", "00," * 14 + "\n", "", "has 63 lines"),
        ("panamatik.hp67", "LBL A", "Title", "line 3: unknown step 'Title'"),
        ("panamatik.hp67", "1.5", "1.5\n1", "line 39: DATA holds more than 26"),
        ("panamatik.hp67", "END", "", "line 12: PROGRAM has no END"),
        ("panamatik.hp67", "FIX 3", "FIX 13", "line 41: .* not a line of modes"),
        ("registers.hp97", "12.5", "NaN", "register 1: 'NaN' is not a number"),
        ("registers.hp97", "<double>12.5</double>", "", "holds 25 registers"),
        ("plain.txt", "# title", '{"Format": "TeoCalc.CardText"}', "is a TeoCalc card"),
        ("plain.txt", "# title", "HP67CARD\0\1", "is an .hp67card"),
    ],
    ids=range(18),
)
def test_damage_is_refused_with_its_place(name, old, new, message):
    with pytest.raises(InputError, match=f"^{name}: .*{message}"):
        read_file(changed(name, old, new))


def write_sides(*names):
    sides = program_files(LONG, Path("long.hpp")).values()
    write_files(dict(zip(map(Path, names), sides, strict=True)), overwrite=False)


@pytest.mark.parametrize("names", ["xA xB", "x-a x-b", "x_A x_b", "xb xa"])
def test_sides_called_a_and_b(names):
    files = [f"{name}.hpp" for name in names.split()]
    write_sides(*files)
    assert [read_program(Path(file)) for file in files] == [LONG, LONG]
    Path(files[1]).unlink()
    with pytest.raises(InputError, match="side 2 of this card is missing"):
        read_program(Path(files[0]))


def test_sides_with_unlike_names_are_joined_only_if_no_other_could_be_meant():
    write_sides("front.hpp", "back.hpp")
    write_sides("one.hpp", "two.hpp")
    assert read_program(Path("back.hpp"), [Path("front.hpp")]) == LONG
    with pytest.raises(InputError, match="side 2 of this card is missing"):
        read_program(Path("front.hpp"), list(Path().glob("*.hpp")))
