"""Life-data analysis: read a lab's file, fit a model, and get figures with bounds that hold."""
# ruff: noqa: F401, F403

from .accelerated import *
from .bayes import *
from .comparison import *
from .decisions import *
from .distributions import *
from .errors import AmbiguousDataError, DataError, FitError, ReliabilityError
from .estimate import Estimate
from .fitting.exponential_2p import unbiased_exponential_2p
from .fitting.fit import fit
from .fitting.result import Fit
from .groups import *
from .life_data import LifeData
from .modes import *
from .nonparametric import *
from .reading import *
from .requirement import check_requirement
from .systems import *
from .teaching import *
from .version import __version__
