"""`@FILE` gives the answer of keying the same figures by hand."""

from pathlib import Path

import pytest

from rpn_reliability import Calculator, InputError
from tests.support import DATA
from tests.tui.bench import Bench

PARTS = "Part,Qty,Failure rate (FIT),Total\nrelay,4,2000,8000\nfan,2,10000,20000\n"
GROUPS = "Group;MTBF;Qty\nPumps;5000;2\nvalve;100000;1\npumps.;4000;1\n"
CENSORED = "hours,status,count\n200,F,1\n120,F,1\n310,F,1\n310,S,7\n"


def outcome(rpn67, line, table):
    Path("t.csv").write_text(table.replace("|", "\n"))
    return rpn67(f"{line} --json")


@pytest.mark.parametrize(
    ("card", "line", "table", "by_hand"),
    [
        ("exponential", "@t.csv D", CENSORED, "10 3 120 B 200 C 310 C D"),
        ("exponential", "10 a @t.csv D", CENSORED, "10 3 120 B 200 C 310 C D"),
        ("exponential", "10 @t.csv D", CENSORED, "10 3 120 B 200 C 310 C D"),
        ("exponential", "10 3 @t.csv D", CENSORED, "10 3 120 B 200 C 310 C D"),
        ("exponential", "10 3 @t.csv D", "310|120|200", "10 3 120 B 200 C 310 C D"),
        ("exponential", "10 3 120 B @t.csv D", "310|200", "10 3 120 B 200 C 310 C D"),
        ("exponential", "@t.csv D", "310|120|200", "3 3 120 B 200 C 310 C D"),
        ("same-rate", "A @t.csv 1000 C", PARTS, "A 2e-6 4 * B 1e-5 2 * B 1000 C"),
        ("same-rate", "A @t.csv 1000 C", "rate (%/1000 h)|2|3", "A 5e-5 B 1000 C"),
        ("same-rate", "A @t.csv 1000 C", "MTBF (khrs)|20|50", "A 7e-5 B 1000 C"),
        ("same-rate", "A @t.csv 1000 C", "failures per million hours|8|20", "A 28e-6 B 1000 C"),
        (
            "series-parallel",
            "a 900 A @t.csv",
            GROUPS,
            "a 900 A 3 B 2e-4 C 2e-4 C 25e-5 C 1 B 1e-5 C",
        ),
        ("series-parallel", "a 900 A 2 B @t.csv", "2e-4|3e-4", "a 900 A 2 B 2e-4 C 3e-4 C"),
        ("hazard-rate", "@t.csv E", "5|7|5", "a 5 b 7 b 5 b E"),
        ("hazard-rate", "@t.csv c", "Hours,Qty|100,2|300,1", "a 100 b 100 b 300 b c"),
        ("exponential", "9 a 7 b @t.csv:b c", "Hours,Qty|10,2|30,1", "9 a 7 b 10 b 10 b 30 b c"),
        ("blocks", "@t.csv:A", ".9|.8|.7", ".9 .8 A .7 A"),
        ("blocks", "@t.csv:B", ".9|.8|.7", ".9 .8 B .7 B"),
        ("blocks", ".6 .5 A @t.csv:B", ".9|.8", ".6 .5 A .9 B .8 B"),
        ("blocks", ".6 .5 A CLREG @t.csv:B", ".9|.8", ".9 .8 B"),
        ("blocks", ".6 STO 9 CLX RCL 9 @t.csv:B", ".9|.8", ".6 .9 B .8 B"),
        ("blocks", "1 @t.csv:A", ".9|.8|.7", ".9 .8 A .7 A"),
        ("blocks", "0 @t.csv:B", ".9|.8|.7", ".9 .8 B .7 B"),
        ("redundancy", "a @t.csv B", "unit,copies,price,lambda,r|u,2,6,4,.9", "a .9 6 4 2 A B"),
        ("vulnerability", "a @t.csv D", ".3\t1\t50|.01\t50\t90", "a .3 A 1 50 C .01 A 50 90 C D"),
        ("intraclass", "5 A @t.csv C", "part,a,b|x,1,2|y,5,|z,7,9", "1 A 2 A B 5 A B 7 A 9 A C"),
    ],
)
def test_the_answer_is_that_of_keying_by_hand(rpn67, card, line, table, by_hand):
    got, want = (
        outcome(rpn67, f"run {card} {line}", table).json,
        rpn67(f"run {card} {by_hand} --json").json,
    )
    assert (got["x"], got["check"]["verdict"]) == (want["x"], "agrees")
    assert got["read"]["t.csv"]["rows"]


@pytest.mark.parametrize(
    ("line", "table", "cause"),
    [
        ("run hazard-rate a @t.csv:b c", CENSORED, "7 survivors"),
        ("run least-squares @t.csv e", CENSORED, "7 survivors"),
        ("run exponential 20 a @t.csv c", CENSORED, "typed 20 units, but the table has 10"),
        ("run exponential 20 3 @t.csv c", CENSORED, "typed 20 units"),
        ("run exponential 20 @t.csv c", CENSORED, "typed 20 units"),
        ("run exponential 2 a @t.csv c", "5|7|9", "typed 2 units, but the table has 3 failures"),
        ("run exponential @t.csv D", "5|7|9+", "solve life"),
        (
            "run intraclass @t.csv C",
            "p,a,b|x,1.00000000001,1.00000000002|y,1.00000000005,1.00000000007",
            "ten digits",
        ),
        ("run series-parallel a 9 A @t.csv", "2e-4|3e-4", "type 2 B before it"),
        ("run same-rate A @t.csv", "rate (%/500 h)|2|3", "unit of"),
        ("run same-rate A @t.csv", "part,rate|a,2e-6|b,", "line 3"),
        ("run different-rates 9 A @t.csv", "2e-4", "@t.csv:B"),
        ("run redundancy @t.csv", "r,price|.9,4", "reliability, price, lambda, copies"),
        ("keys @t.csv", "1|2", "@t.csv:A"),
        ("keys @t.csv:SUM+", "x,y|1,2|3,", "line 3"),
        ("keys @t.csv:+", "1e200|2", "beyond the calculator's range"),
        ("keys @t.csv:+", "|".join(["1"] * 5001), "limit of 5,000"),
        ("keys PRGM @t.csv:+", "1|2", "type RUN first"),
        ("keys @absent.csv:+", "1", "absent.csv"),
    ],
)
def test_refusals(rpn67, line, table, cause):
    refused = outcome(rpn67, line, table)
    assert (refused.status, cause in refused.err) == (2, True), refused.err


