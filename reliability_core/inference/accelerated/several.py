"""Life against several stresses, categories and their interactions, with one shape."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property, partial
from itertools import combinations
from typing import TYPE_CHECKING, Any

import numpy as np

from reliability_core.errors import DataError, FitError
from reliability_core.inference.fitting.model import LikelihoodModel
from reliability_core.inference.groups.supporting import RatioTest, common_shape_test, common_spread_fit
from reliability_core.life import checks
from reliability_core.life.columns import Values
from reliability_core.life.data import LifeData
from reliability_core.life.distributions.location_scale import LocationScale
from reliability_core.life.estimate import Estimate, Sides, known_exactly
from reliability_core.life.model import BoundOptions
from reliability_core.life.notebook import ShownInNotebook
from reliability_core.numerics.arrays import Floats, Mask, ignore_float_errors, plain

from .cells import Cell, cells_of, where
from .regression import Regression, fit_regression
from .terms import Condition, Design, Term, design_of

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go


@dataclass(frozen=True, eq=False, repr=False)
class SeveralStressesFit(ShownInNotebook):
    """Made by `fit_accelerated`. A condition maps each column's header to a stress, in the column's unit."""

    design: Design
    table: Mapping[str, Values]
    """The design's columns, with a value for each row of the data."""
    fixed: Mapping[str, float]
    regression: Regression
    """On the slopes that are not known. Those that are known are in its offset."""

    @property
    def data(self) -> LifeData:
        return self.regression.data

    @property
    def family(self) -> type[LocationScale]:
        return self.regression.family

    @property
    def spread(self) -> float:
        """Of ln T, the same at every condition: sigma, or 1 / shape."""
        return self.regression.spread

    @property
    def log_likelihood(self) -> float:
        return self.regression.log_likelihood

    @property
    def slopes(self) -> dict[str, float]:
        fitted = dict(zip(self._free, map(float, self.regression.slopes), strict=True))
        return {name: (fitted | dict(self.fixed))[name] for name in self.design.slopes}

    @property
    def parameters(self) -> dict[str, float]:
        """The shape or sigma, each slope, and the intercept: ln scale (or mu) = intercept + Σ slope × x."""
        names = filter(None, [self.family.spread_parameter])
        spread = {name: float(self.family.parameter_from_line(name, self.spread)) for name in names}
        return {**spread, **self.slopes, "intercept": self.regression.intercept, **self.fixed}

    @property
    def standard_errors(self) -> dict[str, float]:
        """Of the intercept and each fitted slope, from the observed information."""
        errors = np.sqrt(np.diag(self.regression.covariance)) if self._free else ()
        return dict(zip(["intercept", *self._free], map(float, errors), strict=False))

    def at(self, condition: Condition) -> LikelihoodModel:
        """The life at one condition. It answers all that a fit answers."""
        return self.regression.at(*self._row(condition))

    def parameter(
        self, name: str, *, confidence: float = 0.9, sides: Sides = "two", bounds: str = "auto"
    ) -> Estimate:
        """A slope, the intercept, or the shape or sigma. "activation_energy" is the one temperature's."""
        options: BoundOptions = {"confidence": confidence, "sides": sides, "bounds": bounds}
        if name == self.family.spread_parameter:
            return self.regression.spread_parameter(**options)
        if name == "intercept" and self._free:
            return self.regression.sum_of_slopes(np.zeros(len(self._free)), intercept=1.0, **options)
        name = _slope_name(self.design, self.family, name)
        if name in self.fixed:
            return known_exactly(self.fixed[name], confidence, sides)
        return self.regression.sum_of_slopes([name == each for each in self._free], **options)

    def slope_at(
        self,
        name: str,
        condition: Condition,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
    ) -> Estimate:
        """A column's slope with the others held at a condition, which an interaction makes it depend on."""
        name, table = _slope_name(self.design, self.family, name), self.design.table(condition)
        if name in self.fixed:
            return known_exactly(self.fixed[name], confidence, sides)
        weights = self.design.change_per_unit(name, table)[self._is_free]
        return self.regression.sum_of_slopes(weights, confidence=confidence, sides=sides, bounds=bounds)

    @ignore_float_errors
    def acceleration_factor(
        self,
        condition: Condition,
        *,
        use: Condition,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
    ) -> Estimate:
        """How many times as long a unit lasts at `use` as at `condition`."""
        (x, offset), (x_use, offset_use) = self._row(condition), self._row(use)
        log = self.regression.sum_of_slopes(x_use - x, confidence=confidence, sides=sides, bounds=bounds)
        value, lower, upper = (
            None if each is None else plain(np.exp(each + offset_use - offset))
            for each in (log.value, log.lower, log.upper)
        )
        return replace(log, value=value, lower=lower, upper=upper)

    def residuals(self) -> LifeData:
        """Each row's times over its fitted scale. If the model holds, they are one sample of scale 1."""
        return self.regression.residuals()

    def centres(self, table: Mapping[str, Values]) -> Floats:
        """ln scale, or mu, at each row of a table of conditions."""
        return np.asarray(self.regression.centres(*_columns(self.design, table, self.fixed)))

    @cached_property
    def cells(self) -> list[Cell]:
        """Each condition tested, with its rows. Empty where there are too many to look at apart."""
        return cells_of(self.data, self.table)

    def term_tests(self) -> dict[str, RatioTest | None]:
        """Likelihood-ratio tests of leaving each fitted term out, with the interactions that hold it."""
        return {"*".join(term): test for term, test in self.tests_by_term.items()}

    def relation_test(self) -> RatioTest | None:
        """The model against a free scale for each cell that can have one. None with no cell to spare."""
        return self._relation_test

    def shape_test(self) -> RatioTest | None:
        """One shape against a shape for each cell, among the cells that have a fit of their own."""
        return self._shape_test

    def summary(
        self,
        *,
        use: Condition | None = None,
        percent: float = 10,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
    ) -> pd.DataFrame:
        """The parameters with bounds and tests and, given the `use` condition, a B-life and the mean life."""
        from reliability_core.views import notebook

        options: BoundOptions = {"confidence": confidence, "sides": sides, "bounds": bounds}
        return notebook.several_stresses_frame(self, use, percent, options)

    def plot(
        self,
        *,
        use: Condition | None = None,
        percent: float = 10,
        confidence: float = 0.9,
        sides: Sides = "two",
    ) -> go.Figure:
        """Each cell and the `use` condition on probability paper. Without one, the legend names a guess."""
        from reliability_core.views import notebook

        return notebook.several_stresses_figure(self, use, percent, confidence, sides)

    @cached_property
    def tests_by_term(self) -> dict[Term, RatioTest | None]:
        fitted = [self.design.slopes[name] for name in self._free]
        tests: dict[Term, RatioTest | None] = {}
        for term in dict.fromkeys(fitted):
            kept = np.array([not set(term) <= set(other) for other in fitted])
            try:
                gain = self.log_likelihood - self._refit(np.ones(len(self.data), bool), kept).log_likelihood
            except FitError:
                tests[term] = None
            else:
                tests[term] = RatioTest.of(gain, int((~kept).sum()))
        return tests

    @cached_property
    def interaction_tests(self) -> dict[Term, RatioTest]:
        """Of adding each interaction of two fitted columns that the model lacks, and the cells can carry."""
        own = [name for name in self.design.factors if name not in self.fixed]
        held = set(map(frozenset, self.design.interactions))
        tests: dict[Term, RatioTest] = {}
        for pair in (pair for pair in combinations(own, 2) if frozenset(pair) not in held):
            design = replace(self.design, interactions=(*self.design.interactions, pair))
            try:
                wider = _fit(self.data, self.family, design, self.table, self.fixed)
            except FitError:
                continue
            freedom = len(design.slopes) - len(self.design.slopes)
            tests[pair] = RatioTest.of(wider.log_likelihood - self.log_likelihood, freedom)
        return tests

    @cached_property
    def _relation_test(self) -> RatioTest | None:
        usable = [cell for cell in self.cells if cell.data.failures and cell.data.lower.any()]
        freedom = len(usable) - 1 - len(self._free)
        if freedom < 1:
            return None
        rows = np.any([cell.rows for cell in usable], axis=0)
        try:
            free = common_spread_fit([cell.data for cell in usable], self.family, self.regression.fixed)
            return RatioTest.of(
                free - self._refit(rows, np.ones(len(self._free), bool)).log_likelihood, freedom
            )
        except FitError:
            return None

    @cached_property
    def _shape_test(self) -> RatioTest | None:
        if self.family.spread_parameter in (None, *self.fixed):
            return None
        return common_shape_test([cell.data for cell in self.cells], self.family)

    def _refit(self, rows: Mask, columns: Mask) -> Regression:
        whole, names = self.regression, np.array(self._free)[columns].tolist()
        data = self.data if rows.all() else self.data.select(rows)
        x, offset = whole.x[rows][:, columns], whole.offset[rows]
        return fit_regression(data, self.family, x, names, offset=offset, fixed=whole.fixed)

    @property
    def _free(self) -> list[str]:
        return [name for name in self.design.slopes if name not in self.fixed]

    @property
    def _is_free(self) -> Mask:
        return np.array([name not in self.fixed for name in self.design.slopes], dtype=bool)

    def _row(self, condition: Condition) -> tuple[Floats, float]:
        x, offset = _columns(self.design, self.design.table(condition), self.fixed)
        return x[0], float(offset[0])

    def __reduce__(self) -> tuple[Any, ...]:
        return SeveralStressesFit, tuple(getattr(self, field.name) for field in fields(self))

    def __repr__(self) -> str:
        return f"<SeveralStressesFit: {self.family.label}, on {', '.join(map('*'.join, self.design.terms))}>"


