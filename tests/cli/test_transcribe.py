import shutil
from pathlib import Path

import pytest

from rpn_reliability.cards.catalog import bundled_keycards
from tests.support import DATA


@pytest.mark.parametrize("name", bundled_keycards())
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
    Path("book.txt").write_text(
        (DATA / "formats/book.txt").read_text().replace("SUM OF", "../../x")
    )
    files = rpn67("transcribe book.txt --out out --json").json["programs"][0]["files"]
    assert files == ["out/x-reciprocals.txt"]
