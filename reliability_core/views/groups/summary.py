"""The verdict, all the groups on one plot, and what can be said of those that are too small."""

from contextlib import suppress
from functools import partial

import numpy as np

from reliability_core.errors import FitError
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.fitting.straightness import is_bent
from reliability_core.inference.groups.comparison import NO_GROUP, GroupComparison, Pair
from reliability_core.inference.groups.supporting import common_spread, survival_bound
from reliability_core.life import formatting
from reliability_core.life.distributions import FAMILIES, Weibull
from reliability_core.project import Study
from reliability_core.project.choices.groups import (
    COLUMN,
    chosen_sets,
    comparison_of,
    from_column,
    model_of,
)
from reliability_core.views import cautions, wording
from reliability_core.views.blocks import Caution, Chart, Figure, Figures, Section
from reliability_core.views.charts import style
from reliability_core.views.charts.probability import Series, probability_plot, thinning_note
from reliability_core.views.points import positions_of
from reliability_core.views.same_data import counted_twice

from . import unfitted
from .colours import colour_and_dash
from .grouping import on_the_column

_MOST_FIGURES = 4
_MOST_NAMED = 4
# With more groups than this, a legend above the plot would squash it.
_MOST_ABOVE = 6


def summary(study: Study) -> Section:
    return summary_of(study, comparison_of(study))


def summary_of(study: Study, comparison: GroupComparison) -> Section:
    pointers = cautions.other_pages(study) if from_column(study) else []
    return Section(
        "Comparison of groups",
        _answer(study, comparison),
        [
            _chart(study, comparison),
            *_figures(study, comparison),
            *_cautions(study, comparison),
            *(pointer for pointer in pointers if pointer.page != "groups"),
        ],
        role="conclusion",
    )


def closest_pair(comparison: GroupComparison) -> Pair:
    """The pair that the verdict quotes: the winner and its nearest rival, or else the clearest difference."""
    if comparison.winner is not None:
        return max((p for p in comparison.pairs if p.winner == comparison.winner), key=lambda p: p.p_value)
    return min(comparison.pairs, key=lambda pair: (pair.p_value, -pair.ratio.value))


def _answer(study: Study, comparison: GroupComparison) -> str:
    tests = unfitted.quoted_tests(study, comparison)
    if not comparison.pairs and not tests:
        return _without_verdict(study, comparison)
    said = [unfitted.sentence(study, comparison, test) for test in tests]
    if comparison.pairs:
        fitted = _on_fitted(comparison)
        if comparison.left_out:
            fitted = f"Among the groups with a fit: {fitted}"
        # A group that outlasts a fitted one may be the best of all.
        said.insert(len(said) if any(test.winner == test.sparse for test in tests) else 0, fitted)
    if rest := [name for name in comparison.left_out if name not in _tested(study, comparison)]:
        said.append(f"{_named(rest)} could not be compared.")
    return " ".join(said)


def _tested(study: Study, comparison: GroupComparison) -> set[str]:
    return {name for test in unfitted.tests_of(study, comparison) for name in (test.sparse, test.other)}


def _on_fitted(comparison: GroupComparison) -> str:
    pair, life = closest_pair(comparison), f"{formatting.b_name(comparison.percent)} life"
    top = pair.winner or pair.longer
    bottom = pair.shorter if top == pair.longer else pair.longer
    ratio, count = comparison.ratio(top, bottom), len(comparison.fits)
    digits = formatting.digits_to_tell_apart([ratio.lower, ratio.upper, 1.0])
    together = "" if count == 2 else f", allowing for {len(comparison.pairs)} pairs"
    times = f"{formatting.number(ratio.value, digits)} times"
    if times == "1 times" and not pair.winner:
        times = "about the same as"
    interval = (
        f"({formatting.level(comparison.confidence)} interval{together}: "
        f"{wording.limits(ratio, digits=digits)})"
    )
    if count == 2 and pair.winner:
        verdict = f"{top} lasts longer than {bottom}: its {life} is {times} as long {interval}."
    elif count == 2:
        verdict = (
            f"Neither is shown to last longer at {formatting.b_name(comparison.percent)}. "
            f"The {life} of {top} is {times} that of {bottom} {interval}."
        )
    else:
        if comparison.winner:
            opening = f"{top} lasts longest of the {count} groups."
        elif pair.winner:
            opening = (
                f"No group is shown to outlast all the others, but {top} outlasts "
                f"{_named(comparison.beaten_by(top))}."
            )
        else:
            opening = f"None of the {count} groups is shown to outlast another."
        whose = "Its " + life if pair.winner else f"The {life} of {top}"
        verdict = f"{opening} {whose} is {times} that of {bottom} {interval}."
    return verdict


