"""Posteriors by closed forms and quadrature, and how much the prior matters."""

from .known_shape import known_shape_posterior
from .model import Posterior, PosteriorEstimate
from .posteriors import posterior
from .priors import Prior
from .sensitivity import prior_sensitivity, sensitivity_margins

__all__ = [
    "Posterior",
    "PosteriorEstimate",
    "Prior",
    "known_shape_posterior",
    "posterior",
    "prior_sensitivity",
    "sensitivity_margins",
]
