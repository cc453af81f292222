"""Machines that are repaired: the mean cumulative function, trend, the power law, and which is worst."""

from .cumulative import mean_cumulative
from .gaps import gaps_as_lives
from .goodness import power_law_test
from .growth import growth_target
from .machines import compare_machines
from .power_law import fit_power_law
from .trend import trend_test

__all__ = [
    "compare_machines",
    "fit_power_law",
    "gaps_as_lives",
    "growth_target",
    "mean_cumulative",
    "power_law_test",
    "trend_test",
]
