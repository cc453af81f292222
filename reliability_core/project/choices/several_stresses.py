"""The columns that life depends on, their relations and the use condition, and the fit that follows."""

import re
from functools import partial
from itertools import combinations
from typing import Any, TypeVar

import numpy as np

from reliability_core.errors import DataError
from reliability_core.inference.accelerated import usual
from reliability_core.inference.accelerated.model import fit_accelerated
from reliability_core.inference.accelerated.relations import (
    TEMPERATURE_UNITS,
    from_celsius,
    temperature_unit,
    to_celsius,
)
from reliability_core.inference.accelerated.several import SeveralStressesFit
from reliability_core.inference.accelerated.terms import (
    CATEGORY,
    LAWS,
    Factor,
    as_numbers,
    columns_of,
    group_header,
    stress_header,
    unit_of,
)
from reliability_core.life import checks
from reliability_core.life.formatting import listed, round_number, sentence_case
from reliability_core.life.model import LifeModel
from reliability_core.project.choice_kinds import (
    Choice,
    Number,
    Option,
    OptionalNumber,
    Structured,
    Text,
)
from reliability_core.project.study import Study

from .accelerated import LIFE_FAMILY
from .accelerated_form import form_of
from .current_model import PERCENT, weibayes_shape
from .offered import OfferedModel

RELATION_LABELS = {
    "arrhenius": "Arrhenius",
    "eyring": "Eyring",
    "power": "Power law",
    "exponential": "Exponential",
    CATEGORY: "Category",
}
MOST_COLUMNS = 15
_MOST_PAIRED = 8
_OF_THE_TEST = re.compile(r"^(?:chamber|oven|test|applied)\s+(?=\w)", re.IGNORECASE)
C = TypeVar("C", bound=Choice[Any])


def _names(stored: Any) -> list[str]:
    if not (isinstance(stored, list) and all(isinstance(name, str) for name in stored)):
        raise DataError("The columns must be a list of their headers.")
    return list(dict.fromkeys(stored))


def _groups_of_names(stored: Any) -> list[list[str]]:
    if not isinstance(stored, list) or any(len(_names(names)) < 2 for names in stored):
        raise DataError("Each interaction must be a list of two or more headers.")
    return [_names(names) for names in stored]


def _by_column(name: str, label: str, entry: Choice[Any]) -> Structured[dict[str, Any]]:
    def validate(stored: Any) -> dict[str, Any]:
        if not isinstance(stored, dict):
            raise DataError(f"{label} must have a value under each column's header.")
        return {str(header): entry.check(value) for header, value in stored.items()}

    return Structured(f"accelerated.several.{name}", label, {}, validate=validate)


def _usual_columns(study: Study) -> list[str]:
    """The reader's stress and conditions, or else all that seem to be such. None that never changes."""
    data = study.data

    def find() -> list[str]:
        columns = columns_of(data)
        named = dict.fromkeys(filter(None, (stress_header(data), *data.source.conditions)))
        if not data.source.conditions:
            named |= dict.fromkeys(filter(None, (*stress_columns(study), group_header(data))))
        # One that a link has dropped stays, so that the fit refuses, and does not pool its levels.
        return [name for name in named if name not in columns or usual.varies(columns[name])]

    return study.data_set.remember("several.usual", find)


def _typical_time(study: Study) -> float:
    life = life_at_use(study).b_life(study.get(PERCENT))
    time = life.lower if life.value is None else life.value
    return round_number(time) if time is not None and 0 < time < np.inf else 1.0


