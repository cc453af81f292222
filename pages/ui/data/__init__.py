"""The parts of the Data page."""

from .by_hand import draw_by_hand
from .intake import draw_intake
from .loaded import draw_loaded
from .mending import draw_waiting
from .returns import returns_at
from .settings import how_stopped
from .work import waiting, work_by_hand

__all__ = [
    "draw_by_hand",
    "draw_intake",
    "draw_loaded",
    "draw_waiting",
    "how_stopped",
    "returns_at",
    "waiting",
    "work_by_hand",
]
