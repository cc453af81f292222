"""What to call the groups, and what must be said of the column that makes them."""

import re

from reliability_core.project import Study
from reliability_core.project.choices.groups import COLUMN, chosen_column, column_title, grouped
from reliability_core.project.conditions import Labels
from reliability_core.project.subset import Subset, take
from reliability_core.views import cautions
from reliability_core.views.blocks import Caution


def noun(study: Study) -> str:
    found = re.search(r"\b(part|lot|supplier|component|site)s?(?![a-z])", column_title(study).lower())
    return found[1] if found else "group"


def on_the_column(study: Study) -> list[Caution]:
    """With the reader's cautions, but for the one that calls the chosen column unused."""
    title, wanted = column_title(study), study.get(COLUMN)
    found = cautions.from_the_reader(study.data)
    if chosen_column(study):
        found = [each for each in found if not (f"“{title}” (" in each.text and " not used" in each.text)]
    elif wanted and wanted != title:
        text = f"“{wanted}” cannot group this data, so the groups are those of “{title}”."
        found.append(Caution(text, leads=True))
    on_outcome = study.data_set.remember(("by outcome", title), lambda: _on_the_outcome(study))
    return [Caution(text, leads=True) for text in on_outcome] + found


def _on_the_outcome(study: Study) -> tuple[str, ...]:
    """A column that is filled in once a unit has failed makes every label look bad.

    A subset has the checks for that. They are asked of a label with a survivor, where there is one.
    """
    data = grouped(study).informative
    assert data.group is not None
    label = data.group[data.is_suspension.argmax()]
    return take(Subset(study.data_set.name, (Labels(column_title(study), (label,)),)), study.data)[0].warnings
