"""Where the data speaks for another form of the page than the one in use."""

from reliability_core.inference.accelerated import usual
from reliability_core.inference.accelerated.terms import columns_of
from reliability_core.life.formatting import listed
from reliability_core.project import Study
from reliability_core.project.choices.accelerated_form import FORM
from reliability_core.views.blocks import Caution, Remedy


def against_one_stress(study: Study) -> list[Caution]:
    """The further stresses that a relation in one of them leaves out."""
    further = study.data.source.conditions
    columns = columns_of(study.data) if further else {}
    pooled = [f"“{name}”" for name in further if name in columns and usual.varies(columns[name])]
    if not pooled:
        return []
    text = f"This answer leaves out {listed(pooled)}, which varied too, so it may be far out."
    return [Caution(text, leads=True, remedies=(Remedy("Fit several stresses", FORM, "several", study),))]
