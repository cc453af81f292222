"""From a table's columns and their relations to the columns of a regression."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import combinations, product
from typing import Any

import numpy as np

from reliability_core.errors import DataError, FitError
from reliability_core.life import checks, formatting
from reliability_core.life.columns import Values, as_labels, label_of
from reliability_core.life.data import LifeData
from reliability_core.numerics.arrays import Floats
from reliability_core.reading.cells.units import stress_unit_in, without_brackets
from reliability_core.reading.cells.words import tokens

from .relations import BOLTZMANN, EYRING, RELATIONS, Relation, temperature_unit

CATEGORY = "category"
LAWS = {**RELATIONS, EYRING.name: EYRING}
Condition = Mapping[str, Any]
"""Each column's stress or level, by its header."""
Term = tuple[str, ...]
"""The header of a column, or those of an interaction."""

MOST_SLOPES = 60


@dataclass(frozen=True)
class Factor:
    """One column, and how life depends on it."""

    name: str
    relation: Relation | None
    """None for a category."""
    unit: str | None = None
    levels: tuple[str, ...] = ()
    """A category's. The others are measured against the first."""

    @property
    def label(self) -> str:
        """The header without its unit."""
        return " ".join(without_brackets(self.name).split()) or self.name if self.unit else self.name

    @property
    def kind(self) -> str:
        return self.relation.label if self.relation else CATEGORY

    @property
    def slope_names(self) -> list[str]:
        return [self.name] if self.relation else [f"{self.name}={level}" for level in self.levels[1:]]

    def x(self, values: Values) -> Floats:
        """A row for each value, and a column for each slope."""
        if self.relation is None:
            return (values[:, None] == np.array(self.levels[1:], dtype=object)).astype(float)
        try:
            return np.reshape(self.relation.x(values, self.unit), (-1, 1))
        except DataError as error:
            raise DataError(f"“{self.name}”: {error}") from None

    def checked(self, value: Any) -> Any:
        """One stress as a number, or one level as its label."""
        if np.ndim(value):
            raise DataError(f"Give one value of “{self.name}” at a time.")
        if self.relation is not None:
            return checks.finite(f"“{self.name}”", value)
        return checks.one_of(f"“{self.name}”", label_of(value), self.levels)

    def written(self, value: Any, *, named: bool = False) -> str:
        """ "85 °C", "85% RH", "Grease Lithium"."""
        if self.unit == "%":
            return f"{self.amount(value)} {self.label}"
        return f"{self.label} {self.amount(value)}" if named or not self.unit else self.amount(value)

    def amount(self, value: Any) -> str:
        """Without the column's name."""
        if self.relation is None:
            return str(value)
        return formatting.number(value, 6) + (
            "%" if self.unit == "%" else f" {self.unit}" if self.unit else ""
        )


