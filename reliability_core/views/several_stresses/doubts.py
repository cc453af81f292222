"""What the life at the use condition rests on, and what speaks against it."""

from functools import partial

import numpy as np

from reliability_core.inference.accelerated import usual
from reliability_core.inference.accelerated.cells import condition_in, is_surrounded
from reliability_core.inference.accelerated.ratio_tests import CorrectedTest
from reliability_core.inference.accelerated.several import SeveralStressesFit
from reliability_core.inference.accelerated.terms import (
    Factor,
    columns_of,
    group_header,
    stress_header,
    unit_of,
)
from reliability_core.life import formatting
from reliability_core.life.formatting import listed, number
from reliability_core.project import Study
from reliability_core.project.choices import several_stresses as choices
from reliability_core.reading.log.phrases import some
from reliability_core.views import cautions
from reliability_core.views.blocks import Ask, Caution, Remedy

from .answer import Answer, answer_of, slope_unit

# Another relation that the data allows is named where it moves the life by this factor.
_MATTERS = 1.25
# In log-likelihood: a rival within this of the fit is as good, for all that the data can tell.
_AS_GOOD = 2.0
_FEWEST_FAILURES_A_PARAMETER = 3
# In eV. Few mechanisms lie outside these.
_USUAL_ENERGIES = (0.2, 2.0)
# A life this many times the longest test is too far out for its caution to wait below the chart.
_REMOTE = 1000
_MOST_NAMED = 3
_few = partial(some, most=_MOST_NAMED)


def model_cautions(study: Study) -> list[Caution]:
    """For a page that borrows the life at use."""
    return cautions_of(study, answer_of(study))


def cautions_of(study: Study, answer: Answer) -> list[Caution]:
    return [
        *_guessed(study, answer),
        *_pooled(study, answer),
        *_extrapolation(answer),
        *_directions(study, answer),
        *cautions_of_fit(study, answer.model),
        *_other_relations(study, answer),
        *_held_constant(study, answer),
    ]


def cautions_of_fit(study: Study, model: SeveralStressesFit) -> list[Caution]:
    """Those that hold at any use condition."""
    found = [
        Caution(f"“{name}” has no unit. It is read as {factor.unit}.")
        for name, factor in model.design.factors.items()
        if factor.relation and factor.relation.is_thermal and not unit_of(model.data, name)
    ]
    known = [factor for name, factor in model.design.factors.items() if name in model.fixed]
    if known:
        names = _few(f"the {each.relation.slope_label} for {each.label}" for each in known if each.relation)
        found.append(
            Caution(f"The bounds take {names} as certain. Try the least and the most likely values.")
        )
    if (shape := model.shape_test()) and shape.corrected_p_value < study.significance:
        found.append(
            Caution(
                f"The cells do not share one {model.family.spread_parameter} ({p_of(study, shape)}). The "
                "mechanism may change with stress, and then no one factor carries life to the use condition.",
                leads=True,
            )
        )
    return found + _lack_of_fit(study, model) + _few_failures(model)


def unsettled(model: SeveralStressesFit, found: list[Caution]) -> list[Caution]:
    """The reader's cautions, less those about columns that it had no use for, and that are now terms."""
    data = model.data
    unused = {
        name for name in data.columns if not any(f"“{name}”" in label for _, label in data.source.roles)
    }
    named = ({name for name in data.columns if f"“{name}”" in caution.text} for caution in found)
    pairs = zip(found, named, strict=True)
    return [caution for caution, names in pairs if not (names & unused and names <= set(model.table))]


def p_of(study: Study, test: CorrectedTest) -> str:
    return formatting.p_value(test.corrected_p_value, study.significance)


def _guessed(study: Study, answer: Answer) -> list[Caution]:
    guessed = choices.guessed(study, answer.model)
    if not guessed:
        return []
    names = _few((factor.label for factor in guessed), "or")
    text = f"No use value is given for {names}, so the figures rest on a guess. Type your own."
    asks = tuple(Ask(choice.label, choice, study) for choice in map(choices.use_choice, guessed))
    return [Caution(text, leads=True, asks=asks)]


