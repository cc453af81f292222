"""Of too many groups to compare in pairs: which fail more often than their numbers and ages explain."""

from collections.abc import Mapping
from itertools import islice

import plotly.graph_objects as go

from reliability_core.errors import FitError
from reliability_core.inference.groups.comparison import NO_GROUP
from reliability_core.inference.groups.excess import Excess, rank_by_excess
from reliability_core.life import formatting
from reliability_core.life.formatting import latex
from reliability_core.project import Study
from reliability_core.project.choices.groups import chosen_column, grouped
from reliability_core.views import cautions, wording
from reliability_core.views.blocks import (
    Caution,
    Chart,
    Figure,
    Figures,
    Note,
    Section,
    SectionBlock,
    Step,
    working,
)
from reliability_core.views.charts import style

from .grouping import noun, on_the_column

_TITLE = "Ranking of groups"
_MOST_DRAWN = 15
_LONGEST_LABEL = 28
_FEWEST_UNITS_EACH = 2


def ranking_of(study: Study) -> Mapping[str, Excess]:
    key = ("ranking", chosen_column(study), study.confidence)
    return study.data_set.remember(key, lambda: rank_by_excess(grouped(study), study.confidence))


def digits_of(ranks: Mapping[str, Excess]) -> int:
    """Enough that no bound is rounded onto the 1 that judges it."""
    return wording.digits_against(1, (each.lower for each in ranks.values()))


def ranking(study: Study) -> Section:
    """It needs no fit, so it is there before the table's bounds are."""
    try:
        ranks = ranking_of(study)
    except FitError as error:
        return Section(_TITLE, f"The {noun(study)}s cannot be ranked. {error}", role="conclusion")
    if not study.data.failures:
        return Section(
            _TITLE, f"No unit has failed, so the {noun(study)}s cannot be ranked.", role="conclusion"
        )
    pointers = [pointer for pointer in cautions.other_pages(study) if pointer.page != "groups"]
    blocks: list[SectionBlock] = [
        _chart(study, ranks),
        _figures(study, ranks),
        *_cautions(study, ranks),
        *pointers,
    ]
    return Section(_TITLE, _answer(study, ranks), blocks, role="conclusion")


def _answer(study: Study, ranks: Mapping[str, Excess]) -> str:
    (name, first), worse = next(iter(ranks.items())), sum(each.worse for each in ranks.values())
    whole = f"of the {len(ranks):,} {noun(study)}s"
    than = (
        f"more often than the fleet at the same ages ({formatting.level(study.confidence)} confidence for "
        f"all {len(ranks):,} together)"
    )
    counts = (
        f"{formatting.counted(first.failures, 'failure')} against "
        f"{formatting.number(first.expected, digits_of(ranks))} expected"
    )
    if not worse:
        return f"None {whole} is shown to fail {than}: chance can explain even {name}, with {counts}."
    if worse == 1:
        return f"One {whole} fails {than}: {name}, with {counts}."
    return f"{worse:,} {whole} fail {than}; the clearest case is {name}, with {counts}."


def _figures(study: Study, ranks: Mapping[str, Excess]) -> Figures:
    data, worse = study.data, [each for each in ranks.values() if each.worse]
    items = [
        Figure(f"{noun(study).capitalize()}s shown worse", f"{len(worse):,}", f"of {len(ranks):,}"),
        Figure("Their failures", f"{sum(each.failures for each in worse):,}", f"of {data.failures:,}"),
    ]
    return Figures(
        items if worse else items[:1],
        f"“Expected” is what a {noun(study)} would have, with its own number of units and their ages, if all "
        f"{data.units:,} units were alike. It assumes no life distribution.",
    )


def _chart(study: Study, ranks: Mapping[str, Excess]) -> Chart:
    drawn = dict(islice(((name, each) for name, each in ranks.items() if each.ratio > 0), _MOST_DRAWN))
    caption = (
        f"The first {len(drawn)} of {len(ranks):,}. Each line runs down to the lower bound, which must "
        "clear 1. Close ranks may be chance."
    )
    return Chart(
        "groups.ranking", "Failures over those expected", _bounds_chart(drawn, digits_of(ranks)), caption
    )


