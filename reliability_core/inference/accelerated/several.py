"""Life against several stresses, categories and their interactions, with one shape."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from functools import cached_property, partial
from itertools import combinations
from typing import TYPE_CHECKING, Any

import numpy as np

from reliability_core.errors import DataError, FitError
from reliability_core.inference.fitting.model import LikelihoodModel
from reliability_core.inference.fitting.result import Fit
from reliability_core.inference.groups.comparison import fit_group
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
from .existence import independent_columns
from .ratio_tests import CorrectedTest, of_centres, of_spreads
from .regression import Regression, fit_regression
from .relations import ARRHENIUS
from .terms import MOST_SLOPES, Condition, Design, Term, design_of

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
        asked, name = name, _slope_name(self.design, self.family, name)
        if asked == ARRHENIUS.slope_name and self.design.interacts(name):
            raise DataError(
                "With an interaction, the activation energy depends on the condition. Use "
                'slope_at("activation_energy", condition).'
            )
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

    def log_factors(self, use: Condition) -> Floats:
        """ln of each row's acceleration factor."""
        (x, offset), whole = self._row(use), self.regression
        return (x - whole.x) @ whole.slopes + offset - whole.offset

    def distances(self, use: Condition) -> Floats:
        """How far each row is from a condition: the sum of each column's own change in ln life, unsigned."""
        at_use = {name: values.repeat(len(self.data)) for name, values in self.design.table(use).items()}

        def effect(table: Mapping[str, Values]) -> Floats:
            x, offset = _columns(self.design, table, self.fixed)
            return np.asarray(x @ self.regression.slopes + offset)

        alone = [effect(at_use | {name: self.table[name]}) for name in at_use]
        return np.asarray(np.abs(alone - effect(at_use)).sum(axis=0))

    @cached_property
    def cells(self) -> list[Cell]:
        """Each condition tested, with its rows. Empty where there are too many to look at apart."""
        return cells_of(self.data, self.table)

    def term_tests(self) -> dict[str, CorrectedTest]:
        """Likelihood-ratio tests of leaving each fitted term out, with the interactions that hold it."""
        return {"*".join(term): test for term, test in self.tests_by_term.items()}

    def relation_test(self) -> CorrectedTest | None:
        """The model against a free scale for each cell that can have one. None with no cell to spare."""
        return self._relation_test

    def shape_test(self) -> CorrectedTest | None:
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

    def varied(
        self, *, family: type[LocationScale] | None = None, design: Design | None = None
    ) -> SeveralStressesFit:
        """The same columns under another distribution, or with other relations or interactions."""
        family = family or self.family
        known = {name: value for name, value in self.fixed.items() if name in self.design.slopes}
        return _fit(
            self.data,
            family,
            design or self.design,
            self.table,
            self.fixed if family is self.family else known,
        )

    @cached_property
    def own_fits(self) -> list[tuple[Cell, Fit]]:
        """Of the cells that have one."""
        fits = []
        for cell in self.cells:
            with suppress(FitError):
                fits.append((cell, fit_group(cell.data, self.family.name, None)))
        return fits

    @cached_property
    def tests_by_term(self) -> dict[Term, CorrectedTest]:
        fitted, tests = [self.design.slopes[name] for name in self._free], {}
        for term in dict.fromkeys(fitted):
            kept = np.array([not set(term) <= set(other) for other in fitted])
            with suppress(FitError):
                tests[term] = self._test_of(self._refit(np.ones(len(self.data), bool), kept))
        return tests

    @cached_property
    def interaction_tests(self) -> dict[Term, CorrectedTest]:
        """Of adding each interaction of two fitted columns that the model lacks, and the cells can carry."""
        own = [
            name
            for name, each in self.design.factors.items()
            if self.fixed.keys().isdisjoint(each.slope_names)
        ]
        held = set(map(frozenset, self.design.interactions))
        tests: dict[Term, CorrectedTest] = {}
        for pair in (pair for pair in combinations(own, 2) if frozenset(pair) not in held):
            design = replace(self.design, interactions=(*self.design.interactions, pair))
            if len(design.slopes) <= MOST_SLOPES:
                with suppress(FitError):
                    tests[pair] = self.varied(design=design)._test_of(self.regression)
        return tests

    def _test_of(self, narrower: Regression) -> CorrectedTest:
        gain, freedom = self.log_likelihood - narrower.log_likelihood, len(self._free) - len(narrower.slopes)
        cells = [cell.data for cell in self.cells] or [self.data]
        return of_centres(
            RatioTest.of(gain, freedom), cells, 1 + len(self._free), free_spread=self._free_spread
        )

    @cached_property
    def _relation_test(self) -> CorrectedTest | None:
        usable = [cell for cell in self.cells if cell.data.failures and cell.data.lower.any()]
        if len(usable) < 2:
            return None
        rows, cells = np.any([cell.rows for cell in usable], axis=0), [cell.data for cell in usable]
        columns = independent_columns(self.regression.x[rows])
        if (freedom := len(usable) - 1 - int(columns.sum())) < 1:
            return None
        try:
            free = common_spread_fit(cells, self.family, self.regression.fixed)
            test = RatioTest.of(free - self._refit(rows, columns).log_likelihood, freedom)
        except FitError:
            return None
        return of_centres(test, cells, len(cells), free_spread=self._free_spread)

    @cached_property
    def _shape_test(self) -> CorrectedTest | None:
        cells = [cell.data for cell, _ in self.own_fits] if self._free_spread else []
        test = common_shape_test(cells, self.family)
        return None if test is None else of_spreads(test, cells)

    @property
    def _free_spread(self) -> bool:
        return self.family.spread_parameter not in (None, *self.fixed)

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
