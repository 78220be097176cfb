"""One set of data, written in many layouts, gives one answer or a refusal, and never another."""

import csv
import io
import random
from collections import Counter
from datetime import date, timedelta
from itertools import chain

from rpn_reliability import InputError
from rpn_reliability.modelfiles.intraclass.reader import read_intraclass
from rpn_reliability.modelfiles.life.reader import read_life
from rpn_reliability.modelfiles.tables.source import TableText

ROUNDS = 1000
TIMES = ["time", "Hours", "TTF", "Life (h)", "Cycles to failure", "Run_Time", "AGE", "Km", "Q7"]
STATUSES = [
    ("Status", "F", "S"),
    ("Result", "Fail", "Pass"),
    ("Z7", "failed", "running"),
    ("Event", 1, 0),
    ("Censored", 0, 1),
    ("Suspended?", "no", "yes"),
    ("Failed", "x", ""),
    ("Code (2=failed)", 2, 1),
    ("Status (1=censored)", 0, 1),
    ("Z7", 0, 1),
    ("Z7", 2, 1),
    ("Status", "D", "A"),
    ("Indicator", "Y", "N"),
    ("Remarks", "", "suspended"),
    ("Failure mode", "wear", ""),
]


def saved(columns, chooser, extras, shuffled=True):
    """The columns as a spreadsheet might save them, with other columns and a title."""
    columns = columns + chooser.sample(extras, chooser.randint(0, min(2, len(extras))))
    if shuffled:
        chooser.shuffle(columns)
    delimiter, text = chooser.choice(",;\t"), io.StringIO()
    rows = [
        [column[n] if n < len(column) else "" for column in columns]
        for n in range(max(map(len, columns)))
    ]
    if delimiter == ";":
        rows = [
            [str(c).replace(".", ",") if isinstance(c, float) else c for c in row] for row in rows
        ]
    title = chooser.choice(
        [[], [["Life test 7"], []], [["Report"], ["Rig", 3], ["Date", "2024-05-01"]]]
    )
    csv.writer(text, delimiter=delimiter).writerows(title + rows)
    return TableText(text.getvalue())


def life_columns(units, chooser):
    time, (status, failed, survived) = chooser.choice(TIMES), chooser.choice(STATUSES)
    marks = [status, *(failed if has_failed else survived for _, has_failed in units)]
    layout = chooser.randrange(6)
    if layout == 0:
        return [[time, *(t if has_failed else f"{t}+" for t, has_failed in units)]]
    if layout == 1:
        heads = chooser.choice([("Failures", "Suspensions"), ("Failure time", "Censored time")])
        return [[head, *(t for t, f in units if f == (head is heads[0]))] for head in heads]
    if layout == 2:
        times = sorted({t for t, _ in units})
        heads = chooser.choice([("Failed", "Suspended"), ("No. of failures", "No. censored")])
        counts = [[h, *(units.count((t, h is heads[0])) for t in times)] for h in heads]
        return [[time, *times], *counts]
    if layout == 3:
        groups = Counter(units)
        marks = [status, *(failed if has_failed else survived for _, has_failed in groups)]
        count = chooser.choice(["Count", "Qty", "Frequency", "Number of units", "n", "W9"])
        return [[time, *(t for t, _ in groups)], marks, [count, *groups.values()]]
    if layout == 4:
        form = chooser.choice(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d %b %Y"])
        starts = [date(2023, 1, 1) + timedelta(chooser.randrange(300)) for _ in units]
        ends = [start + timedelta(t) for start, (t, _) in zip(starts, units, strict=True)]
        named = {"Installed": starts, "Removed": ends}
        return [*([n, *(day.strftime(form) for day in days)] for n, days in named.items()), marks]
    return [[time, *(t for t, _ in units)], marks]


def test_lives(rounds):
    chooser, read = random.Random(11), 0
    for _ in range(rounds(ROUNDS)):
        failures = [chooser.randrange(20, 900) for _ in range(chooser.randint(2, 7))]
        survivors = [chooser.choice([450, 900, 900]) for _ in range(chooser.randint(2, 7))]
        units = [(t, True) for t in failures] + [(t, False) for t in survivors]
        chooser.shuffle(units)
        columns = life_columns(units, chooser)
        rows = range(max(map(len, columns)) - 1)
        extras = [
            ["Serial", *(chooser.randrange(1000, 9999) for _ in rows)],
            ["No.", *(n + 1 for n in rows)],
            ["Notes", *(chooser.choice(["", "seal", "noisy, hot"]) for _ in rows)],
            ["Temperature", *(chooser.choice([85, 125]) for _ in rows)],
        ]
        table = saved(columns, chooser, extras)
        try:
            lives = read_life(table)
        except InputError:
            continue
        read += 1
        got = sorted(lives.failures), sorted(lives.survivors)
        assert got == (sorted(failures), sorted(survivors)), table.text
    assert read > rounds(ROUNDS) * 0.6


def score_table(groups, chooser):
    label = chooser.choice(["{}", "P{}", "pin {}", "10{}"])
    subject = chooser.choice(["Part", "subject", "Specimen ID", "Tag", "Part No"])
    labels = [label.format(n + 1) for n in range(len(groups))]
    trials = range(1, len(groups[0]) + 1)
    layout = chooser.randrange(3)
    if layout == 0:
        score = chooser.choice(["Score", "Diameter", "Reading (mm)", "Time"])
        columns = [[subject, *(each for each in labels for _ in trials)], [score, *chain(*groups)]]
        extras = [
            [chooser.choice(["Trial", "Rep", "Z7"]), *(n for _ in labels for n in trials)],
            ["Operator", *(f"op {n}" for _ in labels for n in trials)],
            ["Row", *range(1, len(labels) * len(trials) + 1)],
        ]
        return saved(columns, chooser, extras)
    if layout == 1:
        head = chooser.choice(["Trial {}", "{}", "Reading ({})", "Rater {}", "M{}"])
        columns = [
            [subject, *labels],
            *([head.format(n), *(g[n - 1] for g in groups)] for n in trials),
        ]
        extras = [
            [chooser.choice(["Total", "Zs"]), *(round(sum(g), 2) for g in groups)],
            [chooser.choice(["Avg", "Zm"]), *(round(sum(g) / len(g), 3) for g in groups)],
            [chooser.choice(["Range", "R"]), *(round(max(g) - min(g), 2) for g in groups)],
        ]
        return saved(columns, chooser, extras, shuffled=False)
    corner = chooser.choice([["Trial", *trials], ["", *(f"Rater {n}" for n in trials)]])
    columns = [[name, *group] for name, group in zip(labels, groups, strict=True)]
    if chooser.random() < 0.5:
        corner.append("Mean")
        columns = [[*each, round(sum(each[1:]) / len(trials), 3)] for each in columns]
    return saved([corner, *columns], chooser, [], shuffled=False)


def test_scores(rounds):
    chooser, read = random.Random(11), 0
    for _ in range(rounds(ROUNDS)):
        levels, trials = (
            [chooser.uniform(5, 9) for _ in range(chooser.randint(4, 8))],
            chooser.randint(2, 4),
        )
        groups = [[round(chooser.gauss(level, 0.2), 2) for _ in range(trials)] for level in levels]
        table = score_table(groups, chooser)
        try:
            found = read_intraclass(table).groups
        except InputError:
            continue
        read += 1
        assert [list(map(float, each)) for each in found] == groups, table.text
    assert read > rounds(ROUNDS) * 0.6
