"""The public names, which the package gives out as its own."""

from .engineering.decisions import (
    cheapest_burn_in,
    demonstration_plan,
    forecast_failures,
    further_testing,
    mean_life_plan,
    replacement_age,
    shortest_burn_in,
    spares_stock,
    stress_strength,
    warranty_period,
)
from .engineering.requirement import check_requirement
from .engineering.system import PassFail, System
from .errors import AmbiguousDataError, DataError, DataWarning, FitError, ReliabilityError
from .inference.accelerated import fit_accelerated
from .inference.bayes import (
    Posterior,
    Prior,
    known_shape_posterior,
    posterior,
    prior_sensitivity,
    sensitivity_margins,
)
from .inference.compare import (
    LifeTest,
    b_life_test,
    bartlett_test,
    compare_models,
    exponential_vs_weibull,
    goodness_of_fit,
    mean_life_test,
    normalised_spacings,
    parameter_test,
    pearson_test,
    reliability_test,
)
from .inference.degradation import fit_degradation
from .inference.fatigue import FatigueFit, StaircaseFit, fit_fatigue, staircase
from .inference.fitting.fit import fit
from .inference.fitting.result import Fit
from .inference.groups import compare_groups, fit_each
from .inference.likelihood.exponential_2p import unbiased_exponential_2p
from .inference.modes import (
    CompetingRisks,
    ExponentialMixture,
    LimitedFailure,
    WeibullMixture,
    fit_limited_failure,
    fit_mixture,
    fit_modes,
)
from .inference.nonparametric import plotting_positions, survival_curve
from .inference.repairs import (
    compare_machines,
    fit_power_law,
    gaps_as_lives,
    growth_target,
    mean_cumulative,
    power_law_test,
    trend_test,
)
from .inference.sampling import compare_estimators, unbiased_reliability
from .inference.step_stress import fit_step_stress
from .inference.usage import UsageFit, fit_usage
from .life.data import LifeData
from .life.distributions import (
    FAMILIES,
    Distribution,
    Exponential,
    Exponential2P,
    Gamma,
    Gamma3P,
    InverseGaussian,
    Logistic,
    Loglogistic,
    Lognormal,
    Lognormal3P,
    Normal,
    Rayleigh,
    SmallestExtremeValue,
    Weibull,
    Weibull3P,
)
from .life.estimate import Estimate
from .life.readings import Readings
from .life.repair_log import RepairLog
from .life.staircase import StaircaseTest
from .life.step_stress import StepStressTest
from .reading import read_life_data
from .reading.readings import read_readings
from .reading.repairs import read_repair_log
from .reading.staircase import read_staircase
from .reading.step_stress import read_step_stress
from .version import __version__
from .views.report import write_report

__all__ = [
    "FAMILIES",
    "AmbiguousDataError",
    "CompetingRisks",
    "DataError",
    "DataWarning",
    "Distribution",
    "Estimate",
    "Exponential",
    "Exponential2P",
    "ExponentialMixture",
    "FatigueFit",
    "Fit",
    "FitError",
    "Gamma",
    "Gamma3P",
    "InverseGaussian",
    "LifeData",
    "LifeTest",
    "LimitedFailure",
    "Logistic",
    "Loglogistic",
    "Lognormal",
    "Lognormal3P",
    "Normal",
    "PassFail",
    "Posterior",
    "Prior",
    "Rayleigh",
    "Readings",
    "ReliabilityError",
    "RepairLog",
    "SmallestExtremeValue",
    "StaircaseFit",
    "StaircaseTest",
    "StepStressTest",
    "System",
    "UsageFit",
    "Weibull",
    "Weibull3P",
    "WeibullMixture",
    "__version__",
    "b_life_test",
    "bartlett_test",
    "cheapest_burn_in",
    "check_requirement",
    "compare_estimators",
    "compare_groups",
    "compare_machines",
    "compare_models",
    "demonstration_plan",
    "exponential_vs_weibull",
    "fit",
    "fit_accelerated",
    "fit_degradation",
    "fit_each",
    "fit_fatigue",
    "fit_limited_failure",
    "fit_mixture",
    "fit_modes",
    "fit_power_law",
    "fit_step_stress",
    "fit_usage",
    "forecast_failures",
    "further_testing",
    "gaps_as_lives",
    "goodness_of_fit",
    "growth_target",
    "known_shape_posterior",
    "mean_cumulative",
    "mean_life_plan",
    "mean_life_test",
    "normalised_spacings",
    "parameter_test",
    "pearson_test",
    "plotting_positions",
    "posterior",
    "power_law_test",
    "prior_sensitivity",
    "read_life_data",
    "read_readings",
    "read_repair_log",
    "read_staircase",
    "read_step_stress",
    "reliability_test",
    "replacement_age",
    "sensitivity_margins",
    "shortest_burn_in",
    "spares_stock",
    "staircase",
    "stress_strength",
    "survival_curve",
    "trend_test",
    "unbiased_exponential_2p",
    "unbiased_reliability",
    "warranty_period",
    "write_report",
]
