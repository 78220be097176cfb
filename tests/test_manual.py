"""Runs the examples in the README and docs/, and compares what they print."""

import doctest
import io
import os
import re
import shlex
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path

import pytest

from rpn_reliability.cli import main
from rpn_reliability.machine.instructions import BY_CODE
from rpn_reliability.modelfiles.life.reader import read_life
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.unsettled import Unsettled
from rpn_reliability.reports.picture.asking import Asking
from rpn_reliability.tui.commands.table import COMMANDS
from tests.support import ROOT
from tests.tui.bench import Bench

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?:<!-- file: (\S+) -->\n)?```(\w+)\n(.*?)```", re.DOTALL)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def examples(block, prompt):
    return [each.partition("\n")[::2] for each in f"\n{block}".split(f"\n{prompt} ")[1:]]


def in_a_shell(command):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "PYTHONUTF8": "1"}
    done = subprocess.run(
        f"exec 2>&1; {command}", shell=True, env=environment, stdout=subprocess.PIPE
    )
    return done.stdout.decode()


def in_this_process(command):
    printed = io.StringIO()
    with pytest.MonkeyPatch.context() as patch, redirect_stdout(printed), redirect_stderr(printed):
        patch.setattr(sys, "argv", shlex.split(command))
        with suppress(SystemExit):
            main()
    return printed.getvalue()


def shell_lines(command):
    unquoted = re.sub(r'"[^"$`]*"', "", command)
    needs_shell = not command.startswith("rpn67 ") or re.search(r"[|&;<>()$`*?~#\\]", unquoted)
    printed = in_a_shell(command) if needs_shell else in_this_process(command)
    return [line.rstrip() for line in printed.rstrip().splitlines()]


def is_shown_by(shown, printed):
    """A line `...` in the manual stands for one or more lines that are left out."""
    pattern = "".join(r"(?:.*\n)+" if line == "..." else re.escape(f"{line}\n") for line in shown)
    return re.fullmatch(pattern, "".join(f"{line}\n" for line in printed)) is not None


def picture_of(table):
    with pytest.raises(Unsettled) as stop:
        read_life(table, Plan())
    return Asking(stop.value).text().split()


def anchors(page):
    headings = re.findall(r"^#+ (.+)", BLOCK.sub("", page.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def dead_links(page):
    dead = []
    for link in re.findall(r"\]\(([^)]+)\)", page.read_text("utf-8")):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            dead.append(link)
    return dead


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search("```(console|screen|pycon)", page.read_text("utf-8"))],
    ids=lambda page: str(page.relative_to(ROOT)),
)
def test_the_examples(page):
    bench = Bench()
    for file, kind, block in BLOCK.findall(page.read_text("utf-8")):
        if file:
            Path(file).write_text(block, "utf-8")
            latest_file = block
        for command, output in examples(block, "$") if kind == "console" else ():
            assert not re.search(r"\| *(sed|head|tail)\b|/dev/null", command), "hides its output"
            printed = shell_lines(command)
            assert is_shown_by(output.rstrip().splitlines(), printed), "\n".join(printed)
        for line, shown in examples(block, "›") if kind == "screen" else ():
            assert shown.strip() in bench.enter(line).text
        if kind == "picture":
            assert picture_of(latest_file) == block.split()
        if kind == "pycon":
            example = doctest.DocTestParser().get_doctest(block, {}, page.name, None, 0)
            assert doctest.DocTestRunner().run(example).failed == 0


@each_page
def test_the_links_lead_somewhere(page):
    assert dead_links(page) == []


@each_page
def test_the_shell_examples_suit_cmd_exe(page):
    """It knows no single quotes, and takes ^ for an escape."""
    text = page.read_text("utf-8")
    commands = re.findall(r"^\$ (.+)", text, re.MULTILINE)
    commands += re.findall(r"`((?:rpn67 |--)[^`\n]*)`", text)
    unquoted = [re.sub(r'"[^"]*"', "", command) for command in commands]
    assert [command for command in unquoted if "'" in command or "^" in command] == []


def test_a_link_to_a_missing_page_or_heading_is_dead():
    page = Path("page.md")
    links = "[a](#why-or-how) [b](page.md#comment) [c](gone.md)"
    page.write_text(f"## Why, or `how`?\n```text\n# comment\n```\n{links}", "utf-8")
    assert dead_links(page) == ["page.md#comment", "gone.md"]


def test_dots_stand_only_for_whole_lines_in_their_place():
    printed = ["a", "b", "c", "d"]
    assert is_shown_by(["a", "...", "d"], printed)
    for shown in (["a", "b"], ["b", "..."], ["a", "...", "c"], ["a", "...", "b", "..."]):
        assert not is_shown_by(shown, printed)


def test_every_key_and_screen_command_is_in_the_manual():
    keys, screen = ((ROOT / "docs" / name).read_text("utf-8") for name in ("keys.md", "screen.md"))
    mnemonics = {each.mnemonic for each in BY_CODE.values() if not each.name.isdigit()}
    assert [name for name in mnemonics if f"`{name}" not in keys] == []
    assert [name for name in COMMANDS if f"`:{name}" not in screen] == []


def test_the_files_that_the_manual_and_the_packages_name_exist():
    package = ROOT / "rpn_reliability"
    texts = {path: path.read_text("utf-8") for path in [*PAGES, *package.rglob("__init__.py")]}
    for path, text in texts.items():
        for name in re.findall(r"`([a-z_/]+\.py)`", text):
            assert any((base / name).exists() for base in (path.parent, package, ROOT)), (
                path,
                name,
            )


def test_each_package_says_where_to_start():
    for path in (ROOT / "rpn_reliability").rglob("__init__.py"):
        text = " ".join(path.read_text("utf-8").split())
        assert re.search("[Ss]tart (reading at|with)", text), path
