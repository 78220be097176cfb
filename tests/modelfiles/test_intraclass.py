"""The layouts of a study of scores. In the tables here, a bar stands for the end of a line."""

import shlex
from itertools import product
from pathlib import Path

import pytest

from rpn_reliability import models
from rpn_reliability.modelfiles.intraclass.reader import read_intraclass
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.unsettled import Unsettled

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
    (f"Part,Length,Width|{PARTS}", "may be two features"),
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
    (",S1,S2,S3,S4|" + TURNED.format("Ann", "Bo"), "--subject columns"),
    ("Name,A101,A102,A107,B200|" + TURNED.format("Ann", "Bo"), "--subject columns"),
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
        (f"Part,A,B|{PARTS}|USL,9,9", "line 6 ('USL') is left out as a limit"),
        (f"Part,A,B|{PARTS}|Gauge block,9,9", "line 6: 'Gauge block' is unlike the other labels"),
        ("Tag,A,B|bolt,1,2|nut,3,5|Nominal,3,3", "line 4: 'Nominal' is unlike"),
        (",S1,S2|Ann,6.1,6.3|Bo,7.4,7.2|Cy,5.5,5.9", "(--subject columns)"),
        (with_column(f"Part,A,B|{PARTS}", "Z 12.4 14.6 11.4 13.7"), "'Z' is left out, since it"),
        ("Part,Inner,Outer|1,5,8|2,8,5|3,6,7|4,7,6", "may not be repeats"),
        ("Part,T1,T2,T1,T2|1,5,5,6,5|2,8,7,8,8", "no row above names the operators"),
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


def read(table, options=""):
    return read_intraclass(table.replace("|", "\n"), Plan().with_words(shlex.split(options)))


def offered(table, options=""):
    """The options of each reading that a refusal offers, the likeliest first."""
    with pytest.raises(Unsettled) as refusal:
        read(table, options)
    plans = (offer.plan.changed(no_guess=False) for offer in refusal.value.offers)
    return [shlex.join(plan.words()) for plan in plans]


@pytest.mark.parametrize(("table", "options"), READ)
def test_the_options_of_a_reading_repeat_it(table, options):
    first = read(table, options)
    again = read(table, shlex.join(first.reading.options))
    assert first.reading.options[-1] == "--no-guess"
    for field in ("groups", "names", "raters", "by_rater"):
        assert getattr(again, field) == getattr(first, field)
    assert again.warnings == []


BORES, WIDTHS = (12.0, 12.6, 11.5, 12.9, 11.8), (12.7, 11.6, 12.4, 12.0, 12.9)


def gauge(header, row):
    """Two operators measure two features of five parts twice."""
    rows = [header]
    for part, (bore, width) in enumerate(zip(BORES, WIDTHS, strict=True), 1):
        for who, name in enumerate(("Ann", "Bo"), 1):
            for trial in (1, 2):
                error = (who + 2 * trial + part % 3) / 100
                sizes = {"bore": f"{bore + error:.2f}", "width": f"{width - error:.2f}"}
                rows.append(row.format(part=part, who=who, name=name, trial=trial, **sizes))
    return "|".join(rows)


@pytest.mark.parametrize(
    "header",
    [
        "Parts,Operators,Trials,Measurement",
        "部品番号,測定者,回数,測定値",
        "Teil,Prüfer,Messung,Messwert",
        "Pieza,Operador,Ensayo,Medida",
        "Spring,Engineer,Run,Force",
    ],
)
def test_a_gauge_study_is_sure_in_other_words(header):
    scores = read(gauge(header, "{part},{name},{trial},{bore}"))
    assert (len(scores.groups), scores.warnings) == (5, [])
    assert scores.raters[0] == ["Ann", "Ann", "Bo", "Bo"]


def test_columns_of_limits_are_left_out():
    header = "Part,Operator,Bore,LSL,Spec max,Tol +,Tol -"
    scores = read(gauge(header, "{part},{name},{bore},1{part},2{part},0.{part},0.{part}"))
    assert scores.warnings == []
    assert scores.reading.left_out == ("'LSL'", "'Spec max'", "'Tol +'", "'Tol -'")


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (
            gauge("Qa,Qb,Qc,Qd", "{name},{part},{trial},{bore}"),
            "--subject Qb --rater Qa --score Qd",
        ),
        (gauge("C1,C2,C3,C4", "{who},{part},{trial},{bore}"), "--subject C2 --rater C1 --score C4"),
        (gauge("Part,Z,Value", "{part},{name},{bore}"), "--subject Part --rater Z --score Value"),
        (
            gauge("Flange,Trial,Bore", "{part},{trial},{bore}"),
            "--subject Flange --score Bore",
        ),
        (
            gauge("Part,Operator,Trial,Bore1,Bore2", "{part},{name},{trial},{bore},{width}"),
            "--subject Part --rater Operator --score Bore1",
        ),
        (
            "Part,L1,L2,W1,W2|a,5.1,5,8,8.1|b,8,8.1,5,5.1|c,6,6.1,7.1,7|d,7.1,7,6,6.1",
            "--subject Part --score L1 --score L2",
        ),
        (
            with_column(f"Sample,Original,Duplicate|{PARTS}", "Zeta 3.2 2.7 7.0 1.5"),
            "--subject Sample --score Original --score Duplicate",
        ),
        (",W1,W2,W3,W4|" + TURNED.format("x", "y"), "--subject columns"),
        (
            "Part,Trial,Ann,Bo|1,1,5.1,5.2|1,2,5.2,5.2|2,1,7.3,7.1|2,2,7.2,7.3",
            "--subject Part --rater header --score Ann --score Bo",
        ),
    ],
)
def test_the_likeliest_reading_is_offered_first(table, options):
    assert offered(table)[0] == options


