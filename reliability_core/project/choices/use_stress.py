"""The relation and the use stress, as each form of test with one kind of stress keeps them."""

from collections.abc import Callable
from dataclasses import dataclass

from reliability_core.inference.accelerated.relations import (
    TEMPERATURE_UNITS,
    from_celsius,
    temperature_unit,
    to_celsius,
    written,
)
from reliability_core.life import checks
from reliability_core.life.formatting import sentence_case
from reliability_core.project.choice_kinds import Number, Option
from reliability_core.project.study import Study


@dataclass(frozen=True)
class UseStress:
    relation: Option
    temperature: Option
    use: Number
    tested_in: Callable[[Study], str | None]
    """The unit of the test's stresses, where they state one."""
    mildest: Callable[[Study], float | None]

    @classmethod
    def under(
        cls,
        prefix: str,
        usual_relation: Callable[[Study], str],
        tested_in: Callable[[Study], str | None],
        mildest: Callable[[Study], float | None],
    ) -> "UseStress":
        relation = Option(
            f"{prefix}.relation",
            "Relation",
            usual_relation,
            help="Arrhenius suits temperature, and the power law voltage, load or pressure.",
            options={"arrhenius": "Arrhenius", "power": "Power law", "exponential": "Exponential"},
        )
        temperature = Option(
            f"{prefix}.temperature",
            "The temperatures are in",
            lambda study: temperature_unit(tested_in(study)) or "°C",
            help="Both those in the data and the one that you type.",
            options={unit: unit for unit in TEMPERATURE_UNITS},
        )
        use = Number(f"{prefix}.use", "Use stress", lambda study: made.guess(study), rule=checks.finite)
        made: UseStress = cls(relation, temperature, use, tested_in, mildest)
        return made

    def guess(self, study: Study) -> float:
        """Something round below the mildest level, so that the page has an answer to show."""
        lowest = 100.0 if (mildest := self.mildest(study)) is None else mildest
        if study.get(self.relation) == "arrhenius":
            unit = study.get(self.temperature)
            celsius = to_celsius(lowest, unit)
            return round(float(from_celsius(40.0 if celsius >= 55 else min(25.0, celsius), unit)), 2)
        return float(f"{0.75 * lowest:.2g}") if lowest > 0 else lowest

    def is_temperature(self, study: Study) -> bool:
        unit = self.tested_in(study)
        return study.get(self.relation) == "arrhenius" and (unit is None or bool(temperature_unit(unit)))

    def unit(self, study: Study) -> str | None:
        return study.get(self.temperature) if self.is_temperature(study) else self.tested_in(study)

    def is_guessed(self, study: Study) -> bool:
        return not study.is_set(self.use) and study.get(self.use) == self.guess(study)

    def words(self, study: Study) -> str:
        """ "55 °C", or "a guessed 40 °C"."""
        return "a guessed " * self.is_guessed(study) + written(study.get(self.use), self.unit(study))

    def title(self, study: Study, opening: str = "") -> str:
        """ "Use temperature (°C)", "Stress (kV)"."""
        unit = self.unit(study)
        name = f"{opening} {'temperature' if temperature_unit(unit) else 'stress'}".strip()
        return sentence_case(name) + (f" ({unit})" if unit else "")
