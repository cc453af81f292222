"""Mixed populations: whether there are two, what each is like, and which failure belongs to which."""

from typing import Any

import numpy as np
import pandas as pd

from reliability_core.inference.fitting.result import Fit
from reliability_core.inference.modes.distributions import LimitedFailure
from reliability_core.inference.modes.populations import PopulationFit, first_component_chances
from reliability_core.inference.modes.selection import PopulationModels, aic
from reliability_core.life import formatting
from reliability_core.life.data import LifeData
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.choices.modes import (
    POPULATION_MODELS,
    VIEW,
    has_modes,
    population_fit,
    population_models,
)
from reliability_core.views import cautions, wording
from reliability_core.views.blocks import (
    Caution,
    Chart,
    Figure,
    Figures,
    Note,
    Pointer,
    ResultTable,
    Section,
    SectionBlock,
)
from reliability_core.views.charts import style
from reliability_core.views.charts.probability import Series

from .common import NO_SECOND, b_life, life_figure, life_sentence, other_pages, paper_chart
from .share_chart import share_chart

_TITLE = "Mixed populations"
# An upper bound on the share that can fail above this has run to the edge.
_ALL = 0.99


def summary(study: Study) -> Section:
    found = population_fit(study)
    if found is None:
        return _one_population(study, population_models(study))
    return summary_of(study, found)


def summary_of(study: Study, found: PopulationFit) -> Section:
    """For a fit whose populations are distinct."""
    life, share = b_life(study, found), _estimates(study, found)["share"]
    limited = isinstance(found.distribution, LimitedFailure)
    single = Series(
        f"One {found.single.family.label}", found.single.distribution, colour=style.GREY, dash="dash"
    )
    label = "Only a share can fail" if limited else "Two populations"
    figures = [
        wording.figure("Share that can fail" if limited else "Weak share", share, _percent),
    ]
    for name, part in zip(_names(found), found.distribution.components, strict=False):
        whose = "Their median life" if limited else f"{name}: median"
        shape = (
            f"shape β = {formatting.number(part.parameters['shape'])}" if "shape" in part.parameters else ""
        )
        figures.append(Figure(f"{whose} ({study.unit})", formatting.number(part.median, 4), shape))
    figures.insert(len(figures) if limited else 1, life_figure(study, life))
    ranges = wording.bounds_of_each({"the share": share, "the life": life})
    pointers = other_pages(study)
    if not limited and _is_supported(study, found) and not _second_fails_first(found):
        pointers.append(Pointer("See whether a burn-in would weed out the weak units", "decisions"))
    return Section(
        _TITLE,
        f"{cautions.groups_opening(study)}{_verdict(study, found, share)} {life_sentence(study, life)}",
        [
            paper_chart(study, "modes.mixture", found, label, [single], "The grey line is one population."),
            Figures(figures, f"Ranges are {ranges}."),
            *_cautions(study, found, life),
            *pointers,
        ],
        role="conclusion",
    )


def parameters(study: Study) -> Section:
    found = population_fit(study)
    if found is None:
        return Section("Populations", blocks=[Note(NO_SECOND)])
    names, rows = dict(zip(found.distribution.suffixes, _names(found), strict=False)), {}
    for key, estimate in _estimates(study, found).items():
        name, mark, number = key.partition("_")
        unit = f" ({study.unit})" if key in found.family.time_parameters else ""
        rows[f"{names.get(mark + number, _names(found)[0])}: {name}{unit}"] = estimate
    caption = f"Ranges are {wording.bounds_in_full(*rows.values())}. The share is a fraction of all units."
    return Section(
        "Populations",
        blocks=[
            ResultTable("Parameters", wording.estimate_frame("Parameter", rows), caption, essential=True)
        ],
    )


def membership(study: Study) -> Section:
    found, title = population_fit(study), "Which population"
    if found is None:
        return Section(title, blocks=[Note("With one population, every failure belongs to it.")])
    data, names = study.data, _names(found)
    limited = isinstance(found.distribution, LimitedFailure)
    chances = found.membership()
    rows = np.flatnonzero((data.count > 0) & (data.is_suspension if limited else ~data.is_suspension))
    rows = rows[np.lexsort((data.upper[rows], data.lower[rows]))]
    chance = f"Chance of “{names[0]}”"
    columns: dict[str, Any] = {f"{'Running at' if limited else 'Failed at'} ({study.unit})": data.lower[rows]}
    if data.has_intervals and not limited:
        columns = {f"Failed after ({study.unit})": data.lower[rows], f"By ({study.unit})": data.upper[rows]}
    columns |= {
        "Units": data.count[rows],
        "Most likely": np.where(chances[rows] >= 0.5, *names),
        chance: chances[rows],
    }
    table = ResultTable(
        "Units still running" if limited else "Each failure", pd.DataFrame(columns), percent_columns=[chance]
    )
    running = float(data.count[data.is_suspension] @ chances[data.is_suspension])
    count = f"about {round(running):,}" if running >= 0.5 else "probably none"
    outcome = "can yet fail in this way" if limited else f"would be in the population “{names[0]}”"
    answer = f"Of the {data.suspensions:,} still running, {count} {outcome}."
    blocks: list[SectionBlock] = [table] if limited else [_membership_chart(study, found), table]
    return Section(title, answer if data.suspensions else "", blocks)


