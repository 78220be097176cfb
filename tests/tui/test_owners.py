"""Each piece of the screen's state is changed only by the object that holds it."""

import ast
from pathlib import Path

import pytest

from rpn_reliability import tui

CHANGERS = {"add", "append", "clear", "extend", "pop", "popleft", "remove", "update"}
# The machine, its shadow and prompt_toolkit's objects have plain fields, and one owner here.
OWNED = {
    "calculator.py": ("machine.", "self.machine.", "self.state."),
    "auditing.py": ("state.shadow", "before.shadow", "line.before.shadow"),
    "machine_format.py": ("state.registers",),
    "app.py": ("app.ttimeoutlen",),
    "console_paste.py": ("reader.recognize_paste", "console.read_keys"),
    "key_bindings.py": ("buffer.text",),
}


def fields_changed(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(getattr(node, "ctx", None), ast.Store | ast.Del):
            yield node.value if isinstance(node, ast.Subscript) else node
        elif isinstance(node, ast.Attribute) and node.attr in CHANGERS:
            yield node.value


def foreign_changes(source):
    names = [ast.unparse(n) for n in fields_changed(source) if isinstance(n, ast.Attribute)]
    # Notes.clear is the owner's own method.
    names = [name for name in names if not name.endswith("workspace.notes")]
    return [name for name in names if name.rpartition(".")[0] != "self"]


def test_no_file_sets_the_fields_of_another_object():
    found = [
        (path.name, name)
        for path in Path(tui.__file__).parent.rglob("*.py")
        for name in foreign_changes(path.read_text("utf-8"))
        if not name.startswith(OWNED.get(path.name, ()))
    ]
    assert found == []


@pytest.mark.parametrize("line", ["a.b = 1", "self.a.b += 1", "x, a.b[0] = y", "a.b.clear()"])
def test_each_way_to_change_a_field_is_seen(line):
    assert foreign_changes(line)
