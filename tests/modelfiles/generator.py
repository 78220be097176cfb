"""Tables as people write them, each with its truth, and an examination of the readers on them.

A table is true records, times a layout, times header words, times extra columns, times titles,
totals and separators. The words come from the field and not from the readers' own list, and are
worth something only while that is so: do not take out a word because it is misread.

`python -m tests.modelfiles.generator SEED COUNT [EXAMPLES]` prints the tallies, and the smallest
tables of each kind of fault.
"""

import csv
import io
import math
import random
import sys
from collections import Counter, defaultdict
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from rpn_reliability import InputError
from rpn_reliability.modelfiles.intraclass.reader import read_intraclass
from rpn_reliability.modelfiles.life.reader import read_life
from rpn_reliability.modelfiles.parts_list import read_parts_list
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.unsettled import MOST_OFFERS, Unsettled
from rpn_reliability.models import LifeRecord

# In a list of words, bars part the words, and a double bar parts the common ones from the rare.
AGE = (
    "Hours|Time|Cycles|Time (h)|Operating hours|Run hours|Life (hours)|Age|Days|Miles|Mileage|"
    "Test hours|Hours in service|Time (hrs)|Age (months)|Runtime|Lifetime|Days in service||"
    "TSN|CSN|Flight hours|Landings|SMU|POH|Power-on hours|Revs (millions)|kcycles|Actuations|"
    "Rounds fired|Run life (days)|MIS|Exposure|Duration|t|time_hrs|OpHrs|Elapsed|km|Starts|"
    "Fired hours|Time on wing|Strokes|Nf|Betriebsstunden|Copies made|Service life [a]|futime"
)
FAILURE_AGE = (
    "Time to failure|Hours to failure|Cycles to failure|TTF|Failure time|TTF (h)|Life||"
    "Age at failure|Miles at failure|Breakdown time (min)|Cycles to fracture|Rupture life (h)"
)
STATUS = (
    "Status|Result|State|Outcome|Event|Condition||"
    "Disposition|End state|Test result|Verdict|Type|Reason for removal|Finding|Stat|Code|"
    "Final status|Event type|As found|Termination|Status at end of test"
)
# Each is the words for a failure, and then those for a survivor.
STATUS_WORDS = (
    "Failed:Running|Failed:Suspended|Failure:Suspension|F:S|Fail:Pass|failed:survived|"
    "Failed:OK|Failed:Censored|FAIL:PASS|Failed:In service|Failed:Still running|F:C||"
    "Broken:Intact|Fractured:Runout|Dead:Alive|NG:OK|NOK:OK|Leak:No leak|Failed:Test complete|"
    "Failed:Not failed|Down:Up|Unscheduled:Scheduled|Cracked:No crack|Worn out:Serviceable|"
    "U/S:Serviceable|Failed:Running,Removed - no fault|Seized,Leaking,Burnt out:Running|"
    "Open,Short:Good|Failed,failed,FAILED:Running,running|F:P|Defective:Working|Burst:Held|"
    "Failed:No failure|Failure:PM|Failed:Did not fail|Ausfall:läuft|✗:✓|Failed:|:Suspended"
)
FAILED_FLAG = "Failed|Failed?|Failure|Fail||Broken|Fractured?|Dead|is_failed|Leaked|Event observed"
SURVIVED_FLAG = (
    "Censored|Suspended|Censored?|Survived||Still running|Runout|In service?|Passed|"
    "Right censored|Working|is_censored|No failure|Not failed|Alive"
)
FLAGS = "1:0|Yes:No|Y:N|TRUE:FALSE||x:|X:|yes:|✓:|1:|T:F"
COUNT = (
    "Qty|Count|Quantity|Number of units|N|Units|Frequency||"
    "No. of units|Number in state|Freq|Pcs|# units|How many|Weight|Multiplicity|Anzahl|n_units"
)
LOT_SIZE = (
    "Qty|Sample size|Units tested|Quantity|Units||"
    "SS|Shipped|Population|On test|Lot size|DUTs|Installed base|Fleet size|No. tested"
)
FAILURES = (
    "Failures|Failed|Number of failures|No. failed||"
    "Rejects|Fails|# failed|Qty failed|Returns|Claims|Fallout|n_fail|Defectives"
)
SURVIVORS = (
    "Suspended|Censored|Suspensions|Survivors||"
    "Survived|No. suspended|Withdrawn|Removed unfailed|Qty censored|Runouts"
)
BREAKDOWNS = (
    "Failures|Number of failures|Breakdowns|Repairs||"
    "Trips|Faults|Unplanned stops|Forced outages|Call-outs|CM count|Unscheduled removals"
)
MACHINE = (
    "Unit|Pump|Machine|Asset|Equipment|Vehicle|Truck|Unit ID||"
    "Tail number|Loco|Turbine|Tag|Fleet no.|Compressor|Functional location|Crane|VIN|Press"
)
METER = "Hours|Odometer|Hour meter|Mileage|Odometer (km)|Meter reading|SMU|Total hours|TSN|Cycles"
SURVIVOR_AGE = (
    "Suspension time|Censored time|Suspensions|Survivors||"
    "Still running (h)|Unfailed|Runouts|Hours without failure|Right censored"
)
START_AND_END = (
    "Installed:Removed|Start date:End date|Start:End|Install date:Removal date|"
    "Date installed:Date removed||In service:Out of service|Fitted:Last seen|From:To|"
    "Commissioned:Last report|Date on:Date off|Run date:Pull date|Implanted:Last follow-up"
)
ENTRY_AND_EXIT = (
    "Entry age:Exit age|Age at entry:Age|Hours at start:Hours at end|Study entry:Hours|"
    "Hours when acquired:Hours|Left truncation:Time|Age when records began:Age at last record|"
    "Miles at purchase:Miles|TSN at induction:TSN|Initial hours:Final hours"
)
GOOD_AND_FOUND = (
    "Last OK:Found failed|Last good:First bad|Last inspection passed:Failed at inspection|"
    "Interval start:Interval end|Lower:Upper|Last clear (cycles):Crack found (cycles)|"
    "Last pass (h):First fail (h)|Left:Right|Last inspected:State end time|Previous readout:Hours"
)
SUBJECT = (
    "Part|Sample|Subject|Part no.|Item|Specimen|ID|Part #|Unit|Patient||"
    "Coupon|Wafer|Piece|Casting|Target|Participant|DUT|Serial|Board|Teil|Vial|Workpiece|Case"
)
SCORE = (
    "Measurement|Value|Score|Reading|Result|Diameter|Length (mm)|Weight (g)|Thickness||"
    "Torque (Nm)|Ra|Bore|HRC|Y|Response|OD|Rating|Assay %|Vout|Runout|Gap|CD (nm)|Messwert|pH"
)
TRIAL = "Trial|Repeat|Run|Replicate|Rep||Pass|Round|Attempt|Session|Take|Occasion|Trial #|Cycle"
TRIALS = (
    "Trial {}|Reading {}|Rep {}|Run {}|Measurement {}|Rater {}|Test {}|M{}|T{}||"
    "x{}|#{}|{}|Judge {}|Day {}|Meas. {} (mm)|Gauge {}|Lab {}|obs_{}|Shot {}|Messung {}"
)
OPERATOR = (
    "Operator|Appraiser|Rater|Inspector|Technician||"
    "Op|Observer|Analyst|Measured by|Tester|Assessor|Prüfer|Gauge|CMM|Who"
)
OPERATORS = "A,B,C|Ann,Raj,Mei|1,2,3|Op1,Op2,Op3||JS,MK,TL|Smith,Okafor,Lind|101,204,317"
CENTRE = "Mean|Average|Avg||Xbar|X-bar|Part average|Ave.|Mittelwert"
SPREAD = "Range||R|Max-Min|Spread|Rng"
PART = "Part|Component|Description|Item|Part name||Nomenclature|LRU|Device|Module|Equipment|Bauteil"
QUANTITY = "Qty|Quantity|Count|QTY|Qty.|N||No. off|QPA|Qty per board|Used|Pcs|Number used|Stück|Off"
# Each is a header, and the rate per hour for which 1 stands under it.
RATE = (
    "Failure rate:1|Failure rate (per hour):1|Lambda:1|λ:1|FIT:1e-9|Failure rate (FIT):1e-9|"
    "FPMH:1e-6|Failure rate (fpmh):1e-6|Failures per million hours:1e-6|Failure rate (1/h):1||"
    "FITs:1e-9|FR (FIT):1e-9|λp (f/10^6 h):1e-6|Failure rate (per 10^6 hours):1e-6|FR:1|"
    "Lambda (1e-6/h):1e-6|λ [10⁻⁹/h]:1e-9|Failure rate x 1E-6:1e-6|Hazard rate:1|FIT rate:1e-9|"
    "Failure rate (%/1000 h):1e-5|Failures per 1000 h:1e-3|Failures per billion hours:1e-9|"
    "Unit FIT:1e-9|Ausfallrate (FIT):1e-9|Failure rate (per year):1"
)
# Each is a header, and the hours for which 1 stands under it.
MTBF = (
    "MTBF:1|MTBF (h):1|MTBF (hours):1|MTTF:1|MTBF hrs:1||Mean time between failures:1|"
    "Vendor MTBF:1|Mean life (h):1|MTTF (years):1|MTBF (khrs):1000|MTBF (million hours):1e6"
)
RATE_UNITS = {1: "hour", 1e-3: "thousand", 1e-5: "percent-thousand", 1e-6: "million", 1e-9: "fit"}
COMPONENTS = (
    "Relay|Fuse|Regulator|Fan|Capacitor, 10 uF|Resistor 4k7|Connector|MCU|Crystal|Power supply|"
    "Solenoid valve|Pressure switch|Totalizer|Sump pump|Optocoupler|Summing amplifier|Encoder"
)
NOTES = (
    "Sent to the lab for a closer look|See photographs in the job folder|Moved to rig 2 in May|"
    "Label was hard to read|Checked by the night shift|Customer asked for a copy, by mail|||"
)
TITLES = (
    "Endurance programme|Report 4471, issue B|Exported 2024-03-18 14:02|Line 3 - spring campaign|"
    "Project:\tFalcon|Prepared by:\tQuality\tDate:\t2024-05-02|# from the plant database"
)
FOOTNOTES = "End of report|Source: site records|Checked and approved, 2024-06-01|Page 1 of 1"


