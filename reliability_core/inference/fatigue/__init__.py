"""Fatigue: S-N curves with their design curves, and staircase tests."""

from .curve import FatigueFit, fit_fatigue
from .strength import StaircaseFit, staircase

__all__ = ["FatigueFit", "StaircaseFit", "fit_fatigue", "staircase"]
