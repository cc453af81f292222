"""Life from readings that drift towards a threshold."""

from .fit import fit_degradation
from .model import DegradationFit

__all__ = ["DegradationFit", "fit_degradation"]
