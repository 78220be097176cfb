"""Parts lists. In the tables here, a bar stands for the end of a line."""

import pickle
import shlex

import pytest

from rpn_reliability import InputError
from rpn_reliability.modelfiles.allocate import units_kind
from rpn_reliability.modelfiles.number_rows import NUMBER_ROWS, named_columns_kind, read_number_rows
from rpn_reliability.modelfiles.parts_list import read_parts_list
from rpn_reliability.modelfiles.parts_list.reader import PARTS, PARTS_IN_GROUPS
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.unsettled import Unsettled


def text(table):
    return table.replace("|", "\n") + "\n"


def parts(table, options=""):
    return read_parts_list(text(table), Plan().with_words(shlex.split(options)), False)


def fit(bill):
    return pytest.approx(1e9 * sum(part.rate(bill.are_lives) for part in bill.parts))


IN_FIT = "--column rate=b --rate-unit fit"


@pytest.mark.parametrize(
    ("table", "options", "total"),
    [
        ("a,b|x,1e-9|y,2e-9", "--column rate=b", 3),
        ("a,b,c|x,1e9,2|y,5e8,3", "--column mtbf=b --count c", 8),
        ("a,b|x,1000|y,500", "--column mtbf=b --rate-unit million", 3),
        ("a,b (FIT)|x,1|y,2", "--column rate=2 --rate-unit million", 3000),
        ("a,b|x,1|y,2%", "--column rate=b --rate-unit percent-thousand", 30_000),
        ("a,b,c|x,1,FIT|y,2,per million hours", "--column rate=b --column rate_unit=c", 2001),
        ("a,b,c,d|x,1,6,50%|y,2,6,25%", f"{IN_FIT} --factor c --factor d", 6),
        ("a,b,c (%)|x,10,50|y,20,25%", f"{IN_FIT} --factor 3", 10),
        ("a,b,c|x,1e9,3|y,1e9,0", "--column mtbf=b --factor c", 3),
        ("a,b,c|0,,|1,99,2|2,5,3|2,1,1|1,7,1", f"{IN_FIT} --level a --count c", 39),
        ("a,b,c|.1,,2|..2,,3|...3,5,1|.1,7,1", f"{IN_FIT} --level a --count c", 37),
        ("a,b,c|1,,2|1.1,,3|1.1.1,5,1|1.10,1,1|2,7,1", f"{IN_FIT} --level a --count c", 39),
        ("a,b,c|1.0,,2|1.1,5,3|2.0,7,1", f"{IN_FIT} --level a --count c", 37),
        ("a,b,Qty|x,1,5|y,2,5|Total,4,5", IN_FIT, 7),
    ],
)
def test_options_alone_read_headers_that_mean_nothing(table, options, total):
    bill = parts(table, f"{options} --no-guess")
    assert (fit(bill), bill.warnings) == (total, [])


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ("a,b|x,1|y,2", "", "give either --column rate="),
        ("a,b|x,1|y,2", f"{IN_FIT} --column count=b", "and not 'count'"),
        ("a,b|x,1|y,2", f"{IN_FIT} --factor b", "named twice"),
        ("a,b,c|x,1,2|y,2,?", f"{IN_FIT} --factor c", "line 3: 'c' is missing"),
        ("a,b,c|x,1,2|y,2,-1", f"{IN_FIT} --factor c", "line 3: '-1' is no factor"),
        ("a,b|1,1|3,2", f"{IN_FIT} --level a", "line 3: the level '3' has no assembly"),
        ("a,b|1,1|top,2", f"{IN_FIT} --level a", "line 3: 'top' is no level"),
        ("a,b|1,|2,", f"{IN_FIT} --level a", "line 3: 'b' is missing"),
        ("a,b,c|x,1,FIT|y,2,kg", "--column rate=b --column rate_unit=c", "line 3: 'kg' is no unit"),
    ],
)
def test_options_that_cannot_be_applied(table, options, cause):
    with pytest.raises(InputError, match=cause):
        parts(table, f"{options} --header 1 --no-guess")


MODES = "Part,Failure mode,FIT,Mode ratio|"
BASE_AND_TOTAL = "Part,Qty,λb (FIT),πQ,λp (FIT),Total FIT|R,4,2,3,6,24|C,2,5,2,10,20"