class Number(str):
    """A cell that takes the table's decimal mark."""


def fixed(value, places):
    return Number(f"{value:.{places}f}")


class Table(NamedTuple):
    model: str
    layout: str
    text: str
    truth: object
    options: tuple
    """All that a person could say about it."""
    is_plain: bool
    unnamed: tuple
    """The same text under headers that mean nothing, and the options that read it with no guess."""


class Draft(random.Random):
    """A table being written. Half of all drafts keep to what is common."""

    def __init__(self, seed):
        super().__init__(seed)
        self.keeps_common = self.random() < 0.5
        self.is_plain = True
        self.columns = []
        self.options = []
        self.upper_header = None
        self.last_rows = []
        self.no_data = []
        """The places of rows among the data that are none."""
        self.unsaid = []
        """Options for what otherwise only a header says."""
        self.style = self.choice([str] * 6 + [str.upper, str.lower])

    def word(self, words):
        common, _, rare = words.partition("||")
        if rare and self.oddly(0.6):
            return self.choice(rare.split("|"))
        return self.choice(common.split("|"))

    def pair(self, words):
        return self.word(words).rsplit(":", 1)

    def oddly(self, chance):
        """Whether to do something that a plain table would not."""
        is_odd = not self.keeps_common and self.random() < chance
        self.is_plain &= not is_odd
        return is_odd

    @property
    def height(self):
        return len(self.columns[0][1])

    def has(self, header):
        return any(header.lower() == other.lower() for other, _ in self.columns)

    def add(self, header, cells, option=None, at=None, prefix=""):
        if header.isascii():
            header = self.style(header)
        cells = [Number(cell) if isinstance(cell, int) else cell for cell in cells]
        self.columns.insert(len(self.columns) if at is None else at, (header, cells))
        if option:
            self.options += [option, prefix + header]

    def unused(self, words):
        while self.has(header := self.word(words)):
            pass
        return header

    def few(self, values):
        values = self.choice(values.split("|")).split(",")
        values = values[:1] if self.random() < 0.2 else values
        cells = [self.choice(values) for _ in range(self.height)]
        return sorted(cells) if self.random() < 0.3 else cells

    def add_extras(self, kinds):
        for kind in self.sample(kinds, min(len(kinds), self.choice([0, 1, 1, 2, 2, 3, 4]))):
            words, cells = kind(self)
            is_first = kind in (row_numbers, serials, part_numbers, work_orders)
            at = 0 if is_first else self.choice([None, None, self.randint(1, len(self.columns))])
            if not self.has(header := self.word(words)):
                self.add(header, cells, "--ignore", at)

    def add_last_row(self, label, cells):
        """`cells` is by header. The label needs a first column that has no figure of its own."""
        cells = {header.lower(): cell for header, cell in cells.items()}
        row = [cells.get(header.lower(), "") for header, _ in self.columns]
        if not row[0]:
            self.last_rows.append([label, *row[1:]])

    def texts(self):
        """The table, and then the same with meaningless headers and the options that it needs."""
        separator, mark = self.choice([",.", ",.", ",.", ";,", "\t."])
        if self.oddly(0.1):
            separator, mark = self.choice([";.", "\t,"])
        self.options += ["--decimal", "comma" if mark == "," else "point"]
        header = [name for name, _ in self.columns]
        data = [list(row) for row in zip(*(cells for _, cells in self.columns), strict=True)]
        above, below = [self.upper_header] if self.upper_header else [], self.last_rows
        if self.random() < 0.25:
            titles = [each.split("\t") for each in self.sample(TITLES.split("|"), 2)]
            above = titles[: self.randint(1, 2)] + [[]] * self.randint(0, 1) + above
        if self.oddly(0.1):
            below = [*below, [], [self.word(FOOTNOTES)]]
        is_padded = self.random() < 0.5  # as a spreadsheet saves it

        def written(names):
            rows = [*above, names, *data, *below]
            width = max(map(len, rows)) if is_padded else 0
            out = io.StringIO()
            writer = csv.writer(out, delimiter=separator, lineterminator="\n")
            for row in rows:
                cells = [c.replace(".", mark) if isinstance(c, Number) else c for c in row]
                writer.writerow(cells + [""] * (width - len(row)))
            return out.getvalue()

        line = len(above) + 1
        skipped = [*self.no_data, *(len(data) + n for n, row in enumerate(below) if row)]
        options = [*self.numbered_options(), "--header", str(line), "--no-guess"]
        for place in skipped:
            options += ["--skip", str(line + 1 + place)]
        # Operators that are named in the headers have nowhere else to be named.
        has_raters = "header" in self.unsaid
        unnamed = (
            header
            if has_raters
            else [f"Zq{'abcdefghijklmnopqrstuvwxyz'[n]}" for n in range(len(header))]
        )
        return written(header), (written(unnamed), tuple(options))

    def numbered_options(self):
        """With each column's number in place of its header."""
        numbers = {name: f"column {number}" for number, (name, _) in enumerate(self.columns, 1)}
        words = []
        options = [*self.options, *self.unsaid]
        for flag, word in zip(["", *options], options, strict=False):
            role, equals, name = word.partition("=") if flag == "--column" else ("", "", word)
            words.append(
                word
                if flag in ("--failed", "--rate-unit")
                else role + equals + numbers.get(name, name)
            )
        return words


