"""The table with a row for every group."""

from collections.abc import Callable, Mapping
from contextlib import suppress

import pandas as pd

from reliability_core.errors import DataError, FitError
from reliability_core.inference.groups import each
from reliability_core.inference.groups.each import B_LIFE, EachFit, LabelBounds
from reliability_core.inference.groups.excess import Excess
from reliability_core.life import formatting
from reliability_core.life.distributions.names import parameter_name
from reliability_core.project import Study
from reliability_core.project.choices import groups as choices
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.project.choices.groups import ASSUMED_SHAPE, PERIOD
from reliability_core.views import wording
from reliability_core.views.blocks import Caution, ResultTable, Section

from .grouping import noun
from .ranking import digits_of, ranking_of

# About a minute's work.
MOST_ROWS = 2000
_REPORTS = 40
_FEW_FAILURES = 5

Progress = Callable[[float], object]


def every_group(study: Study, progress: Progress | None = None) -> Section:
    """`progress` is told the share done, while there are bounds still to be worked out."""
    title = f"Every {noun(study)}"
    try:
        fits = _fits(study)
    except DataError as error:
        return Section(title, blocks=[Caution(str(error))])
    ranks: Mapping[str, Excess] = {}
    # Few groups are judged in pairs, and a page has one verdict.
    if choices.is_fleet(study):
        with suppress(FitError):
            ranks = ranking_of(study)
    bounds = _bounds(study, fits, progress)
    found = each.table_of(fits, ranks, bounds, study.get(PERCENT), study.get(PERIOD))
    frame, headings = _for_reading(study, fits, found, is_ranked=bool(ranks))
    table = ResultTable(
        title,
        frame,
        _caption(study, fits, bounds, found),
        digits_of(ranks),
        essential=choices.is_fleet(study),
        headings=headings,
    )
    return Section(title, blocks=[table])


def shape_assumed_for(study: Study, label: str) -> float | None:
    fits = _fits(study)
    return fits.assumed_shape if fits.labels[label].assumed else None


def _fits(study: Study) -> EachFit:
    if (count := choices.group_count(study)) > MOST_ROWS:
        raise DataError(
            f"The table takes up to {MOST_ROWS:,} groups, and the data has {count:,}. Take a subset, or use "
            "fit_each in Python."
        )
    (family, fixed), shape = choices.model_of(study), study.get(ASSUMED_SHAPE)
    key = ("each fit", choices.chosen_column(study), family, repr(fixed), shape)
    return study.data_set.remember(key, lambda: each.fit_labels(choices.grouped(study), family, fixed, shape))


