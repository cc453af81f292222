"""Does one supplier, batch or design last longer than another?"""

from .comparison import compare_groups
from .each import fit_each

__all__ = ["compare_groups", "fit_each"]
