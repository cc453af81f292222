"""What undermines a model that a data set offers. It is said wherever the model's figures go."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from reliability_core.errors import ReliabilityError
from reliability_core.inference.modes.selection import aic
from reliability_core.project import Study
from reliability_core.project.catalogue import BENDS_PAGE
from reliability_core.project.choices import accelerated, modes
from reliability_core.project.choices.current_model import FAMILY, current_fit, fit_of
from reliability_core.project.choices.models import models_of
from reliability_core.project.choices.offered import OfferedModel
from reliability_core.project.choices.uses import earlier_behind

from . import cautions
from .blocks import Ask, Caution, Remedy
from .same_data import prior_counts_twice

Switch = Callable[[str, str], Remedy]
"""From a button's label and the key of a better model, the change that puts that model in use."""

_MOST_BUTTONS = 3
# A search for populations in more rows than this is slow, so it waits for a bend in the plot.
_MOST_ROWS_SEARCHED = 2000
_CLEARLY_BETTER = 2.0  # In AIC.


@dataclass(frozen=True)
class Doubt:
    opening: str
    """To go before an answer, which may be quoted without its cautions."""
    caution: Caution
    better: tuple[OfferedModel, ...] = ()

    def offering(self, switch: Switch) -> Caution:
        found = [switch(f"Use “{model.label}”", model.key) for model in self.better[:_MOST_BUTTONS]]
        return replace(self.caution, remedies=(*found, *self.caution.remedies))


def doubt_about(study: Study, key: str) -> Doubt | None:
    """The gravest doubt about the offered model with this key."""
    if key == "use":
        guessed = guessed_use(study)
        return Doubt(f"At {accelerated.use_words(study)}. ", guessed[0]) if guessed else None
    if key == "posterior" and (twice := prior_counts_twice(study, earlier_behind(study))):
        return Doubt("From a prior in doubt. ", twice[0])
    if key in ("fit", "posterior"):
        # Data that has no plain fit, as under a prior with no failure, gives no ground for doubt.
        with suppress(ReliabilityError):
            return next(_of_one_model(study, key), None)
    return None


def guessed_use(study: Study) -> list[Caution]:
    if not accelerated.use_is_guessed(study):
        return []
    text = f"No use stress is given, so the figures are for {accelerated.use_words(study)}. Type your own."
    ask = Ask(accelerated.stress_title(study, "use"), accelerated.USE, study)
    return [Caution(text, leads=True, asks=(ask,))]


def _of_one_model(study: Study, key: str) -> Iterator[Doubt]:
    def offered(kind: str) -> tuple[OfferedModel, ...]:
        return tuple(model for model in models_of(study) if model.key.partition(":")[0] == kind)

    if pooled := cautions.pooled_subsets(study):
        # Groups may have been given their stresses.
        better = (offered("use") if accelerated.typed_stresses(study) else ()) or offered(pooled[1].models)
        yield Doubt(cautions.pooled_opening(study), cautions.pooling(study)[0], better)
    fit = current_fit(study)
    if not fit.has_estimate:
        return
    bent = cautions.bent_plot(study, fit)
    opening = "From a model in doubt. "
    one = f"one {fit.family.label} model" if key == "fit" else "one distribution"
    if bent and BENDS_PAGE.subsets and modes.is_competing(study):
        text = f"The data has several failure modes and its plot bends, so {one} may be far out."
        yield Doubt(opening, Caution(text, BENDS_PAGE.key, leads=True), offered(BENDS_PAGE.subsets.models))
    if (bent or len(study.data) <= _MOST_ROWS_SEARCHED) and offered("mixture") and _is_mixed(study):
        text = f"The data shows more than one population, so {one} may be far out."
        yield Doubt(opening, Caution(text, BENDS_PAGE.key, leads=True), offered("mixture"))
    if bent and key == "fit":
        yield Doubt(opening, replace(bent[0], remedies=_straighter(study)))


def _is_mixed(study: Study) -> bool:
    try:
        return modes.population_models(study).best(study.significance) is not None
    except ReliabilityError:
        return False


def _straighter(study: Study) -> tuple[Remedy, ...]:
    """A usual family that fits clearly better, and on whose paper the points are straight."""
    for family in ("weibull", "lognormal"):
        with suppress(ReliabilityError):
            rival, own = fit_of(study, family), fit_of(study, study.get(FAMILY))
            if aic(rival) < aic(own) - _CLEARLY_BETTER and not cautions.bent_plot(study, rival):
                return (Remedy(f"Fit a {rival.family.label} on every page", FAMILY, family, study),)
    return ()
