"""Which terms matter, and how life changes with each column while the others stay as in use."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from reliability_core.inference.accelerated.terms import Factor, Term
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.life.formatting import listed, sentence_case
from reliability_core.project import Study
from reliability_core.views import wording
from reliability_core.views.blocks import Chart, Note, ResultTable, Section, SectionBlock
from reliability_core.views.cells import estimate_cells
from reliability_core.views.charts.intervals import interval_chart
from reliability_core.views.charts.life_stress import StressAxis, life_stress_chart

from .answer import NO_FAILURE, Answer, answer_of, slope_unit, title_of
from .doubts import p_of

_MOST_TICKS = 12


def effects(study: Study) -> Section:
    answer, title = answer_of(study), "Which terms matter"
    if not answer.model.data.failures:
        return Section(title, blocks=[Note(NO_FAILURE)])
    factors = enumerate(answer.model.design.factors.values(), 1)
    charts: list[SectionBlock] = [_chart(study, answer, factor, number) for number, factor in factors]
    return Section(title, _sentence(study, answer), [_table(study, answer), *charts])


def stress_axis(answer: Answer, factor: Factor, *first: float) -> StressAxis:
    levels = np.unique(answer.model.table[factor.name]).tolist()
    if len(levels) > _MOST_TICKS:
        between = np.linspace(levels[0], levels[-1], 7)[1:-1]
        levels = [levels[0], levels[-1], *(float(f"{stress:.3g}") for stress in between)]
    return StressAxis(
        title_of(factor), lambda stress: -factor.x(stress).reshape(np.shape(stress)), [*first, *levels]
    )


def _sentence(study: Study, answer: Answer) -> str:
    design, shown, unshown, marginal = answer.model.design, list[str](), list[str](), list[str]()
    for term, test in answer.model.tests_by_term.items():
        words = f"{design.label(term)} ({p_of(study, test)})"
        matters = test.corrected_p_value < study.significance
        if _bounds_exclude_none(answer, term) in (None, matters):
            (shown if matters else unshown).append(words)
        else:
            marginal.append(words)
    said = [f"Life depends on {listed(shown)}."] if shown else []
    if unshown:
        said.append(
            f"The data shows no effect of {listed(unshown, 'or')}, which does not prove that there is none."
        )
    if marginal:
        said.append(f"The effect of {listed(marginal)} is borderline: its test and its bounds disagree.")
    return " ".join(said)


def _bounds_exclude_none(answer: Answer, term: Term) -> bool | None:
    """Whether the term's bounds leave out no effect. None unless they ask just what its test does."""
    design = answer.model.design
    if len(term) > 1 or design.interacts(term[0]) or len(found := _effects(answer, term)) > 1:
        return None
    (effect,) = found.values()
    return not effect.lower <= (0 if design.factors[term[0]].relation else 1) <= effect.upper


def _effects(answer: Answer, term: Term) -> dict[str, Estimate]:
    model = answer.model
    if len(term) > 1:
        names = [name for name, own in model.design.slopes.items() if own == term]
        confidence = answer.bounds["confidence"]
        return {
            "Coefficient" + f" of {name}" * (len(names) > 1): model.parameter(name, confidence=confidence)
            for name in names
        }
    factor = model.design.factors[term[0]]
    if factor.relation is None:
        return {
            f"Life ratio, {level} to {factor.levels[0]}": answer.ratio(factor, level)
            for level in factor.levels[1:]
        }
    unit = f" ({slope_unit(factor)})" if slope_unit(factor) else ""
    return {sentence_case(factor.relation.slope_label) + unit: answer.slope(factor)}


def _table(study: Study, answer: Answer) -> ResultTable:
    model, found = answer.model, []
    rows: list[dict[str, Any]] = []
    for term in model.design.terms:
        relation, test = model.design.factors[term[0]].relation, model.tests_by_term.get(term)
        kind = "Interaction" if len(term) > 1 else sentence_case(relation.label) if relation else "Category"
        p_value = wording.bare_p_value(test.corrected_p_value, study.significance) if test else ""
        for name, estimate in _effects(answer, term).items():
            is_known = estimate.method == "fixed"
            cells = {"Estimate": estimate.value} if is_known else estimate_cells("Estimate", estimate)
            row = {
                "Term": model.design.label(term),
                "Relation": kind,
                "Effect": name + ", assumed" * is_known,
            }
            rows.append(row | cells | ({"p-value": p_value} if model.tests_by_term else {}))
            found.append(estimate)
    caption = ""
    if model.tests_by_term:
        caption = (
            f"Ranges are {wording.bounds_name(*found)}. Each p-value is the likelihood-ratio test of leaving "
            "the term out, corrected for small samples."
        )
    if model.design.interactions:
        caption += (
            f" A column's effect is that at {answer.words}, and its test takes out its interactions too."
        )
    frame = pd.DataFrame(rows)
    last = frame.columns.intersection(["p-value"]).tolist()
    return ResultTable(
        "The terms", frame[[*frame.columns.drop(last), *last]], caption, digits=3, essential=True
    )


def _chart(study: Study, answer: Answer, factor: Factor, number: int) -> Chart:
    model, key, title = answer.model, f"accelerated.several.effect.{number}", f"Life against {factor.label}"
    others = model.design.words({name: value for name, value in answer.use.items() if name != factor.name})
    if factor.relation is None:
        lives = {
            level: model.at(answer.use | {factor.name: level}).b_life(answer.percent, **study.bounds)
            for level in factor.levels
        }
        caption = f"At {listed(others.values())}, with" if others else "With"
        caption += f" {wording.bounds_name(*lives.values())}. They may overlap though the levels differ."
        return Chart(key, title, interval_chart(lives, f"{answer.life_name} ({study.unit})"), caption)
    percents = {"Median life": 50.0} | ({} if answer.percent == 50 else {answer.life_name: answer.percent})
    figure = life_stress_chart(
        answer.carried(but=factor),
        stress_axis(answer, factor, answer.use[factor.name]),
        study.unit,
        {name: partial(answer.lives_along, factor, percent) for name, percent in percents.items()},
        use=answer.use[factor.name],
        life=answer.life,
        life_name=f"{formatting.b_name(answer.percent)} in use",
    )
    caption = f"Each time is carried to {listed(others.values())} by the fit. " if others else ""
    return Chart(
        key, title, figure, f"{caption}On this axis the {factor.relation.label} relation is straight."
    )
