"""The view of each page that a report draws on. Each is imported on first use, so that start-up is short."""

from .view import View


def view_of(key: str) -> View:
    match key:
        case "data":
            from . import data

            return data.VIEW
        case "plot":
            from . import plot

            return plot.VIEW
        case "compare":
            from . import compare

            return compare.VIEW
        case "bayes":
            from . import bayes

            return bayes.VIEW
        case "system":
            from . import system

            return system.VIEW
        case "groups":
            from . import groups

            return groups.VIEW
        case "modes":
            from . import modes

            return modes.VIEW
        case "accelerated":
            from . import accelerated

            return accelerated.VIEW
        case "repairs":
            from . import repairs

            return repairs.VIEW
        case "decisions":
            from . import decisions

            return decisions.VIEW
    raise KeyError(key)
