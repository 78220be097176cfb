"""What the name of a column says that it holds."""

from rpn_reliability.modelfiles.tables.cells import TIME_UNITS, vocabulary, words_of
from rpn_reliability.modelfiles.tables.column import Column

TIME = (frozenset(TIME_UNITS) - vocabulary("s d mo mi min std second")) | vocabulary(
    "time times t life lives lifetime lifetimes lifespan age duration ttf tbf tte runtime uptime "
    "mileage distance odometer revolutions revs operations actuations landings rounds shots usage "
    "exposure tsn tso csn zeit laufzeit lebensdauer betriebsstunden temps durée tiempo"
)
OTHER_TIME = vocabulary(
    "repair repairs down downtime mttr ttr outage planned scheduled warranty lead design rated "
    "expected stamp timestamp manufacture built mtbf mttf log ln per"
)
FAILURE = vocabulary(
    "fail fails failed failing failure failures fault faults breakdown breakdowns broke broken "
    "dead died death deaths event events defective uncensored ausfall ausfälle ausgefallen"
)
SURVIVAL = vocabulary(
    "censor censored censoring censors cens suspended suspension suspensions susp survived "
    "survivor survivors surviving unfailed running working alive ok pass passed runout runouts "
    "intact operational withdrawn zensiert"
)
STATUS = vocabulary("status state outcome result results")
"""In a column of such a name, 1 has always meant failed."""
CODE = vocabulary("flag indicator code condition delta disposition zustand")
COUNT = vocabulary("count counts quantity qty quantities freq frequency anzahl menge")
NUMBER = vocabulary("n no number num nr units items pieces pcs samples size")
CUMULATIVE = vocabulary("cumulative cum accumulated")
UNIT = vocabulary(
    "serial sn id unit item asset tag machine equipment vehicle device specimen sample system "
    "pump part name engine truck aircraft component"
)
REMARK = vocabulary("note notes comment comments remark remarks description observation details")
CAUSE = vocabulary("mode modes cause reason mechanism")
BESIDE_THE_POINT = vocabulary(
    "row index line order rank record entry lot batch site location plant rig station position "
    "slot channel operator technician inspector supplier vendor manufacturer customer model shift "
    "temperature temp voltage load stress pressure speed humidity cost price date year group test "
    "risk total"
)
_NEGATIONS = vocabulary("not non never without")
_ALL = TIME | FAILURE | SURVIVAL | STATUS | COUNT | vocabulary("start end installed removed serial")


def is_known(name: str) -> bool:
    """Tell whether a cell could be the name of a time, a status or a count."""
    return not _ALL.isdisjoint(words_of(name))


def speaks_of_outcome(cell: str) -> bool:
    """Tell whether a cell has a word for failing or for surviving."""
    return not (FAILURE | SURVIVAL).isdisjoint(words_of(cell))


def is_per_unit(column: Column) -> bool:
    """Tell whether the name ends like `Hours per unit` or `Hours each`."""
    return column.words[-1:] == ["each"] or (
        column.words[-2:-1] == ["per"] and column.words[-1] in UNIT
    )


def says_failed(column: Column) -> bool | None:
    """Tell whether the name speaks of failures or of survivors. None if of neither, or of both."""
    fails, survives = column.is_called(FAILURE), column.is_called(SURVIVAL)
    if fails == survives:
        return None
    negated = column.is_called(_NEGATIONS) or column.words == ["no", "failure"]
    return fails != negated


def is_time(column: Column) -> bool:
    """Tell whether the name, or the unit beside it, is that of a time in use."""
    others = OTHER_TIME - {"per"} if is_per_unit(column) else OTHER_TIME
    if column.is_called(others) or column.words in (["year"], ["month"], ["week"]):
        return False
    if column.is_called(TIME):
        return True
    aside = set(words_of(f"{column.name} {column.unit}")) - set(column.words)
    return len(aside) <= 2 and bool(aside & TIME)


def is_identifier(column: Column) -> bool:
    """Tell whether the name is that of a unit's serial number or name."""
    is_plural_count = column.is_called(COUNT) or "of" in column.words or "size" in column.words
    is_amount = is_plural_count or is_per_unit(column)
    return column.is_called(UNIT) and not is_amount and says_failed(column) is None


def is_serial(column: Column) -> bool:
    """Tell whether the name is that of a label which no two units share."""
    return is_identifier(column) and column.is_called({"serial", "sn", "id", "unit", "asset"})
