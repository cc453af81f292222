"""Posteriors by closed forms and quadrature, and how much the prior matters."""

from .known_shape import known_shape_posterior
from .model import Posterior, PosteriorEstimate
from .sensitivity import prior_sensitivity, sensitivity_margins

__all__ = [
    "Posterior",
    "PosteriorEstimate",
    "known_shape_posterior",
    "prior_sensitivity",
    "sensitivity_margins",
]