# Extra columns. Each gives its header words and its cells.


def row_numbers(draft):
    return "No.|#|Row|Item no.||Obs|Seq|Index|Nr|Line|Sr. No.", list(range(1, draft.height + 1))


def serials(draft):
    form = draft.choice(["{}", "{}", "SN{}", "A-{}", "00{}"])
    first = draft.choice([101, 2040, 518000])
    numbers = draft.sample(range(first, first + draft.choice([1, 40]) * draft.height), draft.height)
    words = "S/N|Serial|Serial number|Serial no.|SN|ID|Unit ID|Sample||ESN|Barcode|Tag no|UUT|DUT #"
    return words, [form.format(number) for number in numbers]


def work_orders(draft):
    numbers = sorted(draft.sample(range(40000, 49000), draft.height))
    return "Work order|WO|Ticket||RMA|Job no|Notification|WO#", numbers


def part_numbers(draft):
    form = draft.choice(["{}", "{}-01", "PN{}"])
    numbers = draft.sample(range(100, draft.choice([999, 999999])), draft.height)
    words = "P/N|Part number|Part no.|PN||MPN|Stock code|NSN|Material|Drawing no|Article"
    return words, [form.format(number) for number in numbers]


def models(draft):
    return "Model|P/N|Part number||Variant|Rev|Build|Config", draft.few("4410,4420|X1,X2|200,300")


def lots(draft):
    words = "Lot|Batch|Lot no.|Lot number||Date code|Heat|Melt|Cavity|Wafer lot|Charge"
    return words, draft.few("L1,L2,L3|2311,2312,2340|1,2,3|A,B")


def shifts(draft):
    return "Shift||Crew|Team", draft.few("Day,Night|1,2,3|A,B,C|Early,Late")


def places(draft):
    words = "Site|Location|Plant|Rig||Bay|Station|Chamber|Depot|Position|Slot|Region"
    return words, draft.few("North,South|1,2,3,4|R1,R2|Leeds,Pune,Ohio")


def suppliers(draft):
    return "Supplier|Vendor|Manufacturer||Make|OEM|Mfr|Source", draft.few("Acme,Borg|A,B,C")


def dates(draft):
    form = draft.choice(["%Y-%m-%d", "%m/%d/%Y", "%d.%m.%Y"])
    days = sorted(draft.randrange(300) for _ in range(draft.height))
    cells = [(date(2023, 1, 9) + timedelta(day)).strftime(form) for day in days]
    return "Date|Test date||Logged|Report date|Recorded on|Datum", cells


def temperatures(draft):
    cells = draft.few("85,105,125|25,40|20,21,22,23")
    if draft.random() < 0.3:
        cells = [fixed(draft.gauss(22, 1), 1) for _ in cells]
    return "Temp (C)|Temperature|Temp|Temperature (°C)||Ambient|Tj|degC|Oven temp|T_amb", cells


def stresses(draft):
    words = "Voltage|Load|Load (kN)|Humidity||Stress (MPa)|RPM|Vdd|Duty %|Pressure (bar)|%RH"
    return words, draft.few("12,24|40,60,80|5,10")


def costs(draft):
    form = draft.choice(["{:.0f}", "{:.2f}", "${:.2f}"])
    cells = [Number(form.format(draft.lognormvariate(3, 1) + 1)) for _ in range(draft.height)]
    return "Cost|Price|Unit cost|Cost ($)||Unit price|EUR|Std cost|Spend", cells


def notes(draft):
    cells = [draft.choice(NOTES.split("|")) for _ in range(draft.height)]
    return "Notes|Comment|Comments|Remarks||Observations|Memo|Free text", cells


def downtimes(draft):
    cells = [fixed(draft.uniform(0.5, 9), 1) for _ in range(draft.height)]
    return "Downtime (h)|Repair time||Labour hours|TTR|Hours down|Man-hours", cells


def nominals(draft):
    return "Nominal|Tolerance|USL||Spec|Upper limit|Drawing size", [Number("25.5")] * draft.height


def references(draft):
    cells = [f"{draft.choice('RCUK')}{row + 1}" for row in range(draft.height)]
    return "Ref|Ref des|Reference||Designator|Tag|Find no", cells


def sources(draft):
    return "Source|Environment||Quality level|Basis", draft.few("Handbook,Vendor,Field|GB,GF")


def repair_times(draft):
    return "MTTR|MTTR (h)||Lead time (weeks)|Mass (g)|Power (W)|Pins", draft.few("2,4,8|1,2,24")


CONDITIONS = [lots, shifts, places, suppliers, dates, temperatures, stresses, costs, notes]
OF_UNITS = [*CONDITIONS, row_numbers, serials, serials, models]
OF_GROUPS = [lots, places, suppliers, temperatures, stresses, notes, row_numbers]
OF_EVENTS = [work_orders, dates, costs, notes, downtimes, shifts]
OF_SCORES = [lots, dates, temperatures, notes, nominals, row_numbers]
OF_PARTS = [row_numbers, part_numbers, references, suppliers, costs, notes, sources, repair_times]


# Life data. Each layout fills the draft and gives the truth.


class Repairs(NamedTuple):
    failures: int
    total_time: float


def ages(draft, count=None):
    scale, shape = draft.choice([60, 900, 900, 5000, 40000]), draft.uniform(0.9, 3)
    places = draft.choice([0, 0, 0, 1, 2])
    count = count or draft.randint(5, 16)
    cells = [fixed(draft.weibullvariate(scale, shape) + 3, places) for _ in range(count)]
    return sorted(cells, key=float) if draft.random() < 0.3 else cells


