"""A Weibull regression on temperature and voltage, 100,000 rows, beside lifelines' WeibullAFTFitter."""

from functools import partial

import numpy as np
import pandas as pd
from lifelines import WeibullAFTFitter

import reliability_core as rc
from reliability_core.inference.accelerated.relations import ARRHENIUS, POWER
from reliability_core.numerics.arrays import Floats

from .timing import Result, in_turn

_ROWS = 100_000
_Sample = tuple[Floats, Floats, Floats, Floats]
"""The time, 1 for a failure, the temperature and the voltage."""


def _sample(*, in_cells: bool) -> _Sample:
    generator = np.random.default_rng(1)
    celsius, volts = generator.uniform(85, 150, _ROWS), generator.uniform(10, 40, _ROWS)
    if in_cells:
        celsius, volts = generator.choice([85.0, 125, 150], _ROWS), generator.choice([10.0, 20, 40], _ROWS)
    lives = np.exp(-7 + 0.7 * ARRHENIUS.x(celsius) + 2 * POWER.x(volts)) * generator.weibull(2, _ROWS)
    stop = np.quantile(lives, 0.7)
    return np.minimum(lives, stop), (lives < stop).astype(float), celsius, volts


def _ours(time: Floats, failed: Floats, celsius: Floats, volts: Floats) -> list[float]:
    """With standard errors, which lifelines always works out."""
    data = rc.LifeData(time, np.where(failed, time, np.inf), columns={"T": celsius, "V": volts})
    model = rc.fit_accelerated(data, relation={"T": "arrhenius", "V": "power"})
    return [*map(model.parameters.__getitem__, ("shape", "T", "V")), model.standard_errors["T"]]


def _lifelines(time: Floats, failed: Floats, celsius: Floats, volts: Floats) -> list[float]:
    frame = pd.DataFrame({"time": time, "failed": failed, "T": ARRHENIUS.x(celsius), "V": POWER.x(volts)})
    fit = WeibullAFTFitter().fit(frame, "time", "failed")
    slopes = fit.params_["lambda_"]
    return [
        np.exp(fit.params_["rho_"].iloc[0]),
        slopes["T"],
        slopes["V"],
        fit.standard_errors_["lambda_"]["T"],
    ]


def measure() -> list[Result]:
    results = []
    for design, in_cells in (("in nine cells", True), ("each at its own stresses", False)):
        sample = _sample(in_cells=in_cells)
        if not np.allclose(found := _ours(*sample), theirs := _lifelines(*sample), rtol=2e-3):
            raise RuntimeError(f"lifelines finds {theirs}, and we find {found}.")
        ours, peer = in_turn(partial(_ours, *sample), partial(_lifelines, *sample), rounds=3)
        work = f"Weibull regression on two stresses, 100,000 rows {design}"
        results.append(Result(work, ours, "lifelines", peer, peer / 5, "5 times faster"))
    return results
