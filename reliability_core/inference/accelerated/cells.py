"""The conditions that were tested, and where another lies among them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import numpy as np
from scipy import optimize

from reliability_core.life.columns import Values
from reliability_core.life.data import LifeData
from reliability_core.life.formatting import counted, listed
from reliability_core.numerics.arrays import Floats, Indices, Mask

from .likelihood import distinct_rows
from .terms import Condition, Design

# With more than this, some column is as good as continuous, and no cell stands on its own.
MOST_CELLS = 60
_MOST_NAMED = 3


@dataclass(frozen=True)
class Cell:
    condition: dict[str, Any]
    rows: Mask
    data: LifeData


def cells_of(data: LifeData, table: Mapping[str, Values]) -> list[Cell]:
    """In the order of the columns' values. Empty where there are too many."""
    index = _cell_numbers(table)
    index[(data.count == 0) | (data.is_suspension & (data.lower == 0))] = -1
    numbers = np.unique(index[index >= 0])
    if len(numbers) > MOST_CELLS:
        return []
    masks = [index == number for number in numbers]
    return [Cell(condition_in(table, int(rows.argmax())), rows, data.select(rows)) for rows in masks]


def where(design: Design, table: Mapping[str, Values], rows: Mask) -> str:
    """ "at Grease Lithium": by the fewest columns that tell these rows from the others."""
    categories_first = sorted(table, key=lambda name: design.factors[name].relation is not None)
    subsets = (names for size in (1, 2, 3) for names in combinations(categories_first, size))
    for names in [*subsets, tuple(table)]:
        part = {name: table[name] for name in names}
        index = _cell_numbers(part)
        if not np.isin(index[~rows], index[rows]).any() and len(np.unique(index[rows])) <= _MOST_NAMED:
            break
    firsts = np.flatnonzero(rows)[np.unique(index[rows], return_index=True)[1]]
    places = [f"at {design.written(condition_in(part, row))}" for row in firsts[:_MOST_NAMED]]
    if more := len(firsts[_MOST_NAMED:]):
        places.append(f"at {counted(more, 'other condition')}")
    return listed(places, "or")


def is_surrounded(design: Design, table: Mapping[str, Values], rows: Mask, condition: Condition) -> bool:
    """Whether the condition lies within the convex hull of these rows, on the scales of the relations.

    Each stress can be within its own range, and the combination far from any that was tested.
    """
    tested = distinct_rows(_steps(design, table, condition)[rows])[0]
    sums = np.vstack([np.ones(len(tested)), tested.T])
    return bool(optimize.nnls(sums, np.eye(len(sums))[0])[1] < 1e-6)


def _steps(design: Design, table: Mapping[str, Values], condition: Condition) -> Floats:
    """From the condition to each row, along each main term's x, as a share of the longest."""
    main = replace(design, interactions=())
    steps = main.x(table) - main.x(design.table(condition))
    longest = np.abs(steps).max(axis=0)
    return steps / np.where(longest > 0, longest, 1.0)


def _cell_numbers(table: Mapping[str, Values]) -> Indices:
    codes = [np.unique(values, return_inverse=True)[1] for values in table.values()]
    return distinct_rows(np.column_stack(codes).astype(float))[1]


def condition_in(table: Mapping[str, Values], row: int) -> dict[str, Any]:
    return {name: values[row : row + 1].tolist()[0] for name, values in table.items()}
