import shutil
from pathlib import Path

import pytest

from rpn_reliability.cards.library.catalog import bundled_keycards
from tests.support import DATA


@pytest.mark.parametrize("name", bundled_keycards())
@pytest.mark.slow
def test_every_card_survives_each_round_trip(rpn67, name):
    want = rpn67(f"run {name} --json").json
    for out in ("a.txt", "b.txt --style hp67", "c.txt --style hp97", "d.crd", "e.hpp"):
        assert rpn67(f"transcribe {name} --out {out}").status == 0
        assert rpn67(f"run {out.split()[0]} --json").json == want


def test_transcribe_overwrites_nothing_without_force(rpn67):
    shutil.copy(DATA / "formats/book.txt", ".")
    outcome = rpn67("transcribe book.txt --out out")
    assert "step 005: read 'RCL1 36 46' as RCL I" in outcome.out
    assert "A SMUDGED PAGE: illegible" in outcome.out
    written = Path("out/sum-of-reciprocals.txt")
    assert "# count down from n" in written.read_text()
    written.write_text("mine")
    assert rpn67("transcribe book.txt binomial --out out").status == 2
    assert (written.read_text(), list(Path("out").iterdir())) == ("mine", [written])
    assert rpn67("transcribe book.txt --out out --force").status == 0
    assert written.read_text() != "mine"


def test_a_title_cannot_choose_where_its_file_goes(rpn67):
    book = (DATA / "formats/book.txt").read_text("utf-8")
    Path("book.txt").write_text(book.replace("SUM OF", "../../x"), encoding="utf-8")
    files = rpn67("transcribe book.txt --out out --json").json["programs"][0]["files"]
    assert files == [str(Path("out/x-reciprocals.txt"))]


@pytest.mark.parametrize("names", [("xA.hpp", "xB.hpp"), ("back.crd", "front.crd")])
def test_both_sides_named_make_one_program(rpn67, names):
    suffix = Path(names[0]).suffix
    rpn67(f"transcribe leak-rate --out card{suffix}")
    for side, name in zip("21", names, strict=True):
        Path(f"card_{side}{suffix}").rename(name)
    (program,) = rpn67("transcribe", *names, "--json").json["programs"]
    assert program["program"] == rpn67("show leak-rate --json").json["program"]


def test_registers_go_into_the_listing_or_beside_a_card_file(rpn67):
    shutil.copy(DATA / "formats/state.dat", ".")
    assert "# preset: R0 = 0, R1 = 2.5," in rpn67("transcribe state.dat").out
    (warning,) = rpn67("transcribe state.dat --out a.crd --json").json["warnings"]
    assert "a-registers.txt: load that with --data" in warning
    assert rpn67("run a.crd --data a-registers.txt 3 A").out.strip() == "49.000"


def test_every_guess_is_in_the_json(rpn67):
    Path("post.txt").write_text("000 LBL A\n001 ST0 1\n002 GTO 1\n\nThanks for reading")
    warnings = rpn67("transcribe post.txt --json").json["warnings"]
    parts = ["from line 5 on", "numbered from 0", "a label that the program lacks", "a zero"]
    assert all(part in warning for part, warning in zip(parts, warnings, strict=True))
