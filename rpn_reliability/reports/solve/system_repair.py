"""What the report of `solve system` says of a diagram whose parts are repaired."""

from typing import TYPE_CHECKING

from rpn_reliability.reports.report import Report, facts
from rpn_reliability.reports.solve.markov import downtime_row
from rpn_reliability.wording import chance, figure

if TYPE_CHECKING:
    from rpn_reliability.models.system_model.solve import System

_FORMULAS = (
    "A repaired part is up for the share A = MTBF / (MTBF + MTTR) of the time. The availability is "
    "the system's R with each part's A in place of its reliability.",
    "The rate of outages is the sum, over all parts, of Birnbaum's importance under those A, "
    "divided by MTBF + MTTR. The mean length of an outage is the unavailability over that rate.",
)
_ASSUMPTION = (
    "For the availability each part has a repair crew to itself, which starts at once, and parts "
    "go on failing while the system is down. The downtime in a year assumes that times are hours."
)
_WITHOUT_REPAIR = (
    "The other figures, such as the reliability and the mean time to failure, are those without "
    "repair. For them with repair, use solve markov."
)


def with_repair(report: Report, result: "System") -> Report:
    """The availability leads, unless a target was asked about."""
    if result.unavailability is None:
        return report
    availability = chance(result.availability)
    rows = [
        ("unavailability", chance(result.unavailability)),
        downtime_row(result.unavailability, is_exact=result.unavailability.is_certain),
    ]
    answer = f"With repair, the system's availability in the long run is {availability}."
    if result.outage_rate:
        between, length = figure(1 / result.outage_rate), figure(result.mean_down_time)
        rows += [
            ("rate of outages", figure(result.outage_rate)),
            ("mean time between outages", between),
            ("mean length of an outage", length),
        ]
        answer += f" On average an outage comes every {between}, and lasts {length}."
    repair = facts(*rows, title="With repair", lead=[("availability", availability)])
    report = report._replace(
        formulas=[*_FORMULAS, *report.formulas],
        assumptions=[_ASSUMPTION, *report.assumptions],
        remarks=[*report.remarks, _WITHOUT_REPAIR],
        plots=[plot._replace(title=f"{plot.title}, without repair") for plot in report.plots],
    )
    if result.target is not None:
        return report._replace(
            headline=f"{report.headline}, without repair",
            answer=f"{report.answer.removesuffix('.')}, without repair. {answer}",
            tables=[*report.tables, repair._replace(rows=[*repair.lead_rows, *rows], lead_rows=())],
        )
    return report._replace(
        headline=f"Availability {availability} in the long run",
        answer=answer,
        tables=[repair, *report.tables],
    )
