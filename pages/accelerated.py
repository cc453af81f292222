"""The Accelerated life page."""

from pages import ui
from pages.ui.accelerated import one

with ui.page("accelerated") as study:
    one.draw(study)
