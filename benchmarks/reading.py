"""Reading a CSV of serial numbers, times and statuses, beside pandas.read_csv."""

import io
from functools import partial

import numpy as np
import pandas as pd

import reliability_core as rc

from .timing import Result, in_turn


def sample(rows: int) -> bytes:
    rng = np.random.default_rng(rows)
    columns = {
        "Serial": np.char.add("U", np.arange(rows).astype(str)),
        "Hours": np.round(1000 * rng.weibull(1.8, rows), 2),
        "Status": rng.choice(["Failed", "Suspended"], rows, p=[0.7, 0.3]),
    }
    return pd.DataFrame(columns).to_csv(index=False).encode()


def ours(content: bytes) -> rc.LifeData:
    return rc.read_life_data(io.BytesIO(content))


def peer(content: bytes) -> pd.DataFrame:
    return pd.read_csv(io.BytesIO(content))


def measure() -> list[Result]:
    results = []
    for rows in (100_000, 1_000_000):
        content = sample(rows)
        data, frame = ours(content), peer(content)
        assert np.allclose(data.lower, frame["Hours"], rtol=1e-12)
        assert np.array_equal(data.is_suspension, frame["Status"] == "Suspended")
        mine, theirs = in_turn(partial(ours, content), partial(peer, content), rounds=3)
        work, target = f"Read a CSV of {rows:,} rows", "within 5 times, plus 0.1 s"
        results.append(Result(work, mine, "pandas.read_csv", theirs, 5 * theirs + 0.1, target))
    return results