def _pooled(study: Study, answer: Answer) -> list[Caution]:
    """A stress, condition or group that varies, and is no term."""
    data, used = study.data, list(answer.model.design.factors)
    own = (stress_header(data), *data.source.conditions)
    return [
        Caution(
            f"“{name}” varies but is not in the model, so its levels are pooled.",
            leads=name in own,
            remedies=(Remedy(f"Add {name}", choices.COLUMNS, [*used, name], study),),
        )
        for name in dict.fromkeys((*own, *choices.stress_columns(study), group_header(data)))
        if is_pooled(answer.model, name)
    ]


def is_pooled(model: SeveralStressesFit, name: str) -> bool:
    """Whether a column varies, and neither is a term nor restates one, as kelvin does °C."""
    column = columns_of(model.data).get(name)
    if column is None or name in model.table or not usual.varies(column):
        return False
    values = column.tolist()
    terms = [term.tolist() for term in model.table.values()]
    pairs = ((len(set(zip(values, term, strict=True))), len(set(term))) for term in terms)
    return not any(both == own == len(set(values)) < len(values) for both, own in pairs)


def _held_constant(study: Study, answer: Answer) -> list[Caution]:
    data, found = study.data, []
    for name in choices.stress_columns(study):
        values = columns_of(data)[name]
        if name not in answer.model.design.factors and not usual.varies(values):
            found.append(f"“{name}” was {number(float(np.nanmax(values)), 6)}")
    if not found:
        return []
    there = "that value" if len(found) == 1 else "those values"
    if len(found) > _MOST_NAMED + 1:
        found[_MOST_NAMED:] = [f"{len(found) - _MOST_NAMED} more columns had one value"]
    return [Caution(f"{listed(found)} for every unit, so the answer holds only at {there}.")]


def _beyond(answer: Answer, factor: Factor) -> int:
    """1 where the use value is above those with failures, -1 where it is below, and otherwise 0."""
    seen, use = answer.model.table[factor.name][answer.telling], answer.use[factor.name]
    return int(use > seen.max()) - int(use < seen.min())


def _extrapolation(answer: Answer) -> list[Caution]:
    model, data = answer.model, answer.model.data
    time = answer.life.lower if answer.life.value is None else answer.life.value
    outside = [factor for factor in answer.stresses if _beyond(answer, factor)]
    if not outside and is_surrounded(model.design, model.table, answer.telling, answer.use):
        return cautions.beyond_the_data(data, f"The {answer.life_name}", time)
    seen = "failures were seen" if data.failures else "the units ran"
    if outside:
        text = f"This is an extrapolation: {seen} only at {_few(_range(answer, each) for each in outside)}"
    else:
        text = (
            f"This is an extrapolation: no value is outside those at which {seen}, but their combination is"
        )
    text += f". {_nearest(answer)}"
    if time is not None and time > data.longest_time:
        text += f". The {answer.life_name} is {number(time / data.longest_time, 2)} times the longest test"
    text += ". The bounds hold only if the same mechanism and relations apply there."
    found = [Caution(text, leads=time is not None and time > _REMOTE * data.longest_time)]
    if harsher := [f.label for f in outside if _beyond(answer, f) > 0 and _is_stress(answer, f)]:
        text = f"The use value of {_few(harsher)} is above any at which {seen}. Check it, and its unit."
        found.append(Caution(text, leads=True))
    if any(model.design.interacts(factor.name) for factor in outside):
        text = "An interaction is carried beyond the conditions tested, where it can mislead badly."
        found.append(Caution(f"{text} Compare the answer without it.", leads=True))
    return found


def _range(answer: Answer, factor: Factor) -> str:
    seen = answer.model.table[factor.name][answer.telling]
    if seen.min() == seen.max():
        return factor.written(seen[0])
    return f"{factor.label} from {number(seen.min(), 6)} to {factor.amount(seen.max())}"


def _nearest(answer: Answer) -> str:
    model = answer.model
    row = int(np.where(answer.telling, model.distances(answer.use), np.inf).argmin())
    factor = float(np.exp(np.clip(model.log_factors(answer.use)[row], -600, 600)))
    change = f"{number(factor)} times" if factor >= 1 else f"1/{number(1 / factor)} of"
    said = f"Life in use is {change} that at the nearest condition"
    # Part of a condition would not say which it is.
    if len(model.design.factors) > _MOST_NAMED + 1:
        return said
    return f"{said} ({model.design.written(condition_in(model.table, row))})"


