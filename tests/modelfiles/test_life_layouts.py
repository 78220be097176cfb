"""Options alone read each layout, under headers that mean nothing. A bar ends a line."""

import shlex

import pytest

from rpn_reliability import InputError
from rpn_reliability.modelfiles.life.layouts import apply
from rpn_reliability.modelfiles.tables.cutting import cut
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.models import LifeRecord as Record


def applied(table, options):
    plan = Plan(no_guess=True).with_words(shlex.split(options))
    return apply(cut(table.replace("|", "\n"), plan, "life"), plan)


def failed(age, count=1):
    return Record(age, age, count=count)


def repair(age, count=1):
    return Record(age, age, age, count)


DATES = "p,q,r|2024-01-01,2024-01-11,2024-03-01|2024-01-31,,2024-03-01"
READOUTS = [Record(0, 100, count=2), Record(100, 300), Record(300, count=7)]
LAYOUTS = [
    ("p,q|100,x|300,y", "--time p", [failed(100), failed(300)]),
    ("p|100|300+|<50", "--time p", [failed(100), Record(300), Record(0, 50)]),
    (
        "p,q,r|100,x,2|300,y,5",
        "--time p --status q --failed x --count r",
        [failed(100, 2), Record(300, count=5)],
    ),
    ("p,q|100,x|300,", "--time p --status q --failed any", [failed(100), Record(300)]),
    ("p,q|100,x|300,", "--time p --status q --failed blank", [Record(100), failed(300)]),
    ("p,q|100,900|runout,900", "--time p --until q", [failed(100), Record(900)]),
    ("p,q|100,a|,b", "--time p --until 2", [failed(100), Record(2)]),
    ("p|100|300", "--until p", [Record(100), Record(300)]),
    (DATES, "--time p --time q --until r", [failed(10), Record(30)]),
    (DATES, "--time p --time q --until 2024-02-10", [failed(10), Record(10)]),
    (DATES, "--time p --time q --until 77", [failed(10), Record(77)]),
    ("p|100", "--time p --population 9 --until 500", [failed(100), Record(500, count=8)]),
    (
        "p,q|*,10|10,20|20,inf",
        "--last-good p --time q",
        [Record(0, 10), Record(10, 20), Record(20)],
    ),
    ("p,q|40,100", "--entry p --time q", [Record(100, 100, 40)]),
    ("p,q|100,2|300,1", "--time p --status q --readouts new --population 10", READOUTS),
    ("p,q|100,2|300,3", "--time p --status q --readouts total --population 10", READOUTS),
    ("p,q,r|100,2,10|300,1,8", "--time p --status q --readouts new --count r", READOUTS),
    (
        "p,q,r|100,2,10|300,1,5|100,0,4",
        "--time p --status q --readouts new --count r",
        [*READOUTS[:2], Record(100, count=3), Record(300, count=4), Record(100, count=4)],
    ),
    ("p,q|100,8|300,7", "--time p --column remaining=q --readouts new --population 10", READOUTS),
    ("p|100|300", "--time p --times cumulative", [repair(100), repair(300), Record(300)]),
    ("p|100|300", "--time p --times between", [repair(100), repair(400), Record(400)]),
    ("p|100", "--time p --times cumulative --until 250", [repair(100), Record(250)]),
    (
        "p,q|a,100|b,70|a,50",
        "--unit p --time q --times between",
        [repair(100), repair(150), Record(150), repair(70), Record(70)],
    ),
    (
        "p,q,r|a,40,100|a,40,300|b,0,70",
        "--unit p --entry q --time r",
        [repair(100), repair(300), Record(300, None, 40), repair(70), Record(70)],
    ),
    (
        "p,q,r,s|100,2,10,3|300,1,,0",
        "--time p --status q --readouts new --count r --column survived=s",
        [*READOUTS[:2], Record(100, count=3), Record(300, count=4)],
    ),
    ("1 2 3+|4", "--block", [failed(1), failed(4), failed(2), Record(3)]),
    ("1 2|4", "--block --population 5 --until 9", [*map(failed, (1, 4, 2)), Record(9, count=2)]),
    (
        "p,q|1,2|4,",
        "--column failure_time=p --column survivor_time=q",
        [failed(1), failed(4), Record(2)],
    ),
    (
        "p,q,r|100,2,1",
        "--time p --column failed=q --column survived=r",
        [failed(100, 2), Record(100)],
    ),
    ("p,q,r|100,2,7", "--time p --status q --count r", [repair(100, 2), Record(100, count=7)]),
    (
        "p,q,r,s|a,10,1,3",
        "--nevada --count q --readouts total",
        [Record(0, 1), Record(1, 2, count=2), Record(2, count=7)],
    ),
    ("p,q|100,1", "--time p --column failures=q", [repair(100), Record(100)]),
    (
        "p,q,r,s|a,10,1,2|b,20,,0|c,30,,",
        "--nevada --count q",
        [Record(0, 1), Record(1, 2, count=2), Record(2, count=7), Record(1, count=20)],
    ),
]


@pytest.mark.parametrize(("table", "options", "records"), LAYOUTS)
def test_a_layout(table, options, records):
    assert sorted(applied(table, options).records.records, key=figures_of) == sorted(
        records, key=figures_of
    )


def figures_of(record):
    return [float(each or 0) for each in record]


def test_the_header_gives_a_duration_its_unit():
    read = applied("Time (min)|0:02:30|1:00:00", "--time 1")
    assert read.records.records == [failed(2.5), failed(60)]
    assert read.total == "2 units: 2 failed and 0 survived, in 62.5 minutes"


@pytest.mark.parametrize(
    ("unit", "time"),
    [("seconds", 336 * 3600), ("minutes", 336 * 60), ("hours", 336), ("days", 14), ("weeks", 2)],
)
def test_a_duration_is_converted_to_each_unit(unit, time):
    assert applied(f"Time ({unit})|336:00:00", "--time 1").records.records == [failed(time)]


def test_a_repaired_unit_counts_only_the_time_since_its_entry():
    read = applied("p,q,r|a,40,100|a,40,300|b,0,70", "--unit p --entry q --time r")
    assert read.total == "3 failures of 2 units, in a total time of 330"


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ("p|100", "", "give --time"),
        ("p|100|300", "--time p --population 1 --until 9", "less than the 2 units listed"),
        ("p|100", "--time p --population 9", "needs --until AGE"),
        (DATES, "--time p --time q --until r --population 9", "needs one age"),
        ("p,q|100,a|,b", "--time p --until 2024-02-10", "needs the dates"),
        (
            "p,q|100,3|300,2",
            "--time p --status q --readouts total --population 9",
            "line 3: 'q' gives fewer",
        ),
        ("p,q|300,1|100,2", "--time p --status q --readouts new --population 9", "do not rise"),
        ("p,q,r|a,2,3", "--nevada --count q", "line 2: more units came back"),
        ("p,q|1,2", "--block --status q", "--status does not go with --block"),
        ("p,q|1,2", "--time p --count p", "both name 'p'"),
        ("p,q|1,2|Source,", "--time p", "line 3: .* --skip 3"),
    ],
)
def test_options_that_cannot_be_meant(table, options, cause):
    with pytest.raises(InputError, match=cause):
        applied(table, options)