def fates(draft, count):
    """Whether each unit failed. Both fates occur."""
    return draft.sample(
        [True, True, False] + [draft.random() < 0.6 for _ in range(count - 3)], count
    )


def lives(draft):
    times = ages(draft)
    if draft.random() < 0.6:
        return times, fates(draft, len(times))
    end = sorted(times, key=float)[-draft.randint(2, 3)]  # a test that ends by the clock
    return [min(time, end, key=float) for time in times], [float(t) < float(end) for t in times]


def records(times, failed, counts=None):
    rows = zip(map(float, times), failed, counts or [1] * len(times), strict=True)
    return [LifeRecord(time, time if fate else None, count=count) for time, fate, count in rows]


def add_status(draft, failed):
    if draft.random() < 0.65:
        header, (bad, good) = draft.unused(STATUS), draft.pair(STATUS_WORDS)
    elif draft.oddly(0.2):
        header, bad, good = draft.choice(
            [
                ("Status (1=failed, 0=running)", "1", "0"),
                ("Code (0 = failure, 1 = suspension)", "0", "1"),
                ("Event (2=failed)", "2", "1"),
                ("F/S", "F", "S"),
                ("Pass/Fail", "F", "P"),
            ]
        )
    elif draft.random() < 0.5:
        header, (bad, good) = draft.unused(FAILED_FLAG), draft.pair(FLAGS)
    else:
        header, (good, bad) = draft.unused(SURVIVED_FLAG), draft.pair(FLAGS)
    cells = [draft.choice((bad if fate else good).split(",")) for fate in failed]
    draft.add(header, cells, "--status", at=draft.choice([None, None, None, 0]))
    for value in sorted({cell for cell, fate in zip(cells, failed, strict=True) if fate}):
        draft.options += ["--failed", value or "blank"]


def add_total(draft, *columns):
    if draft.random() < 0.15:
        sums = {header: Number(sum(map(Decimal, cells))) for header, cells in columns}
        draft.add_last_row(draft.word("Total|TOTAL|Totals|Sum||Grand total|Σ|Overall"), sums)


def failures_only(draft):
    times = ages(draft)
    draft.add(draft.word(draft.choice([AGE, FAILURE_AGE])), times, "--time")
    (column,) = draft.columns
    draft.add_extras(OF_UNITS)
    add_total(draft, column)
    return records(times, [True] * len(times))


def with_status(draft):
    times, failed = lives(draft)
    draft.add(draft.word(AGE), times, "--time")
    (column,) = draft.columns
    add_status(draft, failed)
    if draft.random() < 0.2:
        modes = [draft.choice(["Wear", "Seal", "Fatigue"]) if fate else "" for fate in failed]
        draft.add(draft.word("Failure mode|Mode|Cause||Symptom|Mechanism"), modes, "--ignore")
    draft.add_extras(OF_UNITS)
    add_total(draft, column)
    return records(times, failed)


def with_counts(draft):
    times = ages(draft)
    has_status = draft.random() < 0.8
    failed = fates(draft, len(times)) if has_status else [True] * len(times)
    counts = [draft.choice([1, 1, 2, 3]) if fate else draft.randint(2, 40) for fate in failed]
    draft.add(draft.word(AGE if has_status else FAILURE_AGE), times, "--time")
    draft.add(draft.word(COUNT), counts, "--count", at=draft.choice([None, None, 0]))
    if has_status:
        add_status(draft, failed)
    draft.add_extras(OF_GROUPS)
    return records(times, failed, counts)


def marked_times(draft):
    times, failed = lives(draft)
    form = draft.word("{}+|{}+|>{}||> {}|{} +")
    cells = [t if fate else Number(form.format(t)) for t, fate in zip(times, failed, strict=True)]
    truth = records(times, failed)
    if draft.oddly(0.4):
        first = min(times, key=float)
        cells.append(Number(f"<{first}"))
        truth.append(LifeRecord(0, float(first)))
    draft.add(draft.word(draft.choice([AGE, FAILURE_AGE])), cells, "--time")
    draft.add_extras(OF_UNITS)
    return truth


def two_lists(draft):
    times, failed = lives(draft)
    rows = list(zip(times, failed, strict=True))
    lists = [[time if fate == side else "" for time, fate in rows] for side in (True, False)]
    has_row_each = draft.random() < 0.5
    if not has_row_each:
        lists = [list(filter(None, cells)) for cells in lists]
        lists = [cells + [""] * (max(map(len, lists)) - len(cells)) for cells in lists]
    draft.add(draft.word(FAILURE_AGE), lists[0], "--column", prefix="failure_time=")
    # The two headers must not give different units.
    draft.add(
        draft.word(SURVIVOR_AGE.replace(" (h)", "").replace("Hours", "Time")),
        lists[1],
        "--column",
        prefix="survivor_time=",
    )
    if has_row_each:
        draft.add_extras(OF_UNITS)
    return records(times, failed)


def two_counts(draft):
    times = sorted(ages(draft), key=float)
    bad = [2] + [draft.randint(0, 4) for _ in times[1:]]
    good = [draft.choice([0, 0, 1, 2, 5]) for _ in times[1:]] + [draft.randint(3, 30)]
    draft.add(draft.word(AGE), times, "--time")
    draft.add(draft.word(FAILURES), bad, "--column", prefix="failed=")
    draft.add(draft.word(SURVIVORS), good, "--column", prefix="survived=")
    draft.add_extras([notes, row_numbers, temperatures])
    return records(times * 2, [True] * len(times) + [False] * len(times), bad + good)


def start_and_end(draft):
    days = [draft.randint(20, 1500) for _ in range(draft.randint(5, 14))]
    failed = fates(draft, len(days))
    starts = [date(2018, 1, 1) + timedelta(draft.randrange(900)) for _ in days]
    ends = [start + timedelta(day) for start, day in zip(starts, days, strict=True)]
    form = draft.word("%Y-%m-%d|%Y-%m-%d|%m/%d/%Y|%d/%m/%Y|%d.%m.%Y||%d-%b-%Y|%b %d, %Y|%Y/%m/%d")
    has_days = draft.random() < 0.25
    for header, column in zip(draft.pair(START_AND_END), (starts, ends), strict=True):
        cells = [day.strftime(form) for day in column]
        draft.add(header, cells, "--ignore" if has_days else "--time")
    if has_days:
        draft.add(draft.word("Days|Days in service|Age (days)||Run life|Days run"), days, "--time")
    elif form.startswith(("%m", "%d/", "%d.")):
        draft.options.append("--month-first" if form.startswith("%m") else "--day-first")
    add_status(draft, failed)
    draft.add_extras([serials, places, suppliers, costs, notes, row_numbers, models])
    return records(days, failed)


