"""Model files as people save them, and as they get them wrong."""

import random
from pathlib import Path

import pytest

from rpn_reliability.modelfiles.tables import delimited
from rpn_reliability.modelfiles.tables.cutting import cut
from rpn_reliability.modelfiles.tables.plan import Plan
from tests.support import DATA

SHEETS = {
    "scores.csv": "intraclass",
    "nist_atmwtag.csv": "intraclass",
    "timed_test.csv": "life",
    "tires.csv": "life",
    "ship.csv": "allocate --budget 170",
}
SAVED = {
    "german": lambda text: text.replace(",", ";").replace(".", ",").encode("cp1252"),
    "excel unicode": lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "declared": lambda text: ("sep=|\n" + text.replace(",", "|")).encode("utf-8-sig"),
    "titled": lambda text: f"Prüfung 7, Time of test: 2026\n\n{text}".encode("cp1252"),
    "gappy": lambda text: text.replace("\n", "\n\n").replace(",", " , ").encode(),
    "shouted": lambda text: text.upper().replace("\n", "\r").encode(),
    "quoted": lambda text: ('"' + text.replace(",", '","').replace("\n", '"\n"') + '"').encode(),
    "indented": lambda text: "".join(f",{line},\n" for line in text.splitlines()).encode(),
}


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("name", SHEETS)
def test_a_sheet_saved_another_way_gives_the_same_result(rpn67, name, way):
    clean = DATA / "models" / name
    Path("saved.csv").write_bytes(SAVED[way](clean.read_text()))
    got, want = (rpn67("solve", *SHEETS[name].split(), f, "--json") for f in ("saved.csv", clean))
    assert (got.status, got.err) == (0, "")
    assert got.json | {"read": None} == want.json | {"read": None}
    assert got.json["read"]["rows"] == want.json["read"]["rows"]


@pytest.mark.parametrize(
    ("text", "total"),
    [
        ("time\n6,5\n1.200,25\n", 1206.75),
        ('Time (h),Status\n"1,200.5",F\n0.5,censored\n', 1201),
        ("6\n22\n", 28),
        ("id,hours,qty\nA,10,3\nB,5,1\nTotal,15,4\n", 35),
    ],
)
def test_times_in_other_shapes(rpn67, text, total):
    Path("t.csv").write_text(text)
    assert rpn67("solve life t.csv --json").json["total_time"] == total


@pytest.mark.parametrize(
    ("command", "text", "message"),
    [
        ("life", "time\n1,234\n", "line 2: '1,234' could be 1.234 or 1234"),
        ("life", "time;x\n1,5;a\n2.5;b\n", "line 3: '2.5' does not use the decimal comma"),
        ("life", "time,status\n1,5,failed\n", "line 2: has more values"),
        (
            "allocate --budget 9",
            "unit,parent,reliability,prise,lambda\na,,1,1,2",
            "line 1: no column is called 'price'",
        ),
        ("life", "time,status\n1,faild\n", "line 2: unknown status 'faild'"),
        ("life", "time\n5\n\nnan\n", "line 4: 'nan' is not a number"),
        ("intraclass", "10,8,5\n6,9,8\n", "line 1: cannot tell whether the first column"),
        ("allocate --budget 9", "unit,parent,reliability,price,lambda\na,,1.2,1,2\n", "line 2: "),
        ("system", 'structure = "a"\n[components]\na = 1.2', "line 3: the reliability of 'a'"),
        ("system", 'structur = "a"', "line 1: unknown field 'structur' (nearest: structure"),
        ("system", 'structure = "a"\n[components]\na = {failure_rat = 1}', "line 3: unknown field"),
        ("system", 'structure = "a"\n[components]\na = 0,9', "line 3: not valid TOML: write numb"),
        ("system", 'structure = "a"\n[components]\na = "?"', "line 3: 'a' is \"?\", so give a"),
        ("system", 'structure = "a"\n[components]\na = 1\ntarget = 0.9', "line 4: target belongs"),
        ("system", "a = " + "[" * 5000, "is nested too deeply"),
        ("markov", 'failed = ["x"]\n[components]\nA = 1\n[levels]\nup = ["A"]', "line 1: unknown"),
        ("life", "PK\x03\x04", "is a damaged workbook"),
    ],
    ids=range(17),
)
def test_a_bad_file_is_refused_with_its_name_line_and_cause(rpn67, command, text, message):
    Path("in.dat").write_text(text)
    status, out, err = rpn67(f"solve {command} in.dat --json")
    assert (status, out) == (2, "")
    assert err.startswith(f"rpn67: in.dat: {message}")


def test_cutting_a_regular_table_at_once_gives_what_reading_each_row_does(monkeypatch):
    chooser = random.Random(3)
    rows = ["1.5,F", "7 , S", "a b,2", "9,"] * 8 + [
        "",
        "# x,y",
        "time ,status",
        "---,---",
        "4",
        ",5",
    ]
    texts = [
        chooser.choice(["\n", "\r\n", "\r"]).join(
            ["Log", "time,status", "3,F", *chooser.choices(rows, k=4), ""]
        )
        for _ in range(200)
    ]

    def read_all():
        sheets = (cut(text, Plan(), "life") for text in texts)
        return [(s.lines, [each.cells for each in s.columns], s.left_out) for s in sheets]

    assert 50 < sum(bool(delimited.regular_cells(text, ",", 3, 2, "time")) for text in texts) < 150
    at_once = read_all()
    monkeypatch.setattr(delimited, "regular_cells", lambda *_: [])
    assert at_once == read_all()