def evidence(study: Study) -> Section:
    compared = population_models(study)
    singles = {"One Weibull": compared.weibull, "One lognormal": compared.lognormal}
    models: list[tuple[str, Fit | PopulationFit, float | None]] = [
        *((name, found, None) for name, found in singles.items() if found),
        *((POPULATION_MODELS[key], found, compared.p_value(key)) for key, found in compared.fits.items()),
    ]
    least = min(aic(found) for _, found, _ in models)
    frame = pd.DataFrame(
        {
            "Model": name,
            "Parameters": len(found.parameters),
            "Log-likelihood": found.log_likelihood,
            "AIC above the best": aic(found) - least,
            "p-value against one Weibull": p_value,
            "Note": _note(found),
        }
        for name, found, p_value in models
    )
    if not frame["Note"].any():
        frame = frame.drop(columns="Note")
    caption = (
        "A second population is supported when its p-value is below "
        f"{formatting.number(study.significance / 3, 2)} "
        "(three tests share the significance) and its AIC is at least 2 below one lognormal's. The p-values "
        "are approximate."
    )
    best = POPULATION_MODELS.get(compared.best(study.significance) or "")
    strong = [row for row, (name, _, _) in enumerate(models) if name == best]
    refusals = [Note(reason, small=True) for reason in compared.refusals.values()]
    return Section(
        "Evidence",
        blocks=[ResultTable("One population or two", frame, caption, strong_rows=strong), *refusals],
    )


def _note(found: Fit | PopulationFit) -> str:
    if isinstance(found, Fit) or found.is_distinct:
        return ""
    return (
        "Too few failure times to pin a second population" if found.collapsed else "Reduces to one population"
    )


def _percent(share: float | None, digits: int) -> str:
    return formatting.percent(None if share is None else round(share, 12), min(digits, 3))


def _names(found: PopulationFit) -> tuple[str, str]:
    if isinstance(found.distribution, LimitedFailure):
        return "Can fail", "Cannot fail"
    return (found.labels[0], found.labels[1]) if found.labels else ("Weak", "Strong")


def _estimates(study: Study, found: PopulationFit) -> dict[str, Estimate]:
    """A share is always two-sided: either end could be the cautious one."""

    def compute() -> dict[str, Estimate]:
        options = dict.fromkeys(found.parameters, study.bounds) | {"share": {"confidence": study.confidence}}
        return {name: found.parameter(name, **each) for name, each in options.items()}

    return study.data_set.remember(("population bounds", found, study.confidence, study.sides), compute)


def _is_supported(study: Study, found: PopulationFit) -> bool:
    return found.p_value is None or found.p_value < study.significance


def _second_fails_first(found: PopulationFit) -> bool:
    """A narrow population can have the smaller scale, and yet none of the early failures."""
    first, second = found.distribution.components
    return bool(second.quantile(0.1) < first.quantile(0.1))


def _verdict(study: Study, found: PopulationFit, share: Estimate) -> str:
    shown = wording.with_bounds(share, write=_percent)
    medians = [formatting.number(part.median) for part in found.distribution.components]
    limited, supported = isinstance(found.distribution, LimitedFailure), _is_supported(study, found)
    test = formatting.p_value(found.p_value or 0, study.significance)
    if limited and not supported:
        return (
            f"The data does not show that any unit is safe from failing ({test}). If some are, {shown} "
            "can fail."
        )
    if limited:
        return f"Only a share of the units can fail: {shown}, half of them by {medians[0]} {study.unit}."
    if not supported:
        return (
            f"The data does not support more than one population ({test}). If there are two, {shown} are "
            "weak."
        )
    kind = f"fail by {found.labels[0]}" if found.labels else "are weak"
    return (
        f"There are two populations: {shown} {kind}, with a median life of {medians[0]} {study.unit} "
        f"against {medians[1]} for the rest."
    )


