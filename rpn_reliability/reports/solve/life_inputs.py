"""What only a report in a file shows of life data: the records, and the plots' bands.

A band takes a second fit, for which the terminal should not wait.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from rpn_reliability.errors import quoted
from rpn_reliability.reports.report import Report, Table
from rpn_reliability.reports.solve.life_plots import groups_plots, life_plots
from rpn_reliability.reports.solve.model import filled_columns
from rpn_reliability.wording import counted, given, thousands

if TYPE_CHECKING:
    from rpn_reliability.models.life_model.groups import LifeGroups
    from rpn_reliability.models.life_model.records import LifeRecord
    from rpn_reliability.models.life_model.solve import Life


class _Ages(NamedTuple):
    """A record without its count. Records with the same ages share a row."""

    last_good: float
    failed: float | None
    entry: float

    @property
    def time(self) -> float:
        return self.last_good if self.failed is None else self.failed


def _order(ages: _Ages) -> tuple[float, ...]:
    """By time. At the same time, failures come before survivors."""
    is_survivor = ages.failed is None
    return ages.time, is_survivor, ages.last_good, ages.entry


def data_table(records: Sequence["LifeRecord"], title: str, repaired: bool = False) -> Table:
    counts: Counter[_Ages] = Counter()
    undated = 0
    for record in records:
        if repaired and record.failed == record.entry:
            # This stands for a failure of a repaired unit whose age was not recorded.
            undated += record.count
        elif record.count:
            counts[_Ages(record.last_good, record.failed, record.entry)] += record.count
    rows = sorted(counts, key=_order)
    columns = {
        ">under watch from": [given(row.entry) if row.entry else "" for row in rows],
        ">last seen working": [
            "" if row.last_good == row.failed else given(row.last_good) for row in rows
        ],
        ">time": [given(row.time) for row in rows],
        "state": ["working" if row.failed is None else "failed" for row in rows],
        ">count": [thousands(counts[row]) for row in rows],
    }
    if all(row.time == row.last_good for row in rows):
        del columns[">last seen working"]
    note = f"These had {counted(undated, 'failure')} at ages that are not given." if undated else ""
    return filled_columns(title, columns)._replace(note=note)


def with_records(
    report: Report, result: "Life", unit: str, records: Sequence["LifeRecord"]
) -> Report:
    table = data_table(records, "Times as they were read", result.repaired)
    return report._replace(plots=life_plots(result, unit, records), inputs=[*report.inputs, table])


def with_group_records(
    report: Report, result: "LifeGroups", unit: str, groups: Mapping[str, Sequence["LifeRecord"]]
) -> Report:
    tables = [
        data_table(records, f"Times of {quoted(name)}", result.groups[name].repaired)
        for name, records in groups.items()
    ]
    plots = groups_plots(result.groups, unit, groups)
    return report._replace(plots=plots, inputs=[*report.inputs, *tables])
