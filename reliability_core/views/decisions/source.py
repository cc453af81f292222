"""The model that a decision rests on, and what has to be said about it."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import TypeVar

from reliability_core.engineering.decisions import uncertainty
from reliability_core.errors import FitError
from reliability_core.inference.fitting.agreement import is_regression
from reliability_core.inference.fitting.model import LikelihoodModel
from reliability_core.inference.fitting.result import METHODS
from reliability_core.life import formatting
from reliability_core.life.distributions import Distribution
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.choices import usage
from reliability_core.project.choices.current_model import likelihood_fit
from reliability_core.project.choices.decisions.source import (
    TYPED,
    TYPED_LABEL,
    ModelChoice,
    lower_bound_life,
    one_sided_level,
)
from reliability_core.project.choices.models import condition_of
from reliability_core.project.choices.offered import OfferedModel, is_at_use
from reliability_core.project.kinds import LIVES
from reliability_core.views import cautions, wording
from reliability_core.views.blocks import Caution, Remedy
from reliability_core.views.borrowed import doubts_about, lesser_cautions, opening_of
from reliability_core.views.doubts import Switch

from .phrases import described

T = TypeVar("T")

NO_BOUNDS = Caution("This answer is from the plot's regression line, which has no bounds.", leads=True)


class ByLikelihood(Study):
    """The same question, with the same defaults, put to the likelihood's fit instead of the line."""


@dataclass(frozen=True)
class Basis:
    key: str
    label: str
    model: uncertainty.Model
    study: Study
    """Of the data behind the model."""
    notes: tuple[Caution, ...] = ()
    opening: str = ""
    """What goes before the answer, where the model is in doubt."""

    @property
    def life(self) -> Distribution:
        return uncertainty.best_of(self.model)

    @property
    def is_certain(self) -> bool:
        return isinstance(self.model, Distribution)

    @property
    def name(self) -> str:
        """ "Fit (Weibull: shape 2.5, scale 1,000)"."""
        return (
            f"{self.label} ({described(self.life)})" if uncertainty.has_estimate(self.model) else self.label
        )

    def with_estimate(self) -> Basis:
        """Where nothing has failed, the lower bound on life stands in for the estimate that there is not."""
        if (life := lower_bound_life(self.study, self.model)) is None:
            return self
        note = Caution(
            "No unit has failed, so there is no estimate of life. This answer takes life to be as short "
            "as its "
            f"{formatting.level(one_sided_level(self.study))} one-sided lower bound."
        )
        return replace(self, label="Lower bound on life", model=life, notes=(*self.notes, note))

    def from_one_fit(self, asker: Study) -> Basis:
        """Never a regression line's estimate with the likelihood's bounds."""
        if not is_regression(line := self.model):
            return self
        if isinstance(asker, ByLikelihood):
            return replace(self, model=likelihood_fit(self.study), opening="")
        label = f"{self.label} by {METHODS[line.method]}"
        return replace(self, label=label, model=line.distribution, notes=(*self.notes, NO_BOUNDS))

    def remember(self, key: Hashable, compute: Callable[[], T]) -> T:
        """For this model, at the confidence and sides in use."""
        study, model = self.study, self.model
        which = model if isinstance(model, Distribution) else id(model)
        # The model is kept with the result, so that its id cannot pass to another.
        whole = ("decisions", key, which, study.confidence, study.sides)
        return study.data_set.remember(whole, lambda: (model, compute()))[1]

    def spread(self, key: Hashable, compute: Callable[[], T]) -> T | None:
        """None for a model that is certain, or that has no bounds."""
        try:
            return None if self.is_certain else self.remember(key, compute)
        except FitError:
            return None

    def caption(self, *estimates: Estimate | None) -> str:
        given = [estimate for estimate in estimates if estimate is not None]
        if self.is_certain or not given:
            return f"{self.name}, taken as certain."
        return f"{self.name}. Ranges are {wording.bounds_in_full(*given)}."

    def cautions(self, what: str = "", time: float | None = None) -> list[Caution]:
        """`what` names a time that the answer reaches to: "The replacement age"."""
        found = list(self.notes)
        if self.study.data_set.kind is LIVES:
            found += self._of_the_lives(what, time)
        if uncertainty.has_estimate(self.model) and what and (early := self.life.unreliability(0.0)) > 0.001:
            found.append(
                Caution(f"This model has {formatting.percent(early, 2)} of units failing before time 0.")
            )
        return list({caution.text: caution for caution in found}.values())

    def _of_the_lives(self, what: str, time: float | None) -> list[Caution]:
        found: list[Caution] = []
        data = self.study.data
        own = getattr(self.model, "data", data) if self.key.startswith(("group:", "mode:")) else data
        if self.key == "fit":
            found += [
                Caution(f"{p.text}, and choose the model here.", p.page)
                for p in cautions.other_pages(self.study)
                if all(p.page != note.page for note in self.notes)
            ]
            found += _in_time(self.study)
        if self.key != TYPED:
            found += [*cautions.from_the_reader(data), *cautions.few_failures(own)]
            found += [] if is_at_use(self.key) else cautions.beyond_the_data(own, what, time)
        if self.key == "use":
            from reliability_core.views.accelerated import qualification

            found += qualification.beyond_the_test(self.study, what, time)
        if isinstance(self.model, LikelihoodModel) and self.model.has_estimate:
            found += cautions.on_bounds(own, self.model.b_life())
        return found


def _in_time(study: Study) -> list[Caution]:
    """Where the data has a life in miles too."""
    if not usage.columns(study):
        return []
    if usage.has_no_dates(study):
        text = f"The claims have no dates, so this fit in {study.unit} says little."
    elif usage.in_usage(study):
        text = f"This is the fit in {study.unit}. Only the returns forecast uses that in {usage.unit(study)}."
    else:
        return []
    return [Caution(text, "plot", leads=True)]


def basis(study: Study, choice: ModelChoice) -> Basis:
    key = study.get(choice.model)
    if key == TYPED:
        return Basis(TYPED, TYPED_LABEL, choice.typed.distribution(study), study)
    model = choice.offered(study)
    found = offered_basis(
        study, model, model.label, lambda label, better: Remedy(label, choice.model, better)
    ).from_one_fit(study)
    instead = "the fit" if model.key == "fit" else f"“{model.label}”"
    gone = Caution(f"The data no longer has the model “{key}”, so this uses {instead}.", leads=True)
    return found if model.key == key else replace(found, notes=(gone, *found.notes))


def offered_basis(owner: Study, model: OfferedModel, label: str, switch: Switch) -> Basis:
    life = model.make()
    label += f", {condition_of(owner, model.key)}" if is_at_use(model.key) else ""
    doubts = doubts_about(owner, model.key)
    notes = (*(doubt.offering(switch) for doubt in doubts), *lesser_cautions(owner, model.key))
    return Basis(model.key, label, life, owner, notes, opening_of(owner, model.key, doubts))
