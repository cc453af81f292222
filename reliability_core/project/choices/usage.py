"""The choices of a life in miles."""

from math import log

from reliability_core.errors import FitError
from reliability_core.inference.usage import UsageFit, fit_usage
from reliability_core.inference.usage.yearly import Usage, usage_columns
from reliability_core.life import checks
from reliability_core.life.distributions import Lognormal
from reliability_core.project.choice_kinds import Option, OptionalNumber, Text
from reliability_core.project.kinds import LIVES
from reliability_core.project.study import Study
from reliability_core.reading.cells.usage import usage_unit

from .current_model import FAMILY, weibayes_shape


def _spread(name: str, value: float) -> object:
    checks.not_negative(name, value)
    return value and checks.between(name, value, 0, 3)


SCALE = Option("usage.scale", "Life in", "time", options={"time": "Time", "usage": "Usage"})
COLUMN = Text("usage.column", "Usage at the claim", "")
MEDIAN = OptionalNumber(
    "usage.median",
    "Median a year",
    None,
    help="Of all units, as from a survey or service records. Left empty, it is estimated from the claims.",
)
SPREAD = OptionalNumber(
    "usage.spread",
    "Spread σ",
    None,
    help="Yearly usage is lognormal, and this is the standard deviation of its logarithm. At 0.5, nine users "
    "in ten lie between 0.44 and 2.3 times the median. At 0, all are alike.",
    rule=_spread,
)
LIMIT = OptionalNumber(
    "usage.limit",
    "Claims end at",
    None,
    help="The warranty's limit on usage, if failures beyond it brought no claim.",
)
CHOICES = (SCALE, COLUMN, MEDIAN, SPREAD, LIMIT)


def columns(study: Study) -> list[str]:
    if study.data_set.kind is not LIVES:
        return []
    return study.data_set.remember("usage.columns", lambda: usage_columns(study.data))


def column(study: Study) -> str:
    return study.get(COLUMN) if study.get(COLUMN) in columns(study) else columns(study)[0]


def unit(study: Study) -> str:
    return usage_unit(column(study))


def in_usage(study: Study) -> bool:
    return study.get(SCALE) == "usage" and bool(columns(study))


def has_no_dates(study: Study) -> bool:
    return not study.data.lower[~study.data.is_suspension].any()


def _typed_usage(study: Study) -> Usage | None:
    median, spread = study.get(MEDIAN), study.get(SPREAD)
    if median is None and spread is None:
        return None
    if median is None or spread is None:
        raise FitError("Give both the median usage in a year and its spread σ, or neither.")
    return Lognormal(log(median), spread) if spread else median


def usage_fit(study: Study) -> UsageFit:
    family, name, limit = study.get(FAMILY), column(study), study.get(LIMIT)
    shape, usage = weibayes_shape(study, family), _typed_usage(study)
    return study.data_set.remember(
        ("usage.fit", family, name, limit, shape, usage),
        lambda: fit_usage(study.data, family, usage=usage, column=name, usage_limit=limit, shape=shape),
    )
