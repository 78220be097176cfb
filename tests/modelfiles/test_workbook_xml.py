"""A workbook's parts may be in any encoding, and none may declare entities."""

import os
import zipfile

import openpyxl
import pytest

from tests.support import spawn

SHEET = "xl/worksheets/sheet1.xml"
ENTITY = '<!DOCTYPE a [<!ENTITY x "1">]>'


def save(changed, encoding, prolog=""):
    book = openpyxl.Workbook()
    for row in (["Hours", "Status"], [10, "failed"], [20, "running"], [30], [40, "failed"]):
        book.active.append(row)
    book.active.merge_cells("B3:B4")
    book.save("plain.xlsx")
    with zipfile.ZipFile("plain.xlsx") as plain, zipfile.ZipFile("book.xlsx", "w") as archive:
        for name in plain.namelist():
            data = plain.read(name)
            if name == changed:
                body = data.decode().split("?>")[-1]
                data = f'<?xml version="1.0" encoding="{encoding}"?>{prolog}{body}'.encode(encoding)
            archive.writestr(name, data)
        archive.writestr("xl/media/image1.png", b"\x89PNG <!ENTITY")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("part", [SHEET, "xl/workbook.xml", "xl/styles.xml", "[Content_Types].xml"])
def test_entities_are_refused(rpn67, part, encoding):
    save(part, encoding, ENTITY)
    outcome = rpn67("solve life book.xlsx")
    assert outcome.status == 2
    assert "declares XML entities" in outcome.err


def test_they_are_refused_with_openpyxls_own_guard_turned_off():
    save(SHEET, "utf-16", ENTITY)
    done = spawn("solve", "life", "book.xlsx", env=os.environ | {"OPENPYXL_DEFUSEDXML": "False"})
    assert b"declares XML entities" in done.stderr


def test_a_part_that_cannot_be_searched_for_entities_is_refused(rpn67):
    save("xl/workbook.xml", "utf-32", ENTITY)
    assert "damaged workbook: 'xl/workbook.xml" in rpn67("solve life book.xlsx").err


def test_a_sheet_in_utf_16_reads_the_same_with_its_merged_cells(rpn67):
    save(SHEET, "utf-16")
    got, want = (rpn67(f"solve life {name}.xlsx --json").json for name in ("book", "plain"))
    assert got == want
    assert got["failures"] == 2
