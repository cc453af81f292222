"""Which groups are compared, and the comparison itself."""

from functools import partial

from reliability_core.errors import DataError, FitError
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.groups.comparison import (
    MOST_GROUPS,
    GroupComparison,
    compare_groups,
    group_data,
    group_names,
)
from reliability_core.life.model import LifeModel
from reliability_core.project.choice_kinds import Option
from reliability_core.project.study import Study

from .current_model import FAMILY, KNOWN_SHAPE, PERCENT
from .offered import OfferedModel
from .other_data import data_set_names, in_unit_of, other_sets, unit_factor


def _comparable_sets(study: Study) -> list[str]:
    """Those whose times can be put in this one's unit, and that hold none of its units."""
    others = (d for name, d in study.project.data_sets.items() if name != study.data_set.name)
    others = (d for d in others if not d.shares_units(study.data_set))
    return [d.name for d in others if unit_factor(d.data, study.data) is not None][: MOST_GROUPS - 1]


SOURCE = Option(
    "groups.source",
    "Compare",
    "column",
    options={"column": "The groups in this data", "sets": "This with other data sets"},
)
DATA_SETS = data_set_names("groups.data_sets", "Compare with", _comparable_sets)
CHOICES = (SOURCE, DATA_SETS)


def has_groups(study: Study) -> bool:
    return len(study.data_set.remember("group names", lambda: group_names(study.data))) > 1


def from_column(study: Study) -> bool:
    return has_groups(study) and (study.get(SOURCE) == "column" or not other_sets(study))


def chosen_sets(study: Study) -> list[str]:
    """Those still open."""
    return [name for name in study.get(DATA_SETS) if name in other_sets(study)]


def model_of(study: Study) -> tuple[str, dict[str, float] | None]:
    family, shape = study.get(FAMILY), study.get(KNOWN_SHAPE)
    return family, {"shape": shape} if family == "weibull" and shape is not None else None


def comparison_of(study: Study) -> GroupComparison:
    family, fixed = model_of(study)
    percent, confidence = study.get(PERCENT), study.confidence
    others = () if from_column(study) else tuple(study.project.data_sets[n] for n in chosen_sets(study))
    if not from_column(study) and not others:
        raise DataError(
            "There is nothing to compare this data with. It needs a column that names each unit's group, "
            "such as its supplier or batch, or a second data set: open one on the Data page and choose "
            "it here."
        )

    def compare() -> GroupComparison:
        sets = {d.name: in_unit_of(d.data, study.data) for d in (study.data_set, *others)}
        data = sets if others else study.data
        return compare_groups(data, family, percent=percent, confidence=confidence, fixed=fixed)

    return study.data_set.remember(("groups", others, family, repr(fixed), percent, confidence), compare)


def offered_models(study: Study) -> list[OfferedModel]:
    names = study.data_set.remember("group names", lambda: group_names(study.data))
    if not 2 <= len(names) <= MOST_GROUPS:
        return []
    return [OfferedModel(f"group:{name}", f"Group {name}", partial(_fit, study, name)) for name in names]


def _fit(study: Study, name: str) -> LifeModel:
    family, fixed = model_of(study)
    fits: dict[str, LifeModel] = study.data_set.remember(("group fits", family, repr(fixed)), dict)
    if name not in fits:
        try:
            fits[name] = fit(group_data(study.data, name), family, fixed=fixed)
        except FitError as error:
            raise FitError(f"Group “{name}”: {error}") from None
    return fits[name]
