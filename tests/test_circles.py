"""No module needs itself, not even through an import in a function or under TYPE_CHECKING."""

import ast
from graphlib import CycleError, TopologicalSorter

import pytest

from tests.support import ROOT


def imports_by_module(package):
    paths = {
        ".".join(path.relative_to(package.parent).with_suffix("").parts): path
        for path in package.rglob("*.py")
    }
    paths = {name.removesuffix(".__init__"): path for name, path in paths.items()}

    def imported(path):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import, which is not followed"
                for alias in node.names:
                    inner = f"{node.module}.{alias.name}"
                    yield inner if inner in paths else node.module

    return {name: set(imported(path)) & set(paths) for name, path in paths.items()}


def circle(package):
    try:
        TopologicalSorter(imports_by_module(package)).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def test_the_package_has_no_circle_of_imports():
    assert circle(ROOT / "rpn_reliability") == []


@pytest.mark.parametrize(
    "back",
    [
        "import ring.a",
        "from ring import a",
        "def late():\n    from ring.a import name",
        "if TYPE_CHECKING:\n    from ring.a import Name",
    ],
)
def test_a_circle_is_found_however_it_is_closed(tmp_path, back):
    package = tmp_path / "ring"
    package.mkdir()
    (package / "a.py").write_text("from ring.b import name")
    (package / "b.py").write_text(back)
    assert set(circle(package)) == {"ring.a", "ring.b"}
