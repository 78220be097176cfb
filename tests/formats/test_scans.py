import pytest

from rpn_reliability.formats.listing.scan import read_book
from rpn_reliability.formats.program import Chapter
from rpn_reliability.machine.instructions import step_names
from tests.formats.samples import FIXTURES, SUM, SUM_STATUS

BOOK = (FIXTURES / "book.txt").read_text("utf-8")


@pytest.mark.parametrize("separator", ["\t", "   ", " "])
def test_a_book_of_the_same_layout(separator):
    legible, smudged = read_book(BOOK.replace("\t", separator))
    assert smudged == Chapter("A SMUDGED PAGE")
    assert legible.title == "SUM OF RECIPROCALS"
    assert (step_names(legible.program.steps), legible.program.status) == (SUM, SUM_STATUS)
    assert legible.program.comments == {2: "count down from n", 7: "add the term"}
    assert [repair.step for repair in legible.program.repairs] == [2, 4, 5, 8, 9]


@pytest.mark.parametrize(
    ("old", "new", "refusal"),
    [
        ("1/X\t52", "???\t99", "step 006: neither name nor key code"),
        ("RTN\t24", "#@\t9", "step 010: neither name nor key code"),
        ("1/X\t52", "\t", "step 006 is missing"),
        ("006\t1/X", "\t1/X", "has no step number"),
    ],
)
def test_a_step_is_never_guessed(old, new, refusal):
    chapter = read_book(BOOK.replace(old, new))[0]
    assert chapter.program is None
    assert refusal in chapter.refusal


def test_a_faded_sign_yields_to_its_key_code():
    program = read_book(BOOK.replace("+\t-55", "+\t-24"))[0].program
    assert step_names(program.steps)[6] == "/"
