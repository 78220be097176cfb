"""The layouts of a study of scores. In the tables here, a bar stands for the end of a line."""

from pathlib import Path

import pytest

from rpn_reliability import models

GROUPS = [[6.1, 6.3], [7.4, 7.2], [5.5, 5.9], [6.8, 6.9]]
WIDE = "{0}1,6.1,6.3|{0}2,7.4,7.2|{0}3,5.5,5.9|{0}4,6.8,6.9"
PARTS, NUMBERED = WIDE.format("P"), WIDE.format("")
TURNED = "{},6.1,7.4,5.5,6.8|{},6.3,7.2,5.9,6.9"


def long(row):
    """A row for each score. The form may use the part, the trial, the score and a row number."""
    return "|".join(
        row.format(part=part, trial=trial, score=score, row=2 * part + trial - 2)
        for part, group in enumerate(GROUPS, 1)
        for trial, score in enumerate(group, 1)
    )


def with_column(table, cells):
    return "|".join(
        f"{row},{cell}" for row, cell in zip(table.split("|"), cells.split(), strict=True)
    )


@pytest.fixture
def intraclass(rpn67):
    def run(table, options=""):
        Path("study.csv").write_text(table.replace("|", "\n") + "\n")
        return rpn67(f"solve intraclass study.csv {options} --json")

    return run


READ = [
    (PARTS, ""),
    (f"Tag,Alice,Bob|{PARTS}", ""),
    (f",1,2|{NUMBERED}", ""),
    (f"Widget,1,2|{PARTS}", ""),
    (f"Part,2023,2025|{PARTS}", ""),
    (f"No.,Test,Retest|{NUMBERED}", ""),
    (f"Part,Trial,|,1,2|{NUMBERED}", ""),
    (f"Part,Operator 1,Operator 2|,mm,mm|{NUMBERED}", ""),
    ("Trial 1,Trial 2|6.1,6.3|7.4,7.2|5.5,5.9|6.8,6.9", ""),
    (with_column(f"Part,A,B|{PARTS}", "Max 6.3 7.4 5.9 6.9"), ""),
    (with_column(f"Part,A,B|{PARTS}", "Moy 6.2 7.3 5.7 6.85"), ""),
    (with_column(f"Part,A,B|{PARTS}", "Z 12.4 14.6 11.4 13.7"), ""),
    (with_column(f"Part,A,B|{PARTS}", "Nominal 6 7 6 7"), ""),
    (with_column(f"Part,A,B|{PARTS}", "Notes ok 2 dirty fine"), ""),
    (with_column(f"Part,A,B|{PARTS}", "C NA - #N/A null"), ""),
    (with_column(f"Part,A,B|{PARTS}", "Lot 1 1 2 2"), ""),
    ("A,B,C,Part|6.1,6.3,,a|7.4,7.2,,b|5.5,5.9,,c|6.8,6.9,,d|0.8,0.6,,Std Dev", ""),
    (f"Part,A,B|{PARTS}|Min,5.5,5.9|Max,7.4,7.2", ""),
    (f"Part,A,B|{PARTS}||X-bar,6.45,6.575|R,1.9,1.3", ""),
    (f"Part,A,B|{PARTS.replace('P2', 'Max')}", ""),
    (f"Part,A,B|{PARTS.replace('P1', 'Target')}", ""),
    (PARTS.replace("P1", "Target").replace("P3", "Sample"), ""),
    ("Trial,Part 1,Part 2,Part 3,Part 4|" + TURNED.format(1, 2), ""),
    ("Operator,P1,P2,P3,P4|" + TURNED.format("Ann", "Bo") + "|Average,6.2,7.3,5.7,6.85", ""),
    (",a,b,c,d|" + TURNED.format("Trial 1", "Trial 2"), ""),
    ("Operator,Trial,1,2,3,4|" + TURNED.format("A,1", "A,2"), ""),
    ("Rater,1,2,3,4|" + TURNED.format("Ann", "Bo"), "--subject columns"),
    ("ID,Part,Value|" + long("{row},{part},{score}"), ""),
    ("Run order,Operator,Part,Length|" + long("{row},{trial},{part},{score}"), ""),
    ("Height,Rep,Plant|" + long("{score},{trial},plant {part}"), ""),
    ("Batch,Time|" + long("{part},{score}"), ""),
    ("Instrument,Value|" + long("{part},{score}"), ""),
    ("Part,Temperature,Reading|" + long("{part},2{row}.5,{score}"), ""),
    ("X,Y|" + long("{part},{score}"), ""),
    ("Part,Diameter,Mass|" + long("{part},{score},{row}.5"), "--score diameter"),
    (NUMBERED, "--subject 1"),
    (f"Part,A,B|{PARTS}|USL,9,9|Lower spec limit (mm),4,4|Tolerance,0.5,", ""),
    (f"Part,A,B|Target,6,6|{NUMBERED}|Ambient temp,21.5,21.7|Reference,6.01,6.02", ""),
    ("Part,A,B|Nominal,6,6|bolt,6.1,6.3|nut,7.4,7.2|pin,5.5,5.9|cam,6.8,6.9", ""),
    ("Item,A,B|Room temp,6.1,6.3|Oven temp,7.4,7.2|Oil temp,5.5,5.9|Air temp,6.8,6.9", ""),
    (f"Part,A,B|{WIDE.format('Spec ')}", ""),
    (f"Part,A,B|{PARTS}|Op A avg,6,7", ""),
    (f"Part,A,B|{PARTS}|Alles,25.8,26.3", ""),
    ("Part,Trial,Value|" + long("P{part},{trial},{score}") + "|Tolerance,,0.5", ""),
    ("Trial,Part 1,Part 2,Part 3,Part 4|" + TURNED.format(1, 2) + "|Nominal,6,7,6,7", ""),
    ("Name,SN101,SN102,SN103,SN104|" + TURNED.format("Ann", "Bo"), "--subject columns"),
    (f"Part,T1 (in),T2 (inch)|{PARTS}", ""),
    (f"Part,Rater (A),Rater (C)|{PARTS}", ""),
    ("6.1,6.3|7.4,7.2|5.5,5.9|6.8,6.9", "--subject rows"),
]

