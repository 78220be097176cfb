"""Users read "the check" or "the cross-check", and never the code's own words for it."""

import ast
import re

from tests.support import ROOT

PACKAGE = ROOT / "rpn_reliability"
CODE_WORDS = re.compile(r"\b(twins?|native(ly)?)\b", re.IGNORECASE)
# A keycard's field is called twin. That is a stored format, so a string may name the field.
KEYCARD_FIELD = re.compile(r'^twin$|\btwin = "')


def is_help(function):
    """click shows the docstring of a command, and `solve` that of a model, as its help."""
    decorators = " ".join(map(ast.unparse, function.decorator_list))
    return re.search(r"\b(click\.\w+|command|group|model)\(", decorators) is not None


def strings_for_users(source):
    """Every string of a module, except the docstrings that only programmers read."""
    nodes = list(ast.walk(ast.parse(source)))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    for node in nodes:
        if isinstance(node, ast.FunctionDef) and is_help(node):
            yield ast.get_docstring(node) or ""
        is_string = isinstance(node, ast.Constant) and isinstance(node.value, str)
        if is_string and node not in docstrings:
            yield node.value


def has_code_word(text):
    return CODE_WORDS.search(KEYCARD_FIELD.sub("", text)) is not None


def test_messages_and_help_are_searched_and_other_docstrings_are_not():
    source = '''
@click.command()
def run():
    """Asks the native model."""
    raise InputError(f"the twin of {name} failed")

def check():
    """Asks the twin."""
    return fields["twin"]
'''
    found = set(filter(has_code_word, strings_for_users(source)))
    assert found == {"Asks the native model.", "the twin of "}


def test_no_message_or_help_has_the_words_of_the_code():
    found = []
    for path in PACKAGE.rglob("*.py"):
        source = path.read_text("utf-8")
        if CODE_WORDS.search(source):
            found += [
                (path.name, text) for text in strings_for_users(source) if has_code_word(text)
            ]
    assert found == []


def test_no_keycard_listing_or_example_has_the_words_of_the_code():
    folders = [ROOT / "keycards", ROOT / "programs", PACKAGE / "examples"]
    paths = [path for folder in folders for path in folder.glob("*.*")]
    assert paths
    assert [path.name for path in paths if has_code_word(path.read_text("utf-8"))] == []
