"""Which exact method, if any, suits a model and its data."""

from collections.abc import Mapping

from ..distributions import Distribution
from ..distributions.location_scale import WeibullLaw
from ..fitting.location_scale import known_weibull_shape
from ..life_data import LifeData
from .known_shape import KnownShapeBounds
from .method import BoundMethod

NEEDS = "known failure times and an exponential model or a known shape"


def exact_bounds(
    data: LifeData, family: type[Distribution], fixed: Mapping[str, float]
) -> BoundMethod | None:
    shape = known_weibull_shape(family, fixed)
    timed = not data.has_intervals and data.truncated_above is None
    if shape is not None and timed and issubclass(family, WeibullLaw):
        return KnownShapeBounds(data, family, shape)
    return None