REFUSED = [
    (NUMBERED, "--subject"),
    ("Part,Trial,Size|" + long("{part},{trial},"), "no column holds scores"),
    ("Rater,1,2,3,4|" + TURNED.format("Ann", "Bo"), "--subject columns"),
    ("Lot,Tag,Mass|" + long("L{trial},t{part},{score}"), "--subject"),
    ("Line,Hue,Shape,Mass|" + long("1,c{trial},s{part},{score}"), "--subject"),
    ("Part,Sample,Mass|" + long("{part},{trial},{score}"), "--subject"),
    ("Part,Diameter,Mass|" + long("{part},{score},{row}.5"), "--score"),
    ("Part,Z,Mass|" + long("{part},{trial},{score}"), "--score"),
    (with_column(f"Part,Trial 1,Trial 2|{PARTS}", "Mass 6.2 7.7 5.1 6.6"), "--score"),
    (with_column(f"Part,Alice,Bob|{PARTS}", "Mass 102 107 101 106"), "--score"),
    (with_column(f"Part,A,B|{PARTS}", "Mass 102 107 101 106"), "--score"),
    (f"Part,A,B|{PARTS}|,1,2", "line 6: the subject is missing"),
    (f"Part,A,B|{PARTS.replace('7.2', '7.z')}", "line 3: '7.z' is not a number"),
    ("Name,SN101,SN102,SN103,SN104|" + TURNED.format("Ann", "Bo"), "--subject columns"),
    (f"Part,T1 (mm),T2 (in)|{PARTS}", "'T1 (mm)' and 'T2 (in)' have different units"),
    (f"Part,T1,T2|,g,kg|{PARTS}", "convert the scores"),
    ("Part,Value,UOM|a,1,mm|a,2,mm|b,3,in|b,4,in", "several units"),
    ("judged,1,2,3|P1,2,2,3|P2,4,5,4", "could be a header or a row of data"),
]


