from html.parser import HTMLParser
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from rpn_reliability import __version__
from rpn_reliability.errors import InputError
from rpn_reliability.files import Source
from rpn_reliability.reports.document.as_markdown import markdown_files
from rpn_reliability.reports.document.outline import MOST_ROWS, outline
from rpn_reliability.reports.report import Report, Table, facts, first_rows
from rpn_reliability.reports.writing import write_report
from tests.support import link

MARKUP = "<script>x</script> *a* _b_ `c` [d](e) | $f$ &amp; \\ ~~g~~ #"
each_format = pytest.mark.parametrize("name", ["r.html", "r.md"])


class Page(HTMLParser):
    """A document as a reader gets it: its tags, their attributes and its pieces of text."""

    def __init__(self, source, is_markdown=False):
        super().__init__()
        self.tags, self.attributes, self.texts = [], [], []
        renderer = MarkdownIt().enable(["table", "strikethrough"])
        self.feed((renderer.render(source) if is_markdown else source).split("<body>")[-1])
        self.text = "\n".join(self.texts)

    @property
    def command(self):
        return next(text for text in self.texts if text.startswith("rpn67 "))

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes += attrs

    def handle_data(self, data):
        if data.strip():
            self.texts.append(data.strip())


def page(name):
    return Page(Path(name).read_text("utf-8"), name.endswith(".md"))


def saying(text):
    table = Table([f"a {text}"], [[text]], title=text, note=text)
    return Report(
        "Done",
        [table],
        reading=text,
        remarks=[text],
        title=text,
        warnings=[text],
        formulas=[text],
        command=text,
    )


@each_format
def test_the_parts_come_in_order(name):
    report = Report(
        "It holds",
        [facts(("figure", "2"))],
        title="Title",
        warnings=["warning"],
        reading="reading",
        inputs=[facts(("input", "1"))],
        formulas=["formula"],
        assumptions=["assumption"],
        command="rpn67 again",
    )
    assert write_report(report, Path(name), False) == [Path(name)]
    texts = page(name).texts
    made = texts.pop(texts.index("To reproduce this") + 1)
    assert "/".join(texts) == (
        "Title/It holds./Warnings/warning/Figures/figure/2/"
        "Formulas/formula/Assumptions/assumption/To reproduce this/rpn67 again/"
        "Inputs/reading/input/1"
    )
    assert __version__ in made


@each_format
def test_text_stays_text(name):
    write_report(saying("plain"), Path(name), False)
    plain = page(name)
    write_report(saying(MARKUP), Path(name), True)
    assert page(name).tags == plain.tags
    assert page(name).text == plain.text.replace("plain", MARKUP)


@given(st.text("a1 .)-+=*_`[]()<>&|#\\!~:/$", min_size=1).map(str.strip).filter(bool))
def test_no_text_is_taken_for_markdown(text):
    def shown(text):
        return Page(markdown_files(outline(saying(text)), Path("r.md"))[Path("r.md")], True)

    assert shown(text).text == shown("plain").text.replace("plain", text)


@each_format
def test_control_characters_are_spelled_out(name):
    write_report(saying("a\x1b[31m\udcff"), Path(name), False)
    assert "a\\x1b[31m\\udcff" in page(name).texts


@each_format
def test_a_file_has_the_rows_that_the_terminal_leaves_out(name):
    rows = ([f"row {n}"] for n in range(MOST_ROWS + 5))
    write_report(Report("Done", [first_rows(["name"], rows)]), Path(name), False)
    assert f"row {MOST_ROWS - 1}\nThese are the first 2,000 of 2,005 rows." in page(name).text


@each_format
def test_nothing_is_overwritten_unasked_and_never_a_source(name):
    Path(name).write_text("mine")
    link("link", name)
    with pytest.raises(InputError, match="use :report! to overwrite"):
        write_report(Report("Done"), Path(name), False, ":report!")
    with pytest.raises(InputError, match="is an input"):
        write_report(Report("Done", sources=[Source("link", b"", Path("link"))]), Path(name), True)
    assert Path(name).read_text() == "mine"


@pytest.mark.parametrize("name", ["r.pdf", "r", ".html", ""])
def test_another_extension_is_refused(name):
    with pytest.raises(InputError, match=r"must end in \.html or \.md"):
        write_report(Report("Done"), Path(name), True)