def _named(names: list[str]) -> str:
    if len(names) > _MOST_NAMED:
        names = [*names[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1} others"]
    return formatting.listed(names)


def _without_verdict(study: Study, comparison: GroupComparison) -> str:
    opening = f"There is no verdict, because {_named(list(comparison.left_out))} cannot be fitted."
    for name, each in comparison.fits.items():
        life = wording.with_bounds(
            wording.from_zero(each.b_life(comparison.percent, **study.bounds)), study.unit
        )
        opening += f" The {formatting.b_name(comparison.percent)} life of {name} is {life}."
    if len(comparison.left_out) == 1:
        name = next(iter(comparison.left_out))
        opening += "".join(f" {name}: {fact}" for fact in _known_of(study, comparison, name)[-1:])
    return opening


def _known_of(study: Study, comparison: GroupComparison, name: str) -> list[str]:
    """Of a group with no fit: what holds with no model, then what holds if it shares the others' shape."""
    data, level, facts = comparison.groups[name], formatting.level(study.confidence), []
    if (bound := survival_bound(data, study.confidence)) is not None and bound[1] > 0:
        age = formatting.with_unit(bound[0], study.unit, 6)
        facts.append(f"at least {formatting.percent(bound[1])} of units outlive {age} ({level} lower bound).")
    family, fixed = model_of(study)
    with suppress(FitError):
        opening = ""
        if family == "weibull" and not fixed and comparison.fits:
            shape = common_spread([each.data for each in comparison.fits.values()], Weibull)[0].parameters[
                "shape"
            ]
            fixed, opening = {"shape": shape}, f"if its shape is also {formatting.number(shape)}, "
        if fixed or FAMILIES[family].parameter_names in (("mean",), ("scale",)):
            life = fit(data, family, fixed=fixed).b_life(
                comparison.percent, confidence=study.confidence, sides="lower"
            )
            facts.append(
                f"{opening}its {formatting.b_name(comparison.percent)} life is at least "
                f"{formatting.with_unit(life.lower, study.unit)} ({level} lower bound)."
            )
    return facts


def _chart(study: Study, comparison: GroupComparison) -> Chart:
    series, placed = [], []
    for name, data in comparison.groups.items():
        found, (hue, dash) = comparison.fits.get(name), colour_and_dash(comparison, name)
        positions = positions_of(study, data)
        placed += [positions] if positions else []
        line = found.distribution if found else None
        series.append(Series(name, line, positions, suspensions=data, colour=hue, dash=dash))
    figure = probability_plot(series, FAMILIES[model_of(study)[0]], study.unit)
    for one in series:
        if one.distribution is None and one.positions is None:
            hue = one.colour or style.GREY
            figure.add_trace(
                style.points([None], [None], f"{one.label} (no failure)", hue, symbol="triangle-right")
            )
    if len(series) > _MOST_ABOVE:
        figure.update_layout(
            legend={"orientation": "v", "x": 1.01, "y": 1, "yanchor": "top", "tracegroupgap": 0}
        )
    suspended = any(data.suspensions for data in comparison.groups.values())
    notes = [
        "Each line is that group's own maximum-likelihood fit.",
        "Arrows along the foot are suspensions: units still running." if suspended else "",
        thinning_note(*placed),
    ]
    return Chart("groups.paper", "Probability plot by group", figure, " ".join(filter(None, notes)))


def _figures(study: Study, comparison: GroupComparison) -> list[Figures]:
    if not comparison.fits:
        return []
    name = formatting.b_name(comparison.percent)
    shown = list(comparison.fits.items())[:_MOST_FIGURES]
    lives = {group: each.b_life(comparison.percent, **study.bounds) for group, each in shown}
    items = [wording.life_figure(f"{group}: {name} ({study.unit})", life) for group, life in lives.items()]
    if len(comparison.pairs) == 1:
        pair = comparison.pairs[0]
        items.append(
            wording.figure(
                f"Ratio of {name} lives", pair.ratio, help="Always two-sided: either could win.", against=1
            )
        )
        p_value = wording.bare_p_value(pair.p_value, study.significance)
        items.append(
            Figure("p-value", p_value, help=f"Of equal {name} lives. It agrees with the ratio's interval.")
        )
    more = f" The longest {_MOST_FIGURES} are shown." if len(comparison.fits) > _MOST_FIGURES else ""
    return [Figures(items, f"Ranges of life are {wording.bounds_of_each(lives)}.{more}")]


def _cautions(study: Study, comparison: GroupComparison) -> list[Caution]:
    others = [] if from_column(study) else [study.project.data_sets[name] for name in chosen_sets(study)]
    found = counted_twice([study.data_set, *others], "The comparison holds only for separate units.")
    is_picked = from_column(study) and study.get(COLUMN)
    found += on_the_column(study) if is_picked else cautions.from_the_reader(study.data)
    for name, reason in comparison.left_out.items():
        facts = " ".join(map(formatting.sentence_case, _known_of(study, comparison, name)))
        totals = wording.totals(comparison.groups[name])
        standing = "has no fit" if name in _tested(study, comparison) else "is not in the verdict"
        found.append(Caution(f"{name} ({totals}) {standing}. {reason} {facts}".strip()))
    if unfitted.tests_of(study, comparison):
        found.append(
            Caution(
                "The rank test covers only the ages at which both groups had units running, and its bounds "
                "take the ratio of their failure rates to be the same throughout."
            )
        )
    if NO_GROUP in comparison.groups:
        found.append(Caution(f"Rows with no group are kept, as the group “{NO_GROUP}”.", page="data"))
    if not comparison.pairs:
        return found + _unequal_stress(comparison)
    if not comparison.differs:
        found.append(Caution("“Not shown” is not “equal”: any ratio within the interval suits the data."))
    if few := [name for name, each in comparison.fits.items() if each.data.failures <= 3]:
        found.append(Caution(f"Only 3 failures or fewer in {_named(few)}: too few to check the model."))
    pair = closest_pair(comparison)
    smaller = min((comparison.groups[name] for name in (pair.longer, pair.shorter)), key=lambda d: d.failures)
    found += cautions.on_bounds(smaller, pair.ratio)
    for name in (pair.longer, pair.shorter):
        life = comparison.fits[name].distribution.quantile(comparison.percent / 100)
        what = f"The {formatting.b_name(comparison.percent)} life of {name}"
        found += cautions.beyond_the_data(comparison.groups[name], what, life)
        each = comparison.fits[name]
        if study.data_set.remember(("bent group", each), partial(is_bent, each)):
            found.append(
                Caution(f"The points of {name} bend away from its line, so its B-life may be wrong.")
            )
    return found + _crossing(study, comparison, pair) + _unequal_stress(comparison)


def _crossing(study: Study, comparison: GroupComparison, pair: Pair) -> list[Caution]:
    """Where the lines cross inside the data, the winner depends on the B-life asked for."""
    if pair.winner is None:
        return []
    first, second = (comparison.fits[name] for name in (pair.longer, pair.shorter))
    shares = np.linspace(0.01, 0.9, 179)
    lives = first.distribution.quantile(shares)
    ahead = lives > second.distribution.quantile(shares)
    seen = lives < max(first.data.longest_time, second.data.longest_time)
    crossings = np.flatnonzero(np.diff(ahead) & seen[1:] & (shares[1:] > comparison.percent / 100))
    if not len(crossings):
        return []
    at = crossings[0]
    return [
        Caution(
            f"The lines cross near {formatting.with_unit(lives[at], study.unit, 2)}, when about "
            f"{formatting.percent(shares[at], 2)} have failed. Beyond that {pair.shorter} is ahead: the "
            f"verdict is for the {formatting.b_name(comparison.percent)} life only."
        )
    ]


def _unequal_stress(comparison: GroupComparison) -> list[Caution]:
    means = [
        np.average(d.stress, weights=d.count) for d in comparison.groups.values() if d.stress is not None
    ]
    if len(means) < 2 or np.allclose(means, means[0]):
        return []
    return [
        Caution("The groups did not run at the same stresses, so a difference may be the stress's doing.")
    ]
