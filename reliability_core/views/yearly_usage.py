"""What a life in miles rests on, said wherever its figures go."""

import numpy as np

from reliability_core.inference.usage import UsageFit
from reliability_core.inference.usage.yearly import median_of, mileages, rates
from reliability_core.life import formatting
from reliability_core.life.distributions import Distribution

from .blocks import Caution

# With this many expected and none seen, the odds against chance are 20 to 1.
_MISSED = 3
_FAR_APART = 2


def in_words(model: UsageFit) -> str:
    usage, median = model.usage, formatting.with_unit(median_of(model.usage), model.data.unit, 3)
    if not isinstance(usage, Distribution):
        return f"{median} a year for every unit"
    low, high = (formatting.number(usage.quantile(share), 3) for share in (0.05, 0.95))
    whence = "estimated from the claims" if model.usage_is_estimated else "as given"
    return f"a median of {median} a year (nine in ten from {low} to {high}), {whence}"


def doubts(model: UsageFit) -> list[Caution]:
    found = [Caution(text, leads=True) for text in (_bias(model), _at_odds(model), _cut_off(model)) if text]
    lives, miles = model.lives, mileages(model.lives, model.column)
    if blank := int(lives.count @ (np.isnan(miles) & ~lives.is_suspension)):
        claims = formatting.counted(blank, "claim")
        found.append(Caution(f"No usage, or 0, is recorded for {claims}. These count by their age."))
    if beyond := int(lives.count @ (miles > model.usage_limit)):
        claims = formatting.counted(beyond, "claim")
        found.append(Caution(f"The limit on usage leaves out {claims}. These count as having reached it."))
    return found


def _bias(model: UsageFit) -> str:
    return model.usage_is_estimated * (
        "Yearly usage is estimated from the claims, so it is biased towards heavy users, who fail first. "
        "That makes life look longer than it is. Type the whole fleet's usage if you know it."
    )


def _at_odds(model: UsageFit) -> str:
    """As when a month's usage, or kilometres, were typed."""
    found, _ = rates(model.lives, model.column)
    if len(found) < 5 or 1 / _FAR_APART < np.median(found) / median_of(model.usage) < 2 * _FAR_APART:
        return ""
    own = formatting.with_unit(float(np.median(found)), model.data.unit, 3)
    return f"The claims had a median of {own} a year, which is far from the usage given. Check it."


def _cut_off(model: UsageFit) -> str:
    data, life = model.data, model.distribution
    last = float(data.upper[~data.is_suspension].max())
    further = life.log_reliability(last) - life.log_reliability(np.maximum(data.lower, last))
    if model.usage_limit < np.inf or (expected := float(data.count @ further)) < _MISSED:
        return ""
    return (
        f"No claim lies beyond {formatting.with_unit(last, data.unit, 6)}, where the model expects "
        f"{expected:,.0f}. If the warranty ends there, give that limit: without it, life looks too long."
    )
