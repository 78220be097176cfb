from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("clock", "hours"),
    [("12:30 am", 0.5), ("1:30 AM", 1.5), ("12:30 pm", 12.5), ("1:30 PM", 13.5), ("12:30", 12.5)],
)
def test_twelve_am_is_midnight_and_twelve_pm_is_noon(rpn67, clock, hours):
    Path("log.csv").write_text(f"Installed,Failed\n2024-02-01 00:00,2024-02-02 {clock}\n")
    assert rpn67("solve life log.csv --json").json["total_time"] == pytest.approx(1 + hours / 24)
