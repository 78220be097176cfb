"""Each number of a problem is in its answer, or is named as waiting, replaced or dropped."""

import io
import json
import sys

import pytest

from rpn_reliability.cards.crosscheck.events import KeyPressed, RunStarted
from rpn_reliability.cards.crosscheck.watched_machine import WatchedMachine
from rpn_reliability.cards.library.catalog import find_card
from rpn_reliability.cards.pack import checker_for
from rpn_reliability.machine.keyboard.words import read_keys
from tests.cards.test_slips import LEAK_TEST


class Typist:
    """Types lines, which | parts, as the screen would."""

    def __init__(self, name, lines):
        card, self.events = find_card(name), []
        self.checker = checker_for(card)
        machine = WatchedMachine(self.follow)
        machine.load_program(card.program.steps, card.status)
        for line in lines.split("|"):
            machine.show_outcome()
            machine.end_number()
            machine.enter(read_keys(line))
        self.finding = self.checker.latest

    def follow(self, event):
        self.events.append(event)
        self.checker.feed(event)

    @property
    def problem(self):
        """The keys since the start of the problem."""
        keys = []
        for event in self.events[self.checker.problem_start :]:
            if isinstance(event, KeyPressed):
                keys.append(event.instruction.name)
            elif isinstance(event, RunStarted):
                keys.append(event.label)
        return " ".join(keys)


DROPPED = [
    ("hazard-rate", "10 a 410 b 95 b c", "a began a new problem"),
    ("hazard-rate", "a 9 b c | 10 | a 410 b c | E", "before it: 10"),
    ("intraclass", "7 CLREG 1 A 2 A B 5 A 6 A C", "before it: 7"),
    ("series-parallel", "500 a 100 A 1 B 2e-4 C", "before it: 500"),
    ("series-parallel", "a 100 A 2 B 1e-4 C a 1 B 2e-4 C", "2 and 0.0001"),
    ("same-rate", "2e-6 A 1e-5 2 b 1000 C", "before it: 2e-6"),
    ("same-rate", "A 2e-6 4 b A 1e-5 2 b 1000 C", "2e-6 and 4"),
    ("redundancy", "120 a .9 6 4 2 A", "before it: 120"),
    ("vulnerability", "a .3 d .1 e", "before it: 0.3"),
    ("series-parallel", "a 1e-4 C a 100 A 1 B 2e-4 C", "before it: 0.0001"),
    ("hazard-rate", "a 410 95 b a 260 b c", "95 and 410"),
    ("hazard-rate", "a 7 24 * 100 b c", "given to no key: 168"),
    ("leak-rate", f"{LEAK_TEST} E | 7200 STO 6 E", "7200 was stored in register 6"),
    ("leak-rate", f"{LEAK_TEST} 2e-8 STO 7 E | E | E", "2e-8 was stored in register 7"),
    ("leak-rate", f"{LEAK_TEST} E | .5 STO 5 E | E", "0.5 was stored in register 5"),
    ("blocks", ".95 .9 B .8 .85 B .99 A", "the earlier result 0.995 is not joined"),
    ("blocks", ".9 .9 B | .8 .85 B .99 A", "the earlier result 0.99 is not joined"),
    ("blocks", ".5 .9 .95 A .9 .8 A", "0.5 and the earlier result 0.855 are not joined"),
    ("blocks", "1 .02 - .9 .8 A", "0.98 is not joined"),
    ("blocks", ".9 2 D .8 2 D .7 2 D .6 2 D A A", "went off its top: 0.99"),
    ("blocks", ".9 B .8 .7 A", "before it: 0.9"),
    ("same-rate", "A 3e-6 10 b | A 2e-5 2 b | 2000 C", "before it: 3e-6 and 10"),
    ("same-rate", "A 3e-6 B | A 2e-5 B | A 1e-5 B | 2000 C", "before it: 3e-6 and 2e-5"),
    ("redundancy", "a .9 100 0 2 A | a .8 10 0 3 A B", "before it: 0.9, 100, 0 and 2"),
    ("redundancy", "a .9 100 0 2 A | .95 50 0 1 a | .8 10 0 3 A B", "0.9, 100, 0, 2, 0.95, 50"),
    ("different-rates", "1000 A 2e-5 B | 1000 A 5e-5 B", "before it: 2e-5"),
    ("different-rates", "90 A 2e-5 B | 90 A 5e-5 B | 90 A 1e-5 B", "before it: 2e-5 and 5e-5"),
]


