from pathlib import Path

from tests.support import ROOT


def test_replay_fails_on_a_listing_with_a_wrong_step(rpn67):
    Path("mine").mkdir()
    right = (ROOT / "programs/hazard-rate.txt").read_text()
    Path("mine/hazard-rate.txt").write_text(right)
    assert rpn67("replay --programs mine").status == 0
    Path("mine/hazard-rate.txt").write_text(right.replace("STO- 3", "STO+ 3"))
    outcome = rpn67("replay --programs mine")
    assert outcome.status == 1
    assert "FAILS" in outcome.out
    keys = "9 A 4 R/S R/S 0 R/S R/S 4 C 5 R/S"
    assert rpn67(f"run 7 --listing mine/hazard-rate.txt {keys}").status == 3


def test_a_replay_of_no_stops_fails(rpn67):
    Path("x.txt").write_text("LBL A\nRTN")
    Path("x.toml").write_text(
        'samples = [{new_labels = ["b"], stops = [{keys = "b", shows = "1"}]}]'
    )
    outcome = rpn67("replay x.toml")
    assert outcome.status == 1
    assert "nothing was tested" in outcome.err
