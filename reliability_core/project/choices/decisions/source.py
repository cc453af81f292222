"""The model that a decision rests on, and a life like it for the defaults."""

from math import inf
from typing import Any

from reliability_core.engineering.decisions import uncertainty
from reliability_core.errors import ReliabilityError
from reliability_core.inference.fitting.result import Fit
from reliability_core.inference.groups.comparison import group_data, group_names
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution, Weibull
from reliability_core.life.distributions.location_scale import LocationScale
from reliability_core.life.estimate import one_sided_levels
from reliability_core.project.choice_kinds import Choice, Text
from reliability_core.project.choices.current_model import current_fit
from reliability_core.project.choices.models import models_of
from reliability_core.project.choices.offered import OfferedModel, is_at_use
from reliability_core.project.choices.suited import usual_model
from reliability_core.project.kinds import LIVES
from reliability_core.project.study import Study

from .typed import TypedDistribution

COST_HELP = "In any currency, so long as every cost is in the same one."
TYPED = "typed"
TYPED_LABEL = "Typed parameters"


def one_sided_level(study: Study) -> float:
    return max(one_sided_levels(study.confidence, study.sides).values())


def lower_bound_life(study: Study, model: uncertainty.Model) -> Distribution | None:
    """Where nothing has failed, it stands in for the estimate that there is not. Otherwise None."""
    if not isinstance(model, Fit) or model.has_estimate or not issubclass(model.family, LocationScale):
        return None
    name = model.family.centre_parameter
    bound = model.parameter(name, confidence=one_sided_level(study), sides="lower").lower
    return model.family(**model.fixed, **{name: bound})


def _life_of(study: Study, model: uncertainty.Model) -> Distribution:
    return lower_bound_life(study, model) or uncertainty.best_of(model)


def data_life(study: Study) -> Distribution:
    """Something like the data, for defaults, even where nothing can be fitted."""
    is_lives = study.data_set.kind is LIVES
    try:
        life = _life_of(study, current_fit(study) if is_lives else _first_offered(study).make())
        if 1e-200 < life.median < 1e200:
            return life
    except ReliabilityError:
        pass
    return Weibull(2, (is_lives and 2 * study.data.longest_time) or 1000)


def _first_offered(study: Study) -> OfferedModel:
    """The fit, for life data. A machine's rate is no life, and so is never taken."""
    for model in models_of(study):
        if model.key == "fit" or is_at_use(model.key):
            return model
    raise study.data_set.refusal(LIVES)


# Version 1 had one model for all the tabs. No control sets it, but a saved one is where each tab starts.
SHARED_MODEL = Text("decisions.model", "Model", usual_model)
SHARED_TYPED = TypedDistribution("decisions.typed", "weibull", data_life)
CHOICES = (SHARED_MODEL, *SHARED_TYPED.choices)


class ModelChoice:
    """One tab's model: one that the data set offers, or typed parameters."""

    def __init__(self, key: str) -> None:
        self.model = Text(
            f"{key}.model",
            "Model",
            lambda study: study.get(SHARED_MODEL),
            help="For this tab only. The fit is the one on the Weibull plot page. "
            "Typed parameters are taken as certain.",
        )
        self.typed = TypedDistribution(f"{key}.typed", SHARED_TYPED, data_life)
        self.choices: tuple[Choice[Any], ...] = (self.model, *self.typed.choices)

    def offered(self, study: Study) -> OfferedModel:
        """The fit, where the data no longer has the model that was chosen."""
        first, wanted = _first_offered(study), study.get(self.model)
        return next((model for model in models_of(study) if model.key == wanted), first)

    def in_service(self, study: Study) -> LifeData | None:
        """The data's running units that the model speaks for. An accelerated test's are not in service."""
        if is_at_use(key := study.get(self.model)) or study.data_set.kind is not LIVES:
            return None
        data = study.data
        if key.startswith("group:") and (group := key.removeprefix("group:")) in group_names(data):
            data = group_data(data, group)
        rows = data.is_suspension & (data.count > 0)
        return data.select(rows) if rows.any() else None

    def life_for_defaults(self, study: Study) -> Distribution:
        try:
            if study.get(self.model) == TYPED:
                return self.typed.distribution(study)
            return _life_of(study, self.offered(study).make())
        except ReliabilityError:
            return data_life(study)


def model_options(study: Study) -> dict[str, str]:
    return {model.key: model.label for model in models_of(study)} | {TYPED: TYPED_LABEL}


def age_when(life: Distribution, share: float) -> float:
    """When this share has failed, of the units that work at first and fail in the end."""
    first, last = life.unreliability(0.0), life.unreliability(1e300)
    age = float(life.quantile(first + share * (last - first)))
    return age if 0 < age < inf else 1.0
