"""Other models of the same test. They agree on test, and part in use."""

from dataclasses import dataclass, field

from reliability_core.errors import ReliabilityError
from reliability_core.inference.accelerated.relations import ARRHENIUS, RELATIONS
from reliability_core.life import formatting
from reliability_core.project import Study
from reliability_core.project.choices.accelerated import LIFE_FAMILY
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.project.choices.step_stress import STRESS, step_fit
from reliability_core.views.at_stress import AtStress
from reliability_core.views.blocks import Caution, Remedy

# In log-likelihood: nearer than this, the data does not choose between two models.
TIE = 2.0
# Lives that are this many times apart are worth a word, and then undermine the answer.
_APART, _FAR_APART = 1.2, 2.5


@dataclass
class Rivals:
    """By name, the model in use first."""

    fitted: dict[str, AtStress] = field(default_factory=dict)
    refused: dict[str, str] = field(default_factory=dict)

    @property
    def own(self) -> AtStress:
        return next(iter(self.fitted.values()))

    @property
    def best(self) -> AtStress:
        return max(self.fitted.values(), key=lambda each: each.model.log_likelihood)

    def other_family(self) -> AtStress | None:
        """The lognormal beside a Weibull, and the Weibull beside any other."""
        others = list(self.fitted.values())[1:]
        return next((each for each in others if each.model.relation is self.own.model.relation), None)

    def tied_lives(self) -> list[float]:
        """The B-life by each that fits about as well as the best."""
        least = self.best.model.log_likelihood - TIE
        return [_life(each) for each in self.fitted.values() if each.model.log_likelihood > least]

    def cautions(self) -> list[Caution]:
        own, best, study = self.own.model, self.best.model, self.own.study
        if not own.data.failures:
            return []
        name = f"{formatting.b_name(study.get(PERCENT))} life"
        if best.log_likelihood > own.log_likelihood + TIE:
            remedy = Remedy(f"Use the {best.family.label}", LIFE_FAMILY, best.family.name, study)
            if best.relation is not own.relation:
                remedy = Remedy(
                    f"Use the {best.relation.label} relation", STRESS.relation, best.relation.name, study
                )
            text = (
                f"The {best.family.label} with the {best.relation.label} relation fits clearly better, "
                f"and puts the {name} at {formatting.with_unit(_life(self.best), study.unit)}."
            )
            return [Caution(text, leads=True, remedies=(remedy,))]
        least, most = min(self.tied_lives()), max(self.tied_lives())
        if most < _APART * least:
            return []
        text = (
            f"Among models that fit as well, the best estimate of the {name} runs from "
            f"{formatting.number(least)} to {formatting.with_unit(most, study.unit)}. The bounds do not "
            "allow for the choice of model."
        )
        return [Caution(text, leads=most > _FAR_APART * least)]


def rivals_of(study: Study) -> Rivals:
    own, found = step_fit(study), Rivals()
    own.at(study.get(STRESS.use), unit=STRESS.unit(study))
    # A voltage or a load has two usual relations.
    has_another = own.relation is not ARRHENIUS and own.relation.slope_name not in own.fixed
    for relation in dict.fromkeys([own.relation.name, *(["power", "exponential"] * has_another)]):
        for family in dict.fromkeys([own.family.name, "weibull", "lognormal"]):
            name = f"{formatting.sentence_case(family)}, {RELATIONS[relation].label} relation"
            try:
                at = AtStress(study, step_fit(study, family, relation), STRESS)
                _ = at.use
            except ReliabilityError as error:
                found.refused[name] = str(error)
            else:
                found.fitted[name] = at
    return found


def _life(at: AtStress) -> float:
    return float(at.use.distribution.quantile(at.study.get(PERCENT) / 100))
