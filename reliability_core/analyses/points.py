"""The plotted points of part of a data set, such as one group or stress level."""

from contextlib import suppress

from ..errors import FitError
from ..life_data import LifeData
from ..nonparametric import PlottingPositions, plotting_positions
from ..project import Study
from .adopted import RANK_FORMULA


def positions_of(study: Study, data: LifeData) -> PlottingPositions | None:
    """None where it has no point to plot."""
    with suppress(FitError):
        if data.failures:
            return plotting_positions(data, ranks=study.get(RANK_FORMULA))
    return None
