import json
from decimal import Decimal

import pytest

from rpn_reliability.machine.execution import runner
from tests.support import DATA, pressed

STACK = ("x", "y", "z", "t", "lastx")
BLANK = dict.fromkeys(STACK, "0") | {"registers": {}, "flags": [], "step": 0, "printed": []}


def as_decimals(state):
    return state | {
        **{name: Decimal(state[name]) for name in STACK},
        "registers": {name: Decimal(value) for name, value in state["registers"].items()},
        "printed": list(map(Decimal, state["printed"])),
    }


def recordings(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def assert_replays(cases):
    assert cases
    for case in cases:
        program = list(case.get("program", []))
        got = as_decimals(pressed(case["keys"], "\n".join(program)))
        while program[-1:] == ["R/S"]:
            program.pop()
        want = as_decimals(BLANK | {"program": program} | case["expect"])
        assert {name: got[name] for name in want} == want, case


@pytest.mark.parametrize("path", sorted((DATA / "recordings").iterdir()), ids=lambda p: p.stem)
def test_the_firmware_recordings(path):
    assert_replays(recordings(path))


@pytest.mark.parametrize("name", ["programs", "corners"])
def test_the_recorded_programs_when_everything_is_compiled(monkeypatch, name, rounds):
    monkeypatch.setattr(runner, "VISITS_BEFORE_COMPILING", 1)
    cases = recordings(DATA / "recordings" / f"{name}.jsonl")
    assert_replays(cases[: rounds(len(cases))])