@pytest.mark.parametrize(("table", "options"), READ)
def test_a_layout_is_read(intraclass, table, options):
    outcome = intraclass(table, options)
    assert outcome.status == 0, outcome.err
    assert (outcome.json["scores"], outcome.json["subjects"]) == (8, 4)
    assert outcome.json["icc"] == pytest.approx(models.intraclass(GROUPS).icc)


@pytest.mark.parametrize(("table", "says"), REFUSED)
def test_a_doubt_is_refused_with_what_settles_it(intraclass, table, says):
    status, out, err = intraclass(table)
    assert (status, out) == (2, "")
    assert says in err


def test_ratings_that_happen_to_count_or_to_agree_are_still_scores(intraclass):
    assert intraclass("A,1,2,3|B,4,4,4|C,2,2,2|D,5,5,5").json["scores"] == 12
    assert intraclass("Part,Ann,Bo,Cy|a,1,1,2|b,2,2,2|c,3,3,3|d,4,5,4").json["scores"] == 12


@pytest.mark.parametrize(
    ("table", "says"),
    [
        (f"Part,A,B|{PARTS}|USL,9,9", "line 6: the row 'USL, 9, 9' is left out"),
        (f"Part,A,B|{PARTS}|Gauge block,9,9", "line 6: 'Gauge block' is unlike the other labels"),
        ("Tag,A,B|bolt,1,2|nut,3,5|Nominal,3,3", "line 4: 'Nominal' is unlike"),
        (",S1,S2,S3,S4|" + TURNED.format("Ann", "Bo"), "--subject columns"),
        ("Name,A101,A102,A107,B200|" + TURNED.format("Ann", "Bo"), "--subject columns"),
    ],
)
def test_a_guess_is_warned_of(intraclass, table, says):
    assert says in " ".join(intraclass(table).json["warnings"])


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (f"Part,A,B|{PARTS}|P4b,6,7|spare 1,6,8", ""),
        (f"Part,S1,S2|{PARTS}", ""),
        ("Name,Item 1,Item 2|Ann,1,2|Bo,3,5|Cy,4,4", ""),
        ("Name,S1,S2|Ann,1,2|Bo,3,5|Cy,4,4", "--subject Name"),
    ],
)
def test_ordinary_labels_get_no_warning(intraclass, table, options):
    assert intraclass(table, options).json["warnings"] == []


RATINGS = {"a": (4, 5, 7), "b": (1, 3, 3), "c": (8, 8, 9), "d": (5, 7, 6)}


def forms_of(rpn67, header, rows):
    Path("ratings.csv").write_text("\n".join([header, *(",".join(map(str, r)) for r in rows)]))
    return rpn67("solve intraclass ratings.csv --json").json["forms"]


def test_a_row_for_each_score_in_any_order_gives_the_forms_of_the_wide_table(rpn67):
    wide = forms_of(rpn67, "part,J1,J2,J3", [(part, *own) for part, own in RATINGS.items()])
    rows = [(p, r, s) for p, own in RATINGS.items() for r, s in zip("XYZ", own, strict=True)]
    long = forms_of(rpn67, "part,operator,score", sorted(rows, key=lambda row: -row[2]))
    for name, form in wide.items():
        assert long[name]["interval"] == pytest.approx(form["interval"])
    assert wide["ICC(3,1)"]["icc"] > wide["ICC(2,1)"]["icc"] > wide["ICC(1,1)"]["icc"]
    assert forms_of(rpn67, "part,operator,score", rows[:-1]) is None
    assert forms_of(rpn67, "part,operator,score", rows + rows) is None
    assert forms_of(rpn67, "part,score", [(part, score) for part, _, score in rows]) is None
