"""The System page's editor: the diagram, the fields under it, and the same system as text and tables."""

from .canvas import show_canvas, take_events
from .editor import Editor, current_editor
from .forms import block_form, link_form, mission_controls, text_form
from .inspector import show_inspector
from .table_import import table_import

__all__ = [
    "Editor",
    "block_form",
    "current_editor",
    "link_form",
    "mission_controls",
    "show_canvas",
    "show_inspector",
    "table_import",
    "take_events",
    "text_form",
]
