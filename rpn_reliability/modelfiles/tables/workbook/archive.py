"""The zip archive around an .xlsx or .ods workbook, with its guards against size and entities."""

import io
import zipfile
from typing import IO, Any

from defusedxml import ElementTree

from rpn_reliability.errors import InputError
from rpn_reliability.files import MEGABYTE
from rpn_reliability.wording import thousands

MOST_UNPACKED_MEGABYTES = 100
MOST_PARTS = 2_000


class Archive(zipfile.ZipFile):
    """Gives out a part only once defusedxml has read up to its first tag, past any entities.

    After that any parser is safe. openpyxl's own use of defusedxml is not enough: lxml displaces
    it, and a variable turns it off.
    """

    def __init__(self, data: bytes) -> None:
        super().__init__(io.BytesIO(data))
        parts = self.infolist()
        if len(parts) > MOST_PARTS:
            raise InputError(f"has more than the limit of {thousands(MOST_PARTS)} parts")
        # A small archive can unpack to any size. zipfile never gives more than a part declares.
        if sum(part.file_size for part in parts) > MOST_UNPACKED_MEGABYTES * MEGABYTE:
            raise InputError(f"unpacks to more than the limit of {MOST_UNPACKED_MEGABYTES} MB")

    def open(self, name: str | zipfile.ZipInfo, *arguments: Any, **options: Any) -> IO[bytes]:
        with super().open(name) as part:
            try:
                next(ElementTree.iterparse(part, ["start"]))
            except ElementTree.ParseError as error:
                raise ValueError(f"{part.name}: {error}") from None
        return super().open(name, *arguments, **options)
