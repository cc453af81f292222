"""What the pages share. A page is `with ui.page(KEY) as study:`, then controls and sections."""

# All of the library, under this one import: two visitors who each load a part of it can deadlock.
import reliability_core._interface  # noqa: F401

from .controls import checked_text, control, controls, use_stress
from .frame import page
from .layout import attempt, choose_tab, folded, progress, tabs, working
from .refusals import offer_mending, show_refusal
from .sections import show, show_answer, show_block, show_blocks, show_lead
from .state import current_project
from .text import escape

__all__ = [
    "attempt",
    "checked_text",
    "choose_tab",
    "control",
    "controls",
    "current_project",
    "escape",
    "folded",
    "offer_mending",
    "page",
    "progress",
    "show",
    "show_answer",
    "show_block",
    "show_blocks",
    "show_lead",
    "show_refusal",
    "tabs",
    "use_stress",
    "working",
]
