"""What the probability plots of one stress and of several share."""

import numpy as np
import plotly.graph_objects as go

from reliability_core.inference.accelerated.model import AcceleratedFit
from reliability_core.inference.accelerated.several import SeveralStressesFit
from reliability_core.life.data import LifeData
from reliability_core.life.estimate import Estimate
from reliability_core.life.model import LifeModel
from reliability_core.project import Study

from .charts import style
from .charts.probability import Series, probability_plot
from .points import positions_of


def use_series(study: Study, use: LifeModel, life: Estimate, label: str, condition: str) -> Series:
    """The line in use with its band, drawn out to its B-life. With no estimate, the band alone."""
    fitted = life.value is not None
    return Series(
        label,
        use.distribution if fitted else None,
        band=lambda times: use.unreliability(times, **study.bounds_on_failure),
        band_label="" if fitted else f"Bound at {condition}",
        colour=style.BLUE,
        extent=tuple(t for t in (life.value, life.lower) if t and np.isfinite(t)),
    )


def residual_paper(
    study: Study, model: AcceleratedFit | SeveralStressesFit, residuals: LifeData
) -> go.Figure:
    standard = model.family.from_line(0.0, model.spread)
    series = Series(
        "The model", standard, positions_of(study, residuals), residuals, points_label="Residuals"
    )
    paper = probability_plot([series], model.family, "÷ fitted scale", height=360)
    paper.update_xaxes(title_text="Time ÷ fitted scale")
    return paper