def _is_stress(answer: Answer, factor: Factor) -> bool:
    return usual.nature_of(answer.model.data, factor.name) not in ("covariate", "category")


def _directions(study: Study, answer: Answer) -> list[Caution]:
    found, rising, unshown = [], [], []
    for factor in answer.stresses:
        slope = answer.slope(factor)
        if slope.method == "fixed" or not _is_stress(answer, factor):
            continue
        if slope.upper < 0:
            rising.append(factor.label)
        elif slope.lower <= 0:
            unshown.append(factor)
        elif slope_unit(factor) == "eV" and (
            slope.upper < _USUAL_ENERGIES[0] or slope.lower > _USUAL_ENERGIES[1]
        ):
            text = (
                f"An activation energy of {number(slope.value, 2)} eV is unusual. Check that {factor.label}"
            )
            found.append(Caution(f"{text} is the units' own temperature during the test, in {factor.unit}."))
    if rising:
        check = "that column and its relation" if len(rising) == 1 else "those columns and their relations"
        found.append(Caution(f"Life rises with {_few(rising)} in this fit. Check {check}.", leads=True))
    if unshown:
        names = _few((factor.label for factor in unshown), "or")
        effect = f"the {answer.slope_label(unshown[0])}" if len(unshown) == 1 else "the effect of each"
        text = f"The data does not show that {names} shortens life: {effect} could be 0."
        found.append(Caution(text, leads=any(_beyond(answer, factor) for factor in unshown)))
    return found


def _lack_of_fit(study: Study, model: SeveralStressesFit) -> list[Caution]:
    tests, relation = model.interaction_tests, model.relation_test()
    pair = min(tests, key=lambda each: tests[each].corrected_p_value, default=None)
    remedies: tuple[Remedy, ...] = ()
    # The likeliest of several is held to a stricter level.
    if pair and tests[pair].corrected_p_value * len(tests) < study.significance:
        wider = [list(term) for term in (*model.design.interactions, pair)]
        remedies = (Remedy(f"Add {model.design.label(pair)}", choices.INTERACTIONS, wider, study),)
    if relation and relation.corrected_p_value < study.significance:
        way = "Add an interaction, try" if remedies else "Try"
        text = f"The cells do not follow this model ({p_of(study, relation)}). {way} another relation, or "
        return [Caution(f"{text}leave out the harshest cell.", leads=True, remedies=remedies)]
    if pair and remedies:
        first, second = (model.design.factors[name].label for name in pair)
        text = f"The effect of {first} seems to depend on {second} ({p_of(study, tests[pair])})."
        return [Caution(text, leads=relation is None, remedies=remedies)]
    return []


def _few_failures(model: SeveralStressesFit) -> list[Caution]:
    failures, size = model.data.failures, len(model.design.slopes) + 1 + bool(model.family.spread_parameter)
    size -= len(model.fixed)
    if few := cautions.few_failures(model.data):
        return few
    if not 0 < failures < _FEWEST_FAILURES_A_PARAMETER * size:
        return []
    return [
        Caution(f"{failures:,} failures are few for {size} parameters. Quote the bound, or fit fewer terms.")
    ]


def _other_relations(study: Study, answer: Answer) -> list[Caution]:
    """The bounds take each relation as certain, though two levels fit any."""
    found = []
    for factor, rival in answer.rivals.items():
        life = answer.life_under(rival)
        is_allowed = rival.log_likelihood > answer.model.log_likelihood - _AS_GOOD
        if is_allowed and not 1 / _MATTERS < life / answer.life.value < _MATTERS:
            found.append(
                Caution(
                    f"The data does not rule out the {factor.kind} relation for {factor.label}, "
                    f"which gives a {answer.life_name} of {formatting.with_unit(life, study.unit)}. The "
                    "bounds do not allow for that.",
                    leads=answer.life.lower is not None and life < answer.life.lower,
                )
            )
    return found