def test_features_that_a_column_tells_apart_are_not_pooled():
    bores = gauge("Part,Operator,Kind,Value", "{part},{name},bore,{bore}")
    table = bores + gauge("", "{part},{name},width,{width}")
    assert offered(table)[0] == "--skip 22-41 --subject Part --rater Operator --score Value"
    assert "'Kind' may tell apart" in read(table, "--subject Part --score Value").warnings[0]
    assert read(table, "--ignore Kind").warnings == []


def test_a_station_could_stand_for_the_operators():
    table = gauge("Part,Station,Value", "{part},{who},{bore}")
    assert "(--rater Station)" in read(table).warnings[0]
    assert read(table, "--ignore Station").warnings == []


def test_whoever_names_subjects_and_scores_is_not_asked_about_other_columns():
    scores = read(gauge("Part,Z,Value", "{part},{name},{bore}"), "--subject Part --score Value")
    assert (scores.raters, scores.warnings) == (None, [])


def test_a_difference_between_duplicates_is_no_score():
    scores = read(with_column(f"Sample ID,Original,Duplicate|{PARTS}", "RPD% 3.2 2.7 7.0 1.5"))
    assert (scores.groups[0], scores.warnings) == (["6.1", "6.3"], [])


def test_a_form_with_an_appraiser_called_c():
    block = "{0},1,5,7,9|{0},2,6,8,9|{0},Average,5.5,7.5,9|{0},Range,1,1,0"
    scores = read("|".join(["Appraiser,Trial,1,2,3", *map(block.format, "ABC")]))
    assert scores.raters == [list("AABBCC")] * 3
    assert shlex.join(scores.reading.options).endswith(
        "--skip 12-13 --subject columns --rater Appraiser --ignore Trial --no-guess"
    )


def test_an_operator_is_one_person_in_any_spelling():
    scores = read("Part,Operator,T1,T2|1,Ann,,1.2|2,ANN.,2.1,2.2|1,Raj,1.3,1.4|2,raj,2.3,2.4")
    assert scores.names == ["1", "2"]
    assert {name for each in scores.raters for name in each} == {"Ann", "Raj"}


@pytest.mark.parametrize("last", ["Mean,1,2,3", "d,1,2,3"])
def test_huge_scores_do_not_overflow_the_guess(intraclass, last):
    outcome = intraclass(f"Part,A,B,C|a,1e308,1e308,1|b,1e308,2,3|c,-1e308,4,4|{last}")
    assert outcome.status == 2
    assert "study.csv" in outcome.err


def crossed(header, row):
    """Four parts, by two operators, twice, under each of two names."""
    cells = product(range(1, 5), ("Ann", "Bo"), (1, 2), ("Top", "End"))
    rows = (
        row.format(part=p, who=w, trial=t, name=n, score=p + len(w) / 10 + t / 100)
        for p, w, t, n in cells
    )
    return "|".join([header, *rows])


@pytest.mark.parametrize("name", ["Location", "Gauge", "Zq"])
def test_a_study_that_is_repeated_under_another_name_is_not_pooled(intraclass, name):
    table = crossed(f"Part,Operator,{name},Trial,Value", "{part},{who},{name},{trial},{score}")
    outcome = intraclass(table)
    assert outcome.status == 2
    assert "only the rows of 'Top' count" in outcome.err


def test_a_duplicate_beside_a_result_is_not_left_out(intraclass):
    rows = (f"{n},{what},{n}.1,{n}.2" for what in ("Cu", "Zn") for n in range(1, 6))
    first = intraclass("|".join(["Sample,Analyte,Result,Duplicate", *rows])).err.splitlines()[2]
    assert "--skip 7-11 --subject Sample --score Result --score Duplicate" in first


def test_operators_may_stand_below_the_trials(intraclass):
    rows = (f"{n},{n}.1,{n}.5,{n}.12,{n}.51" for n in range(1, 6))
    gauge = intraclass("|".join(["Part,Trial 1,,Trial 2,", ",Ann,Bo,Ann,Bo", *rows])).json["gauge"]
    assert gauge["reproducibility"] > 10 * gauge["repeatability"]


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        ("Part,Operator,Gauge,Value", "{part},{who},{name},{score}", "--rater Operator"),
        ("Part,Operator,Gauge,Value", "{part},{who},{name},{score}", "--rater Gauge"),
        ("Operator,Location,Part 1,Part 2", "{who},{name},{score},1{score}", ""),
        ("Part,Operator,Location,Value", "{part}{trial},{who},{name},{score}", ""),
    ],
)
def test_a_crossed_column_splits_the_study_in_any_layout(header, row, options):
    assert offered(crossed(header, row), options)[0].startswith("--skip")


def test_operators_above_blocks_are_not_lost_in_silence():
    block = "Part,Trial 1,Trial 2|1,6.1,6.2|2,7.4,7.3|3,5.2,5.4"
    table = f"Operator: Ann|{block}|Operator: Bob|{block}"
    with pytest.raises(Unsettled, match="named above blocks"):
        read(table)
    assert "missing" not in read(table, offered(table)[0]).reading.summary


def test_repeats_with_marked_names_are_refused_with_the_cause():
    with pytest.raises(Unsettled, match="'W-1' and 'W-1 DUP' are taken for two subjects"):
        read("Sample,Result|W-1,6.1|W-1 DUP,6.2|W-2,7.4|W-2 DUP,7.3")
