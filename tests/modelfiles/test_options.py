"""The options that settle a table. In the tables here, a bar stands for the end of a line."""

import shlex
from pathlib import Path

import pytest

from rpn_reliability import InputError
from rpn_reliability.modelfiles.life.reader import read_life
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.unsettled import Unsettled
from rpn_reliability.models import LifeRecord as Record


def read(reader, table, options="", *more):
    return reader(table.replace("|", "\n"), Plan().with_words(shlex.split(options)), *more)


@pytest.mark.parametrize(
    ("table", "options", "records"),
    [
        (
            "Bought at,Hours,Status|40,100,F|0,300,S",
            "--entry 'Bought at'",
            [Record(100, 100, 40), Record(300)],
        ),
        (
            "Checked,Hours,Status|40,100,F|,200,F|250,300,S",
            "--last-good Checked",
            [Record(40, 100), Record(0, 200), Record(300)],
        ),
        (
            "Truck,Miles,Status|T1,100,F|T2,70,F|T1,250,S",
            "--unit Truck",
            [Record(100, 100, 100), Record(250), Record(70, 70, 70), Record(70)],
        ),
        ("Hours,Z|100,5|300,2", "--ignore Z", [Record(100, 100), Record(300, 300)]),
        ("Hours,Z|100,5|300,2", "--count Z", [Record(100, 100, 0, 5), Record(300, 300, 0, 2)]),
        ("Hours;Status|1.250;F|2.500;S", "--decimal comma", [Record(1250, 1250), Record(2500)]),
        ("Hours;Status|1.250;F|2.500;S", "--decimal point", [Record(1.25, 1.25), Record(2.5)]),
    ],
)
@pytest.mark.usefixtures("posix_quotes")
def test_a_question_offers_the_option_that_settles_it(table, options, records):
    with pytest.raises(Unsettled) as refusal:
        read(read_life, table)
    assert options in str(refusal.value)
    lives = read(read_life, table, options)
    assert (lives.records, lives.warnings) == (records, [])
    assert lives.repaired == ("--unit" in options)


def test_a_row_with_only_a_last_good_age_is_a_survivor():
    lives = read(read_life, "Last good,Hours|40,100|250,")
    assert lives.records == [Record(40, 100), Record(250)]


def test_a_failure_before_the_first_inspection():
    lives = read(read_life, "Hours|<100|200|300+")
    assert lives.records == [Record(0, 100), Record(200, 200), Record(300)]


def test_groups_keep_their_first_spelling():
    lives = read(read_life, "Hours,Maker|100,Acme|200,Borg|300+,ACME", "--by Maker")
    assert lives.groups == {"Acme": [Record(100, 100), Record(300)], "Borg": [Record(200, 200)]}


def test_groups_that_differ_are_warned_of_unless_ignored(rpn67):
    rows = (f"{100 + 9 * n},Acme|{900 + 70 * n},Borg" for n in range(6))
    table = "|".join(["Hours,Maker", *rows])
    Path("t.csv").write_text(table.replace("|", "\n"))
    assert "--by Maker" in rpn67("solve life t.csv").err
    for option in ("--ignore Maker", "--time Hours --no-guess"):
        assert "pooled" not in rpn67(f"solve life t.csv {option}").err


@pytest.mark.parametrize(
    ("table", "options", "says"),
    [
        ("A,Hours|40,100|400,300", "--entry A", "line 3: 'A' is past 'Hours'"),
        ("A,Hours|40,100|400,300", "--last-good A", "line 3: 'A' is past 'Hours'"),
        ("A,Hours|x,100|,300", "--unit A", "line 3: 'A' is missing"),
        ("Hours,Status|<100,S|300,F", "", "line 2: the time is marked as a failure's"),
        (
            "Failure time,Suspension time,Z|410,900,3",
            "--count Z",
            "--count does not go with two lists",
        ),
        (
            "Failure time,Suspension time,Z|410,900,3",
            "--entry Z",
            "--entry does not go with two lists",
        ),
        ("Failure time,Suspension time,Entry age|410,900,300", "", "looks like an age at entry"),
        ("Hours|100|300", "--ignore Huors", "unknown column 'Huors'"),
        ("Hours|100|300", "--column tiem=Hours", "unknown role 'tiem'"),
    ],
)
def test_what_cannot_be_is_refused(table, options, says):
    with pytest.raises(InputError, match=says):
        read(read_life, table, options)
