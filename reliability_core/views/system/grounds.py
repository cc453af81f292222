"""What a system's models rest on: their data's units, and the doubts about them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from reliability_core.engineering.system.structure import some_names
from reliability_core.life.model import LifeModel
from reliability_core.project.choices.system import SYSTEM
from reliability_core.project.kinds import REPAIRS
from reliability_core.reading.cells.measures import HOURS_IN_YEAR, Measure, known_as
from reliability_core.views.blocks import Caution, Note, Remedy
from reliability_core.views.borrowed import doubts_about, lesser_cautions, opening_of
from reliability_core.views.doubts import Doubt

from . import machine_rates
from .solution import ModelKey, Solution


def unit_questions(solution: Solution) -> list[Caution]:
    """Where a model cannot take the system's unit, it is for the user to say what the typed figures are."""
    design, found = solution.design, []
    for unit in dict.fromkeys(solution.other_units.values()):
        typed = f"The mission and the typed figures are in {design.unit}"
        if by := Measure(known_as(design.unit)).factor(unit):
            text = f"{typed}. A posterior stays in the unit of its prior, {unit}."
            remedy = Remedy(f"Convert them to {unit}", SYSTEM, design.converted(unit, by).to_json())
        else:
            text = f"{typed}, and nothing converts {unit} to {design.unit}. A system needs one unit."
            remedy = Remedy(f"Read them as {unit}", SYSTEM, replace(design, unit=unit).to_json())
        found.append(Caution(text, leads=True, remedies=(remedy,)))
    return found


def unit_notes(solution: Solution) -> list[Note]:
    said = []
    for (data_set, key), names in _blocks_by_model(solution).items():
        if rate := _machine_rate(solution, names[0]):
            said.append(machine_rates.basis(solution.owner(names[0]), key, rate))
        unit = solution.owner(names[0]).data_set.data.unit
        if unit is None:
            said.append(f"“{data_set}” gives no unit, so its times are read as {solution.unit}.")
        elif known_as(unit) != known_as(solution.unit):
            by_year = Measure(known_as(unit)).needs_year(solution.unit)
            year = f", with {HOURS_IN_YEAR:,} hours to a year" if by_year else ""
            said.append(f"The times of “{data_set}” are converted from {unit} to {solution.unit}{year}.")
    return [Note(text) for text in dict.fromkeys(said)]


def opening(solution: Solution) -> str:
    """To go before the answer, which may be quoted without its cautions."""
    said = []
    for (_, key), names in _blocks_by_model(solution).items():
        owner = solution.owner(names[0])
        if _machine_rate(solution, names[0]):
            words = "From a rate in doubt. " * bool(_rate_doubts(solution, names[0]))
        else:
            words = opening_of(owner, key, doubts_about(owner, key))
        if words:
            said.append(f"Block{'s' * (len(names) > 1)} {some_names(names)}: {_lowered(words)}")
    return "".join(said)


def doubts(solution: Solution) -> list[Caution]:
    found = []
    for names, doubt in _doubts(solution):
        caution = doubt.offering(partial(_switch, solution, names))
        # Its page would show the data set in use, which may be another.
        is_in_use = solution.design.value(names[0]).data_set == solution.project.active
        text = f"{some_names(names)}: {caution.text}"
        found.append(replace(caution, text=text, page=caution.page if is_in_use else None))
    for (_, key), names in _blocks_by_model(solution).items():
        lesser = lesser_cautions(solution.owner(names[0]), key)
        found += [Caution(f"{some_names(names)}: {caution.text}") for caution in lesser]
        texts = _rate_doubts(solution, names[0])
        found += [Caution(f"{some_names(names)}: {' '.join(texts)}", leads=True)] if texts else []
    return found


def _machine_rate(solution: Solution, name: str) -> LifeModel | None:
    model = solution.blocks[name]
    return model if isinstance(model, LifeModel) and solution.owner(name).data_set.kind is REPAIRS else None


def _rate_doubts(solution: Solution, name: str) -> list[str]:
    if (rate := _machine_rate(solution, name)) is None:
        return []
    owner, key = solution.owner(name), solution.design.value(name).source
    return solution.keep(
        ("rate", name), lambda: list(machine_rates.doubts(owner, key, rate, solution.mission))
    )


def _switch(solution: Solution, names: list[str], label: str, key: str) -> Remedy:
    design = solution.design.with_values(names, lambda _, value: replace(value, source=key))
    return Remedy(f"{label} for {some_names(names)}", SYSTEM, design.to_json())


def _doubts(solution: Solution) -> Iterator[tuple[list[str], Doubt]]:
    for (_, key), names in _blocks_by_model(solution).items():
        for doubt in doubts_about(solution.owner(names[0]), key):
            yield names, doubt


def _blocks_by_model(solution: Solution) -> dict[ModelKey, list[str]]:
    found: dict[ModelKey, list[str]] = {}
    for name in solution.blocks:
        if (value := solution.design.value(name)).kind == "model":
            found.setdefault((value.data_set, value.source), []).append(name)
    return found


def _lowered(sentence: str) -> str:
    return sentence[:1].lower() + sentence[1:]
