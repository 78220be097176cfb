"""Reads a parts list, for the cards that take one and for `solve system`."""

from dataclasses import dataclass, replace

from rpn_reliability.modelfiles.named_columns import find_names
from rpn_reliability.modelfiles.parts_list import guess_multipliers, guess_rates, guess_rows
from rpn_reliability.modelfiles.parts_list.doubts import doubts
from rpn_reliability.modelfiles.parts_list.layouts import ListedPart, apply
from rpn_reliability.modelfiles.parts_list.rate_units import RateUnit
from rpn_reliability.modelfiles.tables.kind import Kind
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reader import read
from rpn_reliability.modelfiles.tables.reading import Reading, Table
from rpn_reliability.modelfiles.tables.totals import skip_labelled, skip_notes

PARTS = Kind(
    section="parts",
    steps=(
        skip_notes,
        skip_labelled,
        guess_rates.find_figures,
        guess_rows.find_level,
        guess_rows.skip_sums,
        guess_rows.skip_unfitted,
        guess_rows.find_modes,
        guess_rows.skip_headings,
        guess_rates.find_unit,
        guess_multipliers.find_count,
        guess_multipliers.find_factors,
        guess_multipliers.find_designators,
        guess_multipliers.find_unnamed_count,
        guess_multipliers.find_second_count,
        # A sum may show only now that the quantities are known.
        guess_rows.skip_sums,
        find_names,
    ),
    no_guess_steps=(),
    apply=apply,
    doubts=doubts,
)
PARTS_IN_GROUPS = replace(PARTS, steps=(guess_rows.find_group, *PARTS.steps))


@dataclass(frozen=True)
class PartsList:
    parts: list[ListedPart]
    are_lives: bool
    has_groups: bool
    unit: RateUnit
    reading: Reading
    warnings: list[str]


def read_parts_list(table: Table, options: Plan, with_groups: bool) -> PartsList:
    found = read(table, options, PARTS_IN_GROUPS if with_groups else PARTS)
    return PartsList(*found.records, found.reading, found.warnings)