def _bounds_chart(drawn: Mapping[str, Excess], digits: int) -> go.Figure:
    low = min(1.0, *(each.lower for each in drawn.values())) / 1.2
    high = max(1.0, *(each.ratio for each in drawn.values())) * 1.2
    # One failure bounds the ratio so far down that the rest would be squeezed.
    low, traces = max(low, 0.1), []
    for worse, name, hue, symbol in (
        (True, "Shown worse", style.RED, "circle"),
        (False, "May be chance", style.GREY, "diamond"),
    ):
        rows = {row: each for row, each in enumerate(drawn.values()) if each.worse == worse}
        for row, each in rows.items():
            ends = [max(each.lower, low), each.ratio]
            traces.append(style.line(ends, [row, row], "", hue, hoverinfo="skip", hovertemplate=None))
        texts = [
            f"{each.failures:,} failed, {formatting.number(each.expected, digits)} expected: "
            f"{formatting.number(each.ratio, digits)} times, at least {formatting.number(each.lower, digits)}"
            for each in rows.values()
        ]
        if rows:
            dots = style.points([each.ratio for each in rows.values()], list(rows), name, hue, symbol=symbol)
            traces.append(dots | {"hovertext": texts, "hovertemplate": "%{hovertext}<extra></extra>"})
    labels = [style.text(n if len(n) <= _LONGEST_LABEL else f"{n[:14]}…{n[-13:]}") for n in drawn]
    y_axis = style.axis("", len(labels) - 0.5, -0.5, tickvals=list(range(len(labels))), ticktext=labels)
    x_axis = style.log_axis("Failures ÷ those expected at the same ages", low, high)
    height = 130 + 19 * len(labels)
    return style.figure(traces, x_axis, y_axis, height=height, shapes=[style.rule(x=1.0)], showlegend=True)


def _cautions(study: Study, ranks: Mapping[str, Excess]) -> list[Caution]:
    data, each = study.data, noun(study)
    found = on_the_column(study)
    if data.units < _FEWEST_UNITS_EACH * len(ranks):
        text = f"{data.units:,} units have {len(ranks):,} labels. Check that these are not serial numbers."
        found.append(Caution(text, page="data", leads=True))
    elif not data.suspensions:
        text = (
            "Every unit in this data has failed. If others are still running, the ranking and the lives are "
            "wrong without them."
        )
        found.append(Caution(text, leads=True))
    if data.stress is not None and data.stress.min() < data.stress.max():
        text = f"The units ran at different stresses, so a {each}'s excess may be the stress's doing."
        found.append(Caution(text, leads=True))
    if NO_GROUP in ranks:
        found.append(Caution(f"Rows with no label are kept, as “{NO_GROUP}”.", page="data"))
    if not any(excess.worse for excess in ranks.values()):
        found.append(Caution(f"“Not shown” is not “equal”: a {each} with few units can be worse unnoticed."))
    return found


def ranking_steps(study: Study) -> Section:
    try:
        ranks = ranking_of(study)
    except FitError as error:
        return working(Note(str(error)))
    total, count, each = study.data.failures, len(ranks), noun(study)
    if not total:
        return working(Note("A ranking takes at least one failure."))
    name, first = next(iter(ranks.items()))
    tail = study.significance / count
    how = (
        "Turnbull's curve of all the units gives the cumulative hazard H. Each unit adds the H that it has "
        "gathered, averaged over its interval if it was found failed."
        if study.data.has_intervals
        else f"At each failure in the fleet, the {each} has m of the n units then running at that age. "
        "If all are alike, the chance that the failure is one of its own is m/n, as in the log-rank test."
    )
    formula = r"\sum H" if study.data.has_intervals else r"\sum \frac{m}{n}"
    return working(
        Step(
            "Count the failures to expect",
            f"{how} For {name}, with O failures:",
            [
                rf"E = {formula} = {latex(first.expected)},\qquad \frac{{O}}{{E}} = "
                rf"\frac{{{first.failures}}}{{{latex(first.expected)}}} = {latex(first.ratio)}"
            ],
        ),
        Step(
            f"Allow for the number of {each}s",
            f"Among {count:,}, some would look bad by luck. So the significance is divided among them "
            "(Bonferroni's rule).",
            [rf"\frac{{{latex(study.significance)}}}{{{count}}} = {latex(tail)}"],
        ),
        Step(
            "Bound the ratio",
            f"Its share of the fleet's {formatting.counted(total, 'failure')} has a one-sided binomial "
            "(Clopper–Pearson) bound at that significance. Divide by the share that was expected.",
            [
                rf"\frac{{O}}{{E}} \ge \frac{{{latex(first.lower * first.expected / total)}}}"
                rf"{{{latex(first.expected / total)}}} = {latex(first.lower)}"
            ],
        ),
        Step(
            "Rank",
            f"A {each} is shown worse where this bound is above 1, and those come first, by their bounds. "
            f"The rest follow by how unlikely their counts are. The table's lives are each {each}'s own fit.",
        ),
    )
