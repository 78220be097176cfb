import ast
import re
import subprocess
import sys

import pytest

from rpn_reliability.reports.solve import MODELS, load_model
from tests.support import ROOT

PACKAGE = ROOT / "rpn_reliability"
BASE = {"errors", "text", "files", "shell", "tomlfile", "wording"}
MAY_IMPORT = {
    "machine": {"errors", "wording"},
    "models": {"errors", "shell", "wording"},
    "formats": BASE | {"machine"},
    "modelfiles": BASE | {"models"},
    "cards": BASE | {"machine", "formats", "models", "modelfiles"},
    "reports": BASE | {"machine", "formats", "cards", "models", "modelfiles", "__version__"},
    "tui": BASE | {"machine", "formats", "cards", "reports", "modelfiles"},
    "cli": BASE
    | {"machine", "formats", "cards", "reports", "tui", "models", "modelfiles", "__version__"},
}


def imported(place):
    for path in place.rglob("*.py") if place.is_dir() else [place]:
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.split(".") for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)


def layers(folder):
    return {name[1] for name in imported(folder) if name[0] == "rpn_reliability"}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_run_one_way(layer):
    assert layers(PACKAGE / layer) - {layer} <= MAY_IMPORT[layer]


def test_the_machine_needs_only_the_standard_library_and_does_no_io():
    outside = {name[0] for name in imported(PACKAGE / "machine")} - {"rpn_reliability"}
    assert outside <= sys.stdlib_module_names - {"os", "sys", "io", "pathlib", "time"}


def test_a_twin_knows_nothing_of_the_machine_or_of_listings():
    for path in (PACKAGE / "cards" / "pack").glob("*.py"):
        assert layers(path) <= {"cards", "errors", "models", "modelfiles", "wording"}


def test_imports_run_one_way_inside_cards():
    rooms = ["library", "keying", "pack", "crosscheck", "keycard"]
    # A folder that was moved stays behind in an older checkout, with only its bytecode.
    cards = PACKAGE / "cards"
    assert {path.relative_to(cards).parts[0] for path in cards.rglob("[a-z]*.py")} == set(rooms)
    for place, room in enumerate(rooms):
        used = {name[2] for name in imported(PACKAGE / "cards" / room) if name[1:2] == ["cards"]}
        assert used <= set(rooms[place:])


@pytest.mark.parametrize(
    ("modules", "unloaded"),
    [("cli.keys", {"rich", "numpy", "prompt_toolkit"}), ("tui.app", {"numpy", "scipy"})],
)
def test_slow_libraries_load_only_when_needed(modules, unloaded):
    code = f"import sys, rpn_reliability.{modules}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not unloaded & set(loaded)


def test_readers_do_not_solve():
    """Of the models they may use only records, constants, input checks and builders of chains."""
    used = set()
    for path in (PACKAGE / "modelfiles").rglob("*.py"):
        used.update(re.findall(r"models\.(\w+)\(", path.read_text("utf-8")))
    for name in imported(PACKAGE / "modelfiles"):
        if name[:2] == ["rpn_reliability", "models"] and "input_checks" not in name:
            used.update(name[2:][-1:])
    functions = {name for name in used if name.islower()}
    assert functions == {"component_chain", "listed_chain"}


@pytest.mark.parametrize("command", MODELS)
def test_a_models_files_are_found_by_its_commands_name(command):
    name = command.replace("-", "_")
    assert list((PACKAGE / "models").glob(f"{name}_model*"))
    places = [PACKAGE / "reports/solve" / f"{name}.py"]
    places += [ROOT / "tests/models" / f"test_{name}.py", ROOT / "docs/models" / f"{command}.md"]
    if any(each.name in ("file", "files") for each in load_model(command).params):
        assert list((PACKAGE / "modelfiles").glob(f"{name}*"))
    assert [place for place in places if not place.exists()] == []


def test_the_command_line_takes_nothing_from_the_screen_but_the_way_in():
    from_screen = {".".join(name[1:]) for name in imported(PACKAGE / "cli") if "tui" in name}
    assert from_screen == {"tui.app.open_screen", "tui.plain_screen.open_plain_screen"}


def test_the_screens_state_knows_nothing_of_its_drawing():
    names = list(imported(PACKAGE / "tui" / "session"))
    assert [name for name in names if "prompt_toolkit" in name or "view" in name] == []
