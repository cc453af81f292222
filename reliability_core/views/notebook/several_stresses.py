"""Life against several stresses."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from reliability_core.inference.accelerated.several import SeveralStressesFit
from reliability_core.inference.accelerated.terms import Condition
from reliability_core.life import formatting
from reliability_core.life.estimate import Sides
from reliability_core.life.model import BoundOptions
from reliability_core.project.choices.several_stresses import use_choice
from reliability_core.views import cautions, several_stresses, wording
from reliability_core.views.blocks import Section

from .display import shown_table
from .shared import Row, doubts, estimate_frame, first_figure, life_rows, study_of


def several_stresses_frame(
    model: SeveralStressesFit, use: Condition | None, percent: float, options: BoundOptions
) -> pd.DataFrame:
    rows = _parameters(model, options)
    if use is not None:
        rows |= life_rows(model.at(use), model.data.unit or "", percent, options)
    return _with_tests(model, estimate_frame(rows))


def several_stresses_figure(
    model: SeveralStressesFit, use: Condition | None, percent: float, confidence: float, sides: Sides
) -> go.Figure:
    study = study_of(model.data, percent, confidence, sides)
    for name, values in ({} if use is None else model.design.table(use)).items():
        study.set(use_choice(model.design.factors[name]), values.tolist()[0])
    return first_figure(several_stresses.summary_of(study, model))


def _display(model: SeveralStressesFit) -> Section:
    data, rows = model.data, _parameters(model, {})
    caption = (
        f"Ranges are {wording.bounds_of_each({name: row[0] for name, row in rows.items()})}. A p-value tests "
        "leaving the term out, with its interactions. For the life at a condition, use at({...})."
    )
    frame = _with_tests(model, estimate_frame(rows)).drop(columns=["confidence", "method"])
    relations = formatting.listed(
        f"{factor.label} ({factor.kind})" for factor in model.design.factors.values()
    )
    return Section(
        f"{formatting.sentence_case(model.family.label)} life against {relations}. {wording.totals(data)}",
        blocks=[
            shown_table(frame, caption),
            *several_stresses.unsettled(model, [*doubts([data]), *cautions.from_the_reader(data)]),
            *several_stresses.cautions_of_fit(study_of(data), model),
        ],
    )


def _parameters(model: SeveralStressesFit, options: BoundOptions) -> dict[str, Row]:
    design = model.design
    thermal = [name for name, each in design.factors.items() if each.relation and each.relation.is_thermal]
    names = [*filter(None, [model.family.spread_parameter]), *design.slopes]
    names += ["intercept"] * bool(len(model.regression.slopes))
    # With an interaction, a main term's slope is that where the other x is 0, and is no energy.
    in_ev = {name for name in thermal if not design.interacts(name)}
    return {name: (model.parameter(name, **options), "eV" * (name in in_ev)) for name in names}


def _with_tests(model: SeveralStressesFit, frame: pd.DataFrame) -> pd.DataFrame:
    tests = {name: model.tests_by_term.get(term) for name, term in model.design.slopes.items()}
    p_values = {name: test.corrected_p_value for name, test in tests.items() if test}
    return frame.assign(corrected_p_value=pd.Series(p_values, dtype=float))


DISPLAYS: dict[type, Callable[[Any], Section]] = {SeveralStressesFit: _display}
