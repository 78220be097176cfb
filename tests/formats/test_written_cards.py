"""What we write, read by the rules of the programs that it is written for."""

import re
from pathlib import Path

import pytest

from rpn_reliability.cards.keycard.reader import bundled_names
from rpn_reliability.cards.library.catalog import find_card
from rpn_reliability.formats.cardfile.table import read_content
from rpn_reliability.formats.listing.writer import write_listing
from rpn_reliability.formats.program import Program
from rpn_reliability.formats.writing import program_files

each_card = pytest.mark.parametrize("name", bundled_names())


def as_x11_calc_reads(data):
    """A legend is a quote, 1 to 35 bytes, a quote and a comma. Any other stops the reading."""
    legends = []
    while match := re.match(rb"\s*'([^']{1,35})',", data):
        legends.append(match[1].decode())
        data = data[match.end() :]
    assert re.fullmatch(rb"(\s*[0-9a-f]{7},){34}\s*", data)
    return legends, [int(word, 16) for word in re.findall(rb"\w+", data)]


def as_teenix_reads(data):
    text = bytes(byte ^ 0x55 for byte in data)
    magic, length, body = text.split(b"\r", 2)
    assert (magic, int(length)) == (b"NeWe", len(body))
    model, picture, name, *digits = body.splitlines()
    assert (len(digits), digits[:21], digits[-7:]) == (266, [b"0"] * 21, digits[-14:-7])
    records = [sum(int(digits[n + k]) << 4 * k for k in range(7)) for n in range(21, 259, 7)]
    return (model, picture, name), records


def steps_on(sides):
    steps = b""
    for number, records in enumerate(sides):
        assert sum(records[:33]) % 2**28 == records[33]
        assert records[0] >> 20 == (3 + number) * 16 + (len(sides) == 1)
        for high, low in zip(records[1:33:2], records[2:33:2], strict=True):
            steps += (high << 28 | low).to_bytes(7, "little")
    return steps.rstrip(b"\0")


@each_card
def test_x11_calc_reads_our_crd(name):
    program = find_card(name).labelled_program
    read = list(map(as_x11_calc_reads, program_files(program, Path("a.crd")).values()))
    assert steps_on([records for _, records in read]) == program.steps.rstrip(b"\0")
    legends = dict(zip("ABCDEabcde", read[0][0], strict=False))
    # A plain apostrophe would end the legend, so a curly one is written.
    wanted = {key: text.replace("'", "’") for key, text in program.legends.items()}
    assert {key: text for key, text in legends.items() if text != " "} == wanted


@each_card
@pytest.mark.parametrize(
    ("style", "wanted"), [("hp97", (b"97", b"")), ("plain", (b"67", b"blank.bmp"))]
)
def test_teenix_and_teenio_read_our_hpp(name, style, wanted):
    program = find_card(name).labelled_program
    read = list(map(as_teenix_reads, program_files(program, Path("a.hpp"), style).values()))
    assert steps_on([records for _, records in read]) == program.steps.rstrip(b"\0")
    for (model, picture, title), _ in read:
        assert (model, picture) == wanted
        assert 0 < len(title) <= 20
        assert title.isascii() or style != "hp97"


@each_card
@pytest.mark.parametrize("style", ["plain", "hp67", "hp97"])
@pytest.mark.slow
def test_our_listings_load_without_a_warning(name, style):
    card = find_card(name)
    again = read_content(write_listing(card.labelled_program, style).encode())
    assert (again.steps, again.warnings, card.program.warnings) == (card.program.steps, [], [])


def test_a_long_legend_is_cut_between_characters_and_the_cards_number_is_kept():
    program = Program(b"\x11", "SD-15A", legends={"B": "λ" * 20})
    (data,) = program_files(program, Path("a.crd")).values()
    assert as_x11_calc_reads(data)[0] == [" ", "λ" * 17, *[" "] * 8, "SD-15A"]
    assert read_content(data).title == "SD-15A"


def test_a_name_for_the_hp97_is_ascii():
    program = Program(b"\x11", "θ für Ausfälle, zweite Fassung")
    (data,) = program_files(program, Path("a.hpp"), "hp97").values()
    assert as_teenix_reads(data)[0][2] == b"T fur Ausfalle, zwei"