COLUMNS: Structured[list[str]] = Structured(
    "accelerated.several.columns", "Life depends on", _usual_columns, validate=_names
)
INTERACTIONS: Structured[list[list[str]]] = Structured(
    "accelerated.several.interactions",
    "Interactions",
    [],
    "Where the effect of one column depends on another. An interaction extrapolates badly.",
    validate=_groups_of_names,
)
RELATIONS = _by_column("relations", "The relations", Option("", "A relation", "", options=RELATION_LABELS))
USE = _by_column("use", "The use condition", Number("", "A use stress", 0.0, rule=checks.finite))
USE_LEVELS = _by_column("levels", "The categories in use", Text("", "A level", ""))
KNOWN = _by_column("known", "The known slopes", Number("", "A known slope", 0.0, rule=checks.finite))
UNITS = _by_column(
    "units", "The temperatures' units", Option("", "A unit", "", options={u: u for u in TEMPERATURE_UNITS})
)
USE_TIME = Number("accelerated.several.time", "Time in use", _typical_time, is_time=True)
CHOICES: tuple[Choice[Any], ...] = (
    COLUMNS,
    INTERACTIONS,
    RELATIONS,
    USE,
    USE_LEVELS,
    KNOWN,
    UNITS,
    USE_TIME,
)


def applies(study: Study) -> bool:
    return form_of(study) == "several" and bool(study.get(COLUMNS))


def candidates(study: Study) -> list[str]:
    columns = columns_of(study.data)
    return study.data_set.remember(
        "several.candidates", lambda: [name for name in columns if usual.can_be_term(columns[name])]
    )


def stress_columns(study: Study) -> list[str]:
    """Those that seem to hold a stress, whether or not it varies."""
    stresses = ("temperature", "humidity", "stress")
    return [name for name in candidates(study) if usual.nature_of(study.data, name) in stresses]


def columns_in_use(study: Study) -> list[str]:
    """Those of the chosen columns that the data has."""
    return [name for name in study.get(COLUMNS) if name in columns_of(study.data)]


def possible_interactions(study: Study) -> list[list[str]]:
    """Those in use, then every other pair."""
    held = interactions(study)
    pairs = map(list, combinations(columns_in_use(study)[:_MOST_PAIRED], 2))
    return [*held, *(pair for pair in pairs if set(pair) not in map(set, held))]


def interactions(study: Study) -> list[list[str]]:
    """One stays stored when its column is taken out, and is then not in force."""
    return [names for names in study.get(INTERACTIONS) if set(names) <= set(study.get(COLUMNS))]


def relation_choice(name: str) -> Option:
    return _entry(
        Option,
        RELATIONS,
        name,
        f"Relation for {name}",
        lambda study: usual.usual_relation(study.data, name),
        help="Arrhenius and Eyring suit temperature. The power law suits voltage, load, and humidity (Peck's "
        "model). The exponential suits those too, and any plain covariate.",
        options=RELATION_LABELS,
    )


def unit_choice(name: str) -> Option:
    return _entry(
        Option,
        UNITS,
        name,
        f"{name} is in",
        lambda study: temperature_unit(unit_of(study.data, name)) or "°C",
        options={unit: unit for unit in TEMPERATURE_UNITS},
    )


def known_choice(name: str, relation: str) -> OptionalNumber:
    """Stored with its relation, since an activation energy is no exponent."""
    law = LAWS[relation]
    return _entry(
        OptionalNumber,
        KNOWN,
        f"{name}\n{law.slope_name}",
        f"Known {law.slope_label}" + " (eV)" * law.is_thermal,
        None,
        help="From earlier tests of the same failure mechanism. With it, one level of this stress is enough.",
        rule=checks.finite,
    )


def use_choice(factor: Factor) -> Choice[Any]:
    return (
        _use_choice(factor.name, factor.label, factor.unit) if factor.relation else _level_choice(factor.name)
    )


def needs_unit(study: Study, name: str) -> bool:
    """Whether the column is taken for a temperature, and its header does not say in what."""
    law = LAWS.get(study.get(relation_choice(name)))
    return law is not None and law.is_thermal and not unit_of(study.data, name)


