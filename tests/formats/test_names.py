import pytest

from rpn_reliability.formats.listing.reader import read_listing
from rpn_reliability.formats.listing.scan import read_book
from rpn_reliability.machine.instructions import step_names
from tests.formats.samples import FIXTURES


def second_step(text):
    program = read_listing(text)
    return step_names(program.steps)[1], " ".join(repair.why for repair in program.repairs)


@pytest.mark.parametrize(
    ("spellings", "name"),
    [
        ("SQR|Sqr|f sqr", "SQRT"),
        ("Xsqr|sq|g Xsqr", "x^2"),
        ("DSZ i|DSZi|f DSZ i|DSZ\ti|dsz (i)", "DSZ (i)"),
        ("DSZ I|DSZ|f DSZ|dsz I", "DSZ I"),
        ("STO i|ST i", "STO (i)"),
        ("RCL i", "RCL (i)"),
        ("GTO i|gto i", "GTO (i)"),
        ("DSP i", "DSP (i)"),
        ("f R←|f →R|R←|P->R|f P→R", "->R"),
        ("R←P|P>R|→REC", "->R"),
        ("P←R|R>P|→POL", "->P"),
        ("R←D|RAD ← DEG|DEG --> RAD|DEG => RAD|DEG to radians", "D->R"),
        ("H←H.MS", "HMS->"),
        ("HMS←H", "->HMS"),
        ("REG|h REG|reg", "PRREG"),
        ("CL REG|f CL REG", "CLREG"),
        ("SUBTRACT", "-"),
        ("Divide", "/"),
        ("multiply", "*"),
        ("x<>0|X<>0?|f x <> 0 ?", "x!=0?"),
        ("x<>y?|g X<>Y?", "x!=y?"),
        ("x<>y|h x<>y", "x<>y"),
        ("Sig+", "SUM+"),
        ("SIG−", "SUM-"),
        ("xmean", "MEAN"),
        ("eᵡ", "e^x"),
        ("yᵡ", "y^x"),
        ("10ᵡ", "10^x"),
        ("◆LBL b|♦LBLb|▸ LBL b|♦\ufe0fLBL b|g LBL b|g LBLf B", "LBL b"),
    ],
)
def test_names_that_leave_no_doubt(spellings, name):
    for spelling in spellings.split("|"):
        assert second_step(f"LBL A\n{spelling}\nRTN") == (name, ""), spelling


@pytest.mark.parametrize(
    ("spelling", "name", "why"),
    [
        ("g LBL A", "LBL a", "shift key g"),
        ("[g] GSB E", "GSB e", "shift key g"),
        ("G ->R", "D->R", "shift key g"),
        ("->R", "->R", "write P->R or D->R"),
        ("→ R", "->R", "write P->R or D->R"),
        ("toR", "->R", "write P->R or D->R"),
        ("g ISZ", "ISZ (i)", "shift key g"),
        ("g SIN", "ASIN", "shift key g"),
        ("h RC i", "RCL I", "shift key h"),
        ("g LN", "LN", "not keyed with g"),
        ("f REG", "CLREG", "could also be PRREG"),
        ("dsz i", "DSZ I", "could also mean DSZ (i)"),
        ("Sto i", "STO I", "could also mean STO (i)"),
        ("ST0/0", "STO/ 0", "a zero"),
        ("ST0 * 1", "STO* 1", "a zero"),
        ("ST0 i", "STO (i)", "a zero"),
        ("GT0 A", "GTO A", "a zero"),
    ],
)
def test_a_guess_at_a_name_is_reported(spelling, name, why):
    chosen, reason = second_step(f"LBL A\n{spelling}\nRTN")
    assert chosen == name
    assert why in reason


@pytest.mark.parametrize(
    ("step", "name", "is_reported"),
    [
        ("GTO c // 22 13", "GTO c", True),
        ("GSB c // 31 22 13", "GSB c", True),
        ("gto c // 22 13", "GTO C", True),
        ("GTO C // 22 31 13", "GTO c", True),
        ("SQR // 32 54", "x^2", True),
        ("REG // 31 43", "CLREG", True),
        ("g →R // 31 72", "->R", True),
        ("→R // 32 73", "D->R", True),
        ("→R // 31 72", "->R", False),
        ("X⇄Y? // 32 71", "x<=y?", True),
        ("g LBL B // 32 25 12", "LBL b", False),
        ("dsz i // 31 33", "DSZ I", False),
    ],
)
def test_a_key_code_beside_a_doubtful_name(step, name, is_reported):
    chosen, why = second_step(f"1. f LBL A // 31 25 11\n2. {step}\n3. h RTN // 35 22")
    assert (chosen, bool(why)) == (name, is_reported)


def test_in_a_scan_the_code_still_beats_a_small_label():
    book = (FIXTURES / "book.txt").read_text("utf-8")
    program = read_book(book.replace("1/X\t52", "GTOc\t22 13"))[0].program
    assert step_names(program.steps)[5] == "GTO C"


@pytest.mark.parametrize(
    ("line", "name", "rival"),
    [
        ("DSZ     i counts down", "DSZ I", "DSZ (i)"),
        ("f ISZ\ti goes up", "ISZ I", "ISZ (i)"),
        ("X     2 radii", "*", "x^2"),
        ("-     x - mean value", "-", ""),
        ("SIN   ^-1 later", "SIN", "ASIN"),
        ("DSZ     i", "DSZ (i)", "DSZ I"),
        ("DSZ i counts down", "DSZ (i)", "DSZ I"),
        ("DSZ   (i) counts down", "DSZ (i)", "DSZ I"),
        ("DSZ   I counts down", "DSZ I", ""),
        ("DSZ i   counts down", "DSZ (i)", ""),
        ("DSZ   (i)   counts down", "DSZ (i)", ""),
        ("DSZ   # i counts down", "DSZ I", ""),
        ("STO   1 keeps it", "STO 1", ""),
    ],
)
def test_the_first_word_of_a_comment_is_no_part_of_the_name(line, name, rival):
    for text in (f"001 LBL A\n002 {line}\n003 RTN", f"LBL A\n{line}\nRTN"):
        chosen, why = second_step(text)
        assert chosen == name
        assert f"could also be {rival}," in why if rival else not why
