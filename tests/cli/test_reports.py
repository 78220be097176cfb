import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from rpn_reliability import __version__
from rpn_reliability.reports.solve import MODELS
from rpn_reliability.reports.solve.command import EXAMPLES
from tests.reports.test_writing import page
from tests.support import link

# The figure that each example's answer must give, and how many pictures it has.
ANSWERS = {
    "allocate": ("0.994574", 1),
    "binomial": ("0.819039", 0),
    "intraclass": ("0.959295", 0),
    "leak-rate": ("8.08835e-07", 0),
    "life": ("2201.67", 2),
    "markov": ("101337", 2),
    "mtbf": ("1796.19", 0),
    "spec-limits": ("23.4175", 1),
    "system": ("0.848517", 3),
    "vulnerability": ("67.96", 1),
}
each_command = pytest.mark.parametrize("line", ["solve life --example", "replay binomial"])


@pytest.mark.parametrize("name", ["r.html", "r.md"])
@pytest.mark.parametrize("model", MODELS)
def test_every_model_has_a_whole_report(rpn67, model, name):
    outcome = rpn67(f"solve {model} --example --report {name}")
    assert outcome[:2] == rpn67(f"solve {model} --example")[:2]
    report, (figure, pictures) = page(name), ANSWERS[model]
    assert figure in report.texts[1]
    assert {"Inputs", "Figures", "Formulas", "Assumptions"} <= set(report.texts)
    assert report.tags.count("svg") + report.tags.count("img") == pictures
    assert __version__ in report.text
    read = rpn67(f"solve {model} --example --json").json.get("read", {})
    words = ["solve", model, "--example", *read.get("options", [])]
    assert shlex.split(report.command) == ["rpn67", *words]
    assert rpn67(*words).out == outcome.out


@pytest.mark.parametrize(
    ("line", "status", "says"),
    [
        ("binomial --trials 5 --reliability 0.99", 1, "5 trials cannot show"),
        ("binomial --failures 0 --reliability 0.9", 0, "It takes 22 trials with no failures"),
        ("binomial --trials 50 --reliability 0.87 --confidence 0.95", 0, "at most 2 failures"),
        ("leak-rate --example --measured 1", 1, "No leak can give"),
        ("spec-limits --example --sd 40", 1, "There is no X"),
        ("allocate --example --budget 10", 1, "the cheapest costs 74.75"),
        ("allocate --example --method tabu", 0, "that tabu search found"),
        ("markov cooling-plant.toml --time 8760", 0, "reliability at 8760 is 0.794665"),
        ("system weather-buoy.toml", 0, "up to 3.8239e-06 for 'modem'"),
        ("system cold-spares.toml", 0, "over a mission of 720 is 0.95189"),
        ("vulnerability coffee-machine.toml ./coffee-machine.toml", 0, "67.96, is shared by"),
    ],
)
def test_the_first_sentence_answers_the_question_that_was_asked(rpn67, line, status, says):
    for example in EXAMPLES.glob("*.toml"):
        Path(example.name).write_bytes(example.read_bytes())
    assert rpn67(f"solve {line} --report r.md").status == status
    assert says in page("r.md").texts[1]


def test_the_command_in_a_report_gives_the_result_again(rpn67):
    Path("my data.csv").write_text("Hours,Code\n10,--force\n30,--force\n50,ok\n")
    options = ["--status", "Code", "--failed", "--force"]
    first = rpn67("solve", "life", "--force", "--report=r.md", "my data.csv", *options)
    words = shlex.split(page("r.md").command)
    assert words == [
        "rpn67",
        "solve",
        "life",
        "my data.csv",
        "--time",
        "Hours",
        *options,
        "--no-guess",
    ]
    assert rpn67(*words[1:])[:2] == (0, first.out)


@pytest.mark.parametrize(
    ("header", "unit"),
    [("Hours", "hours"), ("Life (km)", "km"), ("Hours x1000", "the unit of 'Hours x1000'")],
)
def test_life_data_keep_their_unit_warnings_and_rows(rpn67, header, unit):
    times = [str(900 + 3 * n) for n in range(50)]
    Path("t.csv").write_text("\n".join([header, *times]))
    (warning,) = rpn67("solve life t.csv --report r.html --json").json["warnings"]
    texts = page("r.html").texts
    assert texts[2:4] == ["Warnings", warning]
    assert texts.count(f"age, in {unit}") == 2
    assert texts[texts.index("Times as they were read") :][4::3] == times


