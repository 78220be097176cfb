"""What the report of `solve system` says of a diagram whose parts are repaired."""

from typing import TYPE_CHECKING

from rpn_reliability.reports.report import Report, facts, first_rows, share_bars, share_text
from rpn_reliability.reports.solve.markov import yearly_downtime
from rpn_reliability.wording import chance, figure, rounded, thousands

if TYPE_CHECKING:
    from rpn_reliability.models.system_model.solve import System

_MOST_PARTS = 10
_FORMULAS = (
    "A repaired part is up for the share A = MTBF / (MTBF + MTTR) of the time. The availability is "
    "the system's R with each part's A in place of its reliability.",
    "The rate of outages is the sum, over all parts, of Birnbaum's importance under those A, "
    "divided by MTBF + MTTR. The mean length of an outage is the unavailability over that rate.",
    "A part's share of the downtime is that importance times 1 − A, over the unavailability.",
)
_ASSUMPTION = (
    "For the availability each part has a repair crew to itself, which starts at once, and parts "
    "go on failing while the system is down. A year has 8,760 hours."
)
_WITHOUT_REPAIR = (
    "The other figures, such as the reliability and the mean time to failure, are those without "
    "repair. For them with repair, write the model as states, as in: rpn67 solve markov "
    "--show-example"
)
_NOT_OF_MISSIONS = (
    "The availability and the outages are those of the structure, and none are given for the "
    "missions. For those of a mission, make it the structure."
)


def name_with_copies(name: str, result: "System") -> str:
    """A part's name, which says so if an importance or a share is that of one of its copies."""
    copies = result.copies.get(name) if result.copies else None
    return f"{name}, each of {thousands(copies)}" if copies else name


def with_repair(report: Report, result: "System", has_structure: bool) -> Report:
    """The availability leads, unless a target was asked about."""
    unavailability = result.unavailability
    if unavailability is None:
        return report
    availability = chance(result.availability)
    rows = [
        ("unavailability", chance(unavailability)),
        ("hours down in a year", yearly_downtime(unavailability, unavailability.is_certain)),
    ]
    scope = ""
    remarks = [_WITHOUT_REPAIR]
    if result.missions and has_structure:
        scope = ", for the structure"
        remarks.insert(0, _NOT_OF_MISSIONS)
    elif result.missions:
        scope = ", for all missions together"
    answer = f"With repair, the system's availability in the long run is {availability}{scope}."
    if result.outage_rate:
        between = figure(1 / result.outage_rate)
        length = figure(result.mean_down_time)
        rows += [
            ("rate of outages", figure(result.outage_rate)),
            ("mean time between outages", between),
            ("mean length of an outage", length),
        ]
        answer += (
            f" On average an outage comes every {between}, and lasts {length}, "
            "in the file's unit of time."
        )
    tables = [facts(*rows, title="With repair", lead=[("availability", availability)])]
    charts = list(report.charts)
    if result.downtime_share:
        ranked = [
            (name_with_copies(name, result), share) for name, share in result.downtime_share.items()
        ]
        ranked.sort(key=lambda item: -rounded(item[1]))
        shares = [(name, share_text(share)) for name, share in ranked]
        tables.append(first_rows(["part", ">share of downtime"], shares, _MOST_PARTS))
        label = "share of the downtime that a perfect part would prevent"
        charts = [share_bars("Each part's share of the downtime", label, ranked)]
    first, *others = report.tables
    tables += [first._replace(title="Without repair", is_headed=True), *others]
    if result.target is None:
        headline = f"Availability {availability} in the long run{scope}"
    else:
        headline = f"{report.headline}, without repair. Availability {availability}{scope}"
        answer = f"{report.answer.removesuffix('.')}, without repair. {answer}"
    return report._replace(
        headline=headline,
        answer=answer,
        tables=tables,
        charts=charts,
        formulas=[*_FORMULAS, *report.formulas],
        assumptions=[_ASSUMPTION, *report.assumptions],
        remarks=[*report.remarks, *remarks],
        plots=[plot._replace(title=f"{plot.title}, without repair") for plot in report.plots],
    )