@pytest.mark.parametrize(("card", "lines", "says"), DROPPED)
def test_a_number_that_waits_or_was_dropped_is_a_warning(card, lines, says):
    typist = Typist(card, lines)
    assert typist.finding.check.verdict == "agrees"
    assert says in " ".join(typist.finding.warnings)
    if not typist.checker.pending:
        assert says in " ".join(typist.checker.solve().warnings)


@pytest.mark.parametrize(
    ("card", "lines", "remark"),
    [
        ("vulnerability", "a .02 A .03 A", "0.03 replaced 0.02"),
        ("vulnerability", "a .02 A | .03 A | 5 10 C | D R/S", "0.03 replaced 0.02"),
        ("series-parallel", "a 50 A 500 A 1 B 2e-4 C", "500 replaced 50"),
        ("series-parallel", "a 500 A 3 B 2 B 2e-4 C 3e-4 C", "2 replaced 3"),
        ("different-rates", "100 A 1000 A 2e-4 B", "1000 replaced 100"),
        ("different-rates", "100 A CLREG 1000 A 2e-4 B", "1000 replaced 100"),
        ("same-rate", "A 2e-4 B 1000 C | 300 C", "300 replaced 1000"),
        ("binomial", "50 3 A 50 4 A D", "4 replaced 3"),
        ("binomial", ".01 STO 7 50 3 A D", "0.1 replaced 0.01 in register 7"),
        ("least-squares", "a 90 b 300 b 37 C e", "C had no checked answer for 37"),
        ("exponential", "10 a 12 a 200 b 300 b c", "12 replaced 10"),
        ("leak-rate", f"7200 STO 1 {LEAK_TEST} E", "3600 replaced 7200 in register 1"),
        (
            "leak-rate",
            "7e-8 STO 8 3600 STO 1 STO 2 1 STO 3 2.678 STO 4 E",
            "in both registers 1 and 2",
        ),
        ("leak-rate", f"7200 STO 1 3600 STO 1 E | {LEAK_TEST} E", "3600 replaced 7200"),
        ("leak-rate", f"{LEAK_TEST} E | 7200 STO 1 | E", "7200 replaced 3600"),
        ("binomial", "50 3 A D | .95 STO B | D", "0.95 was stored in register B"),
        ("binomial", ".95 STO B 50 3 A D", "0.95 was stored in register B"),
        ("hazard-rate", "a | 7 24 * | 100 b c", "not part of the problem: 168"),
        ("different-rates", "900 A 1e-4 B 500 A 2e-4 B", "without the earlier 900 and 0.0001"),
        ("different-rates", "900 A 1e-4 B 2e-4 B | 500 A 2e-4 B", "earlier 900, 0.0001 and 0.0002"),
        ("different-rates", "900 A 1e-4 B | CLREG 900 A | 2e-4 B", "CLREG began a new problem"),
        (
            "series-parallel",
            "a 500 A 1 B 2e-4 C | a 1 B 3e-4 C",
            "without the earlier 1 and 0.0002",
        ),
        ("series-parallel", "a 500 A 1 B 2e-4 C | a 600 A 1 B 2e-4 C", "600 replaced 500"),
        ("vulnerability", "a .1 e | d .2 e", "d began a new list, without the earlier 0.1"),
        ("blocks", ".95 .9 B | .995 .99 A", "0.995 is taken for the earlier result"),
        ("hazard-rate", "a 110 b 3500 b 560 b c | 1000 b c", "added to the 3 earlier times; :new"),
        ("hazard-rate", "a 110 b 560 b c | 1000 b | 20 b", "added to the 2 earlier times"),
        ("least-squares", "a 110 b 560 b e | 1000 b", "added to the 2 earlier times"),
        ("exponential", "9 a 110 b 560 b c 700 b c", "added to the 2 earlier times"),
        ("intraclass", "1 A 2 A B 5 A 6 A C | 8 A 9 A C", "added to the 2 earlier subjects"),
        ("same-rate", "A 1e-4 B 2e-4 B 100 C | 3e-4 B", "added to the 2 earlier rates"),
        ("different-rates", "100 A 1e-4 B 2e-4 B | 3e-4 B", "added to the 2 earlier rates"),
        ("series-parallel", "a 900 A 1 B 1e-4 C D | 1 B 2e-4 C", "added to the 1 earlier group"),
        ("redundancy", "a .9 6 4 2 A B | .8 7 4 1 A", "added to the 1 earlier unit"),
        ("vulnerability", "a .1 A 1 2 C D | .2 A 1 2 C D", "added to the 1 earlier component"),
    ],
)
def test_what_is_only_named(card, lines, remark):
    typist = Typist(card, lines)
    assert typist.finding.warnings == []
    assert [remark in each for each in typist.finding.remarks] == [True]
    assert typist.checker.remarks == typist.finding.remarks


