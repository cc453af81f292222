"""The user's own title and axis labels for each chart."""

from typing import Any

from reliability_core.errors import DataError
from reliability_core.project.choice_kinds import Structured
from reliability_core.project.study import Study
from reliability_core.project.typed_limits import LONGEST_NAME, check_length

PARTS = {"title": "Title", "x": "Horizontal axis", "y": "Vertical axis"}


def _validate(value: Any) -> dict[str, dict[str, str]]:
    charts = value.values() if isinstance(value, dict) else [None]
    for labels in charts:
        if not isinstance(labels, dict) or not all(
            part in PARTS and isinstance(words, str) for part, words in labels.items()
        ):
            raise DataError(f"Chart labels must give, for each chart, text under any of {', '.join(PARTS)}.")
    return {key: dict(labels) for key, labels in value.items() if labels}


LABELS = Structured[dict[str, dict[str, str]]]("chart.labels", "Chart labels", {}, validate=_validate)
CHOICES = (LABELS,)


def own_labels(study: Study, chart_key: str) -> dict[str, str]:
    return study.get(LABELS).get(chart_key, {})


def set_label(study: Study, chart_key: str, part: str, words: str) -> None:
    """Empty words bring the chart's own back."""
    check_length(PARTS[part], words, LONGEST_NAME)
    labels = {
        key: text for key, text in (own_labels(study, chart_key) | {part: words.strip()}).items() if text
    }
    study.set(LABELS, _validate(study.get(LABELS) | {chart_key: labels}) or None)
