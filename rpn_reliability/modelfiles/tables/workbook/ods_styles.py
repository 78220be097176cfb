"""The cell styles of an .ods workbook. Its number styles become Excel's format codes."""

import re
from xml.etree.ElementTree import Element

from rpn_reliability.modelfiles.tables.workbook.number_formats import (
    Condition,
    NumberFormat,
    number_format,
)
from rpn_reliability.modelfiles.tables.workbook.worksheet import Style, unusual_colours

_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_NUMBER = "{urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0}"
_FORMATTING = "{urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0}"
_CONDITION = re.compile(r"value\(\) *(<=|>=|!=|<>|<|>|=) *([-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?)")
_CODES = {
    "number": "0",
    "scientific-number": "0",
    "fraction": "0",
    "year": "y",
    "month": "m",
    "day": "d",
    "hours": "h",
    "minutes": "m",
    "seconds": "s",
    "text-content": "@",
}
_MOST_ANCESTORS = 20


class Styles:
    def __init__(self) -> None:
        self._cell_styles: dict[str, Element] = {}
        self._number_styles: dict[str, Element] = {}
        self._known: dict[str, Style] = {}

    def add(self, styles: Element) -> None:
        for element in styles:
            name = element.get(f"{_STYLE}name", "")
            if element.tag.startswith(_NUMBER):
                self._number_styles[name] = element
            elif element.get(f"{_STYLE}family") == "table-cell":
                self._cell_styles[name] = element

    def named(self, name: str) -> Style:
        if name not in self._known:
            settings = self._settings(name)
            colours = (settings.get(_FORMATTING + key, "") for key in ("color", "background-color"))
            self._known[name] = Style(
                self._number_format(settings.get(f"{_STYLE}data-style-name", "")),
                settings.get(f"{_STYLE}text-line-through-style", "none") != "none",
                unusual_colours(colour[1:] for colour in colours if colour.startswith("#")),
            )
        return self._known[name]

    def _settings(self, name: str) -> dict[str, str]:
        """A style's own settings, over those that it inherits."""
        settings: dict[str, str] = {}
        for _ in range(_MOST_ANCESTORS):
            style = self._cell_styles.get(name)
            if not name or style is None:
                break
            for element in style.iter():
                settings = element.attrib | settings
            name = style.get(f"{_STYLE}parent-style-name", "")
        return settings

    def _number_format(self, name: str) -> NumberFormat:
        if (style := self._number_styles.get(name)) is None:
            return NumberFormat()
        conditional = []
        for rule in style.iterfind(f"{_STYLE}map"):
            match = _CONDITION.fullmatch(rule.get(f"{_STYLE}condition", ""))
            applied = self._number_styles.get(rule.get(f"{_STYLE}apply-style-name", ""))
            if match and applied is not None:
                condition = Condition(match[1].replace("!=", "<>"), float(match[2]))
                conditional.append((condition, number_format(_code(applied)).otherwise))
        return NumberFormat(number_format(_code(style)).otherwise, tuple(conditional))


def _code(style: Element) -> str:
    code = "[h]" if style.get(f"{_NUMBER}truncate-on-overflow") == "false" else ""
    for element in style:
        if element.tag == f"{_NUMBER}text":
            text = element.text or ""
            code += "".join(f"\\{character}" for character in text)
        else:
            code += _CODES.get(element.tag.removeprefix(_NUMBER), "")
    return code
