"""Terminals that are narrow, dumb or light, and lines that are wider than they are."""

import sys
from pathlib import Path

from tests.terminal import Terminal
from tests.tui.bench import Bench


def test_the_prompt_outlives_a_line_wider_than_the_terminal():
    with Terminal() as terminal:
        terminal.enter("0 " + "1 + " * 40, "X 40.00")
        terminal.wait_until(lambda: terminal.screen.display[-1].strip() == "›")


def test_a_dumb_terminal_has_a_prompt_a_notice_and_commands():
    with Terminal(TERM="dumb", ready="cannot draw the screen") as terminal:
        terminal.enter(":card binomial", "Loaded binomial")
        terminal.enter("20 1 A D", "0.82, rounded up from 0.819", "\n>")
        terminal.enter("quit")
        assert terminal.exit_status() == 0


def test_visual_comes_before_editor():
    Path("editor.py").write_text("import sys; open(sys.argv[1], 'w').write('LBL A\\n7')")
    with Terminal(VISUAL=f"{sys.executable} editor.py", EDITOR="false") as terminal:
        terminal.enter(":edit", "now has 2 steps")


def test_a_negative_last_x_stands_apart_from_its_name():
    assert "LSTX -0.03" in Bench("-.03 ABS").text


def test_legends_stay_apart_at_sixty_columns():
    lines = Bench(":card spec-limits").lines(60, 23)
    strip = [line.plain for line in lines[1:7] if "→" in line.plain]
    assert strip
    for line in strip:
        assert [line[1 + 11 * n] for n in range(1, 5)] == ["│"] * 4, line


def test_a_pasted_listing():
    with Terminal() as terminal:
        terminal.enter("PRGM", "PRGM DEG")
        terminal.paste("001 LBL A\n002 x^2\n003 PI\n004 *\n005 RTN\n")
        terminal.wait_for("Inserted 005 RTN")
        terminal.enter("RUN 3 A", "X 28.27")
