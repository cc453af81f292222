"""Life in miles, where claims have a mileage and survivors only an age."""

from .model import UsageFit, fit_usage

__all__ = ["UsageFit", "fit_usage"]
