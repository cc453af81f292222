"""What one visitor may hold. A project that is opened may be over it, and then cannot grow."""

from collections.abc import Sequence

from reliability_core.errors import DataError

from .data_set import DataSet
from .saved_size import saved_size

MOST_DATA_SETS = 100
MOST_ROWS = 3_000_000
MOST_SAVED_BYTES = 250_000_000
"""Open takes a file of `server.maxUploadSize`, which leaves room for the choices too."""
MOST_FILES = 50
MOST_FILE_BYTES = 100 * 2**20
"""Both are of the files that are opened together, which are all that can wait for an answer."""

_SURELY_WITHIN = 0.6
_SETTING = 10_000
"""What a new name or unit may add to a project that is over the limit already."""


def check_room(before: Sequence[DataSet], after: Sequence[DataSet]) -> None:
    """Refuses a change of the open data sets that takes them over a limit, or further over it."""
    if len(after) > max(MOST_DATA_SETS, len(before)):
        raise _no_room(f"{len(after):,} data sets", f"{MOST_DATA_SETS:,}")
    rows_before, rows = (sum(len(each.data) for each in held) for held in (before, after))
    if rows > max(MOST_ROWS, rows_before):
        raise _no_room(f"{rows:,} rows in all, with those of subsets", f"{MOST_ROWS:,}")
    if sum(saved_size(each, roughly=True) for each in after) < _SURELY_WITHIN * MOST_SAVED_BYTES:
        return
    size = sum(map(saved_size, after))
    if size > MOST_SAVED_BYTES and size > sum(map(saved_size, before)) + _SETTING:
        if len(after) == 1:
            raise DataError(
                f"It would take up to {_megabytes(size)} in a project file, and the limit is "
                f"{_megabytes(MOST_SAVED_BYTES)}. Take the columns that you do not need out of the file."
            )
        raise _no_room(f"up to {_megabytes(size)} of rows and files", _megabytes(MOST_SAVED_BYTES))


def check_files(sizes: Sequence[int]) -> None:
    """One file alone is left to its reader, which has a limit of its own."""
    if len(sizes) > MOST_FILES or (len(sizes) > 1 and sum(sizes) > MOST_FILE_BYTES):
        raise DataError(
            f"These are {len(sizes):,} files of {-(-sum(sizes) // 2**20):,} MB in all. "
            f"The limit at one time is {MOST_FILES} files and {MOST_FILE_BYTES // 2**20} MB. Open fewer."
        )


def _no_room(held: str, limit: str) -> DataError:
    return DataError(
        f"The project would have {held}, and the limit is {limit}. Remove a data set under Settings on the "
        "Data page, or save this project and start another."
    )


def _megabytes(size: int) -> str:
    return f"{-(-size // 10**6):,} MB"
