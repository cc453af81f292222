"""Dividing data by the labels of a column, however many there are."""

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life import checks, formatting
from reliability_core.life.columns import as_labels
from reliability_core.life.data import LifeData

from .comparison import NO_GROUP, own_test


def grouped_by(data: LifeData, column: str | None) -> LifeData:
    """The data with that column as its `group`. None keeps the group that it has."""
    if column is None and data.group is not None:
        return data
    if column is None or not data.columns:
        headers = [f"“{name}”" for name in data.columns]
        way = f"Set `by` to {formatting.listed(headers, 'or')}." if headers else "Give each row its group."
        raise DataError(f"The data has no {'groups' if column is None else 'other columns'}. {way}")
    return data.replace(group=as_labels(data.columns[checks.one_of("by", column, data.columns)]))


def each_label(data: LifeData) -> dict[str, LifeData]:
    """In order of first appearance. Blanks are one more label, and a label whose units are all new stays."""
    assert data.group is not None
    rows: dict[str, list[int]] = {}
    for row in np.flatnonzero(data.count).tolist():
        rows.setdefault(data.group[row] or NO_GROUP, []).append(row)
    return {label: own_test(data.select(np.array(own))) for label, own in rows.items()}
