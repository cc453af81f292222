"""The parts of the Data page."""

from .intake import draw_intake
from .loaded import draw_loaded
from .mending import draw_waiting
from .work import waiting

__all__ = ["draw_intake", "draw_loaded", "draw_waiting", "waiting"]
