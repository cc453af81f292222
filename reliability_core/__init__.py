"""Life-data analysis: read a lab's file, fit a model, and get figures with bounds that hold."""
# ruff: noqa: F401, F403

from .distributions import *
from .errors import AmbiguousDataError, DataError, FitError, ReliabilityError
from .estimate import Estimate
from .fitting.fit import fit
from .fitting.result import Fit
from .life_data import LifeData
from .nonparametric import *
from .reading import *
from .systems import *
from .version import __version__