@dataclass(frozen=True)
class Design:
    factors: Mapping[str, Factor]
    interactions: tuple[Term, ...]

    @property
    def terms(self) -> list[Term]:
        return [*((name,) for name in self.factors), *self.interactions]

    @cached_property
    def slopes(self) -> dict[str, Term]:
        """The term of each column of x, by the name of its slope."""
        return {
            "*".join(names): term
            for term in self.terms
            for names in product(*(self.factors[name].slope_names for name in term))
        }

    def x(self, table: Mapping[str, Values]) -> Floats:
        return self._with_products({name: factor.x(table[name]) for name, factor in self.factors.items()})

    def change_per_unit(self, slope: str, table: Mapping[str, Values]) -> Floats:
        """In one row of x, as the column of a main term rises by 1 and the other factors stay."""
        term, position = self.slopes[slope], list(self.slopes).index(slope)
        if len(term) > 1:
            return np.eye(len(self.slopes))[position]
        names = self.factors[term[0]].slope_names
        own = {name: np.repeat(factor.x(table[name]), 2, axis=0) for name, factor in self.factors.items()}
        own[term[0]] = np.outer([0, 1], [name == slope for name in names]).astype(float)
        return np.diff(self._with_products(own), axis=0)[0]

    def offset(self, table: Mapping[str, Values]) -> Floats:
        """Eyring's -ln(kelvin)."""
        eyring = [each.x(table[name])[:, 0] for name, each in self.factors.items() if each.relation is EYRING]
        return sum((np.log(BOLTZMANN * x) for x in eyring), np.zeros(len(next(iter(table.values())))))

    def table(self, condition: Condition) -> dict[str, Values]:
        """Of one row."""
        if not isinstance(condition, Mapping):
            raise DataError(f"Give the condition as a mapping, with a value for {_quoted(self.factors)}.")
        given = {_header(name, self.factors, "The model"): value for name, value in condition.items()}
        if missing := [name for name in self.factors if name not in given]:
            raise DataError(f"The condition has no value for {_quoted(missing)}.")
        return {
            name: np.array([each.checked(given[name])], dtype=float if each.relation else object)
            for name, each in self.factors.items()
        }

    def words(self, condition: Condition) -> dict[str, str]:
        """For each column: "85 °C", "85% RH". Two columns with one unit are both named."""
        units = [each.unit for each in self.factors.values()]
        return {
            name: self.factors[name].written(value, named=units.count(self.factors[name].unit) > 1)
            for name, value in condition.items()
        }

    def written(self, condition: Condition) -> str:
        return ", ".join(self.words(condition).values())

    def brief(self, condition: Condition) -> str:
        """For a legend. A level that is a word goes without its column's name."""
        words = self.words(condition)
        return ", ".join(
            v if isinstance(v, str) and v[1:3].isalpha() else words[n] for n, v in condition.items()
        )

    def interacts(self, name: str) -> bool:
        return any(name in term for term in self.interactions)

    def label(self, term: Term) -> str:
        return " × ".join(self.factors[name].label for name in term)

    def header(self, name: str) -> str:
        return _header(name, self.factors, "The model")

    def _with_products(self, own: Mapping[str, Floats]) -> Floats:
        return np.hstack([reduce(_products, (own[name] for name in term)) for term in self.terms])


def design_of(
    data: LifeData,
    relations: Mapping[str, str],
    interactions: Sequence[Sequence[str]],
    units: Mapping[str, str],
) -> tuple[Design, dict[str, Values]]:
    """And each of its columns, as numbers or labels."""
    if not relations:
        raise DataError("Name at least one column, with its relation.")
    columns, factors, table = columns_of(data), {}, {}
    stated = {_header(name, columns, "The data"): unit for name, unit in units.items()}
    for given, relation in relations.items():
        name = _header(given, columns, "The data")
        if name in factors:
            raise DataError(f"“{name}” is given two relations.")
        checks.one_of(f"the relation of “{name}”", relation, [*LAWS, CATEGORY])
        factors[name], table[name] = _factor(data, name, columns[name], relation, stated.get(name))
    design = Design(factors, _interactions(interactions, factors))
    size = sum(np.prod([len(factors[name].slope_names) for name in term]) for term in design.terms)
    if size > MOST_SLOPES:
        raise FitError(
            f"Those terms have {size:,} slopes, and {MOST_SLOPES} is the most. A column with a level for "
            "nearly every unit, such as a serial number, is no category."
        )
    return design, table


def columns_of(data: LifeData) -> Mapping[str, Values]:
    """Every column that can be a term. The data's own stress and group are among them."""
    own = {stress_header(data): data.stress, group_header(data): data.group}
    missing = {name: v for name, v in own.items() if v is not None and name not in data.columns}
    return {**missing, **data.columns} if missing else data.columns


def stress_header(data: LifeData) -> str:
    """Empty where the data has no stress."""
    return "" if data.stress is None else data.source.stress_column or _holding(data, data.stress) or "stress"


def group_header(data: LifeData) -> str:
    return "" if data.group is None else _holding(data, data.group) or "group"


