"""What must be said of a life that was carried to a condition of use, wherever its figures go."""

from reliability_core.project import Study

from .blocks import Caution


def cautions_at_use(study: Study, key: str) -> list[Caution]:
    """Its own page's. Each view is imported on first use, so that start-up is short."""
    match key:
        case "use":
            from . import accelerated

            return accelerated.borrowed_cautions(study)
        case "use:several":
            from . import several_stresses

            return several_stresses.model_cautions(study)
        case "use:steps":
            from . import step_stress

            return step_stress.model_cautions(study)
        case "use:degradation":
            from . import degradation

            return degradation.model_cautions(study)
        case "use:fatigue":
            from . import fatigue

            return fatigue.model_cautions(study)
    return []
