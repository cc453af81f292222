"""Newton's method for many small problems at once, with derivatives from differences; and a grid search.

One call of a likelihood costs about the same for one candidate as for fifty, so each step evaluates
every problem's whole stencil together. The stencil follows the axes of the last curvature, which keeps
it accurate where parameters are strongly correlated.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np

from .arrays import Floats, Mask, ignore_float_errors
from .stopping import allow_stop

Function = Callable[[Floats], Floats]
Changes = Callable[[Floats, Floats], Floats]
"""A function's change from each centre (n, k) to the points close round it (n, m, k)."""

# Coordinates are scaled so that a change of 1 is a large one. No stencil is wider than this.
_WIDEST = 0.01
# Nor is any standard error taken to be longer than this. Beyond it the likelihood counts as flat.
_LONGEST = 1e4
_STEP_LENGTHS = np.array([1.0, 0.4, 2.5, 0.08])


@dataclass(frozen=True)
class Maxima:
    """Where each search ended."""

    points: Floats
    log_likelihood: Floats
    axes: Floats
    """For each, rows that are uncorrelated steps of one standard error in the free coordinates."""
    converged: Mask
    """False where the search diverged, or stopped where the likelihood is flat or has a corner."""


@ignore_float_errors
def maximise(
    function: Function,
    starts: Floats,
    *,
    free: int | None = None,
    axes: Floats | None = None,
    tolerance: float = 1e-10,
    most_steps: int = 80,
    changes: Changes | None = None,
) -> Maxima:
    """Maximise over the first `free` coordinates from each row of `starts`, until less than
    `tolerance` is left to gain. `changes` is for a function that has a quicker way to its derivatives."""
    points, log_likelihood = starts.copy(), function(starts)
    k = starts.shape[1] if free is None else free
    axes = np.tile(0.1 * np.eye(k), (len(points), 1, 1)) if axes is None else axes.copy()
    converged, damping = np.full(len(points), k == 0), np.ones(len(points))
    active = np.flatnonzero(np.isfinite(log_likelihood) & ~converged)
    for _ in range(most_steps):
        if not len(active):
            break
        allow_stop()
        here, current = points[active], log_likelihood[active]
        step, decrement, axes[active], well_scaled, concave = _newton(
            function, changes, here, current, axes[active]
        )
        relative_step = (np.abs(step) / (1 + np.abs(here[:, :k]) / 4)).max(axis=1)
        step *= (damping[active] / np.maximum(relative_step / 2, 1))[:, None]

        lengths = _STEP_LENGTHS if decrement.max() > 0.2 or damping[active].min() < 1 else _STEP_LENGTHS[:1]
        trials = _moved(here, lengths[:, None] * step[:, None])
        values = _evaluate(function, trials)
        best = np.arange(len(active)), values.argmax(axis=1)
        noise = _noise(current)
        stationary = well_scaled & (decrement < tolerance + 10 * noise)
        at_maximum = stationary & concave & (relative_step < 0.02)
        better = values[best] > current - np.where(at_maximum, 10 * noise + tolerance, 0)
        points[active[better]], log_likelihood[active[better]] = trials[best][better], values[best][better]
        damping[active] = np.where(better, np.minimum(4 * damping[active], 1), damping[active] / 16)
        converged[active] = at_maximum
        flat = stationary & (decrement < 1e-3 * tolerance + 10 * noise)
        active = active[~(at_maximum | flat | (damping[active] < 1e-7))]
    return Maxima(points, log_likelihood, axes, converged)


def _newton(
    function: Function, changes: Changes | None, points: Floats, log_likelihood: Floats, axes: Floats
) -> tuple[Floats, Floats, Floats, Mask, Mask]:
    """The step, twice its gain, new axes, whether the old ones fitted, and whether it is concave here."""
    k = axes.shape[1]
    lengths = np.linalg.norm(axes, axis=2)
    widths = np.minimum(np.maximum(1e-3, 100 * np.sqrt(_noise(log_likelihood)))[:, None], _WIDEST / lengths)
    offsets, to_gradient, to_hessian = _stencil(k)
    near = _moved(points, offsets @ (widths[..., None] * axes))
    differences = changes(points, near) if changes else _evaluate(function, near) - log_likelihood[:, None]
    usable = np.isfinite(differences).all(axis=1) & (np.abs(differences).max(axis=1) < 1e100)
    differences[~usable] = 0.0
    gradient = differences @ to_gradient / widths
    information = -(differences @ to_hessian).reshape(-1, k, k) / (widths[:, :, None] * widths[:, None, :])
    eigenvalues, eigenvectors = np.linalg.eigh(information)
    eigenvectors = eigenvectors.transpose(0, 2, 1)
    rotated = eigenvectors @ axes
    least = np.maximum(np.square(rotated).sum(axis=2) / _LONGEST**2, 1e-6)
    sizes = np.sqrt(np.where(usable[:, None], np.maximum(np.abs(eigenvalues), least), 1e3))
    scores = (eigenvectors @ gradient[..., None])[..., 0] / sizes
    axes = rotated / sizes[..., None]
    well_scaled = usable & ((sizes > 0.4) & (sizes < 2.5)).all(axis=1)
    return (
        (scores[:, None] @ axes)[:, 0],
        np.square(scores).sum(axis=1),
        axes,
        well_scaled,
        (eigenvalues > least).all(axis=1),
    )


@cache
def _stencil(k: int) -> tuple[Floats, Floats, Floats]:
    """Offsets, and the weights that turn the differences there into first and second derivatives."""
    unit = np.eye(k)
    half = np.vstack([unit, *(unit[i] + unit[j] for i, j in combinations(range(k), 2))])
    offsets = np.vstack([half, -half])
    to_gradient = offsets / 2 * (np.abs(offsets).sum(axis=1) == 1)[:, None]
    squares = (offsets[:, :, None] * offsets[:, None, :]).reshape(len(offsets), -1) / 2
    return offsets, to_gradient, np.linalg.pinv(squares).T


def _moved(points: Floats, steps: Floats) -> Floats:
    moved = np.repeat(points[:, None], steps.shape[1], axis=1)
    moved[..., : steps.shape[2]] += steps
    return moved


def _evaluate(function: Function, points: Floats) -> Floats:
    return function(points.reshape(-1, points.shape[-1])).reshape(points.shape[:-1])


def _noise(log_likelihood: Floats) -> Floats:
    return 1e-15 * (np.abs(log_likelihood) + 100)


def grid_minimum(function: Function, points: Floats) -> float:
    """Where `function` is least: the best of `points`, then closer in between its neighbours."""
    for _ in range(9):
        best = int(np.argmin(np.nan_to_num(function(points), nan=np.inf, posinf=np.inf)))
        found = float(points[best])
        low, high = points[max(best - 1, 0)], points[min(best + 1, len(points) - 1)]
        points = np.union1d(np.linspace(low, found, 17), np.linspace(found, high, 17))
    return found