@pytest.mark.parametrize(
    ("table", "options", "total", "warning"),
    [
        ("Part,Qty,Base FIT,Pi E|R,4,2,6|C,1,5,6", "", 78, ""),
        ("Part,FITs,πQ|R,2,1|C,5,1", "", 7, ""),
        ("Part,unit_fit|R,2|C,5", "", 7, ""),
        ("Part,Rate|,per million hours|R,2|C,5", "", 7000, ""),
        ("Part,Rate,Unit|R,0.2,FIT|C,0.5,fpmh", "", 500.2, ""),
        ("Part,Rate (%/1000 h)|R,0.5%|C,0.8%", "", 13_000, ""),
        ("Part,FIT,Zq,Zk,Total|R,2,4,1.5,12|C,5,3,2.5,37.5", "", 49.5, ""),
        (BASE_AND_TOTAL, "", 44, ""),
        (BASE_AND_TOTAL, "--column 'rate=Total FIT'", 44, "already holds 'Qty'"),
        ("Part,Qty,λSU,λDU,Total FIT|R,4,1,2,3|C,2,4,1,5", "", 22, ""),
        ("Level,Part,Qty,FIT|1,Board,2,|2,R,3,5|1,Fan,1,7", "", 37, ""),
        ("Level,Part,Qty,FIT|1,Board,2,15|2,R,3,5|1,Fan,1,7", "", 37, ""),
        (f"{MODES}R,Open,6,0.6|R,Short,4,0.4|C,Open,5,1", "", 15, ""),
        (f"{MODES}R,Open,10,0.6|R,Short,10,0.4|C,Open,5,1", "", 15, "multiplied by 'Mode ratio'"),
        (f"{MODES}R,Open,10,0.6|R,Short,10,0.2|C,Open,5,1", "", 13, "adds up to 80%"),
        ("Part,FIT,Duty cycle|R,2,100%|C,5,10%", "", 2.5, "multiplied by 'Duty cycle'"),
        ("Part,FIT,Duty (%)|R,2,1|C,5,0.1", "", 0.025, "nowhere over 1"),
        ("Part,Base FIT,πT|R,2,3|C,5,-|D,1,2", "", 13, ""),
        ("Part,Base FIT,πT|R,2,3|C,5,|D,1,2", "", 13, "line 3: 'πT' is blank"),
        ("Part,Total qty,FIT|R,6,5|C,9,2", "", 48, ""),
        ("Part,Qty,Total qty,FIT|R,2,6,5|C,3,9,2", "", 16, "'Total qty' is not used"),
        ("Part,Qty,Total qty,FIT,Total FIT|R,2,6,5,30|C,3,9,2,18", "", 48, ""),
        ("Part,FIT,Qty,Hours,Total|R,2,3,10,60|C,5,1,20,100", "", 11, "'Hours' is not used"),
        ("MTBF in thousands of hours|Part,MTBF|R,50|C,200", "", 25_000, "in thousand hours"),
        ("Parts to fit|Part,Rate|R,0.005|C,0.002", "", 7e6, "names another unit"),
        ("Part,FIT,Zk|R,2,6|C,5,6", "", 7, "'Zk' is not used"),
        ("Part,Qty,FIT,Total FIT|R,2,2,24|C,3,5,90", "", 19, "'Total FIT' has 24"),
        ("Rates per million hours|Part,Rate|R,0.02|C,0.5", "", 520, "is taken from 'Rates per"),
        ("Part,Rate,MTBF|R,2,500000|C,5,200000", "", 7000, "is taken from 'MTBF'"),
        ("Part,Rate|R,2|C,5", "", 7e9, "reaches 5"),
        ("Part,FIT,Remark|R,2,|C,5,DNP", "--rows all", 7, "line 3: 'DNP'"),
        ("Part,FIT,Fitted|R,2,yes|C,5,option", "", 7, "'Fitted' may mark rows"),
        ("Part,FIT,Parallel group|R,2,a|C,5,a", "", 7, "every part is taken to be needed"),
        ("Part,Rate,Field|Fan,1e-6,3e-6|Fuse,2e-6,5e-6", "--column rate=Field", 8000, ""),
        ("Part,FIT,MTBF|R,2,1e9|C,5,1e9", "--column mtbf=MTBF", 2, ""),
        ("Part,FIT,Qty,Nλ|Fan,30,2,60|Fuse,5,3,15|System,,,75", "", 75, "line 4"),
        ("Part,FIT,Qty,Nλ|Fan,30,2,60|Fuse,5,3,15|System,,,75", "--ignore Nλ", 75, "line 4"),
    ],
)
def test_a_guess_and_the_options_that_repeat_it(table, options, total, warning):
    bill = parts(table, options)
    assert fit(bill) == total
    assert len(bill.warnings) == bool(warning)
    assert warning in "".join(bill.warnings)
    again = parts(table, shlex.join(bill.reading.options))
    assert again.parts == bill.parts
    assert [part.name for part in again.parts] == [part.name for part in bill.parts]


