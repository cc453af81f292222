"""The choices of a forecast of returns."""

import re
from typing import Any

import numpy as np

from reliability_core.engineering.decisions.forecast import MOST_PERIODS
from reliability_core.errors import DataError
from reliability_core.inference.usage.yearly import in_a_year
from reliability_core.life import checks
from reliability_core.life.formatting import round_number
from reliability_core.project.choice_kinds import (
    Choice,
    Flag,
    Number,
    OptionalNumber,
    Text,
    Whole,
    typed_list,
)
from reliability_core.project.choices import usage
from reliability_core.project.study import Study
from reliability_core.reading.cells.lists import list_text

from .source import ModelChoice, age_when

EXAMPLE = "warranty-returns"
MOST_SHIPPED = 10**9
LIFE = ModelChoice("decisions.forecast")
in_service = LIFE.in_service


def by_usage(study: Study) -> bool:
    """Whether the fit is one in miles, or must be because the warranty has a limit in miles."""
    is_wanted = usage.in_usage(study) or study.is_set(USAGE_LIMIT)
    return is_wanted and bool(usage.columns(study)) and study.get(LIFE.model) == "fit"


def _default_period(study: Study) -> float:
    """That of the returns, where they were counted period by period. Else a twelfth of a fair horizon."""
    running, life = in_service(study), LIFE.life_for_defaults(study)
    if running is None:
        return round_number(age_when(life, 0.3) / 12)
    data = study.data
    if data.source.returns_at:
        return 1.0
    if usage.columns(study):
        return max(1.0, round(in_a_year(data) / 12, 4))
    widths = np.unique((data.upper - data.lower)[data.is_interval])
    if len(widths) == 1:
        return float(widths[0])
    oldest = running.longest_time
    left = life.quantile(1 - life.reliability(oldest) / 4) - oldest
    horizon = data.longest_time or 12
    return round_number((left if 0 < left < horizon else horizon) / 12)


class Shipments(Text):
    """Kept as text, as the first release kept it, and so a stored one may not read."""

    def parse(self, text: str) -> str:
        super().parse(text)
        # A browser turns each line break of a pasted column into a space.
        if gap := re.search(r"([\d,.]*\d) {2,}\d", text):
            raise DataError(
                f"{self.label}: the gap after “{gap[1]}” may be an empty cell. Write 0, or close it."
            )
        counts = self._counts(text)
        if (most := max(counts, default=0)) > MOST_SHIPPED:
            raise DataError(f"{self.label}: {most:g} is over the limit of {MOST_SHIPPED:,} in a period.")
        return list_text(counts)

    def stored_counts(self, text: str) -> list[float]:
        """The first release kept text as typed, and said that spaces part numbers and 12,500 is one."""
        if ";" not in text:
            text = re.sub(r"(?<=\d) +(?=[1-9])", ";", text)
        return self._counts(re.sub(r"(?<![\d,])([1-9]\d?),(\d{3})(?!,?\d)", r"\1\2", text))

    def _counts(self, text: str) -> list[float]:
        counts = typed_list(self.label, text, whole=True, noun="shipment")
        return [checks.whole("each shipment", count) for count in counts]


PERIOD = Number("decisions.forecast.period", "Each period", _default_period, is_time=True)
PERIODS = Whole("decisions.forecast.periods", "Periods ahead", 12, least=1, most=MOST_PERIODS)
RUNNING = Flag("decisions.forecast.running", "Count the units still running", True)
SHIPMENTS = Shipments(
    "decisions.forecast.shipments",
    "Shipped each period",
    lambda study: "0" if in_service(study) is not None and study.get(RUNNING) else "1000",
    help="One number for every period, or one for each period in turn: 1000, 1200, 0. "
    "They enter service as their period starts.",
)
USAGE_LIMIT = OptionalNumber(
    "decisions.forecast.usage_limit",
    "Or up to",
    lambda study: study.get(usage.LIMIT),
    help="The warranty ends at its period or at this usage, whichever comes first.",
)
CHOICES: tuple[Choice[Any], ...] = (PERIOD, PERIODS, RUNNING, SHIPMENTS, USAGE_LIMIT, *LIFE.choices)
