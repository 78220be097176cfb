import math
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from rpn_reliability import models
from rpn_reliability.errors import InputError
from rpn_reliability.reports.document import charts
from rpn_reliability.reports.document.diagrams import diagram_svg
from rpn_reliability.reports.report import (
    Axis,
    Bars,
    Box,
    Branches,
    Chain,
    Diagram,
    Frame,
    Plot,
    Report,
    Scale,
    Series,
    largest_bars,
)
from rpn_reliability.reports.solve.life_report import life_report
from rpn_reliability.reports.solve.spec_limits import spec_limits_report
from rpn_reliability.reports.solve.system_inputs import system_diagram
from rpn_reliability.reports.solve.system_report import system_report
from rpn_reliability.reports.writing import write_report
from tests.reports.test_writing import Page, page

LINE = [(1, 1), (2, 3)]
PLOT = Plot("A plot", LINE, across=Axis("hours"), up=Axis("share"))
a, b = Box("a"), Box("b")


@pytest.mark.parametrize("name", ["$x^2$", r"$\oops{$", "</text><b>--> &", "_first", "泵 url(#a)"])
def test_a_name_stays_text_in_every_picture(name):
    plot = Plot("", LINE, across=Axis(name), up=Axis(name), series=[Series(name, LINE)])
    report = Report(
        "Done",
        charts=[plot, Bars("", name, [(name, 1)])],
        diagrams=[Diagram("", Frame(Box(name), name))],
    )
    write_report(report, Path("r.html"), False)
    assert page("r.html").texts.count(name) == 7


def test_pictures_in_one_page_share_no_id_and_name_no_address():
    write_report(Report("Done", plots=[PLOT, PLOT]), Path("r.html"), False)
    source = Path("r.html").read_text("utf-8")
    ids = [value for name, value in page("r.html").attributes if name == "id"]
    targets = re.findall(r'(?:href="|url\()([^")]*)', source)
    assert len(ids) == len(set(ids))
    assert targets
    assert set(targets) <= {f"#{each}" for each in ids}
    assert "http" not in source.replace("http-equiv", "")


def test_markdown_keeps_its_pictures_beside_it_and_overwrites_none():
    report, path = Report("Done", plots=[PLOT]), Path("my (1).md")
    picture = Path("my (1)-figure-1.svg")
    picture.write_text("mine")
    with pytest.raises(InputError, match=r"figure-1\.svg: exists already"):
        write_report(report, path, False)
    assert (path.exists(), picture.read_text()) == (False, "mine")
    assert write_report(report, path, True) == [path, picture]
    assert ("src", "my%20%281%29-figure-1.svg") in page(path.name).attributes
    assert ElementTree.parse(picture).getroot().tag == "{http://www.w3.org/2000/svg}svg"


def test_weibull_paper_is_ruled_truly_and_the_fit_is_straight_on_it():
    result = models.life([3100, 4450, 5200, 6050, 6400, 7300], [9000] * 4)
    (axes,) = charts._plot(life_report(result).plots[0]).axes
    assert axes.get_xscale() == "log"
    rules = {tick.get_text(): tick.get_position()[1] for tick in axes.get_yticklabels()}
    assert {"10%", "63.2%", "90%"} <= rules.keys()
    for label, height in rules.items():
        assert height == pytest.approx(math.log(-math.log(1 - float(label[:-1]) / 100)))
    for age, height in axes.lines[1].get_xydata():
        assert height == pytest.approx(result.weibull.shape * math.log(age / result.weibull.scale))


def test_the_curve_of_spec_limits_meets_the_confidence_where_the_answer_says():
    result = models.spec_limits(intercept=20, slope=1.5, sd=4, lower=50, upper=80, step=20)
    lower = spec_limits_report(result).charts[0].series[0].points
    assert next(x for x, p in lower if p >= 0.9) == pytest.approx(result.x_range[0], abs=0.1)


def test_a_plot_that_cannot_be_drawn_leaves_the_rest():
    plot = Plot("Certain failure", [(1, 0.5), (2, 1)], up=Axis("", Scale.WEIBULL))
    write_report(Report("Done", plots=[plot, PLOT]), Path("r.html"), False)
    assert "Certain failure: this plot could not be drawn" in page("r.html").text
    assert page("r.html").tags.count("svg") == 1


def test_bars_say_when_they_are_only_the_largest():
    bars = largest_bars("Cost", "", [(str(n), n) for n in range(30)])
    assert (bars.title, bars.values[0]) == ("Cost: the largest 20 of 30", ("29", 29))


@pytest.mark.parametrize(
    ("structure", "shape"),
    [
        ("a", a),
        ("series(a, series(2 * b))", Chain([a, b, b])),
        ("parallel(2 * series(a, b))", Branches([Chain([a, b])] * 2)),
        ("parallel(a, series(a, b))", Branches([Box("a", True), Chain([Box("a", True), b])])),
        ("k_of(2, a, 2 * a)", Frame(Branches([a, a, a]), "2 of 3 needed")),
        ("k_of(3, 9 * a)", Frame(Frame(a, "9 copies side by side"), "3 of 9 needed")),
        ("series(1000 * a)", Chain([Frame(a, "1,000 copies in series")])),
        ("standby(a, b, switch = 0.9)", Frame(Branches([a, b]), "cold spares, switch 0.9")),
        ("standby(2 * a)", Chain([Frame(Branches([a, a]), "cold spares")])),
    ],
)
def test_a_structure_becomes_its_diagram(structure, shape):
    # As tuples, a chain and branches of the same blocks would be equal.
    assert repr(system_diagram("", structure).shape) == repr(shape)


def test_a_long_series_wraps_and_an_unreadable_diagram_is_left_out():
    names = [f"part{n}" for n in range(100)]
    wrapped = diagram_svg(Chain([*map(Box, names[:40])]))
    assert Page(wrapped).texts == names[:40]
    assert float(ElementTree.fromstring(wrapped).get("width")) <= 660
    diagrams = [system_diagram("It", f"parallel({','.join(names[:n])})") for n in (40, 100)]
    write_report(Report("Done", diagrams=diagrams), Path("r.html"), False)
    assert page("r.html").text.count("It is too large to read on a page") == 2


def test_the_bars_and_the_table_of_a_system_rank_its_parts_alike():
    # By Birnbaum's importance the sure valve would come first.
    parts = {"valve": 0.9999, "pump": 0.7, "spare": 0.8}
    report = system_report(models.system("series(valve, parallel(pump, spare))", parts))
    in_table = [row[0] for row in report.tables[-1].rows]
    assert [name for name, _ in report.charts[0].values] == in_table == ["spare", "pump", "valve"]


@pytest.mark.parametrize(("mttr", "table"), [(None, -1), (7, 1)])
def test_a_bar_is_labelled_with_the_share_in_its_table(mttr, table):
    rates = {"a": 0.0123, "b": 0.0071}
    parts = {name: models.Part(failure_rate=rate, mttr=mttr) for name, rate in rates.items()}
    report = system_report(models.system("series(a, b)", parts, mission_time=9))
    shares = [row[-1] for row in report.tables[table].rows]
    drawn = Page(charts.chart_svg(report.charts[0], "p")).texts
    assert [text for text in drawn if text.endswith("%")] == shares