def test_stores_on_lines_of_their_own_are_named_by_the_next_answer_only():
    lines = f"{LEAK_TEST} E | 7200 STO 1 | 1800 STO 1 | E"
    assert "1800 replaced 7200 in register 1" in Typist("leak-rate", lines).finding.remarks
    assert Typist("leak-rate", f"{lines} | E").finding.remarks == []


def test_in_passing_a_branch_may_wait():
    finding = Typist("blocks", ".95 .9 B .8 .85 B").finding
    assert finding.warnings
    assert finding.without_unjoined_warning().warnings == []


def test_a_key_without_a_finding_has_its_remark():
    typist = Typist("series-parallel", "a 500 A 3 B 2 B")
    assert (typist.finding, typist.checker.remarks) == (None, ["2 replaced 3"])


@pytest.mark.parametrize(
    ("card", "lines"),
    [
        ("hazard-rate", "410 a 410 b 95 b c"),
        ("hazard-rate", "a 410 b a 95 b 410 b c"),
        ("hazard-rate", "a 410 95 b | a 260 b c"),
        ("hazard-rate", "a 410 95 b a 410 b 95 b c"),
        ("hazard-rate", "a | 7 24 * | 2 24 * | 168 b 48 b c"),
        ("leak-rate", f"{LEAK_TEST} 60 60 * E"),
        ("leak-rate", f"{LEAK_TEST} 3600 E 3600 STO 1 E"),
        ("hazard-rate", "a 410 b 95 260 b | 95 b 260 b c"),
        ("hazard-rate", "a | 7 24 * | 168 b c"),
        ("hazard-rate", "a 110 b c | 1000 b c | c"),
        ("hazard-rate", "10 a 110 b c | a 20 b c"),
        ("vulnerability", "a .02 A .03 A 5 10 C D | E"),
        ("same-rate", "A 2e-4 4 b | 1e-4 2 b | 100 C"),
        ("same-rate", "A 2e-4 4 b 100 C | A 1e-4 2 b | 100 C"),
        ("same-rate", "A 2e-4 4 b | A 1e-4 2 b | 2e-4 4 b | 100 C"),
        ("different-rates", "900 A 1e-4 B 2e-4 B C | 500 A 2e-4 B"),
        ("different-rates", "900 A 1e-4 B | 900 A 1e-4 B 2e-4 B"),
        ("series-parallel", "a 500 A 1 B 2e-4 C D | a 600 A 1 B 2e-4 C"),
        ("least-squares", "a 90 b 300 b 37 C | e"),
        ("leak-rate", f"{LEAK_TEST} 2e-8 STO 7 E | E | 2e-8 STO 8 E | E"),
        ("leak-rate", f"{LEAK_TEST} E | .5 STO 5 E | A | E"),
        ("binomial", "50 STO B 3 A D"),
        ("binomial", ".95 STO B 50 3 A RCL B E"),
        ("binomial", "50 3 A D 5 STO 2 D"),
        ("leak-rate", f"300 STO 6 {LEAK_TEST} E"),
        ("blocks", ".95 .9 B .8 .85 B A"),
        ("blocks", ".95 .9 B CLREG .8 .85 B"),
        ("blocks", ".95 .9 B CLX .8 .85 B"),
        ("blocks", ".9 4 e .8 .85 B"),
    ],
)
def test_where_nothing_is_lost_nothing_is_said(card, lines):
    finding = Typist(card, lines).finding
    assert (finding.check.verdict, finding.warnings, finding.remarks) == ("agrees", [], [])


