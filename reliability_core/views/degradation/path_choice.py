"""How much the answer owes to the choice of path, and to carrying it beyond the readings."""

from contextlib import suppress

import numpy as np
import pandas as pd

from reliability_core.errors import ReliabilityError
from reliability_core.inference.degradation import DegradationFit
from reliability_core.inference.degradation.model import METHODS
from reliability_core.inference.degradation.paths import PATHS
from reliability_core.life import formatting
from reliability_core.project import Study
from reliability_core.project.choices import degradation as choices
from reliability_core.views import wording
from reliability_core.views.blocks import Chart, Note, ResultTable, Section, SectionBlock

from .charts import residual_chart
from .phrases import b_name, span_words, titled
from .rivals import Rival, b_life, b_value, by_path, plausible_paths

_SHORTER = (0.5, 0.75)


def path_choice(study: Study) -> Section:
    model, found = choices.life_in_use(study), by_path(study)
    rivals = {name: each for name, each in found.items() if isinstance(each, Rival)}
    blocks: list[SectionBlock] = [_paths_table(study, rivals)]
    blocks += [
        Note(f"The {PATHS[name].label} path has no fit. {why}", small=True)
        for name, why in found.items()
        if isinstance(why, str)
    ]
    title = f"Residuals from the {model.criterion.path.label} path"
    caption = "On the right path they scatter about 0 at every time, with no bow."
    blocks.append(Chart("degradation.residuals", title, residual_chart(model), caption))
    return Section("Choice of path", _answer(study, rivals), [*blocks, *_shorter_tests(study, model)])


def _answer(study: Study, rivals: dict[str, Rival]) -> str:
    if len(rivals) == 1:
        return "No other path can be fitted to these readings."
    plausible, name = plausible_paths(study), b_name(study)
    span = span_words([b_value(study, each.model) for each in plausible], study.unit)
    if plausible[0].residuals.sd is None:
        told = "With so few readings of each specimen, nothing tells the paths apart. They give"
    elif len(plausible) == 1:
        told = f"The {plausible[0].label} path fits the readings clearly best, and gives"
    else:
        names = formatting.listed(each.label for each in plausible)
        told = f"The readings cannot decide between the {names} paths, which give"
    told += f" a {name} life of {span}."
    if worse := [b_value(study, each.model) for each in rivals.values() if each not in plausible]:
        which = "The other fits worse, and gives" if len(worse) == 1 else "The others fit worse, and give"
        told += f" {which} {span_words(worse, study.unit)}."
    return told


def _paths_table(study: Study, rivals: dict[str, Rival]) -> ResultTable:
    readings, plausible = choices.readings_of(study), plausible_paths(study)
    estimates = {choices.PATH.options[name]: b_life(study, each.model) for name, each in rivals.items()}
    frame = wording.estimate_frame("Path", estimates)
    frame["Times the test's length"] = frame["Estimate"] / readings.time.max()
    frame[titled("Residual scatter", readings.reading_unit)] = [each.residuals.sd for each in rivals.values()]
    frame["Fit"] = [
        "unchecked"
        if each.residuals.sd is None
        else "closest"
        if each is plausible[0]
        else "about as close"
        if each in plausible
        else "clearly worse"
        for each in rivals.values()
    ]
    if len({each.model.method for each in rivals.values()}) > 1:
        frame["By"] = [METHODS[each.model.method].removeprefix("the ") for each in rivals.values()]
    return ResultTable(
        titled(f"{b_name(study)} life under each path", study.unit),
        frame,
        f"Ranges are {wording.bounds_name(*estimates.values())}, and each takes its path as right. "
        "The scatter "
        "is the residual standard deviation on the reading's own scale.",
        digits=3,
        strong_rows=[list(rivals).index(study.get(choices.PATH))],
        essential=True,
    )


def _shorter_tests(study: Study, model: DegradationFit) -> list[SectionBlock]:
    """If the path holds, stopping earlier changes the answer only by chance."""
    readings, path = choices.readings_of(study), study.get(choices.PATH)
    times = np.unique(readings.time)

    def refitted() -> dict[float, DegradationFit]:
        found = {}
        for end in {float(times[times <= share * times[-1]].max(initial=0)) for share in _SHORTER} - {0.0}:
            with suppress(ReliabilityError):
                early = choices.fit_to(study, readings.only(readings.time <= end), path, model.method)
                # One that has lost all but one stress is no longer at the use stress.
                if early.stress == model.stress and early.distribution:
                    found[end] = early
        return dict(sorted(found.items()))

    if not (fits := study.data_set.remember(("shorter tests", model), refitted)):
        return []
    ends = {**fits, float(times[-1]): model}
    frame = wording.estimate_frame("End", {str(end): b_life(study, each) for end, each in ends.items()})
    frame["End"] = pd.Series([formatting.with_unit(end, study.unit, 4) for end in ends])
    return [
        ResultTable(
            titled(f"{b_name(study)} life had the test ended earlier", study.unit),
            frame.rename(columns={"End": "Readings up to"}),
            "A life that keeps moving one way as the test goes on would probably move further.",
            digits=3,
            strong_rows=[len(fits)],
        )
    ]
