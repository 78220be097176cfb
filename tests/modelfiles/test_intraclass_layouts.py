"""Options alone read a table of scores. A bar stands for the end of a line."""

import shlex

import pytest

from rpn_reliability import InputError
from rpn_reliability.modelfiles.intraclass.layouts import apply
from rpn_reliability.modelfiles.tables.cutting import cut
from rpn_reliability.modelfiles.tables.plan import Plan

ALL_FOUR = "--score 2 --score 3 --score 4 --score 5"


def applied(table, options):
    plan = Plan().with_words(shlex.split(options))
    return apply(cut(table.replace("|", "\n"), plan, "scores"), plan)


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("Qa,Qb,Qc,Qd|x,1,2,9|y,3,4,9", "--subject Qa --score Qb --score Qc"),
        ("Qa,Qb,Qc,Qd|x,1,2,9|y,3,4,9", "--subject rows --ignore Qd"),
        ("Qa,Qb,Qc|7,1,3|8,2,4", "--subject columns --ignore Qa"),
        ("Qa,Qb,Qc|7,1,3|8,2,4", "--subject columns --score Qb --score Qc"),
        ("Qa,Qb|1,x|3,y|2,x|4,y", "--subject Qb --score Qa"),
        ("Qa,Qb|x,1|,2|y,3|,4", "--subject Qa --score Qb"),
        ("Average,Part|1,x|3,y|2,x|4,y", "--subject Part --score Average"),
        ("Rows,Qb|x,1|x,2|y,3|y,4", "--subject rows --score Qb"),
    ],
)
def test_options_alone_give_the_scores(table, options):
    found = applied(table, options)
    assert (found.records.groups, found.records.raters) == ([["1", "2"], ["3", "4"]], None)
    assert found.total == "4 scores of 2 subjects"


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("Qa,Qb,Qc,Qd|A,x,1,2|,y,5,6|B,x,3,4|,y,7,8", "--subject 2 --rater 1 --score 3 --score 4"),
        ("Qa,A1,A2,B1,B2|x,1,2,3,4|y,5,6,7,8", f"--subject 1 --rater header {ALL_FOUR}"),
        ("Qa,A,,B,|,Qb,Qc,Qb,Qc|x,1,2,3,4|y,5,6,7,8", f"--subject 1 --rater header {ALL_FOUR}"),
        ("Qa,A,B|x,1,3|x,2,4|y,5,7|y,6,8", "--subject 1 --rater header --score A --score B"),
        ("Qa,Qb,Qc|A,1,5|A,2,6|B,3,7|B,4,8", "--subject columns --rater Qa"),
        ("Qa,Qb,Qc|A1,1,5|A2,2,6|B1,3,7|B2,4,8", "--subject columns --rater header"),
    ],
)
def test_options_alone_give_the_operators(table, options):
    found = applied(table, options)
    pairs = zip(found.records.groups, found.records.raters, strict=True)
    assert [dict(zip(*pair, strict=True)) for pair in pairs] == [
        dict(zip(scores, "AABB", strict=True)) for scores in ("1234", "5678")
    ]
    assert found.total == "8 scores of 2 subjects, by 2 raters"


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ("--score Qb", "name the subjects with --subject"),
        ("--subject Qb", "name one with --score"),
        ("--subject Qb --score Qb", "both the subject and a score"),
        ("--subject Qb --score Qc --rater Qb", "cannot name the operators"),
        ("--subject Qb --score Qc --rater header", "two operators or more"),
        ("--subject Qb --score Qc --rater Qa", "line 2: the operator is missing"),
        ("--subject Qa --score Qc", "line 2: the subject is missing"),
    ],
)
def test_what_cannot_be_is_refused(options, says):
    with pytest.raises(InputError, match=says):
        applied("Qa,Qb,Qc|,1,2|y,3,4|z,5,6", options)


def test_a_code_for_a_missing_score_is_warned_of():
    (warning,) = applied("Qa,Qb|1,2|3,-99", "--subject rows").warnings
    assert warning.startswith("line 3: -99 is taken as a score")
