"""The posteriors that follow from the Bayes page's choices, and the one offered to other pages."""

from collections.abc import Callable

from reliability_core.errors import DataError
from reliability_core.inference.bayes import Posterior, Prior, posterior
from reliability_core.inference.bayes.joint import JointPosterior
from reliability_core.inference.bayes.known_shape import KnownShapePosterior
from reliability_core.inference.bayes.posteriors import default_mean_limits, joint_posterior
from reliability_core.inference.bayes.priors import conjugate_prior
from reliability_core.life import formatting
from reliability_core.life.model import LifeModel
from reliability_core.project.kinds import LIVES
from reliability_core.project.study import Study

from .bayes import (
    MEAN_HIGH,
    MEAN_LOW,
    MODEL,
    OFFERED,
    ONE_A,
    ONE_C,
    ONE_HIGH,
    ONE_LOW,
    ONE_SURE,
    PRIOR_COUNT,
    PRIORS,
    SHAPE,
    StatedPrior,
    known_shape,
)
from .offered import OfferedModel
from .other_data import other_sets


def priors_in_use(study: Study) -> list[StatedPrior]:
    return PRIORS[: study.get(PRIOR_COUNT)]


def prior_of(study: Study, stated: StatedPrior) -> Prior:
    kind = study.get(stated.kind)
    if kind in ("shape_from", "earlier"):
        name = study.get(stated.earlier)
        if (named := study.project.data_sets.get(name)) and named.kind is not LIVES:
            raise DataError(f"“{name}” is {named.kind.noun}, which gives no prior. Choose other data.")
        if name not in other_sets(study):
            gone = f"The data set “{name}” is no longer open. " if name else ""
            raise DataError(f"{gone}Open the earlier data on the Data page, and choose it here.")
        if study.project.data_sets[name].is_copy_of(study.data_set):
            raise DataError(
                f"“{name}” is the same data as “{study.data_set.name}”, so every unit would count twice. "
                "Choose another test, or another kind of prior."
            )
        if study.project.data_sets[name].shares_units(study.data_set):
            raise DataError(
                f"“{name}” and “{study.data_set.name}” share units, which would count twice. For a prior "
                "from the other units, take a subset with “is not”."
            )
        data = study.project.data_sets[name].life_data
        return Prior(earlier=data) if kind == "earlier" else Prior(shape_from=data)
    sure = study.get(stated.sure) / 100
    shape = None if kind == "life" else (study.get(stated.shape_low), study.get(stated.shape_high))
    if kind == "shape":
        return Prior(shape=shape, sure=sure)
    life = study.get(stated.life_low), study.get(stated.life_high)
    return Prior(shape=shape, life=life, percent=study.get(stated.percent), sure=sure)


def in_words(study: Study, stated: StatedPrior) -> str:
    """ "90% sure that β is between 1.5 and 3"."""
    kind = study.get(stated.kind)
    if kind in ("shape_from", "earlier"):
        name = f"“{study.get(stated.earlier)}”" if study.get(stated.earlier) else "earlier data"
        return f"the same {'β' if kind == 'shape_from' else 'β and η'} as {name}"
    sure, *ends = (
        formatting.typed(study.get(choice))
        for choice in (stated.sure, stated.shape_low, stated.shape_high, stated.life_low, stated.life_high)
    )
    shape = f"β is between {ends[0]} and {ends[1]}"
    life = f"{formatting.b_name(study.get(stated.percent))} is between {ends[2]} and {ends[3]} {study.unit}"
    return f"{sure}% sure that " + {"shape": shape, "life": life, "both": f"{shape}, and that {life}"}[kind]


def weibull_posterior(study: Study, prior: Prior) -> JointPosterior:
    return study.data_set.remember(
        ("bayes", "weibull", prior), lambda: joint_posterior(study.data, "weibull", prior)
    )


def one_range(study: Study) -> tuple[float, float] | None:
    """Of the characteristic life. With both ends given, it takes the place of a and c."""
    low, high = study.get(ONE_LOW), study.get(ONE_HIGH)
    return None if low is None or high is None else (low, high)


def chosen_posterior(study: Study) -> KnownShapePosterior:
    known, a, c = known_shape(study), study.get(ONE_A), study.get(ONE_C)
    if limits := one_range(study):
        a, c = conjugate_prior(known.shape, limits, ONE_SURE)
    return study.data_set.remember(("bayes.one", known.shape, a, c), lambda: KnownShapePosterior(known, a, c))


def mean_limits(study: Study) -> tuple[float, float]:
    low, high = default_mean_limits(study.data)
    return study.get(MEAN_LOW) or low, study.get(MEAN_HIGH) or high


def model_posterior(study: Study) -> Posterior:
    name = study.get(MODEL)
    limited = name == "inverse_gaussian" and (study.is_set(MEAN_LOW) or study.is_set(MEAN_HIGH))
    prior = Prior(mean=mean_limits(study)) if limited else Prior()
    return study.data_set.remember(("bayes", name, prior), lambda: posterior(study.data, name, prior=prior))


def offered_models(study: Study) -> list[OfferedModel]:
    about, make = _offered(study)
    return [OfferedModel("posterior", f"Posterior ({about})", make)]


def _offered(study: Study) -> tuple[str, Callable[[], LifeModel]]:
    chosen = study.get(OFFERED)
    if chosen == "default":
        return "Weibull, default prior", lambda: weibull_posterior(study, Prior())
    if chosen == "model":
        return f"{MODEL.options[study.get(MODEL)]}, default prior", lambda: model_posterior(study)
    if chosen == "known":
        shape, a, c = (formatting.typed(study.get(choice)) for choice in (SHAPE, ONE_A, ONE_C))
        limits = one_range(study)
        about = f"η from {' to '.join(map(formatting.typed, limits))}" if limits else f"a = {a}, c = {c}"
        return f"β = {shape}, {about}", lambda: chosen_posterior(study)
    stated = PRIORS[int(chosen.removeprefix("prior")) - 1]
    return in_words(study, stated), lambda: weibull_posterior(study, prior_of(study, stated))
