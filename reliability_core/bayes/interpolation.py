"""Local polynomials through evenly spaced values, for many rows at once and each at places of its own."""

import numpy as np

from ..arrays import Floats, Numbers, quietly

_POINTS = 6
_POWERS = np.linalg.inv(np.vander(np.arange(_POINTS) - 2.0))


def interpolate(table: Floats, places: Floats) -> Floats:
    """Rows (n, k) at the fractional indices (n, m), or (m,) for the same in every row."""
    places = np.broadcast_to(places, (len(table), np.shape(places)[-1]))
    coefficients, origin = _polynomials(table, places.astype(np.intp))
    return _evaluate(coefficients, places - origin)[0]


def resample(table: Floats, places: Floats) -> Floats:
    """As `interpolate` at the same places (m,) in every row, but by one matrix product."""
    first = np.clip(places.astype(np.intp) - 2, 0, table.shape[1] - _POINTS)
    matrix = np.zeros((len(places), table.shape[1]))
    weights = np.vander(places - first - 2, _POINTS) @ _POWERS
    np.put_along_axis(matrix, first[:, None] + np.arange(_POINTS), weights, axis=1)
    return table @ matrix.T


@quietly
def locate(table: Floats, values: Floats) -> Floats:
    """The fractional indices (n, m) at which rising rows (n, k) reach the values (m,), held to the ends."""
    passed = (table[:, None, :] <= values[:, None]).sum(axis=-1)
    cell = np.clip(passed - 1, 0, table.shape[1] - 2)
    rows = np.arange(len(table))[:, None]
    left, right = table[rows, cell], table[rows, cell + 1]
    coefficients, origin = _polynomials(table, cell)
    straight = cell + (values - left) / (right - left)
    place = straight
    for _ in range(3):
        height, slope = _evaluate(coefficients, place - origin)
        place = place - (height - values) / slope
    # At a kink the polynomial swings, and the straight line is the better guess.
    place = np.where(np.abs(place - cell - 0.5) <= 0.5001, place, straight)
    place = np.where(np.isfinite(place), place, cell)
    return np.where(passed == 0, 0.0, np.where(passed == table.shape[1], passed - 1.0, place))


def _polynomials(table: Floats, cell: Numbers) -> tuple[Floats, Numbers]:
    first = np.clip(cell - 2, 0, table.shape[1] - _POINTS)
    around = table[np.arange(len(table))[:, None, None], first[..., None] + np.arange(_POINTS)]
    coefficients = (around - around[..., 2:3]).reshape(-1, _POINTS) @ _POWERS.T
    coefficients[:, -1] += around[..., 2].ravel()
    return coefficients.T.reshape(_POINTS, *cell.shape), first + 2


def _evaluate(coefficients: Floats, x: Floats) -> tuple[Floats, Floats]:
    """The value and the slope, by Horner's rule."""
    value, slope = coefficients[0], np.zeros(x.shape)
    for coefficient in coefficients[1:]:
        value, slope = value * x + coefficient, slope * x + value
    return value, slope