def unit_of(data: LifeData, name: str) -> str | None:
    unit = (data.stress_unit if name == stress_header(data) else None) or stress_unit_in(name)
    # A battery's C is a current.
    return "C" if unit == "°C" and "rate" in tokens(name) and "°" not in name else unit


def _holding(data: LifeData, values: Values) -> str | None:
    """The first of the table's columns that has these very values."""
    like = np.asarray if values.dtype.kind == "f" else as_labels
    return next((name for name, own in data.columns.items() if np.array_equal(like(own), values)), None)


def _factor(
    data: LifeData, name: str, values: Values, relation: str, unit: str | None
) -> tuple[Factor, Values]:
    if relation == CATEGORY:
        labels = as_labels(values)
        _refuse_blanks(data, name, labels == "")
        distinct = np.unique(values) if values.dtype.kind in "fM" else sorted(set(labels))
        return Factor(name, None, None, tuple(map(label_of, distinct))), labels
    law, unit = LAWS[relation], unit or unit_of(data, name)
    unit = "%" if unit and unit.casefold().replace(" ", "") in ("%rh", "rh%") else unit
    values = as_numbers(name, values)
    _refuse_blanks(data, name, np.isnan(values))
    return Factor(name, law, temperature_unit(unit or "°C") or unit if law.is_thermal else unit), values


def as_numbers(name: str, values: Values) -> Floats:
    if values.dtype.kind == "f":
        return values
    numbers = {}
    for text in dict.fromkeys(labels := as_labels(values)):
        try:
            numbers[text] = float(text or "nan")
        except ValueError:
            raise DataError(
                f"“{name}” holds “{text}”, which is no number. Mend that, or make the column a category."
            ) from None
    return np.array([numbers[text] for text in labels])


def _refuse_blanks(data: LifeData, name: str, blank: Values) -> None:
    if blank.any():
        row = int(blank.argmax())
        # The rows of data from a file are not numbered as its sheet's are.
        time = formatting.with_unit(data.lower[row] or data.upper[row], data.unit, 6)
        first = f"the one at {time}" if data.source.sha256 else f"row {row + 1}"
        raise DataError(
            f"“{name}” is blank in {formatting.counted(int(blank.sum()), 'row')}, first in {first}. Fill it "
            "in, or leave out those rows or that column."
        )


def _interactions(given: Sequence[Sequence[str]], factors: Mapping[str, Factor]) -> tuple[Term, ...]:
    terms: dict[frozenset[str], Term] = {}
    for names in [given] if isinstance(given, str) else given:
        term = () if isinstance(names, str) else tuple(_header(n, factors, "The model") for n in names)
        if len(term) < 2 or len(set(term)) < len(term):
            raise DataError(
                "Give each interaction as two or more different columns, such as "
                f'[("Temp", "Volts")], not {names!r}.'
            )
        terms.setdefault(frozenset(term), term)
    for term in terms.values():
        for part in combinations(term, len(term) - 1):
            if len(part) > 1 and frozenset(part) not in terms:
                raise DataError(f"The interaction of {_quoted(term)} needs that of {_quoted(part)} too.")
    return tuple(sorted(terms.values(), key=len))


def _header(name: str, headers: Mapping[str, Any], holder: str) -> str:
    """A header may be given without its unit, and in any case, where only one answers to that."""
    if name in headers:
        return name
    wanted = str(name).casefold().split()
    found = [h for h in headers if wanted in (h.casefold().split(), without_brackets(h).casefold().split())]
    if len(found) != 1:
        has = (
            f"Its columns are {_quoted(headers)}." if headers else "Give them as LifeData(..., columns=...)."
        )
        raise DataError(f"{holder} has no column “{name}”. {has}")
    return found[0]


def _products(first: Floats, second: Floats) -> Floats:
    return (first[:, :, None] * second[:, None, :]).reshape(len(first), -1)


def _quoted(names: Sequence[str] | Mapping[str, Any]) -> str:
    return formatting.listed(f"“{name}”" for name in names)