def several_fit(study: Study) -> SeveralStressesFit:
    names, family = study.get(COLUMNS), study.get(LIFE_FAMILY)
    if lost := [f"“{name}”" for name in names if name not in columns_of(study.data)]:
        raise DataError(
            f"Life is to depend on {listed(lost)}, which this copy of the data does not have. Open the file "
            "again, or take that out of the columns."
        )
    if not (names or candidates(study)):
        raise DataError(
            "The data has no stresses. It needs a column for each, such as every unit's temperature and "
            "humidity, even if all ran at the same."
        )
    if not names:
        raise DataError("Choose the columns that life depends on, such as a temperature and a voltage.")
    relations = {name: study.get(relation_choice(name)) for name in names}
    units = {name: study.get(unit_choice(name)) for name in names if needs_unit(study, name)}
    known = {name: study.get(known_choice(name, law)) for name, law in relations.items() if law != CATEGORY}
    known["shape"] = weibayes_shape(study, family)
    fixed, terms = {name: value for name, value in known.items() if value is not None}, interactions(study)
    return study.data_set.remember(
        ("several", family, repr((relations, units, fixed, terms))),
        lambda: fit_accelerated(
            study.data, family, relation=relations, interactions=terms, fixed=fixed, units=units
        ),
    )


def use_condition(study: Study, model: SeveralStressesFit) -> dict[str, Any]:
    condition = {}
    for name, factor in model.design.factors.items():
        value = study.get(use_choice(factor))
        condition[name] = value if factor.relation or value in factor.levels else factor.levels[0]
    return condition


def guessed(study: Study, model: SeveralStressesFit) -> list[Factor]:
    """The stresses whose value in use nobody has given."""
    return [f for f in model.design.factors.values() if f.relation and not study.is_set(use_choice(f))]


def use_words(study: Study, model: SeveralStressesFit) -> str:
    """ "55 °C and 40% RH", "55 °C and a guessed 50% RH", or "a guessed 3 kN with Grease “Lithium”"."""
    condition = use_condition(study, model)
    words = model.design.words(condition)
    guesses = [words.pop(factor.name) for factor in guessed(study, model)]
    categories = {name: factor for name, factor in model.design.factors.items() if not factor.relation}
    levels = [f"{factor.label} “{condition[name]}”" for name, factor in categories.items()]
    given = [said for name, said in words.items() if name not in categories]
    stresses = [*given, *(f"a guessed {each}" for each in guesses[:1]), *guesses[1:]]
    return " with ".join(listed(part) for part in (stresses, levels) if part)


def life_at_use(study: Study) -> LifeModel:
    model = several_fit(study)
    return model.at(use_condition(study, model))


def offered_models(study: Study) -> list[OfferedModel]:
    if not applies(study):
        return []
    make = partial(life_at_use, study)
    return [
        OfferedModel(
            "use:several", "Life at the use condition", make, lambda: use_words(study, several_fit(study))
        )
    ]


def _entry(kind: type[C], whole: Choice[Any], name: str, label: str, default: Any, **more: Any) -> C:
    return kind(f"{whole.key}:{name}", label, default, entry_of=(whole, name), **more)


def _use_choice(name: str, label: str, unit: str | None) -> Number:
    def rule(what: str, value: float) -> object:
        if unit == "%" and usual.is_humidity(name) and not 0 <= value <= 100:
            raise DataError(f"{what} must be from 0 to 100, not {value:g}.")
        return checks.finite(what, value)

    title = f"{sentence_case(_OF_THE_TEST.sub('', label))} in use" + (f" ({unit})" if unit else "")
    return _entry(Number, USE, name, title, partial(_guess, name, unit), rule=rule)


def _level_choice(name: str) -> Text:
    return _entry(Text, USE_LEVELS, name, f"{name} in use", "")


def _guess(name: str, unit: str | None, study: Study) -> float:
    """Something round and mild, so that the page has an answer to show."""
    values = as_numbers(name, columns_of(study.data)[name])
    lowest, nature = float(values.min()), usual.nature_of(study.data, name)
    if nature == "temperature" and (unit := temperature_unit(unit or "°C")):
        coldest, hottest = to_celsius(lowest, unit), to_celsius(float(values.max()), unit)
        return round(from_celsius(40.0 if coldest >= 55 else min(25.0, hottest), unit), 2)
    if nature == "humidity":
        return min(lowest, 50.0 if values.max() > 1 else 0.5)
    if nature == "stress":
        return float(f"{0.75 * lowest:.2g}") if lowest > 0 else lowest
    return float(np.quantile(values, 0.5, method="lower"))
