"""The figures that are set side by side when a newer log replaces an earlier one."""

from reliability_core.life import formatting
from reliability_core.project import Study
from reliability_core.project.choices.repairs import log_of, optional_fit
from reliability_core.views import wording

from .trend import verdict_of


def figures_to_compare(study: Study) -> dict[str, str]:
    log = log_of(study)
    found = {
        "Machines": f"{len(log.names):,}",
        "Failures": f"{log.failures:,}",
        "Time watched": formatting.with_unit(float(log.exposure.sum()), log.unit, 4),
        "The trend": _trend(study),
    }
    if fit := optional_fit(study):
        shape = wording.figure("", fit.parameter("shape", confidence=study.confidence), digits=3, against=1)
        found["Power-law shape β"] = f"{shape.value} ({shape.detail})"
    return found


def _trend(study: Study) -> str:
    verdict = verdict_of(study)
    if verdict.deciding is None:
        return "cannot be tested"
    direction = verdict.deciding.direction
    words = {"shown": direction, "possible": f"may be {direction}", "between machines": "differs with age"}
    return words.get(verdict.finding, "none shown")
