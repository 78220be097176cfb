"""An error in a TOML file gives the line at fault, however its tables are written."""

from pathlib import Path

import pytest

from rpn_reliability.tomlfile import read_toml

# Each number is that of its own line.
AWKWARD = """\
note = '''
[[runs]]
rate = 0'''
# rate = [
rate = 5
text = \"\"\"a \\\"\"\" { \\
rate = 0 \"\"\"\"
when = 1979-05-27 07:32:00
grid = [ # ]
  [10, "],", 10],
  [
    12],
  { a = 13, b.c = [13,
    14] }, { a = 14 },
]
[[runs]]
rate = 17
[[runs.stops]]
rate = 19
[other]
rate = 21
RATE = 22
"a.b" . 'c d' = 23
"\\u00e9" = 24
[[ runs ]]
[[runs.stops]]
[[runs.stops]]
rate = 28
[runs.more]
rate = 30
"""


def numbers(value, *path):
    if isinstance(value, int):
        yield path, value
    elif isinstance(value, dict | list):
        for name, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers(item, *path, str(name))


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_every_value_is_found_on_its_line(ending):
    fields = read_toml(AWKWARD.replace("\n", ending))
    lines = dict(numbers(fields.values))
    assert len(lines) == 16
    assert {path: fields.line_of(*path) for path in lines} == lines


def test_what_is_absent_has_the_line_of_its_table():
    fields = read_toml(AWKWARD)
    assert [run.line_of("absent") for run in fields.tables("runs")] == [16, 25]
    assert fields.line_of("absent") is None


def assert_names_the_marked_line(outcome, text):
    assert outcome.status == 2
    assert f"line {text[: text.index('#!')].count(chr(10)) + 1}: " in outcome.err


CHAIN = """failed = ["down"]
levels = { up = ["a", "b"], down = ["c"] }
[[transitions]]
from = "a"
to = "b"
rate = 1
[[transitions]]"""
DESIGN = """functions.f = { cost = 1, needs = ["a"] }
[components]
a = { failure_probability = 0.1, cost = 1 }
b = { failure_probability = 0.1, cost = 1 }
[[dependencies]]
failed = "a"
causes = "b"
probability = 0.5
[[dependencies]]"""


@pytest.mark.parametrize(
    ("model", "text"),
    [
        ("markov", CHAIN + '\nfrom = "b"\nto = "c"\nrate = "x" #!'),
        ("markov", CHAIN + '\nfrom = "a"\nto = "b"\nRate = -1 #!'),
        ("markov", CHAIN + '\nfrom = "b"\nto = "b" #!\nrate = 1'),
        ("markov", CHAIN + '\nfrom = "b"\nto = "up" #!\nrate = 1'),
        ("markov", CHAIN + '\nfrom = "up" #!\nto = "c"\nrate = 1'),
        ("markov", CHAIN + ' #!\nfrom = "b"\nto = "c"'),
        ("markov", 'start = "z" #!\n' + CHAIN + '\nfrom = "b"\nto = "c"\nrate = 1'),
        ("vulnerability", DESIGN + '\nfailed = "b"\ncauses = "a"\nprobability = 2 #!'),
        ("vulnerability", DESIGN + '\nfailed = "b"\ncauses = "z" #!\nprobability = 1'),
        ("vulnerability", DESIGN + ' #!\nfailed = "a"\ncauses = "b"\nprobability = 1'),
        ("system", 'structure = "series(a, A)"\n[components]\na = 0.9\nA = 2 #!'),
        ("system", 'structure = "a"\n[components.a]\nusage = 1\nMTBF = -1 #!'),
        ("system", 'structure = "a"\n[components.a]\nshape = 2\nscale = -1 #!'),
        ("system", 'structure = "a"\n[components.a]\nscale = 2\nshape = 1e4 #!'),
        ("system", 'structure = "a"\n[components.a]\nmtbf = 2\nusage = 0 #!'),
        ("system", 'structure = "a"\n[components.a]\nusage = 2\nfailure_rate = -1 #!'),
        ("markov", 'failed = ["d"]\ncomponents.A = 1\nlevels.d = [\n"a",\n"ab", #!\n]'),
        ("markov", 'failed = ["d"]\ncomponents.A = 1\nlevels.d = ["a"]\nstart = "B" #!'),
        ("markov", 'failed = [\n"d",\n"e", #!\n]\ncomponents.A = 1\nlevels.d = ["a"]'),
        ("markov", 'failed = ["d"]\n[components.A]\nmtbf = 1\nrepair_rate = -1 #!'),
        ("vulnerability", DESIGN.replace('["a"]', '[\n"a",\n"z", #!\n]').rpartition("\n")[0]),
    ],
)
def test_a_model_names_the_line_at_fault(rpn67, model, text):
    Path("model.toml").write_text(text)
    assert_names_the_marked_line(rpn67(f"solve {model} model.toml"), text)


@pytest.mark.parametrize("opening", ['"""\n', '"""\\\n', "'''\n"])
@pytest.mark.parametrize(
    "fault",
    ["paralel(\na)", "aa", "a a", "k_of(3,\na)", "standby(a, a\n)", "standby(a, switch=2\n)"],
)
def test_a_fault_in_a_structure_of_several_lines(rpn67, opening, fault):
    text = f"components.a = 0.9\nstructure = {opening}series(\n a,\n {fault}\n){opening[:3]}"
    Path("model.toml").write_text(text)
    assert "line 5: " in rpn67("solve system model.toml").err


SAMPLES = """[[samples]]
source = "own"
stops = [{ keys = "1 A", shows = "1.00" }]
[[samples]]"""


@pytest.mark.parametrize(
    "text",
    [
        SAMPLES + '\nstops = [\n{ keys = "A", shows = "1" },\n{ keys = "A", shows = 1 }, #!\n]',
        SAMPLES + '\nstops = [\n{ keys = "A", shows = "1" },\n{ keys = "A" }, #!\n]',
        SAMPLES + '\n[[samples.stops]]\nshows = "1"\nkeys = "shows" #!',
        SAMPLES + '\ntitle = "stops"\nsource = "stops" #!',
        SAMPLES + ' #!\ntitle = "none"',
        'limits = [\n"one",\n2, #!\n]',
        '[checks.A]\ninputs = ["x"]\nexact = "x"\nrequires = [\n"x > 0",\n"y > 0", #!\n]',
    ],
)
def test_a_keycard_names_the_line_at_fault(rpn67, text):
    Path("mine.txt").write_text("LBL A\nRTN")
    Path("mine.toml").write_text(text)
    assert_names_the_marked_line(rpn67("run mine.toml 1 A"), text)
