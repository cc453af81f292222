"""Figures in words, whether or not they have bounds."""

from dataclasses import replace
from math import inf

from reliability_core.life import formatting
from reliability_core.life.distributions import Distribution
from reliability_core.life.estimate import Estimate
from reliability_core.project.choices.decisions.typed import parameter_word
from reliability_core.views import wording
from reliability_core.views.blocks import Figure


def stated(
    value: float, bounds: Estimate | None, unit: str = "", write: wording.Writer = formatting.number
) -> str:
    """ "493 hours (90% interval: 350 to 640)", or "493 hours"."""
    if bounds is None or bounds.method == "fixed" or bounds.lower == inf:
        return f"{write(value, 3)} {unit}".rstrip()
    return wording.with_bounds(replace(bounds, value=value), unit, write)


def figure(
    label: str, value: float, bounds: Estimate | None = None, write: wording.Writer = formatting.number
) -> Figure:
    if bounds is None or bounds.method == "fixed" or bounds.lower == inf:
        return Figure(label, write(value, 4))
    # Simulated bounds are not good for a fourth digit.
    digits = 3 if bounds.method == "simulated" else 4
    return Figure(label, write(value, 4), wording.limits(bounds, write, digits))


def share(value: float | None, digits: int = 3) -> str:
    return formatting.percent(value, min(digits, 3))


def typed_time(value: float, unit: str) -> str:
    return f"{formatting.typed(value)} {formatting.singular(unit) if value == 1 else unit}"


def failures_allowed(count: int) -> str:
    return f"at most {formatting.counted(count, 'failure')}" if count else "no failure"


def draws_step_text(what: str) -> str:
    return (
        "A thousand or more distributions are drawn from those that the data allows, with a fixed seed. "
        f"{what} is worked out for each, and its bounds are percentiles of the results."
    )


def chance(value: float) -> str:
    """From a fit, which cannot vouch for its extremes."""
    return "under 0.1%" if value < 0.001 else "over 99.9%" if value > 0.999 else formatting.percent(value, 2)


def shown(share: float) -> str:
    """A reliability or confidence that a test shows, which is never 100%."""
    return "over 99.9999999%" if share > 1 - 1e-9 else formatting.percent(share)


def described(life: Distribution) -> str:
    """ "Weibull: shape 2.5, scale 1,000"."""
    values = (
        f"{parameter_word(type(life), name)} {formatting.number(v, 4)}" for name, v in life.parameters.items()
    )
    return f"{life.label}: {', '.join(values)}"
