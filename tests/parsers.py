"""Every parser that we wrote, with valid input to start damaging from.

Given any bytes, each returns or raises InputError.
"""

import tempfile
from pathlib import Path

from rpn_reliability import models
from rpn_reliability.cards.keycard import read_keycard
from rpn_reliability.cli.solve import allocate, markov, system, vulnerability
from rpn_reliability.files import decode
from rpn_reliability.formats.reading import read_file
from rpn_reliability.machine.keyboard.words import misreading, read_keys
from rpn_reliability.modelfiles import intraclass, life
from rpn_reliability.tui.session import state_file
from tests.support import DATA, ROOT

EXAMPLES = ROOT / "rpn_reliability" / "examples"


def _program_file(data):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "card")
        path.write_bytes(data)
        return read_file(path)


def _files(folder, *patterns):
    return [path.read_bytes() for pattern in patterns for path in sorted(folder.glob(pattern))]


def _models(*names):
    return _files(DATA / "models", *names) + _files(EXAMPLES, *names)


PARSERS = {
    "keys": (
        lambda data: list(map(misreading, read_keys(decode(data)))),
        [b"[f][CLREG] -7.2e-8 STO + (i) GTO .012 f A x<>y, 1'234.5 ST+7"],
    ),
    "listing": (_program_file, _files(DATA / "formats", "hp*.txt", "plain.txt", "teenix.txt")),
    "scan": (_program_file, _files(DATA / "formats", "book.txt")),
    "card": (_program_file, _files(DATA / "formats", "*.crd", "*.hpp", "*.hp97")),
    "data": (_program_file, _files(DATA / "stored", "registers.txt")),
    "keycard": (lambda data: read_keycard(decode(data)), _files(DATA / "stored", "*.toml")),
    "state": (state_file.decode, _files(DATA / "stored", "state.json")),
    "scores": (
        lambda data: models.intraclass(intraclass.read_scores(decode(data))[0]),
        _models("intraclass.csv", "gauges.csv"),
    ),
    "times": (
        lambda data: models.life(*life.read_times(decode(data))[:2]),
        _models("timed_test.csv", "bearings.csv"),
    ),
    "units": (
        lambda data: allocate.solve_text(decode(data), budget=200),
        _models("ship.csv", "radar.csv"),
    ),
    "system": (
        lambda data: system.solve_text(decode(data)),
        _models("bridge.toml", "missions.toml", "apportion.toml", "pump-station.toml"),
    ),
    "markov": (
        lambda data: markov.solve_text(decode(data)),
        _models("car.toml", "repaired_pair.toml", "power-supply.toml"),
    ),
    "vulnerability": (
        lambda data: vulnerability.solve_text(decode(data)),
        _models("projector.toml"),
    ),
}