def _cautions(study: Study, found: PopulationFit, life: Estimate) -> list[Caution]:
    data, share = study.data, _estimates(study, found)["share"]
    notes = [*cautions.from_the_reader(data), *cautions.on_bounds(data, life)]
    if isinstance(found.distribution, LimitedFailure):
        if share.upper > _ALL or share.upper > 3 * share.value:
            text = "The data cannot pin the share: that takes units running on well past the last failure."
        else:
            longest = formatting.with_unit(data.longest_time, study.unit)
            text = f"“Cannot fail” means not in this way: wear-out beyond {longest} would not have shown."
        return [*notes, Caution(text)]
    notes += _heaped(study, found)
    first = float(data.count[~data.is_suspension] @ found.membership()[~data.is_suspension])
    if (fewest := min(first, data.failures - first)) < 5.5:
        notes.append(
            Caution(
                f"One population rests on about {formatting.counted(round(fewest), 'failure')}, so its "
                "figures are rough."
            )
        )
    if not found.labels:
        if _is_supported(study, found) and _second_fails_first(found):
            start, end = map(formatting.number, found.distribution.components[0].quantile([0.05, 0.95]))
            text = (
                f"The “weak” units are not the first to fail: nine in ten of them fail between {start} and "
                f"{end} {study.unit}. The earliest failures come from the rest, whose lives scatter more."
            )
            notes.append(Caution(text, leads=True))
        if _is_supported(study, found) and population_models(study).best(study.significance) is None:
            notes.append(Caution("One population of another family fits about as well: see the evidence."))
        if other_pages(study):
            notes.append(Caution("The populations may just be the data's groups or stress levels, pooled."))
        elif not has_modes(study):
            notes.append(
                Caution(
                    "Times alone cannot tell a weak batch from two competing causes. Examine the failed "
                    "units."
                )
            )
    return notes + cautions.beyond_the_data(data, "The B-life", life.value)


def _one_population(study: Study, compared: PopulationModels) -> Section:
    data, view = study.data, study.get(VIEW)
    single, answer = compared.weibull, "The data does not support more than one population"
    candidates = [key for key, found in compared.fits.items() if found.is_distinct and view == "auto"]
    best = min(candidates, key=compared.p_value, default=None)
    if view != "auto":
        single, asked = compared.fits[view].single, compared.fits[view]
        why = "too few failure times pin one" if asked.collapsed else "its best fit is one population"
        answer = f"This model finds no second population: {why}."
    elif compared.significant(study.significance) and compared.lognormal:
        single = compared.lognormal
        answer += ": the Weibull plot bends, but one lognormal explains that as well as two populations do."
    elif "weibull" in compared.refusals:
        answer += f", but {_how_few(data)} could hardly show a second."
    else:
        answer += ": no mixture fits clearly better than one Weibull."
    heaped = _heaped(study, compared.fits.get("weibull"))
    if heaped and view == "auto":
        answer = (
            "The data does not support more than one population, apart from a heap of failures at one time."
        )
    others = []
    if best is not None:
        others.append(
            Series(
                f"{POPULATION_MODELS[best]} (not supported)",
                compared.fits[best].distribution,
                colour=style.ORANGE,
                dash="dash",
            )
        )
    life, caption = b_life(study, single), "The blue line is one population, with its bounds."
    blocks: list[SectionBlock] = [
        paper_chart(study, "modes.mixture", single, f"One {single.family.label}", others, caption),
        Figures([life_figure(study, life)], f"Ranges are {wording.bounds_in_full(life)}."),
        *cautions.from_the_reader(data),
        *heaped,
        *_missed(data),
        *other_pages(study),
        Pointer("Compare other models of one population", "compare"),
    ]
    return Section(_TITLE, answer, blocks, role="conclusion")


def _heaped(study: Study, found: PopulationFit | None) -> list[Caution]:
    if found is None or found.heap is None:
        return []
    return [
        Caution(
            f"About {found.heap.failures:,} failures heap up at "
            f"{formatting.with_unit(found.heap.time, study.unit)}, too tightly to be fitted as a "
            "population. If times were rounded or found at inspections, enter them as intervals. If not, "
            "look for a common cause.",
            leads=True,
        )
    ]


def _how_few(data: LifeData) -> str:
    return "so few inspections" if data.failures >= 5 else formatting.counted(data.failures, "failure")


def _missed(data: LifeData) -> list[Caution]:
    if data.failures >= 30:
        return []
    return [
        Caution("With fewer than 30 failures, a second population shows only if it is far from the first.")
    ]


def _membership_chart(study: Study, found: PopulationFit) -> Chart:
    data = study.data
    first = data.upper[data.upper > 0].min()
    times = np.geomspace(min(first, data.longest_time / 2), data.longest_time, 200)
    weak = first_component_chances(found.distribution, LifeData(times, times))
    shares = dict(zip(_names(found), (weak, 1 - weak), strict=True))
    figure = share_chart(times, shares, (style.ORANGE, style.GREEN), study.unit, "Chance", log_time=True)
    return Chart("modes.membership", "The population of a unit that fails at each age", figure)
