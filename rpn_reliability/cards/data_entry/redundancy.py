"""Card 13 takes each unit's reliability, price, cost factor and copies with A."""

from rpn_reliability.cards.data_entry.any_key import named_columns_entry
from rpn_reliability.cards.data_entry.base import DataEntry
from rpn_reliability.modelfiles.tables.source import TableText

_COLUMNS = {
    "reliability": "reliability r",
    "price": "price",
    "lambda": "lambda λ factor",
    "copies": "copies x qty quantity count",
}


def entry(table: TableText) -> DataEntry:
    """Give the keys for a table of a design's units. They add to the design that `a` began."""
    return named_columns_entry(table, _COLUMNS, "{} {} {} {} A", "unit")
