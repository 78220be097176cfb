import csv
import shlex

import pytest

from rpn_reliability import InputError
from rpn_reliability.machine.instructions import BY_CODE
from rpn_reliability.machine.keyboard.keys import key_name
from rpn_reliability.machine.keyboard.spellings import ALIASES, MNEMONICS
from rpn_reliability.machine.keyboard.words import misreading, read_keys
from tests.support import DATA


def names(line):
    return [key_name(key) for word in read_keys(line) for key in word.keys]


def test_the_table_holds_every_instruction_as_published():
    with (DATA / "instructions.tsv").open(encoding="utf-8") as file:
        rows = list(csv.reader(file, delimiter="\t"))[1:]
    assert len(rows) == 250
    table = [[f"{i.code:02X}", *i[1:5]] for i in sorted(BY_CODE.values())]
    assert table == rows


def test_plain_names_printer_names_and_aliases_all_work():
    for each in BY_CODE.values():
        for spelling in (each.name, each.printed, *ALIASES.get(each.name, "").split()):
            assert names(spelling) == [each.name], spelling


def test_letter_case_matters_only_for_labels():
    for each in BY_CODE.values():
        if not (each.mnemonic in ("LBL", "GTO", "GSB") and each.operand.isalpha()):
            assert names(each.name.lower()) == names(each.name.upper()) == [each.name]
    assert names("a A gto b GTO B") == ["a", "A", "GTO b", "GTO B"]


def test_every_key_has_a_spelling_that_needs_no_quoting():
    for each in BY_CODE.values():
        heads = [each.mnemonic, *MNEMONICS.get(each.mnemonic, "").split()]
        spellings = [head + each.operand.replace("(i)", "ind") for head in heads]
        safe = [s for s in spellings + ALIASES.get(each.name, "").split() if shlex.quote(s) == s]
        assert names(safe[0]) == [each.name]


@pytest.mark.parametrize(
    ("line", "keys"),
    [
        ("-7.2e-8", "7|.|2|CHS|EEX|8|CHS"),
        ("[f][CLREG] 10 [A]", "CLREG|1|0|A"),
        ("20 ↑, 4 , [f] [A]", "2|0|ENTER|4|a"),
        ("[f] [STF] [1] [GTO][1][R/S]", "SF 1|GTO 1|R/S"),
        ("STO + 7 ST+7 STO7 STO x 3", "STO+ 7|STO+ 7|STO 7|STO* 3"),
        ("f REG h REG g LBL f A", "CLREG|PRREG|LBL a"),
        ("REG g LBL A g ->R SQR DSZ i", "PRREG|LBL a|D->R|SQRT|DSZ (i)"),
        ("STOi STOI sto i STO ind", "STO (i)|STO I|STO I|STO (i)"),
        ("RCL E + 10 x", "RCL E|+|1|0|*"),
        ("h - 1 h - 7 g GTO A g SST 3", "SF 1|7|GSB a|3"),
        ("GTO .012 prgm", "GTO .012|PRGM"),
    ],
)
def test_spellings(line, keys):
    assert names(line) == keys.split("|")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("2 SQTR", r"'SQTR' \(nearest: SQRT"),
        ("STO", "needs a register"),
        ("STO Q", "'STO Q'"),
        ("GTO .225", "last step is 224"),
        ("1,234.5", "'1,234.5' is not a number"),
        ("1'234.5", "'1'234.5' is not a number"),
        ("0,95", "'0,95' is not a number"),
        ("1\u202f234.5", "is not a number"),
        ("5 h -", "is a prefix"),
        ("5 h - 12", "is a prefix"),
        ("f 77", "must be followed"),
    ],
)
def test_refusals_name_the_word(line, message):
    with pytest.raises(InputError, match=message):
        read_keys(line)


@pytest.mark.parametrize(
    ("number", "warning"),
    [
        ("12345678901", "use 1.23456789e10"),
        ("0.00000000001234", "use 1.234e-11"),
        ("1e100", "beyond"),
        ("3.14159265358979", None),
        ("-0.000", None),
    ],
)
def test_numbers_that_would_be_cut_short(number, warning):
    found = misreading(read_keys(number)[0])
    assert warning in found if warning else found is None


@pytest.mark.parametrize("between", ["h -", "DEL", "MERGE"])
def test_a_number_that_goes_on_past_a_key_gets_a_warning(rpn67, between):
    outcome = rpn67(f"keys 5 {between} 7 --json").json
    assert (outcome["x"], len(outcome["warnings"])) == ("57", 1)


def test_the_cross_check_follows_editing_keys_that_change_the_stack(rpn67):
    def check(keys):
        return rpn67(f"run spec-limits {keys} a 50 80 5 R/S A --json").json["check"]

    assert check("20 1 DEL .5 4 1 MERGE 5")["problem"] == "Y = 20 + 1.5 X at X = 15"
    assert check("20 1.5 ENTER 4 15")["verdict"] == "agrees"
    assert check("20 1.5 ENTER BST 4 15") is None


@pytest.mark.parametrize(
    ("line", "x", "warns"),
    [("7 . 2", "2", True), ("7.", "7", False), ("[7][.][2] CHS EEX [8] CHS", "-7.2e-8", False)],
)
def test_a_number_that_spaces_have_split_gets_a_warning(rpn67, line, x, warns):
    found = rpn67(f"keys {line} --json").json
    assert (found["x"], bool(found["warnings"])) == (x, warns)


def test_a_step_number_may_be_typed_key_by_key():
    assert names("GTO . 0 1 5 7") == ["GTO .015", "7"]
