"""From a model to a decision: warranty, spares, replacement, burn-in, test plans, stress and strength."""

from .burn_in import cheapest_burn_in, shortest_burn_in
from .demonstration import demonstration_plan, mean_life_plan
from .forecast import forecast_failures
from .further import further_testing
from .interference import stress_strength
from .replacement import replacement_age
from .spares import spares_stock
from .warranty import warranty_period

__all__ = [
    "cheapest_burn_in",
    "demonstration_plan",
    "forecast_failures",
    "further_testing",
    "mean_life_plan",
    "replacement_age",
    "shortest_burn_in",
    "spares_stock",
    "stress_strength",
    "warranty_period",
]
