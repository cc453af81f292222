"""The distribution of life: B-lives, reliability, a requirement, and the probability plot."""

import numpy as np

from reliability_core.inference.accelerated.checking import levels_of
from reliability_core.inference.accelerated.relations import written
from reliability_core.inference.degradation import DegradationFit
from reliability_core.inference.degradation.pseudo_times import PseudoTimesFit
from reliability_core.life import formatting
from reliability_core.life.distributions import Lognormal
from reliability_core.life.formatting import sentence_case
from reliability_core.project import Study
from reliability_core.project.choices import degradation as choices
from reliability_core.project.choices.current_model import PERCENT, requirement_check
from reliability_core.views import wording
from reliability_core.views.blocks import Caution, Chart, ResultTable, Section, SectionBlock, Verdict
from reliability_core.views.charts import style
from reliability_core.views.charts.probability import Mark, Series, probability_plot
from reliability_core.views.points import positions_of

from .charts import level_hue
from .doubts import model_cautions
from .phrases import at_condition, titled
from .rivals import b_life, other_method

_PERCENTS = (1.0, 5.0, 10.0, 50.0)
_REMOTE = 1e-4
_VERDICTS: dict[str, Verdict] = {"shown": "good", "not yet shown": "open", "contradicted": "bad"}


def life(study: Study) -> Section:
    model, time = choices.life_in_use(study), study.get(choices.TIME)
    reliability = model.reliability(time, **study.bounds)
    answer = (
        f"Reliability at {formatting.typed(time)} {study.unit} is "
        f"{wording.with_bounds(reliability, write=_chance)}."
    )
    blocks: list[SectionBlock] = [_lives(study, model)]
    if 0 < model.distribution.median < np.inf:
        blocks.insert(0, _paper(study, model))
    return Section("Life", at_condition(study, answer), blocks)


def _chance(share: float | None, digits: int = 3) -> str:
    """An uncertain life that scatters little has bounds far out in the tails, where digits mean nothing."""
    if share is not None and 0 < share < _REMOTE:
        return f"under {formatting.percent(_REMOTE)}"
    return formatting.percent(share, digits)


def requirement(study: Study) -> Section | None:
    """None until the user states one."""
    check = requirement_check(study, choices.life_in_use(study))
    if check is None:
        return None
    answer = wording.requirement_sentence(check, study.unit)
    answer += " That takes the path as right."
    verdict, blocks = _VERDICTS[check.verdict], []
    if verdict == "good" and any(caution.leads for caution in model_cautions(study)):
        verdict, blocks = (
            "open",
            [Caution("Settle the cautions on the life before relying on this.", leads=True)],
        )
    return Section("Requirement", at_condition(study, answer), blocks, verdict, "conclusion")


def _lives(study: Study, model: DegradationFit) -> ResultTable:
    percents = sorted({*_PERCENTS, study.get(PERCENT)})
    estimates = {f"{formatting.b_name(p)} life": model.b_life(p, **study.bounds) for p in percents}
    if model.method != "random_slope":
        estimates["MTTF"] = model.mean_life(**study.bounds)
    no_mean = " This model has no mean life, since a few units never fail." * (model.method == "random_slope")
    return ResultTable(
        titled("Lives", study.unit),
        wording.estimate_frame("Figure", estimates),
        f"Ranges are {wording.bounds_of_each(estimates)}.{no_mean}",
        digits=3,
        strong_rows=[percents.index(study.get(PERCENT))],
    )


def _paper(study: Study, model: DegradationFit) -> Chart:
    other, own = other_method(study), b_life(study, model)
    pseudo = next((each for each in (model, other) if isinstance(each, PseudoTimesFit)), None)
    series, caption = [], "The points are pseudo-failure times, not failures." * (pseudo is not None)
    if pseudo and pseudo.relation:
        unit = model.readings.stress_unit
        for place, (stress, rows) in enumerate(reversed(levels_of(pseudo.lives).items())):
            line, points = pseudo.at(stress, unit=unit).distribution, positions_of(study, rows)
            series.append(
                Series(written(stress, unit), line, points, suspensions=rows, colour=level_hue(place))
            )
    elif pseudo:
        series.append(Series("Pseudo-failure times", None, positions_of(study, pseudo.lives), pseudo.lives))
    if isinstance(other, DegradationFit):
        series.append(
            Series(sentence_case(other.family.label), other.distribution, colour=style.GREEN, dash="dash")
        )
    reach = (own.lower, own.value, model.distribution.median)
    series.append(
        Series(
            f"Use: {choices.stress_words(study)}" if model.relation else sentence_case(model.family.label),
            model.distribution,
            band=lambda times: model.unreliability(times, **study.bounds_on_failure),
            band_label=wording.band_name(study.confidence, study.sides),
            colour=style.BLUE,
            extent=tuple(time for time in reach if time and np.isfinite(time)),
        )
    )
    mark = Mark(study.get(PERCENT), own) if 0 < own.value < np.inf else None
    figure = probability_plot(
        series, pseudo.family if pseudo else Lognormal, study.unit, mark=mark, height=380
    )
    return Chart("degradation.paper", "Probability plot", figure, caption)
