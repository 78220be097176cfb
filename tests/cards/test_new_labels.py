import json
from pathlib import Path

import pytest

from rpn_reliability.tui.session import state_file
from tests.support import DATA

KEYCARD = """\
[[samples]]
new_labels = ["A", "0"]
stops = [{{ keys = "A", shows = "0.00" }}]
[[samples]]
# new_labels = ["b"]
stops = [{{ keys = "A", shows = "0.00" }}]
[[samples]]
new_labels = ["b", "{label}"]
stops = [{{ keys = "A", shows = "0.00" }}]
"""


@pytest.mark.parametrize(
    ("label", "shown"), [("F", "'F'"), ("AB", "'AB'"), ("", "''"), (r"\u001b[2J", r"'\x1b[2J'")]
)
def test_a_label_that_does_not_exist_is_named_with_its_file_and_line(rpn67, label, shown):
    Path("mine.txt").write_text("LBL A\nLBL 0\nRTN\n")
    Path("mine.toml").write_text(KEYCARD.format(label=label))
    outcome = rpn67("replay mine.toml")
    assert (outcome.status, outcome.out) == (2, "")
    assert f"mine.toml: line 8: new_labels has {shown}, which is not a label" in outcome.err


def test_saved_state_that_holds_such_a_keycard_still_opens():
    saved = json.loads((DATA / "stored" / "state.json").read_text())
    saved["card"]["keycard"] = KEYCARD.format(label="F")
    memory, _ = state_file.decode(json.dumps(saved).encode())
    assert len(memory.card.keycard.samples) == 3
