"""Life distributions, and the table of families that can be fitted by name."""

from .base import Distribution
from .loglogistic import Loglogistic
from .normal import Lognormal, Normal
from .weibull import Exponential, Rayleigh, Weibull

FAMILIES: dict[str, type[Distribution]] = {
    family.name: family for family in (Weibull, Exponential, Rayleigh, Lognormal, Normal, Loglogistic)
}

__all__ = [
    "FAMILIES",
    "Distribution",
    "Exponential",
    "Loglogistic",
    "Lognormal",
    "Normal",
    "Rayleigh",
    "Weibull",
]
