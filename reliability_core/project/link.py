"""A project inside an address, so that nothing is stored on the server."""

from functools import partial
from urllib.parse import urlencode

from reliability_core.errors import DataError

from .choices.report import LOGO
from .document import read_document, write_document
from .fields import filled
from .packing import pack, unpack
from .project import Project
from .stored_data import write_data_set

PARAMETER = "project"
MOST_CHARACTERS = 8000

_MOST_BYTES = 1_000_000
_FEWEST_BYTES_A_VALUE = len("1,")


def link_to(
    project: Project, page_address: str, tab: str | None = None, *, with_columns: bool = True
) -> str | None:
    """None where it would be too long. The original files and the logo stay behind.

    `tab` is only a hint at what to show first: no answer depends on it.
    """
    held = [data_set.data for data_set in project.data_sets.values() if not data_set.example]
    values = sum(len(data) * (2 + with_columns * len(data.columns)) for data in held)
    if values * _FEWEST_BYTES_A_VALUE > _MOST_BYTES:
        return None
    document = write_document(project, partial(write_data_set, with_upload=False, with_columns=with_columns))
    document.get("choices", {}).pop(LOGO.key, None)
    packed = pack(document, most_bytes=_MOST_BYTES)
    link = f"{page_address}?{urlencode(filled(tab=tab) | {PARAMETER: packed})}"
    return link if packed and len(link) <= MOST_CHARACTERS else None


def read_link(packed: str) -> Project:
    """From the value of the address's parameter."""
    try:
        if len(packed) > MOST_CHARACTERS:
            raise DataError(
                f"It is too long: {len(packed):,} characters, where {MOST_CHARACTERS:,} is the most."
            )
        # A link at the end of a sentence often takes the punctuation with it.
        return read_document(unpack(packed.rstrip(".,;:!?)]>'\" "), most_bytes=_MOST_BYTES))
    except DataError as error:
        raise DataError(
            f"This link cannot be opened. {error} Ask for the whole link again, or for the project file."
        ) from None
