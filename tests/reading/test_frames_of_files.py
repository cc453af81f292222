"""A file that pandas reads as a plain table says the same by way of a DataFrame."""

import io
import re

import pandas as pd
import pytest

import reliability_core as rc
from reliability_core.reading.cells.headers import is_value
from tests.shared_files import DATA, HARD_FILES, READ_WITH_NO_QUESTION, expected_reading, lab_file

from .doubtful import OTHER_KINDS, RIVALS, text
from .support import rows_of, tally, units_by

pytestmark = pytest.mark.filterwarnings("ignore::reliability_core.DataWarning")

_SPREADSHEET = re.compile(r"\b(at|from) [A-Z]\d+\b|[Tt]he (file|sheet)|column [A-Z]\b|\b[Rr]ows? \d")


def plain_table(content):
    """None unless pandas, left to itself, finds a header and splits the rows."""
    try:
        frame = pd.read_csv(io.BytesIO(content))
    except ValueError:
        return None
    whole_lines = re.search(rb"[;\t]", content) or (frame.shape[1] == 1 and re.search(rb"\d +\d", content))
    headless = any(map(is_value, frame.columns))
    return (
        None
        if whole_lines or headless or frame.empty or not isinstance(frame.index, pd.RangeIndex)
        else frame
    )


def outcome(given):
    """The rows, the number of doubts, and how the first would be settled. Then all that was said."""
    try:
        rc.read_life_data(given, strict=True)
        first, said = None, []
    except rc.DataError as error:
        first, said = getattr(error, "keyword", "refused"), [str(error)]
    try:
        data = rc.read_life_data(given)
    except rc.DataError as error:
        return (None, None, first), [*said, str(error)]
    source = data.source
    return (rows_of(data), len(source.doubts), first), [
        *said,
        *source.doubts,
        *source.warnings,
        *source.reading,
    ]


def check_the_same(content):
    frame = plain_table(content)
    if frame is None:
        return False
    found, said = outcome(frame)
    assert found == outcome(io.BytesIO(content))[0], content[:200]
    assert not _SPREADSHEET.search(" ".join(said))
    return True


def test_clear_lab_files_give_the_expected_rows():
    assert sum(check_lab_file(name) for name in READ_WITH_NO_QUESTION if name.startswith("made/")) >= 10


@pytest.mark.parametrize("name", [n for n in READ_WITH_NO_QUESTION if re.fullmatch(r"public/.*\.csv", n)])
def test_published_lab_files_give_the_expected_rows(name):
    assert check_lab_file(name)


def check_lab_file(name):
    frame = plain_table(lab_file(name).read_bytes()) if name.endswith(".csv") else None
    if frame is None:
        return False
    data, expected = rc.read_life_data(frame, strict=True), expected_reading(name)
    assert rows_of(data) == tally(expected["rows"]), name
    assert "modes" not in expected or units_by(data.mode, data.count) == expected["modes"]
    assert "groups" not in expected or units_by(data.group, data.count) == expected["groups"]
    return True


def test_hard_files_give_the_same_doubts():
    paths = [lab_file(name, "hard-files") for name in HARD_FILES if name.startswith("made/")]
    paths += (DATA / "other-files").iterdir()
    assert sum(check_the_same(path.read_bytes()) for path in paths if path.suffix == ".csv") >= 10


def test_rival_readings_give_the_same_doubts():
    assert sum(check_the_same(text(case[0]).encode()) for case in (RIVALS | OTHER_KINDS).values()) >= 50
