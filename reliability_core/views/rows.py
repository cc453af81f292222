"""The rows that are analysed, of any kind of data, as one plain table."""

import numpy as np
import pandas as pd

from reliability_core.life.data import LifeData
from reliability_core.life.readings import Readings
from reliability_core.life.repair_log import RepairLog
from reliability_core.life.staircase import StaircaseTest
from reliability_core.project.kinds import Data
from reliability_core.reading.export import cleaned_table


def rows_table(data: Data, *, with_columns: bool = True) -> pd.DataFrame:
    """Life data comes without the file's other columns, so that it reads back the same."""
    if isinstance(data, LifeData):
        return cleaned_table(data)
    if isinstance(data, RepairLog):
        own = _of_log(data)
    elif isinstance(data, Readings):
        own = {
            "Specimen": data.specimen,
            _titled("Stress", data.stress_unit): data.stress,
            _titled("Time", data.unit): data.time,
            _titled(data.quantity or "Reading", data.reading_unit): data.reading,
        }
    elif isinstance(data, StaircaseTest):
        outcome = np.where(data.failed, "Failed", "Runout")
        own = {_titled("Stress", data.stress_unit): data.stress, "Outcome": outcome}
    else:
        own = dict(cleaned_table(data.lives).rename(columns={"Group": "Profile"}))
    own = {name: values for name, values in own.items() if values is not None}
    others = data.columns.items() if with_columns else ()
    return pd.DataFrame(own | {f"{name} (as filed)" if name in own else name: v for name, v in others})


def _titled(name: str, unit: str | None) -> str:
    return f"{name} ({unit})" if unit else name


def _of_log(log: RepairLog) -> dict[str, object]:
    own: dict[str, object] = {"System": log.system}
    if log.count is None:
        age = "Time since the log began" if log.clock == "log" else "Age"
        own |= {_titled(age, log.unit): log.age, "Event": log.event}
    else:
        own |= {_titled("From", log.unit): log.since, _titled("To", log.unit): log.age}
        own["Failures"] = log.count.astype(np.int64)
    return own | {_titled("Downtime", log.downtime_unit): log.downtime}
