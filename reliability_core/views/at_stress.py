"""What is said alike of life against one kind of stress, whether that was held steady or raised in steps."""

from dataclasses import dataclass

import numpy as np

from reliability_core.inference.accelerated.model import AcceleratedFit
from reliability_core.inference.accelerated.relations import ARRHENIUS, ZERO_CELSIUS, Relation, to_celsius
from reliability_core.inference.bounds.choice import MODIFIED
from reliability_core.inference.step_stress import StepStressFit
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.life.formatting import latex, latex_from_log
from reliability_core.life.model import LifeModel
from reliability_core.numerics.arrays import Numbers
from reliability_core.project import Study
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.project.choices.use_stress import UseStress

from . import modified_root, wording
from .blocks import Ask, Caution, Figures, Section, Step

SYMBOLS = {"arrhenius": "E_a", "power": "n", "exponential": "c"}
X_FORMULAS = {"arrhenius": r"\frac{1}{k\,T}", "power": r"-\ln S", "exponential": "-S"}


def slope_unit(relation: Relation, stress_unit: str | None) -> str:
    if relation.name == "exponential":
        return f"per {stress_unit or 'unit of stress'}"
    return "eV" if relation is ARRHENIUS else ""


def slope_title(relation: Relation, stress_unit: str | None) -> str:
    unit = slope_unit(relation, stress_unit)
    return formatting.sentence_case(relation.slope_label) + (f" ({unit})" if unit else "")


def times_as_long(factor: float) -> str:
    """Before "that at": "5 times", or "1/5 of"."""
    return f"{formatting.number(factor)} times" if factor >= 1 else f"1/{formatting.number(1 / factor)} of"


def guessed_use(study: Study, stress: UseStress) -> list[Caution]:
    if not stress.is_guessed(study):
        return []
    text = f"No use stress is given, so the figures are for {stress.words(study)}. Type your own."
    return [Caution(text, leads=True, asks=(Ask(stress.title(study, "use"), stress.use, study),))]


