"""Which form of accelerated test the data is: one stress, several, or steps."""

from reliability_core.project.choice_kinds import Option
from reliability_core.project.kinds import LIVES, STEP_STRESS
from reliability_core.project.study import Study

FORM = Option(
    "accelerated.form",
    "The test had",
    lambda study: "several" if study.data_set.data.source.conditions else "one",
    options={"one": "One stress", "several": "Several stresses", "steps": "Stress in steps"},
)
CHOICES = (FORM,)


def form_of(study: Study) -> str | None:
    """None for a kind of data that is no accelerated life test."""
    if study.data_set.kind is LIVES:
        return study.get(FORM)
    return "steps" if study.data_set.kind is STEP_STRESS else None


def answers_doubt(study: Study, doubt: str) -> bool:
    """Whether the form in use allows for what the reader doubted. A project keeps only the doubt's words."""
    return form_of(study) == "steps" and "seems to be a step-stress test" in doubt
