"""The project file: the project format, laid out for a person to read."""

import json
import re

from .document import FORMAT, opening, read_document, write_document
from .fields import parse_json
from .project import Project

SUFFIX = ".weibull.json"

_compact = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def project_bytes(project: Project) -> bytes:
    return (_laid_out(write_document(project), "") + "\n").encode(errors="replace")


def read_project(content: bytes, name: str = "") -> Project:
    with opening(f"The project file “{name}”" if name else "The project file"):
        return read_document(parse_json(content))


def is_project_file(name: str, content: bytes) -> bool:
    """By its name or its opening, so that a damaged one is refused as a project, not as a spreadsheet."""
    return name.lower().endswith(".json") or bool(
        re.match(rb'(\xef\xbb\xbf)?\s*\{\s*"format"\s*:\s*"' + FORMAT.encode(), content[:200])
    )


def _laid_out(value: object, indent: str) -> str:
    """Indented, with each row of data on a line of its own."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = (f"{inner}{_compact(key)}: {_laid_out(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and any(_needs_a_line(item) for item in value):
        items = (_compact(item) if isinstance(item, list) else _laid_out(item, inner) for item in value)
        return "[\n" + ",\n".join(inner + item for item in items) + f"\n{indent}]"
    return _compact(value)


def _needs_a_line(item: object) -> bool:
    return isinstance(item, list | dict) or (isinstance(item, str) and len(item) > 30)