def _bounds(study: Study, fits: EachFit, progress: Progress | None) -> dict[str, LabelBounds]:
    """Kept one by one, so that a click which cuts the work short loses none of it."""
    asked = (study.get(PERCENT), study.confidence, study.sides)
    key = ("each bound", choices.chosen_column(study), repr(choices.model_of(study)), asked)
    kept: dict[tuple[str, float | None], LabelBounds] = study.data_set.remember(key, dict)
    keys = {
        name: (name, fits.assumed_shape if label.assumed else None) for name, label in fits.labels.items()
    }
    missing = [name for name in keys if keys[name] not in kept]
    for done, name in enumerate(missing):
        if progress and not done % max(1, len(missing) // _REPORTS):
            progress(done / len(missing))
        kept[keys[name]] = each.bounds_of(fits.labels[name], *asked)
    return {name: kept[keys[name]] for name in keys}


def _for_reading(
    study: Study, fits: EachFit, found: pd.DataFrame, *, is_ranked: bool
) -> tuple[pd.DataFrame, dict[str, str]]:
    """The frame, whose column names stand alone in a download, and shorter headings for the eye."""
    columns = {"Units": found["units"], "Failed": found["failures"]}
    headings = {
        "Expected if all alike": "Expected",
        "Failed ÷ expected": "Ratio",
        "Ratio, lower bound": "At least",
    }
    if is_ranked:
        ranking = found[["expected_if_alike", "ratio", "ratio_lower"]]
        columns |= {name: ranking.iloc[:, place] for place, name in enumerate(headings)}
        columns["Worse"] = found["worse"].map({True: "yes", False: "not shown"})
    period = f"{formatting.typed(study.get(PERIOD))} {study.unit}"
    columns[f"Failures in the next {period}"] = found["next_period"]
    headings[f"Failures in the next {period}"] = f"Failures, next {period}"
    if found["pattern"].any():
        # Beside the bound that rests on it, since the note is out of sight.
        assumed = f"β {formatting.typed(fits.assumed_shape)} assumed"
        patterns = found["pattern"].where(found[B_LIFE].notna(), "no fit")
        columns["Pattern"] = patterns.where(found["assumed_shape"].isna(), assumed)
    family, life = fits.family, formatting.b_name(study.get(PERCENT))
    figures = {B_LIFE: (life, f" ({study.unit})")}
    for name in family.parameter_names:
        unit = f" ({study.unit})" if name in family.time_parameters else ""
        last = parameter_name(family, name).split()[-1]
        figures[name] = (last if len(last) == 1 else formatting.sentence_case(name), unit)
    for name, (short, unit) in figures.items():
        # Some models reach below time 0, and no life does.
        values = found.filter(regex=f"^{name}(_lower|_upper)?$").clip(lower=0 if name == B_LIFE else None)
        columns[short + unit] = values[name]
        for side in ("lower", "upper"):
            ends = values[f"{name}_{side}"]
            if (ends.notna() & (ends != values[name])).any():
                columns[f"{short} {side}{unit}"] = ends
                headings[f"{short} {side}{unit}"] = f"{short} {side}"
    notes = [_note(fits, name, reason) for name, reason in found["reason"].items()]
    if any(notes):
        columns["Note"] = pd.Series(notes, found.index)
    title = choices.column_title(study)
    frame = pd.DataFrame(columns).rename_axis(f"{title} (label)" if title in columns else title)
    return frame.reset_index(), headings


def _note(fits: EachFit, name: object, reason: str) -> str:
    label = fits.labels[str(name)]
    if label.assumed:
        return f"{reason} β = {formatting.typed(fits.assumed_shape)} is assumed."
    is_rough = label.own and label.data.failures <= _FEW_FAILURES
    return reason or ("Few failures: quote the bound." if is_rough else "")


def _caption(study: Study, fits: EachFit, bounds: Mapping[str, LabelBounds], found: pd.DataFrame) -> str:
    what, said = noun(study), []
    if found["ratio"].notna().any():
        said.append(f"The ratio is failed ÷ expected; its lower bound holds for all the {what}s together.")
    if lives := [own.estimates[B_LIFE] for own in bounds.values() if own.estimates]:
        said.append(
            f"Each {what} has its own {fits.family.label} fit, with {wording.bounds_name(*lives)} that hold "
            f"for it alone."
        )
    if found["pattern"].any():
        said.append("Wear-out means that β is shown to be above 1, and infant mortality below.")
    if assumed := int(found["assumed_shape"].notna().sum()):
        said.append(
            f"{formatting.counted(assumed, what)} with no fit {'has' if assumed == 1 else 'have'} a lower "
            f"bound from a Weibull shape of {formatting.typed(fits.assumed_shape)}, {_origin(study, fits)}; "
            "it holds only if that shape is right."
        )
    unknown = int(found["next_period"].isna().sum())
    if unknown < len(found):
        apart = f", leaving out {formatting.counted(unknown, what)} with no estimate" if unknown else ""
        said.append(
            f"If each running unit runs {formatting.typed(study.get(PERIOD))} {study.unit} more and none is "
            f"replaced, {formatting.number(found['next_period'].sum())} failures are expected{apart}."
        )
    return " ".join(said)


def _origin(study: Study, fits: EachFit) -> str:
    enough = f"{each.FAILURES_TO_LEND_A_SHAPE} failures or more"
    if fits.lenders is None:
        return "as given" if study.get(ASSUMED_SHAPE) == fits.assumed_shape else "the model's own"
    if not fits.lenders:
        return f"a constant failure rate, since no {noun(study)} has {enough}"
    if fits.lenders == 1:
        return f"that of the one {noun(study)} with {enough}"
    return f"the median of the {fits.lenders:,} {noun(study)}s with {enough}"