def fit_several(
    data: LifeData,
    family: type[LocationScale],
    relations: Mapping[str, str],
    interactions: Sequence[Sequence[str]],
    fixed: Mapping[str, float],
    units: Mapping[str, str],
) -> SeveralStressesFit:
    design, table = design_of(data, relations, interactions, units)
    for name, factor in design.factors.items():
        if name in ("intercept", family.spread_parameter):
            raise DataError(f"A column cannot be called “{name}”, as a parameter is. Give it another header.")
        if not factor.slope_names:
            raise FitError(
                f"“{name}” is the same for every unit, so the data cannot show its effect. Leave it out."
            )
    known = {}
    for name, value in fixed.items():
        if name == family.spread_parameter:
            known[name] = float(family.check_parameter(name, value))
            continue
        name = _slope_name(design, family, name)
        if any(set(design.slopes[name]) <= set(term) for term in design.interactions):
            raise DataError(f"The slope of “{name}” cannot be known, since an interaction makes it vary.")
        known[name] = float(checks.finite(f"the slope of “{name}”", value))
    return _fit(data, family, design, table, known)


def _fit(
    data: LifeData,
    family: type[LocationScale],
    design: Design,
    table: Mapping[str, Values],
    known: Mapping[str, float],
) -> SeveralStressesFit:
    x, offset = _columns(design, table, known)
    regression = fit_regression(
        data,
        family,
        x,
        [
            f"“{name.replace('*', ' × ') if len(term) > 1 else name}”"
            for name, term in design.slopes.items()
            if name not in known
        ],
        offset=offset,
        fixed={name: value for name, value in known.items() if name not in design.slopes},
        where=partial(where, design, table),
    )
    return SeveralStressesFit(design, table, known, regression)


def _columns(
    design: Design, table: Mapping[str, Values], known: Mapping[str, float]
) -> tuple[Floats, Floats]:
    """The x of the slopes to be fitted, and the offset."""
    x, values = design.x(table), np.array([known.get(name, np.nan) for name in design.slopes])
    free = np.isnan(values)
    return x[:, free], design.offset(table) + x[:, ~free] @ values[~free]


def _slope_name(design: Design, family: type[LocationScale], name: str) -> str:
    """A slope also answers to its relation's word for it, where no other column has that relation."""
    if name in design.slopes:
        return name
    called = [n for n, each in design.factors.items() if each.relation and each.relation.slope_name == name]
    try:
        header = called[0] if len(called) == 1 else design.header(name)
    except DataError:
        header = name
    return checks.one_of("the parameter", header, [*design.slopes, *filter(None, [family.spread_parameter])])
