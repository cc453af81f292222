"""The chance that two independent lognormal variables sum to less than 1.

With their normal scores turned by 45° into u and v, the sum is below 1 where v < h(u). That edge is never
steeper than 1, however unlike the two spreads are, so 21 nodes in u give seven digits. An integral over one
variable's own score needs over a thousand, since it is a narrow spike wherever the other hardly scatters.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors
from reliability_core.numerics.quadrature import normal_scores

_RULE = normal_scores(8, 21)
# Keeps the working arrays in the processor's cache.
_BLOCK = 600


class Edge(NamedTuple):
    """A row for each pair of variables, and a column for each node."""

    height: Floats
    second: Floats
    """The second variable's value there."""
    slope: Floats
    """Of ln(sum), in v."""

    @property
    def density(self) -> Floats:
        """Of ln(sum) at 0, given u."""
        return np.exp(-0.5 * np.square(self.height)) / (np.sqrt(2 * np.pi) * self.slope)


def tails(edge: Edge) -> Floats:
    """The chances below 1 and above it."""
    return special.ndtr(np.array([edge.height, -edge.height])) @ _RULE.weights


def fall_with_centre(edge: Edge) -> Floats:
    """How fast the chance below 1 falls as the second variable's centre rises."""
    return ((edge.density * edge.second) @ _RULE.weights)[None]


def score(edge: Edge) -> Floats:
    """The normal score of the chance below 1, and how fast it falls with both centres and with the second."""
    density, reached = edge.density, special.ndtri(special.ndtr(edge.height) @ _RULE.weights)
    rates = np.array([density, density * edge.second]) @ _RULE.weights
    return np.vstack([reached, rates * np.sqrt(2 * np.pi) * np.exp(0.5 * np.square(reached))])


@ignore_float_errors
def integrate(what: Callable[[Edge], Floats], *centres_and_spreads: Numbers) -> Floats:
    """`what` is one of the functions above. The first variable's centre and spread, then the second's."""
    arrays = np.broadcast_arrays(*centres_and_spreads)
    table = np.reshape(arrays, (4, -1, 1))
    blocks = [what(_edge(*table[:, i : i + _BLOCK])) for i in range(0, max(table.shape[1], 1), _BLOCK)]
    return np.hstack(blocks).reshape(len(blocks[0]), *arrays[0].shape)


def _edge(centre_1: Floats, spread_1: Floats, centre_2: Floats, spread_2: Floats) -> Edge:
    """ln(sum) is convex in v, so from where one variable alone is 1, Newton's method needs no bracket."""
    rate_1, rate_2 = spread_1 / np.sqrt(2), spread_2 / np.sqrt(2)
    log_1, log_2 = centre_1 - rate_1 * _RULE.nodes, centre_2 + rate_2 * _RULE.nodes
    height = np.minimum(-log_1 / rate_1, -log_2 / rate_2)
    for _ in range(40):
        first, second = np.exp(log_1 + rate_1 * height), np.exp(log_2 + rate_2 * height)
        total = first + second
        excess = np.log(total)
        height -= excess * total / (rate_1 * first + rate_2 * second)
        if not (excess > 1e-7).any():
            break
    second = np.exp(log_2 + rate_2 * height)
    return Edge(height, second, rate_1 + (rate_2 - rate_1) * second)