def test_a_system_has_its_title_and_all_its_parts(rpn67):
    names = [f"p{n}" for n in range(30)]
    lines = ['title = "<i>Plant</i>"', f'structure = "series({", ".join(names)})"', "[components]"]
    Path("s.toml").write_text("\n".join([*lines, *(f"{name} = 0.99" for name in names)]))
    assert "20 more in --json" in rpn67("solve system s.toml --report r.md").out
    texts = page("r.md").texts
    assert texts[0] == "Reliability block diagram: <i>Plant</i>"
    assert set(names) <= set(texts[texts.index("Birnbaum importance") :])


def test_a_replay_gives_each_figure_and_verdict(rpn67):
    assert rpn67("replay binomial --report r.html").status == 0
    report = page("r.html")
    assert "printed\ncalculator\nexact\nverdict" in report.text
    assert "20 ENTER 1 A B\n1 in 20\n0.82\n0.82\n0.8190390366\nagrees" in report.text
    assert ("class", "alarm") not in report.attributes


def test_a_failed_replay_says_so_first_and_never_replaces_its_listing(rpn67):
    Path("binomial.txt").write_text("LBL A\nRTN\nLBL B\nRTN\nLBL C\nRTN\n")
    assert rpn67("replay --programs . --report r.html").status == 1
    assert "The failures are in: Binomial" in page("r.html").texts[1]
    assert ("class", "alarm") in page("r.html").attributes
    link("link.md", "binomial.txt")
    assert "is an input" in rpn67("replay --programs . --report link.md --force").err


@each_command
def test_a_failed_report_never_costs_the_answer(rpn67, line):
    Path("r.html").write_text("mine")
    status, out, err = rpn67(f"{line} --report r.html")
    assert (status, out, "use --force" in err) == (2, rpn67(line).out, True)
    outcome = rpn67(f"{line} --report r.html --json")
    result = outcome.json
    assert (outcome.status, "use --force" in result["warnings"].pop()) == (2, True)
    assert result == rpn67(f"{line} --json").json
    assert Path("r.html").read_text() == "mine"
    assert rpn67(f"{line} --report r.html --force").status == 0
    assert "Figures" in page("r.html").texts


def test_the_answer_stands_without_the_plotting_library(rpn67, monkeypatch):
    monkeypatch.setitem(sys.modules, "rpn_reliability.reports.document.charts", None)
    status, out, err = rpn67("solve life --example --report r.html")
    assert (status, "MTBF is 2201.67" in out, Path("r.html").exists()) == (2, True, False)
    assert "no report was written" in err


@each_command
def test_another_extension_is_refused_before_any_work(rpn67, line):
    status, out, err = rpn67(f"{line} --report r.pdf")
    assert (status, out, "must end in .html or .md" in err) == (2, "", True)


def test_an_input_is_never_overwritten(rpn67):
    Path("t.md").write_text("time\n10\n30\n")
    status, _, err = rpn67("solve life t.md --report ./t.md --force")
    assert (status, "is an input" in err) == (2, True)
    command = [sys.executable, "-m", "rpn_reliability", "solve", "life", "-"]
    with open("t.md") as data:
        done = subprocess.run(
            [*command, "--report", "t.md", "--force"], stdin=data, capture_output=True
        )
    assert (done.returncode, b"is an input" in done.stderr) == (2, True)
    assert Path("t.md").read_text() == "time\n10\n30\n"


@pytest.mark.slow
def test_matplotlib_loads_only_for_a_picture_and_the_users_settings_change_nothing(rpn67):
    def imports(*more):
        command = [sys.executable, "-X", "importtime", "-m", "rpn_reliability", "solve", "life"]
        return subprocess.run(
            [*command, "--example", *more], capture_output=True, check=True
        ).stderr

    Path("matplotlibrc").write_text("text.usetex: True\nfont.size: 30\n")
    assert b"matplotlib" not in imports()
    assert b"matplotlib" in imports("--report", "one.html")
    rpn67("solve life --example --report two.html")
    assert Path("one.html").read_bytes() == Path("two.html").read_bytes()