def failures_per_lot(draft):
    rows = range(draft.randint(4, 9))
    sizes = [draft.choice([25, 45, 77, 80, 231]) for _ in rows]
    times = [draft.choice([168, 500, 1000, 2000]) for _ in rows]
    most = 1 if draft.oddly(0.3) else 4
    bad = draft.sample([most] + [draft.randint(0, most) for _ in rows[1:]], len(rows))
    draft.add(draft.word("Lot|Batch|Group||Leg|Qual lot"), [f"K{41 + r}" for r in rows], "--ignore")
    draft.add(draft.word(LOT_SIZE), sizes, "--count")
    words = "Hours|Test hours|Hours per unit|Duration (h)|Cycles||Readpoint|Stress time|Hrs each"
    draft.add(draft.word(words), times, "--time")
    draft.add(draft.word(FAILURES), bad, "--status")
    totalled = draft.columns[1::2]
    draft.add_extras([temperatures, stresses, dates, notes, suppliers])
    add_total(draft, *totalled)
    good = [size - count for size, count in zip(sizes, bad, strict=True)]
    return records(times * 2, [True] * len(rows) + [False] * len(rows), bad + good)


def machine_names(draft, count):
    form = draft.choice(["P-{}", "T{}", "Unit {}", "{}"])
    first = draft.choice([1, 11, 101, 4407])
    return [form.format(first + number) for number in range(count)]


def failures_per_machine(draft):
    times = ages(draft)
    counts = draft.sample([3, 0] + [draft.randint(0, 6) for _ in times[2:]], len(times))
    draft.add(draft.word(MACHINE), machine_names(draft, len(times)), "--ignore")
    words = "Hours|Operating hours|Run hours|Miles||Uptime (h)|Flight hours|SMU|Service hours"
    draft.add(draft.word(words), times, "--time")
    draft.add(draft.word(BREAKDOWNS), counts, "--status")
    totalled = draft.columns[1:]
    draft.add_extras([places, suppliers, costs, notes, models, downtimes])
    add_total(draft, *totalled)
    return Repairs(sum(counts), sum(map(float, times)))


def add_histories(draft, fates_of_one):
    """A row for each event of each machine. Gives the truth, and whether each row is a failure."""
    draft.is_plain = False
    rows, total = [], 0
    for name in machine_names(draft, draft.randint(3, 5)):
        age = 0
        for fate in fates_of_one():
            age += draft.randint(200, 4000)
            rows.append((name, age, fate))
        total += age
    if draft.random() < 0.4:
        rows.sort(key=lambda row: row[1])
    names, readings, failed = zip(*rows, strict=True)
    draft.add(draft.word(MACHINE), names, "--unit")
    draft.add(draft.word(METER), readings, "--time")
    return Repairs(sum(failed), total), failed


def row_per_repair(draft):
    truth, failed = add_histories(draft, lambda: [True] * draft.randint(2, 4))
    jobs = ["Replaced the alternator", "New seal fitted", "Air line repaired", "Rewound motor"]
    cells = [draft.choice(jobs) for _ in failed]
    draft.add(draft.word("Work done|Repair|Action taken|Description"), cells, "--ignore")
    draft.add_extras([kind for kind in OF_EVENTS if kind is not dates])
    return truth


def repairs_and_latest(draft):
    truth, failed = add_histories(draft, lambda: [True] * draft.randint(1, 3) + [False])
    add_status(draft, failed)
    draft.add_extras([work_orders, notes, row_numbers])
    return truth


def row_per_reading(draft):
    ends = iter([True, False, True, False, True])
    truth, failed = add_histories(draft, lambda: [False] * draft.randint(1, 3) + [next(ends)])
    add_status(draft, failed)
    draft.add_extras([notes, temperatures, row_numbers])
    return truth


def ages_at_entry(draft):
    draft.is_plain = False
    entries = [draft.choice([0, 1, 1, 1]) * draft.randint(5, 9000) for _ in range(7)] + [500]
    times = [entry + draft.randint(100, 6000) for entry in entries]
    failed = fates(draft, len(times))
    entry_header, exit_header = draft.pair(ENTRY_AND_EXIT)
    draft.add(entry_header, entries, "--entry")
    draft.add(exit_header, times, "--time", at=draft.choice([None, None, 0]))
    add_status(draft, failed)
    draft.add_extras(OF_UNITS)
    return [r._replace(entry=e) for r, e in zip(records(times, failed), entries, strict=True)]


def inspections(draft):
    draft.is_plain = False
    step = draft.choice([50, 90, 250, 1000])
    goods = [step * draft.randint(0, 8) for _ in range(draft.randint(5, 12))] + [step * 3]
    founds = [good + step for good in goods]
    if draft.random() < 0.5:
        goods, founds = goods + [step * 9] * 2, [*founds, None, None]
    good_header, found_header = draft.pair(GOOD_AND_FOUND)
    never = draft.choice([0, ""])
    draft.add(good_header, [good or never for good in goods], "--last-good")
    draft.add(found_header, [found or "" for found in founds], "--time")
    counts = [1] * len(goods)
    if has_counts := draft.random() < 0.3:
        counts = [draft.randint(1, 6) for _ in goods]
        draft.add(draft.word(COUNT), counts, "--count")
    draft.add_extras(OF_GROUPS if has_counts else OF_UNITS)
    return [LifeRecord(*row[:2], count=row[2]) for row in zip(goods, founds, counts, strict=True)]


def register(draft):
    """Only the units that failed have an end. The others still ran on the day of the report."""
    draft.is_plain = False
    report = date(2024, 12, 31)
    starts = [date(2018, 1, 1) + timedelta(draft.randrange(900)) for _ in range(9)]
    failed = fates(draft, len(starts))
    days = [
        draft.randint(20, 1500) if fate else (report - start).days
        for start, fate in zip(starts, failed, strict=True)
    ]
    ends = [str(start + timedelta(day)) for start, day in zip(starts, days, strict=True)]
    draft.add(
        draft.word("Installed|Commissioned||In service since|Fitted"), map(str, starts), "--time"
    )
    cells = [end if fate else "" for end, fate in zip(ends, failed, strict=True)]
    draft.add(draft.word("Date failed|Failed on||Failure date|Broke on"), cells, "--time")
    draft.add(
        draft.word("Report date|As of||Extracted|Today"), [str(report)] * len(days), "--until"
    )
    draft.add_extras([serials, places, suppliers, notes, row_numbers])
    return records(days, failed)


def readouts(draft):
    draft.is_plain = False
    times = [168, 500, 1000, 2000, 3000][: draft.randint(3, 5)]
    size, new = draft.choice([45, 77, 231]), [draft.randint(0, 5) for _ in times[1:]] + [3]
    draft.add(draft.word("Hours|Readout (h)||Readpoint|Inspection|Cycles"), times, "--time")
    left = [size - sum(new[:row]) for row in range(len(new))]
    draft.add(draft.word("Units on test|Sample size||At risk|Tested"), left, "--count")
    if draft.random() < 0.3:
        draft.add(draft.word("Cumulative failures||Cum. failed"), accumulate(new), "--status")
        draft.options += ["--readouts", "total"]
    else:
        draft.add(draft.word(FAILURES), new, "--status")
        draft.options += ["--readouts", "new"]
    draft.add_extras([notes, dates])
    intervals = zip([0, *times], times, new, strict=False)
    failures = [LifeRecord(good, found, count=count) for good, found, count in intervals]
    return [*failures, LifeRecord(times[-1], count=size - sum(new))]


