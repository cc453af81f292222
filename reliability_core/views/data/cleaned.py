"""The cleaned table, with the file's other columns where it still reads back the same."""

import pandas as pd

from reliability_core.life.data import LifeData
from reliability_core.project import DataSet
from reliability_core.reading.export import cleaned_table, csv_bytes, workbook_bytes
from reliability_core.reading.reader import File

# Beyond this, the trial reading would keep the user waiting.
_MOST_CELLS = 30_000


def other_columns(data: LifeData) -> list[str]:
    """Those that the cleaned table does not hold already, as its group, mode or stress."""
    used = [label for role, label in data.source.roles if role in ("group", "mode", "stress")]
    return [name for name in data.columns if not any(label.startswith(f"“{name[:60]}”") for label in used)]


def with_other_columns(data_set: DataSet) -> pd.DataFrame | None:
    """None where the reader would take one of them for something else, or ask about it."""

    def tried() -> pd.DataFrame | None:
        data = data_set.life_data
        if len(data) * (3 + len(data.columns)) > _MOST_CELLS or not (names := other_columns(data)):
            return None
        frame = pd.concat([cleaned_table(data), pd.DataFrame({n: data.columns[n] for n in names})], axis=1)
        if frame.columns.has_duplicates:
            return None
        files = (csv_bytes(frame), workbook_bytes({"Data": frame}))
        readings = (File(content).read_for_page({}, strict=False) for content in files)
        return frame if all(data_set.has_rows_of(r.data) and not r.doubts for r in readings) else None

    return data_set.remember("data.with_other_columns", tried)
