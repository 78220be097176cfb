from decimal import Decimal

import pytest

from rpn_reliability.tui import pacing
from rpn_reliability.tui.session.settings import Speed
from tests.terminal import Terminal


@pytest.fixture
def clock(monkeypatch):
    now = [100.0]
    monkeypatch.setattr(pacing.time, "monotonic", lambda: now[0])
    return now


def test_each_printed_value_has_its_turn(clock):
    waits = pacing.Pacing()
    waits.show([(Decimal(4), "T"), (Decimal(3), "Z")], Speed.NORMAL)
    seen = []
    for _ in range(3):
        seen.append(waits.shown and waits.shown.place)
        clock[0] += 1.6
    assert seen == ["T", "Z", None]


def test_real_speed_keeps_the_stated_pace(clock):
    waits, steps = pacing.Pacing(), 0
    for _ in range(500):
        if not waits.is_waiting:
            waits.count_step()
            steps += 1
        clock[0] += 0.02
    assert steps == pytest.approx(10 * pacing.REAL_STEPS_A_SECOND, abs=1)


def test_a_printed_value_holds_the_program_until_a_key_skips_it():
    with Terminal() as terminal:
        terminal.enter(":speed real", "taken as 12")
        terminal.enter("PRGM LBL A 7 PRTX 8 PRTX 9 RTN RUN A", "Printed X", "X 7.")
        terminal.enter("", "Printed X", "X 8.")
        terminal.enter("", "X 9.00")
