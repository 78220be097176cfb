"""Names the command that reads a file which another model has refused."""

import re
from pathlib import Path

from rpn_reliability.errors import InputError
from rpn_reliability.files import Source
from rpn_reliability.modelfiles.system_kinds import is_parts_list, is_xml, model_text
from rpn_reliability.reports.solve import MODELS, load_model
from rpn_reliability.reports.table_options import TableOption
from rpn_reliability.tomlfile import read_toml
from rpn_reliability.wording import joined

_COMMENT_OR_TAG = re.compile(r"<!--.*?(?:-->|\Z)|<([\w-]+)", re.DOTALL)


def _top_names(data: bytes) -> set[str]:
    """The fields at the top of a TOML file, or the root of an XML file. Other files have none."""
    try:
        text = model_text(data)
        if not is_xml(text):
            return {name.lower() for name in read_toml(text).values}
    except InputError:
        return set()
    for found in _COMMENT_OR_TAG.finditer(text):
        if found[1]:
            return {found[1]}
    return set()


def _reads_tables(name: str) -> bool:
    return any(isinstance(each, TableOption) for each in load_model(name).params)


def _is_a_table(source: Source) -> bool:
    """A name such as .csv proves nothing, as a model's file may have any. The content decides."""
    is_called_a_model = Path(source.name).suffix.lower() in (".toml", ".xml")
    return not is_called_a_model and is_parts_list(Path(), source.data, has_options=False)


def wrong_command(name: str, source: Source) -> str | None:
    """The message for a file that is plainly not for the model `name`, or else None.

    A file belongs to the model that knows most of its top-level names. So one stray field does not
    send it to another model.
    """
    if _is_a_table(source):
        if _reads_tables(name):
            return None
        readers = joined([each for each in MODELS if _reads_tables(each)])
        return f"is a table, which solve {name} does not read. The models that do are {readers}"
    names = _top_names(source.data)
    if not names:
        return None
    known = {each: len(names.intersection(load_model(each).top_names)) for each in MODELS}
    most = max(known.values())
    if known[name] == most:
        return None
    commands = [f"rpn67 solve {each}" for each in MODELS if known[each] == most]
    return f"is not a file for solve {name}: give it to {joined(commands, 'or')}"
