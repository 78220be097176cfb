"""Every parser that we wrote, with valid input to start damaging from.

Given any bytes, each returns or raises InputError.
"""

import io
import tempfile
import zipfile
from pathlib import Path

from rpn_reliability import models
from rpn_reliability.cards.keycard.reader import read_keycard
from rpn_reliability.cards.pack.shared.tables import row_entry
from rpn_reliability.files import decode
from rpn_reliability.formats.cardfile import table
from rpn_reliability.formats.reading import read_file
from rpn_reliability.machine.keyboard.words import misreading, read_keys
from rpn_reliability.modelfiles.allocate import read_units
from rpn_reliability.modelfiles.intraclass.reader import read_intraclass
from rpn_reliability.modelfiles.life.reader import read_life
from rpn_reliability.modelfiles.markov import read_markov
from rpn_reliability.modelfiles.parts_list import read_parts_list
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.reports.solve import allocate, markov, system, vulnerability
from rpn_reliability.tui.session import state_file
from tests.support import DATA, ROOT

WORKBOOK, SHEET_PART = DATA / "sheets" / "bearings.xlsx", "xl/worksheets/sheet1.xml"
EXAMPLES = ROOT / "rpn_reliability" / "examples"
# The fuzzer follows only code that is imported with this file.
for _row in (*table.FORMATS, table.LISTING):
    table.function(_row.reader)


def _program_file(data):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "card")
        path.write_bytes(data)
        return read_file(path)


def _sheet_part():
    with zipfile.ZipFile(WORKBOOK) as book:
        return book.read(SHEET_PART)


def _workbook(data):
    """Damage to the archive itself only fails its checksum, so the sheet inside is damaged."""
    packed = io.BytesIO()
    with zipfile.ZipFile(WORKBOOK) as book, zipfile.ZipFile(packed, "w") as damaged:
        for name in book.namelist():
            damaged.writestr(name, data if name == SHEET_PART else book.read(name))
    return read_life(packed.getvalue(), Plan(sheet="1"))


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
    "columns": (
        _program_file,
        _files(DATA / "formats", "*-column*.txt", "one-line.txt", "prose-below.txt"),
    ),
    "scan": (_program_file, _files(DATA / "formats", "book.txt")),
    "card": (_program_file, _files(DATA / "formats", "*.crd", "*.hpp")),
    "hp97": (_program_file, _files(DATA / "formats", "*.hp97")),
    "dataset": (_program_file, _files(DATA / "formats", "dataset.hp67")),
    "dat": (_program_file, _files(DATA / "formats", "state.dat")),
    "panamatik": (_program_file, _files(DATA / "formats", "panamatik.hp67")),
    "data": (_program_file, _files(DATA / "stored", "registers.txt")),
    "keycard": (lambda data: read_keycard(decode(data)), _files(DATA / "stored", "*.toml")),
    "state": (state_file.decode, _files(DATA / "stored", "state.json")),
    "scores": (
        lambda data: models.intraclass(read_intraclass(data, Plan()).groups),
        _models("scores.csv", "gauges.csv") + _files(DATA / "sheets", "derived*.csv", "trial*.csv"),
    ),
    "times": (
        lambda data: models.life(records=read_life(data, Plan()).records),
        _models("bearings.csv")
        + _files(
            DATA / "sheets", "dates.csv", "fleet.csv", "legend.csv", "plus.csv", "*_counts.csv"
        ),
    ),
    "parts": (
        lambda data: read_parts_list(data, Plan(), with_groups=True),
        [b"group,rate (FIT),qty\npumps,720,2\nvalve,57,1\n", b"Part;MTBF\na;5000,5\nb;90\n"],
    ),
    "rows": (lambda data: row_entry(data, Plan(), "+"), [b"y,x\n2,1\n4,3e-5\n9,8\n"]),
    "checks": (
        lambda data: read_keycard(decode(data)),
        [b'[checks.A]\ninputs = ["t"]\nexact = "1 - exp(-R1 * t^2) / normal_cdf(t)"\n'],
    ),
    "workbook": (_workbook, [_sheet_part()]),
    "units": (
        lambda data: allocate.solve_units(read_units(data, Plan()), budget=200),
        _models("ship.csv", "radar.csv"),
    ),
    "system": (
        lambda data: system.solve_text(decode(data)),
        _models("bridge.toml", "missions.toml", "apportion.toml", "pump-station.toml"),
    ),
    "fault tree": (lambda data: system.solve_text(decode(data), cut_sets=2), _models("flood.xml")),
    "markov": (
        lambda data: markov.solve_file(read_markov(decode(data))),
        _models("car.toml", "repaired_pair.toml", "power-supply.toml"),
    ),
    "vulnerability": (
        lambda data: vulnerability.solve_text(decode(data)),
        _models("projector.toml"),
    ),
}