@dataclass(frozen=True)
class AtStress:
    """A fit, and the use stress that a study asks about."""

    study: Study
    model: AcceleratedFit | StepStressFit
    stress: UseStress

    @property
    def use(self) -> LifeModel:
        return self.model.at(self.study.get(self.stress.use), unit=self.stress.unit(self.study))

    @property
    def life(self) -> Estimate:
        return self.use.b_life(self.study.get(PERCENT), **self.study.bounds)

    @property
    def slope(self) -> Estimate:
        """Always two-sided, since the cautions judge it so: stress could move life either way."""
        return self.model.parameter(self.model.relation.slope_name, confidence=self.study.confidence)

    @property
    def words(self) -> str:
        return self.stress.words(self.study)

    @property
    def x(self) -> float:
        return float(self.model.relation.x(self.study.get(self.stress.use), self.stress.unit(self.study)))

    def factors(self, stresses: Numbers) -> Numbers:
        """How many times as long a unit lasts in use as at each, without bounds."""
        x = self.model.relation.x(stresses, self.stress.unit(self.study))
        return np.exp(np.clip(self.model.slope * (self.x - x), -600, 600))

    def answer(self, life: Estimate) -> str:
        study, relation, slope = self.study, self.model.relation, self.slope
        percent, unit = study.get(PERCENT), slope_unit(relation, self.stress.unit(study))
        if slope.method == "fixed":
            rest = (
                f"The {relation.slope_label} is taken as {f'{formatting.typed(slope.value)} {unit}'.strip()}."
            )
        else:
            rest = f"The {relation.slope_label} is {wording.with_bounds(slope, unit)}."
        bounded = wording.with_bounds(life, study.unit)
        if life.value is not None:
            fails = wording.share_fails(percent)
            return f"At {self.words}, {fails[0].lower()}{fails[1:]} by {bounded}. {rest}"
        if life.lower is None:
            return (
                "No unit has failed, so the data sets no upper bound on life: choose lower or two-sided "
                "bounds."
            )
        return (
            f"No unit has failed. At {self.words}, the {formatting.b_name(percent)} life is {bounded}. {rest}"
        )

    def figures(self, life: Estimate, beside: dict[str, Estimate], *, beside_digits: int = 4) -> Figures:
        """The B-life, those `beside` it, the slope and the shape."""
        study, model, slope = self.study, self.model, self.slope
        estimates = {
            f"{formatting.b_name(study.get(PERCENT))} life ({study.unit})": life,
            **beside,
            slope_title(model.relation, self.stress.unit(study)): slope,
        }
        if name := model.family.spread_parameter:
            # It is the same at every stress, and the likelihood region at use stress is already traced.
            estimates[wording.parameter_label(model.family, name, study.unit)] = (
                model if model.fixed else self.use
            ).parameter(name, **study.bounds)
        items = [
            wording.figure(label, each, digits=3 if each is life else beside_digits)
            for label, each in estimates.items()
        ]
        differs = study.sides != "two" and slope.method != "fixed"
        own = f"; the {model.relation.slope_label}'s are two-sided" if differs else ""
        return Figures(items, f"Ranges are {wording.bounds_of_each(estimates)}{own}.")

    def on_the_slope(self) -> list[Caution]:
        slope, label = self.slope, self.model.relation.slope_label
        if slope.method == "fixed":
            return [
                Caution(
                    f"The bounds take the {label} as certain. Try the least and the most that it could be."
                )
            ]
        if slope.upper < 0:
            text = "Life rises with the stress in this data. Check the stress column and the relation."
            return [Caution(text, leads=True)]
        text = f"The data does not show that stress shortens life: the {label} could be 0."
        return [Caution(text, leads=True)] if slope.lower <= 0 else []

    def at_time(self, time: float) -> Section:
        study, use, unit = self.study, self.use, self.study.unit
        reliability = use.reliability(time, **study.bounds)
        at, percent = f"{formatting.typed(time)} {unit}", study.get(PERCENT)
        figures = [
            wording.figure(f"Reliability at {at}", reliability, formatting.percent),
            wording.figure(
                f"Failure rate then ({formatting.per(unit)})", use.hazard(time, **study.bounds_on_failure)
            ),
            wording.figure(f"{formatting.b_name(percent)} life ({unit})", self.life, digits=3),
            wording.figure(f"Median life ({unit})", use.b_life(50, **study.bounds)),
        ]
        return Section(
            "At use stress",
            f"At {self.words}, the reliability at {at} is "
            f"{wording.with_bounds(reliability, write=formatting.percent)}.",
            [Figures(figures, f"Ranges are {wording.bounds_in_full(reliability)}.")],
        )

    def relation_step(self) -> Step:
        relation, use = self.model.relation, self.study.get(self.stress.use)
        name, meaning = relation.name, "S is the stress."
        numbers = rf"-\ln {latex(use, 8)}" if name == "power" else f"-({latex(use, 8)})"
        if relation is ARRHENIUS:
            kelvin = latex(to_celsius(use, self.stress.unit(self.study) or "°C") + ZERO_CELSIUS, 6)
            numbers = rf"\frac{{1}}{{8.617\times 10^{{-5}} \times {kelvin}}}"
            meaning = "T is in kelvin, and k is Boltzmann's constant in eV/K."
        return Step(
            "Straighten the stress",
            f"The {relation.label} relation makes the log of life a straight line in x. Stress stretches "
            f"time, and leaves the shape alone. {meaning} At {self.words}:",
            [rf"\mu = a + {SYMBOLS[name]}\,x,\qquad x = {X_FORMULAS[name]} = {numbers} = {latex(self.x, 6)}"],
        )

    def fitted_values(self) -> list[str]:
        """As a formula. None with no failure."""
        model = self.model
        if not model.data.failures:
            return []
        values = model.parameters
        parts = [
            f"a = {latex(values['intercept'], 6)}",
            f"{SYMBOLS[model.relation.name]} = {latex(model.slope, 6)}",
        ]
        if name := model.family.spread_parameter:
            parts.append(rf"\text{{{name}}} = {latex(values[name])}")
        return [r",\quad ".join([*parts, rf"\ln L = {latex(model.log_likelihood, 6)}"])]

    def life_step(self) -> Step:
        model, percent, intercept = self.model, self.study.get(PERCENT), self.model.parameters["intercept"]
        centre, z = intercept + model.slope * self.x, float(model.family.standard.quantile(percent / 100))
        line = rf"{latex(intercept, 6)} + {latex(model.slope, 6)} \times ({latex(self.x, 6)})"
        spread = "sigma" if model.family.spread_parameter == "sigma" else "1 / shape"
        return Step(
            "Go to use stress",
            f"μ is the log of the scale (of the median, for the lognormal), σ is {spread}, and z is the "
            f"standard {model.family.label} score of {formatting.typed(percent)}% failed.",
            [
                rf"\mu = {line} = {latex(centre, 5)}",
                rf"t = e^{{\mu + \sigma z}} = e^{{{latex(centre, 5)} + {latex(model.spread)} \times "
                rf"({latex(z)})}} = " + latex_from_log(centre + model.spread * z),
            ],
        )

    def bounds_step(self) -> Step:
        life = self.life
        if self.model.relation.slope_name in self.model.fixed:
            how = "They are those of an ordinary fit to the carried times."
        elif life.method == MODIFIED:
            how = (
                f"{modified_root.explanation(life, 'the life at use')} The slope is refitted too, so the "
                "bounds widen with distance."
            )
        elif life.method == "fisher":
            how = "They come from the curvature of the log-likelihood, and take in the doubt in the slope."
        else:
            how = (
                "They are the least and the most that it can be among all lines and shapes whose "
                "log-likelihood is within χ²(1)/2 of the maximum. So they take in the doubt in the slope, "
                "and widen with distance."
            )
        found = (
            f"The {wording.bounds_name(life)} on the {formatting.b_name(self.study.get(PERCENT))} life give "
            f"{wording.limits(life)} {self.study.unit}."
        )
        return Step("Bound it", f"{found} {how}")
