import struct

import pytest

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.tables.cells import Kind, kind_of
from tests.modelfiles.workbooks import read
from tests.support import DATA

PUMPS = (DATA / "workbooks" / "pumps.xls").read_bytes()
UNCALCULATED = (DATA / "workbooks" / "uncalculated.xls").read_bytes()
EMPTY_TEXT = b"\x03\0\0\0\0\0\xff\xff"


def changed(data, old, new):
    assert data.count(old) == 1
    return data.replace(old, new)


@pytest.mark.parametrize(
    ("result", "kind"),
    [(EMPTY_TEXT, Kind.UNSAVED), (bytes(8), Kind.UNSAVED), (struct.pack("<d", 10), Kind.NUMBER)],
)
def test_a_formula_that_no_program_calculated_has_no_value(result, kind):
    sheet = read(changed(UNCALCULATED, EMPTY_TEXT, result))
    assert kind_of(sheet.rows[2].cells[0]) is kind


def test_a_password_is_named():
    code_page, password = b"\x42\0\x02\0\xb0\x04", b"\x2f\0\x02\0\x01\0"
    with pytest.raises(InputError, match="with a password"):
        read(changed(PUMPS, code_page, password))


@pytest.mark.parametrize(
    ("name", "says"), [("EncryptedPackage", "with a password"), ("WordDocument", "not a workbook")]
)
def test_other_files_have_the_same_container(name, says):
    def entry(name):
        return struct.pack("<64sH", name.encode("utf-16-le"), 2 * len(name) + 2)

    with pytest.raises(InputError, match=says):
        read(changed(PUMPS, entry("Workbook"), entry(name)))


def test_sectors_in_a_loop_are_damage():
    (directory,) = struct.unpack_from("<i", PUMPS, 48)
    (table,) = struct.unpack_from("<i", PUMPS, 76)
    data = bytearray(PUMPS)
    struct.pack_into("<i", data, 512 * (table + 1) + 4 * directory, directory)
    with pytest.raises(InputError, match="is a damaged workbook"):
        read(bytes(data))