@pytest.mark.parametrize(
    ("table", "what"),
    [
        ("entry age,hours|0,100|0,250|150,400", "ages at entry"),
        ("hours,status|100,F|250,F|180,S", "survivors whose time is not that of the last failure"),
        ("hours,status|100,S|250,S", "no failures"),
    ],
)
def test_life_data_that_the_card_cannot_take_are_sent_to_the_model(rpn67, table, what):
    refused = outcome(rpn67, "run exponential @t.csv c", table)
    assert refused.status == 2
    assert f"has {what}, which this card cannot take: use rpn67 solve life t.csv" in refused.err


@pytest.mark.parametrize(
    ("card", "table", "model"),
    [
        ("exponential", "hours,status,count|100,F,3000|250,F,3000", "life"),
        ("intraclass", "p,a,b|x,1.00000000001,1.00000000002|y,1.00000000005,1", "intraclass"),
    ],
)
def test_a_table_past_the_calculator_s_limits_gets_a_whole_command(rpn67, card, table, model):
    refused = outcome(rpn67, f"run {card} @t.csv", table)
    assert f"use rpn67 solve {model} t.csv" in refused.err


def test_small_numbers_keep_all_their_digits(rpn67):
    assert outcome(rpn67, "keys @t.csv:+", "0.000001234567891").json["x"] == "0.000001234567891"


def test_an_error_stops_the_table_and_says_where(rpn67):
    stopped = outcome(rpn67, "keys @t.csv:LN 5", "4|-2|9")
    assert (stopped.status, "after '" in stopped.err and "-2 LN" in stopped.err) == (1, True)


def test_another_listing_under_the_card_gets_the_keys(rpn67):
    listing = DATA / "pack/intraclass-cancelling.txt"
    table = "p,a,b|x,107.8681,107.8683|y,107.8712,107.8716|z,107.866,107.8664"
    assert outcome(rpn67, f"run intraclass --listing {listing} @t.csv C", table).status == 3


def test_a_name_with_spaces_and_a_colon(rpn67):
    Path("lot 7:a.csv").write_text("2\n3\n")
    assert rpn67("keys", "@lot 7:a.csv:SUM+", "MEAN", "--json").json["x"] == "2.5"


def test_the_library_reads_no_files():
    with pytest.raises(InputError, match="unknown key"):
        Calculator().press("@t.csv:A")


def test_a_run_s_report_has_the_verdict_the_reading_and_the_warning(rpn67):
    worn = "hours|880|930|960|1000|1020|1070"
    assert outcome(rpn67, "run hazard-rate @t.csv B --report r.md", worn).status == 0
    page = Path("r.md").read_text("utf-8")
    assert all(text in page for text in ("agrees", "Read 6 rows", "wear"))
    again = outcome(rpn67, "run hazard-rate @t.csv B --report r.md", worn)
    assert (again.status, again.json["check"]["verdict"]) == (2, "agrees")


@pytest.mark.parametrize(
    ("line", "table", "warning"),
    [
        ("run different-rates 100 A @t.csv:B", "Part,FPMH|A,0.02|B,0.005", "as it stands"),
        ("run same-rate A @t.csv 1000 C", "Part,MTBF (years)|R,2000|C,4000", "must be in years"),
        ("run different-rates 9 A @t.csv:B", "Failures per day|0.002|0.004", "must be in days"),
        ("run blocks 1 @t.csv:A", "Part,Qty,Reliability|A,1,0.9|B,1,0.8", "does not repeat"),
    ],
)
def test_a_unit_or_quantity_that_is_not_applied_is_warned_of(rpn67, line, table, warning):
    assert any(warning in each for each in outcome(rpn67, line, table).json["warnings"])


@pytest.mark.parametrize("first", ["1O0", "1e-5x", "l00", "10..5"])
def test_a_mistyped_first_number_is_no_header(rpn67, first):
    for line in ("solve life t.csv", "keys @t.csv:+"):
        refused = outcome(rpn67, line, f"{first}|250|450|700")
        assert (refused.status, "line 1" in refused.err) == (2, True)


@pytest.mark.parametrize("start", ["20 a", "20 3", "20 a DSP 2"])
@pytest.mark.parametrize(
    "between", [[], ["@t.csv", ":undo"], ["@t.csv", ":fix 2 @t.csv", ":undo", ":undo"]]
)
def test_a_table_goes_on_from_the_keys_before_it_whatever_was_taken_back(start, between):
    Path("t.csv").write_text("100\n250\n900\n")
    bench = Bench(":card exponential", start, *between, "@t.csv", "c")
    assert "for 20 units, 3 failure times" in bench.text_at(140, 40)
