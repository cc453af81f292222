"""The steps, with the failures on them. None of this needs a fit."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from reliability_core.inference.accelerated.relations import temperature_unit
from reliability_core.life import formatting
from reliability_core.life.data import LifeData
from reliability_core.life.step_stress import Profile
from reliability_core.numerics.arrays import Floats, Indices
from reliability_core.project import Study
from reliability_core.project.choices.step_stress import stepped_test
from reliability_core.views import wording
from reliability_core.views.blocks import Caution, Chart, Section
from reliability_core.views.charts import style

Profiles = Mapping[str, Profile]
_MOST_NAMED = 4
_MOST_DRAWN = 40
# Red is kept for the failures.
HUES = (style.BLUE, style.GREEN, style.PINK, style.ORANGE)


def overview(study: Study) -> Section:
    test = stepped_test(study)
    stresses = [stress for steps in test.profiles.values() for _, stress in steps]
    count = len(test.profiles)
    run = formatting.counted(*((len(stresses), "step") if count == 1 else (count, "profile")))
    span = f"{formatting.number(min(stresses), 6)} to {formatting.number(max(stresses), 6)}"
    span += f" {test.stress_unit}" if test.stress_unit else ""
    answer = f"A step-stress test in {run} from {span}, of {wording.totals(test.lives)}."
    chart = profile_chart(test.lives, test.profiles)
    return Section("The data", answer, [chart, *map(Caution, test.source.warnings)])


def stress_title(unit: str | None) -> str:
    return ("Temperature" if temperature_unit(unit) else "Stress") + (f" ({unit})" if unit else "")


def each_profile(data: LifeData, profiles: Profiles) -> Iterator[tuple[str, LifeData, Floats, Floats]]:
    """Those that some unit was on: the name, its rows, and its steps' starts and stresses."""
    for name, steps in profiles.items():
        if (rows := np.asarray(data.group == name)).any():
            starts, stresses = np.array(steps).T
            yield name, data.select(rows), starts, stresses


def step_at(starts: Floats, times: Floats) -> Indices:
    """A time at a change of stress belongs to the step that ends there."""
    return np.maximum(np.searchsorted(starts, times) - 1, 0)


def last_seen(data: LifeData) -> Floats:
    return np.where(data.is_suspension, data.lower, data.upper)


def profile_chart(data: LifeData, profiles: Profiles, use: tuple[float, str] | None = None) -> Chart:
    """Each row's group names its profile. `use` is a stress to mark, and its words."""
    traces, stress, longest = [], np.zeros(len(data)), data.longest_time or 1.0
    for index, (name, rows, starts, stresses) in enumerate(each_profile(data, profiles)):
        stress[data.group == name] = stresses[step_at(starts, last_seen(rows))]
        end = float(last_seen(rows).max())
        reached = np.arange(len(starts)) <= step_at(starts, np.array(end))
        times = np.repeat(np.append(starts[reached], end), 2)[1:-1]
        is_named = len(profiles) <= _MOST_NAMED
        label = name if len(profiles) > 1 else "Stress on test"
        look = (label, HUES[index]) if is_named else ("Profiles" * (not index), style.BLUE)
        if index < _MOST_DRAWN:
            dash = style.DASHES[index if is_named else 0]
            traces.append(style.line(times, np.repeat(stresses[reached], 2), *look, dash=dash))
    traces += _units(data, stress)
    if use is not None:
        traces.append(style.line([0, longest], [use[0]] * 2, f"Use: {use[1]}", style.GREY, dash="dot"))
    x_axis = style.axis(f"Time on test ({data.unit or formatting.UNKNOWN_UNIT})", 0, 1.03 * longest)
    figure = style.figure(traces, x_axis, style.axis(stress_title(data.stress_unit)), height=400)
    caption = f"The first {_MOST_DRAWN} of {len(profiles):,} profiles." if len(profiles) > _MOST_DRAWN else ""
    return Chart("accelerated.steps.profile", "The steps, and when each unit failed", figure, caption)


def _units(data: LifeData, stress: Floats) -> list[style.Trace]:
    kinds = (
        ("Failures", data.is_exact, style.RED, "x", "failed at"),
        ("Found failed", data.is_interval, style.RED, "triangle-down", "found failed at"),
        ("Still running", data.is_suspension, style.GREY, "triangle-right", "still running at"),
    )
    traces, unit = [], style.text(data.unit or "")
    for name, rows, hue, symbol, verb in kinds:
        if not (total := int(data.count @ rows)):
            continue
        spots, index = np.unique((last_seen(data) + 1j * stress)[rows], return_inverse=True)
        shown = style.thinned(spots.real, spots.imag)
        trace = style.points(spots.real[shown], spots.imag[shown], f"{name} ({total:,})", hue, symbol=symbol)
        trace["marker"]["size"] += 3
        hover = f"%{{customdata:,}} {verb} %{{x:,.6~r}} {unit}, stress %{{y:,}}<extra></extra>"
        traces.append(
            trace | {"customdata": np.bincount(index, data.count[rows])[shown], "hovertemplate": hover}
        )
    return traces


def step_frame(data: LifeData, profiles: Profiles) -> pd.DataFrame:
    """A row for each step that a unit reached. A unit found failed counts where it was found."""
    unit, parts = data.unit or formatting.UNKNOWN_UNIT, []
    for name, rows, starts, stresses in each_profile(data, profiles):
        step = step_at(starts, last_seen(rows))
        size = int(step.max()) + 1
        left = np.bincount(step, rows.count, size).astype(int)
        columns: dict[str, Any] = {
            "Profile": name,
            "Step": np.arange(1, size + 1),
            stress_title(data.stress_unit): stresses[:size],
            f"From ({unit})": starts[:size],
            f"To ({unit})": np.append(starts[1:size], last_seen(rows).max()),
            "Units at its start": np.cumsum(left[::-1])[::-1],
            "Failed": np.bincount(step, rows.count * ~rows.is_suspension, size).astype(int),
        }
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts, ignore_index=True)


def failing_stresses(data: LifeData, profiles: Profiles) -> Floats:
    """The stresses at which units failed or, if none did, all that they reached."""
    frame = step_frame(data, profiles)
    stresses, failed = frame[stress_title(data.stress_unit)].to_numpy(), frame["Failed"].to_numpy() > 0
    return stresses[failed] if failed.any() else stresses
