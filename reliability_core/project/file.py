"""The project file: the project format, laid out for a person to read."""

import io
import json
import re
from collections.abc import Iterator

from .document import FORMAT, opening, read_document, write_document
from .fields import parse_json
from .project import Project

SUFFIX = ".weibull.json"

_compact = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
_with_tabs = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",\t", ": ")).encode
_ROWS_AT_ONCE = 10_000


def project_bytes(project: Project) -> bytes:
    file = io.BytesIO()
    file.writelines(piece.encode(errors="replace") for piece in _laid_out(write_document(project), ""))
    file.write(b"\n")
    return file.getvalue()


def read_project(content: bytes, name: str = "") -> Project:
    with opening(f"The project file “{name}”" if name else "The project file"):
        return read_document(parse_json(content))


def is_project_file(name: str, content: bytes) -> bool:
    """By its name or its opening, so that a damaged one is refused as a project, not as a spreadsheet."""
    return name.lower().endswith(".json") or bool(
        re.match(rb'(\xef\xbb\xbf)?\s*\{\s*"format"\s*:\s*"' + FORMAT.encode(), content[:200])
    )


def _laid_out(value: object, indent: str) -> Iterator[str]:
    """Indented, with each row of data on a line of its own. In pieces, since the whole can be large."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        for number, (key, item) in enumerate(value.items()):
            yield f"{',' if number else '{'}\n{inner}{_compact(key)}: "
            yield from _laid_out(item, inner)
        yield f"\n{indent}}}"
    elif isinstance(value, list) and value and all(isinstance(item, list) for item in value):
        for start in range(0, len(value), _ROWS_AT_ONCE):
            yield f"{',' if start else '['}\n{inner}{_rows(value[start : start + _ROWS_AT_ONCE], inner)}"
        yield f"\n{indent}]"
    elif isinstance(value, list) and any(_needs_a_line(item) for item in value):
        for number, item in enumerate(value):
            yield f"{',' if number else '['}\n{inner}"
            yield from _laid_out(item, inner)
        yield f"\n{indent}]"
    else:
        yield _compact(value)


def _rows(rows: list[object], indent: str) -> str:
    """No text holds a bare tab, so one can mark each place where a line might end."""
    return _with_tabs(rows)[1:-1].replace("],\t[", f"],\n{indent}[").replace("\t", " ")


def _needs_a_line(item: object) -> bool:
    return len(item) > 30 if isinstance(item, str) else isinstance(item, (list, dict))