@pytest.mark.parametrize(
    ("card", "lines", "problem"),
    [
        ("binomial", "5 1 A D | 9 | 2 A", "9 ENTER 2 A"),
        ("binomial", "5 1 A D | 4 5 + 2 A D", "4 ENTER 5 + 2 A D"),
        ("binomial", "5 1 A | 9 2 A", "5 ENTER 1 A 9 ENTER 2 A"),
        ("binomial", "5 1 A D | 9 2 A | 9 3 A", "9 ENTER 2 A 9 ENTER 3 A"),
        ("hazard-rate", "a 5 b c | 7 b c", "a 5 b c 7 b c"),
        ("hazard-rate", "a 5 b c | a 7 b", "a 7 b"),
        ("hazard-rate", "a 5 b c | 6 7 b | a 7 b", "a 7 b"),
        ("hazard-rate", "a 6 7 b c | a 7 b", "a 6 ENTER 7 b c a 7 b"),
        ("different-rates", "9 A 0 B C | CLREG | 8 A", "CLREG 8 A"),
        ("different-rates", "9 A 0 B | CLREG | 8 A", "9 A 0 B CLREG 8 A"),
        ("same-rate", "A 1 B | A 2 B", "A 1 B A 2 B"),
        ("blocks", "1 1 A | CLREG 1 0 B", "1 ENTER 1 A CLREG 1 ENTER 0 B"),
        ("vulnerability", "a 0 e | d 1 e", "a 0 e d 1 e"),
    ],
)
def test_where_the_problem_starts(card, lines, problem):
    assert Typist(card, lines).problem.replace("ENTER ", "") == problem.replace("ENTER ", "")


def test_run_warns_of_a_number_typed_after_the_answer(rpn67):
    assert (
        "0.95 was typed, but no key"
        in rpn67("run binomial 50 3 A D .95 --json").json["warnings"][0]
    )
    assert rpn67("run binomial 50 3 A D 100 * --json").json["warnings"] == []


def test_run_names_the_remarks(rpn67):
    line = "run hazard-rate a 110 b 560 b c 1000 b c"
    answer = rpn67(f"{line} --json").json
    remark = "added to the 2 earlier times; the key a (on the screen, :new) starts a fresh problem"
    assert (answer["remarks"], answer["warnings"]) == ([remark], [])
    assert remark in rpn67(line).err


def test_piped_lines_name_a_remark_once_and_only_the_last_waiting_number(rpn67, monkeypatch):
    lines = b"a\n.02 A\n.03 A\n5\n10 C\nD\n7\n"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(lines)))
    answer = json.loads(rpn67("--card vulnerability --json").out)
    assert answer["remarks"] == ["line 3: 0.03 replaced 0.02"]
    assert answer["warnings"] == ["7 was typed, but no key of the card came to take it"]
