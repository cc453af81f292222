"""Pseudo-failure times against the random-slope model or, where stresses differ, each stress on its own."""

from contextlib import suppress
from typing import Any

import pandas as pd

from reliability_core.errors import ReliabilityError
from reliability_core.inference.accelerated.checking import MOST_LEVELS
from reliability_core.inference.accelerated.relations import written
from reliability_core.inference.degradation import DegradationFit
from reliability_core.inference.degradation.lines import fit_lines
from reliability_core.inference.degradation.pseudo_times import PseudoTimesFit
from reliability_core.inference.degradation.random_slope import NOISY, RandomSlopeFit
from reliability_core.life import formatting
from reliability_core.project import Study
from reliability_core.project.choices import degradation as choices
from reliability_core.views import wording
from reliability_core.views.blocks import Caution, ResultTable, Section, SectionBlock

from .doubts import noise_words, on_the_random_slope
from .phrases import b_name, life_words, titled
from .rivals import acceleration, b_life, b_value, other_method
from .specimens import line_words
from .summary import shown_slope, slope_title

_PARAMETERS = {
    "start": "Mean start",
    "rate": "Mean rate",
    "start_sd": "Standard deviation of the start",
    "rate_sd": "Standard deviation of the rate",
    "correlation": "Their correlation",
    "error_sd": "Standard deviation of a reading's error",
}


def random_slope_check(study: Study) -> Section:
    title, model, other = "Random-slope check", choices.life_in_use(study), other_method(study)
    if not isinstance(other, DegradationFit):
        return Section(title, f"There is no second method to check this one. {other or ''}".strip())
    pseudo, mixed = (model, other) if isinstance(other, RandomSlopeFit) else (other, model)
    assert isinstance(mixed, RandomSlopeFit)
    share, name = mixed.noise_share or 0.0, b_name(study)
    verdict = (
        f"Above {formatting.percent(NOISY)}, the random-slope model is the one to trust."
        if share > NOISY
        else f"Below {formatting.percent(NOISY)}, pseudo-failure times serve."
    )
    answer = (
        f"The {name} life is {life_words(b_value(study, pseudo), study.unit)} by pseudo-failure times, and "
        f"{life_words(b_value(study, mixed), study.unit)} by the random-slope model, "
        "which allows for the error "
        f"of each reading. {noise_words(share)}. {verdict}"
    )
    estimates = {"Pseudo-failure times": b_life(study, pseudo), "Random slope": b_life(study, mixed)}
    parameters = pd.DataFrame(
        {"Parameter": list(_PARAMETERS.values()), "Estimate": [mixed.parameters[k] for k in _PARAMETERS]}
    )
    blocks: list[SectionBlock] = [
        ResultTable(
            titled(f"{name} life by each method", study.unit),
            wording.estimate_frame("Method", estimates),
            f"Ranges are {wording.bounds_name(*estimates.values())}.",
            digits=3,
            strong_rows=[int(model is mixed)],
        ),
        ResultTable("The random-slope model", parameters, f"Each unit's line is {line_words(model)}."),
    ]
    if model is not mixed:
        blocks += [Caution(caution.text) for caution in on_the_random_slope(mixed)]
    return Section(title, answer, blocks)


def stresses(study: Study) -> Section:
    model = choices.life_in_use(study)
    title, levels = slope_title(study, model), model.readings.levels
    name, _, unit = title.removesuffix(")").partition(" (")
    answer = f"The {name.lower()} is {wording.with_bounds(shown_slope(study, model), unit)}."
    if len(levels) > MOST_LEVELS:
        levels = levels[[0, len(levels) // 2, -1]]
    caption = f"An acceleration factor is the life at {choices.stress_words(study)} over that at this stress."
    if isinstance(model, PseudoTimesFit):
        caption += (
            " The last three columns are from that stress's specimens alone. Where the noise share is over "
            f"{formatting.percent(NOISY)}, the random-slope model is the one to trust."
        )
    frame = pd.DataFrame([_level(study, model, float(level)) for level in levels])
    table = ResultTable(titled("Life at each stress", study.unit), frame, caption, 3, ["Noise share"])
    return Section("Stress", answer, [table])


def _level(study: Study, model: DegradationFit, level: float) -> dict[str, Any]:
    readings, name = model.readings, b_name(study)
    there = model.at(level, unit=readings.stress_unit)
    row: dict[str, Any] = {
        "Stress": written(level, readings.stress_unit),
        "Acceleration factor": acceleration(model, level),
        "Median life": there.distribution.median,
        f"{name} life": b_value(study, there),
    }
    if isinstance(model, PseudoTimesFit) and model.specimens.stress is not None:
        own, path = (
            readings.only(model.specimens.stress[readings.specimen_index] == level),
            model.criterion.path,
        )
        for method, header in (("pseudo_times", "pseudo-times"), ("random_slope", "random slope")):
            row[f"{name} by {header}"] = None
            with suppress(ReliabilityError):
                row[f"{name} by {header}"] = b_value(study, choices.fit_to(study, own, path.name, method))
        share = fit_lines(own, path).noise_share
        row["Noise share"] = None if share is None else min(share, 1.0)
    return row
