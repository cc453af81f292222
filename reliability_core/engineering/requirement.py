"""Whether the data shows that a life requirement is met."""

from dataclasses import dataclass
from typing import Literal

from reliability_core.life import checks
from reliability_core.life.model import LifeModel, require_model


@dataclass(frozen=True)
class RequirementCheck:
    """ "The B-life at `percent` is at least `life`", with one-sided bounds on that B-life at `confidence`."""

    percent: float
    life: float
    confidence: float
    lower: float
    upper: float
    method: str

    @property
    def verdict(self) -> Literal["shown", "not yet shown", "contradicted"]:
        if self.lower >= self.life:
            return "shown"
        return "contradicted" if self.upper < self.life else "not yet shown"


def check_requirement(
    model: LifeModel, *, life: float, percent: float = 10, confidence: float = 0.9
) -> RequirementCheck:
    """Check whether the data shows that a B-life is at least `life`.

    Parameters
    ----------
    model : Fit, Posterior or other fitted model
        The model of the data.
    life : float
        The required life.
    percent : float, default 10
        The percent failed by the B-life.
    confidence : float, default 0.9
        One-sided.

    Returns
    -------
    RequirementCheck
        Its `verdict` is "shown" where the `lower` bound meets `life`, "contradicted" where even the `upper`
        bound misses it, and otherwise "not yet shown".

    Examples
    --------
    >>> import reliability_core as rc
    >>> fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200]))
    >>> [rc.check_requirement(fit, life=life).verdict for life in (100, 400, 900)]
    ['shown', 'not yet shown', 'contradicted']
    """
    require_model(model)
    life = checks.positive("the required life", life)
    lower = model.b_life(percent, confidence=confidence, sides="lower")
    upper = model.b_life(percent, confidence=confidence, sides="upper")
    return RequirementCheck(percent, life, confidence, lower.lower, upper.upper, lower.method)
