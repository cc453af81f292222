"""The view of each page that a report draws on. Each is imported on first use, so that start-up is short."""

from reliability_core.project import Study

from .blocks import Section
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
        case "degradation":
            from . import degradation

            return degradation.VIEW
        case "fatigue":
            from . import fatigue

            return fatigue.VIEW
        case "decisions":
            from . import decisions

            return decisions.VIEW
    raise KeyError(key)


def overview(study: Study) -> Section:
    """What the data in use holds, in a sentence and a chart."""
    match study.data_set.kind.key:
        case "repairs":
            from . import repairs

            return repairs.overview(study)
        case "readings":
            from . import degradation

            return degradation.overview(study)
        case "staircase":
            from . import fatigue

            return fatigue.overview(study)
        case "step_stress":
            from . import step_stress

            return step_stress.overview(study)
    from . import data

    return data.summary(study)
