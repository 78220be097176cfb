"""The limits in the table of a gauge study, and the tables of nested studies."""

import random
import shlex
from itertools import product
from pathlib import Path

import pytest

_noise = random.Random(2).gauss
ROWS = [
    (who, part, trial, round(25 + part / 50 + _noise(0, 0.003), 4))
    for who, part, trial in product("AB", range(1, 5), (1, 2))
]


def study(heads="", cells="", above="", part="{part}"):
    lines = [above, f"Operator,Part,Trial,Bore (mm){heads}"]
    for who, number, trial, score in ROWS:
        lines.append(f"{who},{part},{trial},{score}{cells}".format(who=who, part=number))
    return "\n".join(filter(None, lines)) + "\n"


@pytest.fixture
def solve(rpn67):
    def run(table, options=""):
        Path("g.csv").write_text(table, "utf-8")
        return rpn67("solve", "intraclass", "g.csv", *shlex.split(options), "--json")

    return run


def assert_repeats(solve, table, answer):
    again = solve(table, shlex.join(answer["read"]["options"])).json
    assert (again["gauge"], again["warnings"]) == (answer["gauge"], [])


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (study(",LSL,USL", ",24.9,25.2"), ""),
        (study(",Upper spec limit,Lower spec limit,Nominal", ",25.2,24.9,25"), ""),
        (study(",Min,Max", ",24.9,25.2"), ""),
        (study(",Nominal,Lower tol,Upper tol", ",25,-0.1,+0.2"), ""),
        (study(",Tolerance", ",0.3"), ""),
        (study(",Nominal,Total tolerance", ",25,0.3"), ""),
        (study(",UTG,OTG", ",24.9,25.2").replace(",", ";").replace(".", ","), ""),
        (study(",LSL,USL", ",,").replace(",,", ",24.9,25.2", 1), ""),
        (study(",x,y", ",24.9,25.2"), "--column lower=x --column upper=y"),
        (study(",x,USL", ",24.9,25.2"), "--column lower=x"),
        (study(",LSL,USL", ",24.9,25.2"), "--subject Part --rater Operator --score Bore"),
    ],
)
def test_columns_give_the_tolerance(solve, table, options):
    answer = solve(table, options).json
    assert answer["gauge"] == solve(study(), "--tolerance 0.3").json["gauge"]
    assert answer["warnings"] == []
    assert_repeats(solve, table, answer)


@pytest.mark.parametrize(
    ("table", "says"),
    [
        (study(",LSL,USL", ",24.9,25.{part}"), "'USL' differs between rows"),
        (study(",USL", ",25.2"), "one side only"),
        (study(",LSL,USL", ",,25.2"), "one side only"),
        (study(",LSL,USL", ",25.2,24.9"), "is not above"),
        (study(",Tolerance", ",±0.15"), "with a sign"),
        (study(",Tolerance", ",+/-0.15"), "with a sign"),
        (study(",Tolerance (±)", ",0.15"), "with a sign"),
        (study(",Tolerance (%)", ",5"), "a percentage"),
        (study(",Tolerance (µm)", ",300"), "different units"),
        (study(",Nominal,Tolerance", ",25,0.15"), "the whole width or half"),
        (study(",Lower tol,Upper tol", ",0.1,0.2"), "far from the scores"),
        (study(",Spec", ",24.9 to 25.2"), "'Spec' seems to hold limits"),
        (study(above="Bore 25 ±0.15"), "'Bore 25 ±0.15' seems to give limits"),
        (study(above="LSL,24.9\nUSL,25.2"), "seems to give limits"),
        (study() + "LSL,,,24.9\nUSL,,,25.2\n", "seems to give limits"),
    ],
)
def test_limits_in_doubt_give_a_message_and_no_width(solve, table, says):
    answer = solve(table).json
    assert answer["gauge"]["percent_tolerance"] is None
    assert says in answer["warnings"][-1]
    assert "--tolerance" in answer["warnings"][-1]
    assert says not in str(solve(table, "--tolerance 0.3").json["warnings"])


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (study(",LCL,UCL", ",24.9,25.2"), ""),
        (study(",Nominal", ",25"), ""),
        (study(",LSL,USL", ",24.9,25.2"), "--ignore LSL --ignore USL"),
        (study(above="Non-destructive test of 4 bores"), ""),
    ],
)
def test_what_is_no_tolerance_brings_no_warning(solve, table, options):
    answer = solve(table, options).json
    assert (answer["gauge"]["tolerance"], answer["warnings"]) == (None, [])


def test_a_named_column_that_gives_no_width_is_refused(solve):
    assert "one side only" in solve(study(",x", ",25.2"), "--column upper=x").err


def test_the_option_overrides_the_table(solve):
    table = study(",LSL,USL", ",24.9,25.2")
    assert solve(table, "--tolerance 0.3").json["warnings"] == []
    answer = solve(table, "--tolerance 0.15").json
    assert answer["gauge"]["tolerance"] == 0.15
    assert "the table's own is 0.3" in answer["warnings"][0]


def test_parts_with_names_of_their_own_are_nested(solve):
    long = study(part="{who}{part}")
    pairs = zip(ROWS[::2], ROWS[1::2], strict=True)
    rows = [f"{who},{who}{part},{first},{again[3]}" for (who, part, _, first), again in pairs]
    wide = "\n".join(["Operator,Part,Trial 1,Trial 2", *rows])
    answers = [solve(table).json for table in (long, wide)]
    assert answers[0]["gauge"]["nested"]
    assert answers[0]["gauge"] == answers[1]["gauge"]
    assert answers[1]["forms"]
    assert_repeats(solve, long, answers[0])
    assert_repeats(solve, wide, answers[1])


def test_a_nested_study_is_offered_where_the_title_says_so(solve, rpn67):
    named = solve(study(part="{who}{part}")).json["gauge"]
    lines = solve(study(above="Nested gauge study")).err.splitlines()
    commands = [line.removeprefix("rpn67 ") for line in lines if line.startswith("rpn67 solve")]
    nested, crossed = (rpn67(*shlex.split(command)).json["gauge"] for command in commands)
    assert nested["percent_grr"] == pytest.approx(named["percent_grr"])
    assert not crossed["nested"]
    assert solve(study(), "--column nested=Operator").json["gauge"] == nested


def test_whoever_names_the_parts_is_only_warned_of_nesting(solve):
    answer = solve(study(above="Destructive test"), "--subject Part").json
    assert not answer["gauge"]["nested"]
    assert "--column nested=Operator" in answer["warnings"][0]
