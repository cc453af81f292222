"""Each specimen's line and time, or in a destructive test each age and stress."""

import numpy as np
import pandas as pd

from reliability_core.inference.degradation import DegradationFit
from reliability_core.inference.degradation.checking import crossing_gap
from reliability_core.inference.degradation.destructive import DestructiveFit
from reliability_core.inference.degradation.lines import ends_of, observed_crossings
from reliability_core.life import formatting
from reliability_core.life.readings import Readings
from reliability_core.numerics.arrays import Floats
from reliability_core.project import Study
from reliability_core.project.choices import degradation as choices
from reliability_core.views import wording
from reliability_core.views.blocks import Chart, ResultTable, Section, SectionBlock

from .arrivals import Arrivals, arrivals, day_words, first_words
from .charts import crossings_chart
from .phrases import titled

_LINES = {
    "linear": "reading = start + rate × time",
    "sqrt": "reading = start + rate × √time",
    "exponential": "ln reading = start + rate × time",
    "power": "ln reading = start + rate × ln time",
}


def line_words(model: DegradationFit) -> str:
    return _LINES[model.criterion.path.name]


def readings_frame(readings: Readings) -> pd.DataFrame:
    """With no model."""
    if not readings.has_paths:
        rows = pd.DataFrame({"time": readings.time, "reading": readings.reading})
        if readings.stress is not None:
            rows.insert(0, "stress", np.where(readings.time > 0, readings.stress, np.nan))
        cells = rows.groupby(list(rows.columns[:-1]), dropna=False)["reading"]
        return cells.agg(specimens="size", mean="mean", sd="std").reset_index()
    first, last = ends_of(readings)
    columns = {
        **({} if readings.stress is None else {"stress": readings.stress[last]}),
        "readings": np.bincount(readings.specimen_index),
        "first time": readings.time[first],
        "first reading": readings.reading[first],
        "last time": readings.time[last],
        "last reading": readings.reading[last],
    }
    return pd.DataFrame(columns, pd.Index(readings.names, name="specimen"))


def specimens(study: Study) -> Section:
    model = choices.life_in_use(study)
    return _cells(study, model) if isinstance(model, DestructiveFit) else _paths(study, model)


def _paths(study: Study, model: DegradationFit) -> Section:
    readings = model.readings
    found, observed = arrivals(study, model), observed_crossings(readings, model.criterion)
    each = found.each
    notes = np.select(
        [~each.lines.has_line, each.is_past_at_start, each.is_suspended],
        ["left out: no line", "past from the start", "not heading for the threshold"],
        "",
    )
    if model.method == "pseudo_times":
        notes = np.select(
            [each.is_past_at_start, each.is_suspended], ["left out: " + notes, "suspended: " + notes], notes
        )
    gap = crossing_gap(each.time, observed)
    bounds = {
        side: ends for side in ("lower", "upper") if (ends := getattr(found.bounded, side, None)) is not None
    }
    columns = {
        "Specimen": readings.names,
        **({titled("Stress", readings.stress_unit): each.stress} if model.relation else {}),
        "Readings": each.lines.count.astype(int),
        "Start": each.lines.start,
        "Rate": each.lines.rate,
        titled("Pseudo-failure time", study.unit): each.time,
        **{f"{side.capitalize()} bound": ends for side, ends in bounds.items()},
        **({} if np.isnan(observed).all() else {titled("Observed crossing", study.unit): observed}),
        **_dates(found, bounds.get("lower")),
        "Reach": each.time / each.last,
        **({"Note": notes} if (notes != "").any() else {}),
    }
    # Those with a note come first, since a long table is cut short.
    frame = pd.DataFrame(columns).iloc[np.argsort(np.nan_to_num(found.order, nan=-np.inf), kind="stable")]
    caption = (
        f"The earliest first. Each line is {line_words(model)}. The reach is the pseudo-failure time over "
        "that of the last reading."
    )
    if found.bounded:
        caption += (
            f" Ranges are {wording.band_name(study.confidence, study.sides)} on each specimen's own line, "
            "from the scatter about all the lines. They take its rate as steady on this path."
        )
    blocks: list[SectionBlock] = [ResultTable("Each specimen", frame, caption)]
    answer = f"{first_words(found, study.unit)} ".lstrip()
    if gap is None:
        return Section(
            "Specimens",
            answer + "No specimen was seen to cross it, so no fitted time can be checked.",
            blocks,
        )
    answer += (
        f"Of {formatting.counted(gap.specimens, 'specimen')} seen to cross it, the fitted time is the later "
        f"for {gap.later:,}, and the median of fitted over observed is {formatting.number(gap.ratio)}."
    )
    if gap.specimens > 2:
        caption = "Crossings are interpolated between readings. Points all on one side mean the wrong path."
        figure = crossings_chart(readings, each.time, observed)
        blocks.append(
            Chart("degradation.crossings", "Fitted times against observed crossings", figure, caption)
        )
    return Section("Specimens", answer, blocks)


def _dates(found: Arrivals, lower: Floats | None) -> dict[str, list[str]]:
    ages = {} if found.began is None else {"Date": found.each.time, "Earliest date": lower}
    return {name: list(map(day_words, found.days(age))) for name, age in ages.items() if age is not None}


def _cells(study: Study, model: DestructiveFit) -> Section:
    readings = model.readings.only(model.regression.rows)
    frame, unit = readings_frame(readings), readings.reading_unit
    frame["fitted"] = readings_frame(readings.changed({"reading": model.regression.fitted}))["mean"]
    headers = {
        "stress": titled("Stress", readings.stress_unit),
        "time": titled("Age", study.unit),
        "specimens": "Specimens",
        "mean": titled("Mean", unit),
        "sd": titled("Standard deviation", unit),
        "fitted": titled("Fitted median", unit),
    }
    past = int(model.criterion.is_past(readings.reading).sum())
    answer = (
        f"{f'{past:,}' if past else 'None'} of the {len(readings):,} specimens read at or past the threshold."
    )
    caption = "Unaged specimens have no stress." * bool(model.relation and not readings.time.all())
    return Section(
        "Specimens", answer, [ResultTable("Specimens by age", frame.rename(columns=headers), caption)]
    )
