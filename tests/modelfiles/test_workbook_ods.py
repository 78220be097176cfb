import pytest

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.tables.cells import Kind, kind_of
from rpn_reliability.modelfiles.tables.questions import Question
from rpn_reliability.modelfiles.tables.workbook import worksheet
from tests.modelfiles.workbooks import packed, read, texts

NAMESPACES = " ".join(
    f'xmlns:{short}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for short, name in {"o": "office", "t": "table", "x": "text"}.items()
)
VERY_MANY = 10**15


def cell(attributes="", content="", repeats=1):
    return (
        f'<t:table-cell {attributes} t:number-columns-repeated="{repeats}">{content}</t:table-cell>'
    )


def number(value, attributes="", repeats=1):
    return cell(f'o:value-type="float" o:value="{value}" {attributes}', repeats=repeats)


def row(*cells, repeats=1, attributes=""):
    start = f'<t:table-row {attributes} t:number-rows-repeated="{repeats}">'
    return f"{start}{''.join(cells)}</t:table-row>"


def sheet(*rows, name="Data"):
    return f'<t:table t:name="{name}">{"".join(rows)}</t:table>'


def book(*sheets, prolog="", parts=()):
    body = f"<o:body><o:spreadsheet>{''.join(sheets)}</o:spreadsheet></o:body>"
    content = f"{prolog}<o:document-content {NAMESPACES}>{body}</o:document-content>"
    return packed({"content.xml": content, **dict(parts)})


def test_filled_cells_and_rows_are_repeated_and_empty_ones_cost_nothing():
    blank = cell('o:value=""', "<x:p/>", repeats=VERY_MANY)
    hidden = 't:visibility="filter"'
    rows = [
        row(cell(repeats=2), number(5, repeats=2), blank, repeats=2, attributes=hidden),
        row(cell(), repeats=2),
        row(number(7)),
        row(blank, repeats=VERY_MANY, attributes=hidden),
    ]
    got = read(book(sheet(*rows)))
    assert texts(got) == [["", "", "5", "5"], ["", "", "5", "5"], [], [], ["7"]]
    assert got.marks == {1: "hidden", 2: "hidden"}


@pytest.mark.parametrize(
    "rows",
    [
        [row(number(5), repeats=VERY_MANY)],
        [row(number(5, repeats=VERY_MANY))],
        [row(cell('t:formula="of:=1"'), repeats=VERY_MANY)],
        [row(cell(), repeats=VERY_MANY), row(number(5))],
        [row(cell(repeats=VERY_MANY), number(5))],
    ],
    ids=range(5),
)
def test_repeats_end_at_the_limit(rows, monkeypatch):
    monkeypatch.setattr(worksheet, "MOST_CELLS", 100)
    with pytest.raises(InputError, match="limit of 100 cells"):
        read(book(sheet(*rows)))


def test_a_cells_text_is_what_it_shows():
    words = "<x:p>Run<x:s/><x:span>ti</x:span>me</x:p><x:p>(h)</x:p>"
    note = "<o:annotation><x:p>Ask Jo</x:p></o:annotation>"
    covered = '<t:covered-table-cell o:value-type="float" o:value="9"/>'
    truth = cell('o:value-type="boolean" o:boolean-value="true"', "<x:p>WAHR</x:p>")
    got = read(book(sheet(row(cell(content=note + words), covered, truth))))
    assert (texts(got), got.has_notes) == ([["Run time (h)", "", "True"]], True)


@pytest.mark.parametrize(
    ("program", "kind"), [("LibreOffice/7.4", Kind.NUMBER), ("ODFPY/1.4.1", Kind.UNSAVED)]
)
def test_a_zero_is_a_result_if_an_office_program_saved_it(program, kind):
    formula = 't:formula="of:=[.A9]"'
    parts = {"meta.xml": f"<meta><generator>{program}</generator></meta>"}
    got = read(book(sheet(row(number(0, formula), cell(formula))), parts=parts))
    assert list(map(kind_of, got.rows[0].cells)) == [kind, Kind.UNSAVED]


def test_two_sheets_with_numbers_are_a_question_and_a_link_is_no_sheet():
    data = sheet(row(number(5)))
    with pytest.raises(Question, match="has numbers in 2 sheets"):
        read(book(data, sheet(row(number(6)), name="More")))
    assert read(book(data, sheet(row(number(6)), name="'old.ods'#Data"))).other_sheets == ()


@pytest.mark.parametrize(
    ("data", "says"),
    [
        (book(sheet(), prolog='<!DOCTYPE a [<!ENTITY x "1">]>'), "declares XML entities"),
        (packed({"META-INF/manifest.xml": "<a><encryption-data/></a>"}), "with a password"),
        (book(), "has no sheet with cells"),
        (book(sheet(row(number("five")))), "is a damaged workbook"),
    ],
    ids=range(4),
)
def test_refusals(data, says):
    with pytest.raises(InputError, match=says):
        read(data)
