"""The table of sales or of claims, and which of its columns says what."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.reading.cells import dates, words
from reliability_core.reading.cells.usage import names_usage
from reliability_core.reading.log.phrases import quoted
from reliability_core.reading.options import Options, pairs_text
from reliability_core.reading.tables.body import Body
from reliability_core.reading.tables.columns import Column

CLAIMS = re.compile(r"(?i)claim|return|(\b|_)rma|complaint|r[eé][ck]lam|retour|devoluc|garantiefa")
SALES = re.compile(r"(?i)sale|sold|ship|purchas|deliver|regist|verk[aä]uf|vente|venta")
_SERIAL = re.compile(r"(?i)seri[ae]|s[eé]rie|\bs/?n\b|\bvin\b|chassis|\b(unit|asset|vehicle|machine|id)\b")
_NOT_A_UNIT = re.compile(r"(?i)part|dealer|customer|order|invoice|price|cost|model|type|plant|lot|batch")
# In each list an earlier kind of date goes before a later one.
_STARTS = (
    r"in.?service|commission|install|regist|warranty start|inbetrieb",
    r"sale|sold|purchas|deliver|verk|vent",
)
_ENDS = (r"fail|ausfall|panne", r"repair|repar", CLAIMS.pattern.removeprefix("(?i)"))
_PAPERWORK = re.compile(r"(?i)paid|payment|approv|closed|expir|warranty end|end of|updated|extract|as of")


def answer(options: Options, **topics: str) -> str:
    """The value of `join` that adds these to the answers already given."""
    return pairs_text({**options.join, **topics})


def month_of(text: str) -> int | None:
    """Of a label such as "Jan 2024", counted from year 0."""
    period = None if dates.is_date(text) else dates.to_period(text)
    return period.number if period and period.unit == "months" and period.has_year else None


def holds_months(column: Column) -> bool:
    named = sum(month_of(text) is not None for text in column.texts[:50])
    return (
        not column.cells.native.any() and 2 * named > len(column.texts[:50]) and not names_usage(column.title)
    )


@dataclass(frozen=True, eq=False)
class Side:
    """Each property lists the columns that could be what it names."""

    body: Body

    @property
    def name(self) -> str:
        return self.body.grid.name

    @property
    def label(self) -> str:
        return f"“{self.name}”" if self.name else "the table"

    def speaks_of(self, subject: re.Pattern[str]) -> bool:
        return any(subject.search(text) for text in [self.name, *(c.title for c in self.body.columns)])

    @cached_property
    def _dates(self) -> list[Column]:
        dated = [c for c in self.body.columns if c.kind == "date" or holds_months(c)]
        return [c for c in dated if not _PAPERWORK.search(c.title)]

    @cached_property
    def starts(self) -> list[Column]:
        dated = [c for c in self._dates if not re.search("|".join(_ENDS), c.title, re.IGNORECASE)]
        found = _likeliest(dated, (*_STARTS, "ship|versand"), lambda c: "start" in c.tags)
        is_sales = not self.speaks_of(CLAIMS) and self.speaks_of(SALES)
        return found or (dated if is_sales else [])

    @cached_property
    def ends(self) -> list[Column]:
        found = _likeliest(self._dates, _ENDS, lambda c: bool(c.tags & {"failed", "end"}))
        plain = [c for c in self._dates if "start" not in c.tags and c not in self.starts]
        return found or (plain if self.speaks_of(CLAIMS) else [])

    @cached_property
    def usages(self) -> list[Column]:
        return [c for c in self.body.columns if c.kind == "number" and names_usage(c.title)]

    @cached_property
    def quantities(self) -> list[Column]:
        numbers = [c for c in self.body.columns if c.kind == "number" and c not in self.usages + self._dates]
        plain = [c for c in numbers if not re.search(r"(?i)price|cost|amount|value|revenue|[$€£%]", c.title)]
        said = r"(?i)(units |no\.? of |number of )?(returns|returned|claims|failures)"
        return [
            c
            for c in plain
            if (c.tags & {"count", "shipped"} and "id" not in c.tags) or re.fullmatch(said, c.title)
        ]

    @cached_property
    def serials(self) -> list[Column]:
        named = [c for c in self.body.columns if "id" in c.tags or _SERIAL.search(c.title.replace("_", " "))]
        others = self._dates + self.quantities + self.usages
        return [
            c
            for c in named
            if c.texts and c not in others and not (CLAIMS.search(c.title) or _NOT_A_UNIT.search(c.title))
        ]

    def column(self, topic: str, candidates: Sequence[Column], what: str) -> Column | None:
        """The one that `join` names, or else the only candidate."""
        options = self.body.options
        if (name := options.join.get(topic)) == "none":
            return None
        if name is not None:
            if found := self.body.column_named(name):
                return found
            headers = quoted(c.title for c in self.body.columns)
            raise DataError(f"There is no column “{name}” in {self.label}. It has {headers}.")
        if len(candidates) > 1:
            choices = {answer(options, **{topic: c.name}): c.label for c in candidates}
            raise AmbiguousDataError(f"Which column of {self.label} is {what}?", "join", choices)
        return next(iter(candidates), None)

    def namesake(self, other: Column) -> Column | None:
        key = words.key(other.title)
        return next((c for c in self.body.columns if key and words.key(c.title) == key), None)


def _likeliest(
    columns: list[Column], kinds: Sequence[str], otherwise: Callable[[Column], bool]
) -> list[Column]:
    for kind in kinds:
        if found := [c for c in columns if re.search(kind, c.title, re.IGNORECASE)]:
            return found
    return list(filter(otherwise, columns))
