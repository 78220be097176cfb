"""Workbooks for the tests, changed in ways that no library writes."""

import io
import zipfile

from rpn_reliability.modelfiles.tables.opening import open_rows


def parts_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def packed(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return file.getvalue()


def read(data, sheet=None):
    return open_rows(data, sheet, None)


def texts(sheet):
    return [list(row.cells) for row in sheet.rows]
