"""Life at use stress, from a test whose stress was changed in steps."""

from .model import StepStressFit, fit_step_stress

__all__ = ["StepStressFit", "fit_step_stress"]
