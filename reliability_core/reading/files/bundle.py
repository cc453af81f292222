"""A file of sales and a file of claims as one, so that a project keeps both as they came."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Sequence

from reliability_core.errors import DataError

_MARK = b"Weibull Lab: sales and claims"


def bundle(files: Sequence[tuple[str, bytes]]) -> bytes:
    """From each file's name and content. The same files give the same bytes."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.comment = _MARK
        for number, (name, file) in enumerate(files):
            archive.writestr(zipfile.ZipInfo(f"{number}/{name}"), file)
    return content.getvalue()


def is_bundle(content: bytes) -> bool:
    return content.startswith(b"PK") and content.endswith(_MARK)


def unbundled(content: bytes) -> list[tuple[str, bytes]]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
            # Nothing that we bundle is compressed, so nothing can unpack to more than it is.
            if len(members) == 2 and all(each.compress_type == zipfile.ZIP_STORED for each in members):
                return [(each.filename.partition("/")[2], archive.read(each)) for each in members]
    except (zipfile.BadZipFile, EOFError, ValueError, RuntimeError):
        pass
    raise DataError("The saved files of sales and claims are damaged. Upload them again.")