def one_machine(draft):
    draft.is_plain = False
    readings = list(accumulate(draft.randint(100, 900) for _ in range(draft.randint(5, 10))))
    days = [str(date(2022, 3, 1) + timedelta(reading // 10)) for reading in readings]
    jobs = ["Replaced the alternator", "New seal fitted", "Air line repaired", "Rewound motor"]
    draft.add("Date", days, "--ignore")
    draft.add(draft.word(METER), readings, "--time")
    draft.add(
        draft.word("Repair|Action taken||Work done"), draft.choices(jobs, k=len(days)), "--ignore"
    )
    draft.options += ["--times", "cumulative"]
    draft.add_extras([work_orders, costs, downtimes])
    return Repairs(len(readings), readings[-1])


def block(draft):
    draft.is_plain = False
    width, height = draft.randint(3, 6), draft.randint(4, 6)
    times = ages(draft, width * height)
    for place in range(width):
        draft.add(f"Set {'ABCDEF'[place]}", times[place::width])
    draft.options.append("--block")
    return records(times, [True] * len(times))


def nevada(draft):
    draft.is_plain = False
    months = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul"][: draft.randint(4, 7)]
    sizes = [draft.randint(300, 900) for _ in months[1:]]
    draft.add(draft.word("Month|Ship month||Period"), months[:-1], "--ignore")
    draft.add(draft.word("Shipped|Units shipped||Sales|Volume|Qty"), sizes, "--count")
    rows = [[draft.randint(0, 9) for _ in sizes[row:]] for row in range(len(sizes))]
    for place, month in enumerate(months[1:]):
        draft.add(month, [own[place - row] if row <= place else "" for row, own in enumerate(rows)])
    draft.options.append("--nevada")
    truth = []
    for size, own in zip(sizes, rows, strict=True):
        truth += [LifeRecord(age, age + 1, count=count) for age, count in enumerate(own)]
        truth.append(LifeRecord(len(own), count=size - sum(own)))
    return truth


# Scores. The truth is a list for each subject, of scores with their operators.


def study(draft, operators, repeats):
    """The subjects' names, and for each its scores, operator by operator."""
    size, places = draft.choice([(25, 3), (12.5, 2), (480, 1), (70, 0), (0.8, 3), (2400, 0)])
    error = 10**-places * draft.choice([2, 4])
    biases = [draft.gauss(0, error) for _ in range(operators)]
    means = [draft.gauss(size, 4 * error) for _ in range(draft.randint(5, 10))]
    scores = [
        [fixed(draft.gauss(mean + bias, error), places) for bias in biases for _ in range(repeats)]
        for mean in means
    ]
    form, first = draft.choice([("{}", 1), ("{}", 1), ("P{}", 1), ("S-{}", 101), ("{}", 2041)])
    return [form.format(first + number) for number in range(len(means))], scores


def scored(scores, repeats=None):
    return [
        [(score, at // repeats if repeats else None) for at, score in enumerate(row) if score]
        for row in scores
    ]


def summaries(draft, scores):
    """The names and cells of a mean, a range, both or neither, for each list of scores."""
    rows = [[Decimal(score) for score in row if score] for row in scores]
    places = draft.randint(0, 1) - rows[0][0].as_tuple().exponent
    both = [
        (CENTRE, [fixed(sum(row) / len(row), places) for row in rows]),
        (SPREAD, [Number(max(row) - min(row)) for row in rows]),
    ]
    return [(draft.word(words), cells) for words, cells in both[: draft.choice([0, 0, 0, 1, 2])]]


def wide(draft):
    names, scores = study(draft, 1, draft.randint(2, 4))
    if len(scores[0]) > 2 and draft.random() < 0.2:
        draft.choice(scores)[-1] = ""
    draft.add(draft.word(SUBJECT), names, "--subject")
    form = draft.word(TRIALS)
    trials = list(zip(*scores, strict=True))
    headers = [form.format(number + 1) for number in range(len(trials))]
    if draft.random() < 0.15:
        headers = draft.word("Ann,Raj,Mei,Tom|A,B,C,D|First,Second,Third,Fourth").split(",")
    for header, cells in zip(headers, trials, strict=False):
        # An option would take a header that is a number for the column's place.
        draft.add(header, cells, None if header.isdigit() else "--score")
        if header.isdigit():
            draft.unsaid += ["--score", header]
    for header, cells in summaries(draft, scores):
        if not draft.has(header):
            draft.add(header, cells, "--ignore")
    draft.add_extras(OF_SCORES)
    if draft.random() < 0.3:
        for label, cells in summaries(draft, trials):
            draft.add_last_row(label, dict(zip(headers, cells, strict=False)))
    return scored(scores)


def turned(draft):
    names, scores = study(draft, 1, draft.randint(2, 4))
    form = draft.word("Part {}|Sample {}|P{}|Subject {}||Coupon {}|SN10{}|Wafer {}|#{}")
    headers = [form.format(number + 1) for number in range(len(names))]
    draft.add(draft.word(TRIAL), range(1, len(scores[0]) + 1), "--ignore")
    draft.options += ["--subject", "columns"]
    for header, cells in zip(headers, scores, strict=True):
        draft.add(header, cells, "--score")
    for label, cells in summaries(draft, scores):
        draft.add_last_row(label, dict(zip(headers, cells, strict=True)))
    return scored(scores)


def long(draft):
    operators = draft.choice([1, 1, 2, 3])
    repeats = draft.randint(2 if operators == 1 else 1, 3)
    names, scores = study(draft, operators, repeats)
    people = draft.word(OPERATORS).split(",")
    rows = [
        (name, people[at // repeats], at % repeats + 1, score)
        for name, row in zip(names, scores, strict=True)
        for at, score in enumerate(row)
    ]
    if draft.random() < 0.5:
        rows.sort(key=lambda row: row[1:3])
    elif draft.random() < 0.3:
        draft.shuffle(rows)
    subjects, raters, trials, values = zip(*rows, strict=True)
    draft.add(draft.word(SUBJECT), subjects, "--subject")
    if operators > 1:
        draft.add(draft.word(OPERATOR), raters, "--rater", at=draft.choice([None, 0]))
    if repeats > 1 and draft.random() < 0.7:
        draft.add(draft.word(TRIAL), trials, "--ignore")
    draft.add(draft.word(SCORE), values, "--score")
    draft.add_extras([dates, temperatures, notes, nominals, row_numbers])
    return scored(scores, repeats if operators > 1 else None)


def operator_blocks(draft):
    operators, repeats = draft.randint(2, 3), draft.randint(2, 3)
    names, scores = study(draft, operators, repeats)
    people = draft.word(OPERATORS).split(",")[:operators]
    rows = [row[at * repeats :][:repeats] for at in range(operators) for row in scores]
    is_named_once = draft.oddly(0.2)
    cells = [
        "" if is_named_once and name != names[0] else person for person in people for name in names
    ]
    draft.add(draft.word(OPERATOR), cells, "--rater")
    draft.add(draft.word(SUBJECT), names * operators, "--subject")
    form = draft.word("Trial {}|Reading {}|Rep {}|Run {}||T{}|Meas {}|x{}")
    for number, trial in enumerate(zip(*rows, strict=True), 1):
        draft.add(form.format(number), trial, "--score")
    for header, cells in summaries(draft, rows):
        draft.add(header, cells, "--ignore")
    draft.add_extras([dates, notes, nominals])
    return scored(scores, repeats)


def operators_in_headers(draft):
    operators, repeats = draft.randint(2, 3), draft.randint(2, 3)
    names, scores = study(draft, operators, repeats)
    draft.add(draft.word(SUBJECT), names, "--subject")
    form = draft.word("{0}{1}|{0}-{1}|Op {0} Trial {1}||{0}_{1}|Appraiser {0} run {1}|T{1} ({0})")
    has_two_rows = draft.random() < 0.4
    draft.unsaid += ["--rater", "header"]
    for at, cells in enumerate(zip(*scores, strict=True)):
        person, trial = "ABC"[at // repeats], at % repeats + 1
        draft.add(f"Trial {trial}" if has_two_rows else form.format(person, trial), cells)
        draft.options += ["--score", str(at + 2)]
    if has_two_rows:
        people = draft.word("Operator A,Operator B,Operator C|Ann,Raj,Mei||A,B,C").split(",")
        draft.upper_header = [""]
        for person in people[:operators]:
            draft.upper_header += [person] + [""] * (repeats - 1)
        draft.options[1] = "1"
    return scored(scores, repeats)


def turned_with_operators(draft):
    operators, repeats = draft.randint(2, 3), draft.randint(2, 3)
    _, scores = study(draft, operators, repeats)
    people = draft.word(OPERATORS).split(",")[:operators]
    draft.add(draft.word(OPERATOR), [who for who in people for _ in range(repeats)], "--rater")
    draft.add(draft.word(TRIAL), list(range(1, repeats + 1)) * operators, "--ignore")
    draft.options += ["--subject", "columns"]
    form = draft.word("Part {}|Sample {}|P{}||Piece {}|#{}")
    for number, cells in enumerate(scores, 1):
        draft.add(form.format(number), cells, "--score")
    return scored(scores, repeats)


# Parts lists. The truth is a list of rates per hour, with their quantities.


def add_parts(draft, header, role, cells):
    """Adds names, figures and perhaps quantities, and gives the quantities."""
    draft.add(draft.word(PART), draft.sample(COMPONENTS.split("|"), len(cells)), "--ignore")
    draft.add(header, cells, "--column", prefix=f"{role}=")
    if draft.random() < 0.3:
        return [1] * len(cells)
    quantities = [draft.choice([1, 1, 1, 2, 2, 3, 4, 12, 48]) for _ in cells]
    draft.add(draft.word(QUANTITY), quantities, "--count", at=draft.choice([1, 1, None]))
    return quantities


def say_unit(draft, unit):
    draft.unsaid += ["--rate-unit", RATE_UNITS[unit]]


def rate_cells(draft, unit, count):
    say_unit(draft, unit)
    rates = [draft.lognormvariate(-14, 1.2) / unit for _ in range(count)]
    if unit == 1:
        form = draft.choice(["{:.2e}", "{:.2E}", "{:.9f}"])
        return [Number(form.format(rate)) for rate in rates]
    return [Number(f"{Decimal(f'{rate:.3g}'):f}") for rate in rates]


def rates(draft):
    header, unit = draft.pair(RATE)
    cells = rate_cells(draft, float(unit), draft.randint(3, 10))
    quantities = add_parts(draft, header, "rate", cells)
    products = [Decimal(cell) * count for cell, count in zip(cells, quantities, strict=True)]
    if max(quantities) > 1 and draft.random() < 0.3:
        header = draft.word("Total {}|Total|Qty x rate||Extended|Nλ|Line total").format(header)
        draft.add(header, [Number(f"{product:f}") for product in products], "--ignore")
    draft.add_extras(OF_PARTS)
    if draft.random() < 0.3:
        label = draft.word("Total|TOTAL|System total||Sum|Board total|System|Overall")
        draft.add_last_row(label, {header: Number(f"{sum(products):f}")})
    return [(float(c) * float(unit), count) for c, count in zip(cells, quantities, strict=True)]


def mtbfs(draft):
    header, unit = draft.pair(MTBF)
    say_unit(draft, 1 / float(unit))
    hours = [draft.lognormvariate(12.5, 1) for _ in range(draft.randint(3, 10))]
    cells = [Number(f"{Decimal(f'{each / float(unit):.3g}'):f}") for each in hours]
    quantities = add_parts(draft, header, "mtbf", cells)
    draft.add_extras(OF_PARTS)
    return [(1 / float(c) / float(unit), count) for c, count in zip(cells, quantities, strict=True)]


def subtotals(draft):
    header, unit = draft.pair(RATE)
    form = draft.word("Subtotal|{} subtotal|Total {}||{}|Sub-total|Σ {}")
    parts = iter(draft.sample(COMPONENTS.split("|"), 12))
    rows, truth, total = [], [], 0
    has_quantities = draft.random() < 0.5
    for assembly in ["Power board", "Controller", "Front panel"][: draft.randint(2, 3)]:
        subtotal = 0
        for cell in rate_cells(draft, float(unit), draft.randint(2, 4)):
            quantity = draft.choice([1, 1, 2, 4]) if has_quantities else 1
            rows.append((next(parts), quantity, cell))
            truth.append((float(cell) * float(unit), quantity))
            subtotal += Decimal(cell) * quantity
        draft.no_data.append(len(rows))
        rows.append((form.format(assembly), "", Number(f"{subtotal:f}")))
        total += subtotal
    names, quantities, cells = zip(*rows, strict=True)
    draft.add(draft.word(PART), names, "--ignore")
    if has_quantities:
        draft.add(draft.word(QUANTITY), quantities, "--count")
    draft.add(header, cells, "--column", prefix="rate=")
    if draft.random() < 0.5:
        draft.add_last_row(draft.word("Total|Grand total"), {header: Number(f"{total:f}")})
    return truth


# For each model, how often each layout comes.
LAYOUTS = {
    "life": {
        failures_only: 4,
        with_status: 10,
        with_counts: 4,
        marked_times: 2,
        two_lists: 1,
        two_counts: 1,
        start_and_end: 2,
        failures_per_lot: 2,
        failures_per_machine: 2,
        row_per_repair: 1,
        repairs_and_latest: 1,
        row_per_reading: 1,
        ages_at_entry: 1,
        inspections: 2,
        register: 1,
        readouts: 1,
        one_machine: 1,
        block: 1,
        nevada: 1,
    },
    "intraclass": {
        wide: 5,
        long: 5,
        turned: 2,
        operator_blocks: 2,
        operators_in_headers: 2,
        turned_with_operators: 1,
    },
    "parts": {rates: 6, mtbfs: 2, subtotals: 2},
}


def tables(seed, count, model=None):
    for number in range(count):
        draft = Draft(f"{seed} {model} {number}")
        name = model or draft.choice(["life", "life", "intraclass", "parts"])
        (layout,) = draft.choices(list(LAYOUTS[name]), list(LAYOUTS[name].values()))
        truth = layout(draft)
        text, unnamed = draft.texts()
        options = tuple(draft.options)
        yield Table(name, layout.__name__, text, truth, options, draft.is_plain, unnamed)


# The examination. Each check gives how a reading stands to the truth, and what was read.

RIGHT, WRONG, WARNED = "right", "wrong", "wrong, with a warning"
NO_OPERATORS = "right, but for the operators"
ASKED, DEAD_END, REFUSED = "asked", "asked, and no answer is right", "refused"


def tally(life_records):
    counts = Counter()
    for last_good, failed, entry, count in life_records:
        counts[round(last_good, 6), failed and round(failed, 6), round(entry, 6)] += count
    return +counts


def check_life(table, options):
    read = read_life(table.text, options)

    def totals(rows):
        return Repairs(
            sum(row.count for row in rows if row.failed is not None),
            round(sum(row.count * (row.last_good - row.entry) for row in rows), 4),
        )

    if isinstance(table.truth, Repairs):
        truth = table.truth._replace(total_time=round(table.truth.total_time, 4))
        is_right = read.repaired and totals(read.records) == truth
    elif read.repaired:
        is_right = totals(read.records) == (truth := totals(table.truth))
    else:
        is_right, truth = tally(read.records) == tally(table.truth), totals(table.truth)
    detail = f"{tuple(totals(read.records))} for {tuple(truth)}, repaired={read.repaired}"
    wrong = WARNED if read.warnings else WRONG
    return RIGHT if is_right else wrong, " ".join([detail, *read.warnings])


def by_operator(subjects):
    """Who gave which scores, whatever the names and the order. None without repeats."""
    given = defaultdict(lambda: defaultdict(list))
    for number, subject in enumerate(subjects):
        for score, operator in subject:
            given[operator][number].append(Decimal(score))
    if len(given) > 1 and any(len(each) > 1 for own in given.values() for each in own.values()):
        return sorted(sorted(map(sorted, own.values())) for own in given.values())
    return None


def check_intraclass(table, options):
    read = read_intraclass(table.text, options)
    detail = f"{len(read.groups)} subjects, the first {read.groups[0]}"
    truth = sorted(sorted(Decimal(score) for score, _ in subject) for subject in table.truth)
    if sorted(sorted(map(Decimal, group)) for group in read.groups) != truth:
        return WRONG, detail
    pairs = zip(read.groups, read.raters, strict=True) if read.raters else []
    operators = by_operator([zip(*pair, strict=True) for pair in pairs])
    if operators == by_operator(table.truth):
        return RIGHT, detail
    return WRONG if operators else NO_OPERATORS, f"{detail} by {read.raters and read.raters[0]}"


def check_parts(table, options):
    read = read_parts_list(table.text, options, with_groups=False)
    parts = [(float(p.figure) ** (-1 if read.are_lives else 1), p.quantity) for p in read.parts]
    is_right = len(parts) == len(table.truth) and all(
        # The card works in any unit of time, and warns that a list in years needs years.
        math.isclose(rate, true_rate, rel_tol=1e-3) and count == true_count
        for (rate, count), (true_rate, true_count) in zip(parts, table.truth, strict=True)
    )
    found, truth = (sum(rate * count for rate, count in each) for each in (parts, table.truth))
    return RIGHT if is_right else WRONG, f"{found:.4g} an hour for {truth:.4g}"


CHECKS = {"life": check_life, "intraclass": check_intraclass, "parts": check_parts}


def attempt(table, words=(), follows_offers=True):
    """How the reader does with these options, for a person who then picks the best offer."""
    try:
        return CHECKS[table.model](table, Plan().with_words(list(words)))
    except Unsettled as unsettled:
        offers = unsettled.offers[:MOST_OFFERS] if follows_offers else []
        outcomes = [attempt(table, offer.plan.words(), follows_offers=False)[0] for offer in offers]
        if {RIGHT, NO_OPERATORS} & {*outcomes}:
            return ASKED, str(unsettled)
        return DEAD_END if unsettled.offers else REFUSED, str(unsettled)
    except InputError as error:
        return REFUSED, str(error)


def misreading(table):
    """The outcome and its detail, unless the answer is right or an offered command is."""
    outcome, detail = attempt(table)
    return None if outcome in (RIGHT, NO_OPERATORS, ASKED) else (outcome, detail)


def unsettled(table):
    """The outcome and its detail, unless the table's full options give the answer at once."""
    outcome, detail = attempt(table, table.options, follows_offers=False)
    if outcome == RIGHT or (outcome == NO_OPERATORS and "--rater" not in table.options):
        return None
    return ASKED if outcome == DEAD_END else outcome, detail


def unread_without_guess(table):
    """The outcome and its detail, unless options alone read the table under any headers."""
    text, options = table.unnamed
    outcome, detail = attempt(table._replace(text=text), options, follows_offers=False)
    return None if outcome == RIGHT else (outcome, f"{detail}\n{text}{options}")


READERS = {
    "life": read_life,
    "intraclass": read_intraclass,
    "parts": partial(read_parts_list, with_groups=False),
}


def unrepeated(table):
    """What differs, unless each answer's own options give that answer again."""
    for words in ((), table.options):
        try:
            first = READERS[table.model](table.text, Plan().with_words(words))
        except InputError:
            continue
        options = first.reading.options
        again = READERS[table.model](table.text, Plan().with_words(options))
        for name in vars(first).keys() - {"warnings", "pooled", "reading"}:
            if getattr(first, name) != getattr(again, name):
                return f"{name} differs with {options}"
        if again.reading.options != options or options[-1] != "--no-guess":
            return f"{options} became {again.reading.options}"
    return None


def main(seed, count, examples=3):
    tallies, faults = defaultdict(Counter), defaultdict(list)
    for table in tables(seed, count):
        outcome, detail = attempt(table)
        for group in ("all", table.model, *["plain", f"plain {table.model}"] * table.is_plain):
            tallies[group][outcome] += 1
        if outcome != RIGHT and (outcome != ASKED or table.is_plain):
            faults["plain, but asked" if outcome == ASKED else outcome].append((table, detail))
        fault = unsettled(table)
        tallies["with full options"][fault[0] if fault else RIGHT] += 1
        if fault:
            faults[f"with full options, {fault[0]}"].append((table, fault[1]))
    for group, outcomes in sorted(tallies.items()):
        print(f"{group}, {outcomes.total()}: {dict(outcomes.most_common())}")
    for kind, found in sorted(faults.items()):
        print(f"\n===== {kind}: {dict(Counter(table.layout for table, _ in found).most_common())}")
        for table, detail in sorted(found, key=lambda each: len(each[0].text))[:examples]:
            print(f"\n{table.text}--> {detail}\nfull options: {list(table.options)}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
