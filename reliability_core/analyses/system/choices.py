"""What the project keeps of the System page."""

from ...project import Study
from ...project.choices import Number, Structured, percentage
from .design import Design
from .templates import EXAMPLE, TEMPLATES

SYSTEM = Structured(
    "system",
    "System",
    TEMPLATES[EXAMPLE].to_json(),
    per_data=False,
    validate=lambda stored: Design.from_json(stored).to_json(),
)
PERCENT = Number("system.percent", "B-life (% of systems failed)", 10.0, rule=percentage, per_data=False)


def stored_design(study: Study) -> Design:
    return Design.from_json(study.get(SYSTEM))