@pytest.mark.parametrize(
    ("table", "totals"),
    [
        ("Part,Qty,Total FIT|R,4,8|C,2,10", [18, 52]),
        ("Part,FIT,Zq|R,2,4|C,5,2", [18, 7]),
        ("Part,FIT,Zq|R,1010,12|C,1540,4|D,1180,2|System,20640,", [20640, 24370]),
        ("Part,λp (FIT),πQ|R,2,3|C,5,2", [7, 16]),
        ("Part,FIT,Stress factor|R,2,0.5|C,5,0.2", [2, 7]),
        ("Part,Failure mode,FIT|R,Open,10|R,Short,10|C,Open,5", [15, 25]),
        (f"{MODES}R,Open,10,0.6|,Short,,0.4|C,Open,5,1", [15]),
        ("Level,Part,Qty,FIT|1,Board,2,4|2,R,3,5|1,Fan,1,7", [37, 30]),
        ("Item,Part,Qty,FIT|1,Board,2,|1.1,R,3,5|2,Fan,1,7", [37]),
        ("Part,Qty,FIT|R,3,5|Cooling,,|Fan,1,7", [22]),
    ],
)
def test_rival_readings_are_offered(table, totals):
    with pytest.raises(Unsettled) as refusal:
        parts(table)
    offered = [shlex.join(offer.plan.words()) for offer in refusal.value.offers]
    assert [fit(parts(table, options)) for options in offered] == totals


def test_a_share_over_1_is_not_taken_for_a_factor():
    with pytest.raises(InputError, match=r"line 2: 'Duty cycle' is over 1"):
        parts("Part,FIT,Duty cycle|R,2,100|C,5,10")


def test_a_unit_in_each_cell_is_refused_by_name():
    with pytest.raises(InputError, match="line 2: '5 FIT' is not a number"):
        parts("Part,Qty,Failure rate|R,2,5 FIT|C,3,2 FIT")


def test_a_multiple_of_a_million_hours_is_not_taken_for_one_million():
    table = "Part,Failure rate (per {} million hours)|Fan,3|Fuse,5.5"
    assert float(parts(table.format(1)).parts[0].figure) == 3e-6
    for multiple in (100, "ten"):
        with pytest.raises(InputError, match="is not known"):
            parts(table.format(multiple))


def test_the_reading_accounts_for_names_and_totals():
    reading = parts("Item,Part,FIT|1,R,2|2,C,5|,Total,7").reading
    assert "name = 'Part'" in reading.summary
    assert reading.left_out == ("'Item'", "line 4 ('Total')")


def test_survivors_that_are_keyed_like_failures_are_warned_of():
    read = read_number_rows(text("Hours,Status|94,failed|94,failed|600,running"), Plan())
    assert "line 4: 'running'" in read.warnings[0]


def test_the_options_of_rows_of_numbers_repeat_them():
    table = text("Serial,x,y|7,1,2|9,3,4|Total,4,6")
    read = read_number_rows(table, Plan())
    again = read_number_rows(table, Plan().with_words(read.reading.options))
    assert read.rows == again.rows == [("1", "2"), ("3", "4")]
    assert (again.names, again.warnings) == (["7", "9"], [])


def test_each_kind_can_be_sent_to_another_process():
    named = named_columns_kind("units", ["price"])
    for kind in (PARTS, PARTS_IN_GROUPS, NUMBER_ROWS, named, units_kind(["weight"])):
        assert pickle.loads(pickle.dumps(kind)).section == kind.section


@pytest.mark.parametrize(
    ("table", "says"),
    [
        ("Board,Part,FIT|Power (x2),R,2|Power (x2),C,5|Main,U,9", "multiplies no part"),
        ("Part,FIT,Variant|U,50,All|R,2,A only|C,5,B only", "names variants"),
    ],
)
def test_a_name_may_speak_against_the_sum(table, says):
    found = read_parts_list(table.replace("|", "\n"), Plan(), with_groups=False)
    assert says in found.warnings[0]


@pytest.mark.parametrize("options", [[], ["--rate-unit", "year"]])
@pytest.mark.parametrize("cell", ["1.5", "1.5%"])
def test_an_annual_rate_in_per_cent(options, cell):
    table = f"Part,Qty,AFR (%)\nDisk,12,{cell}\nFan,2,{cell}"
    found = read_parts_list(table, Plan().with_words(options), with_groups=False)
    assert [float(part.figure) for part in found.parts] == [0.015, 0.015]
