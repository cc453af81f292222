"""The Worked examples page: published problems as short lessons, computed as they are shown."""

from .bayes_lessons import EXPONENTIAL_PRIOR, WEIBULL_PRIOR
from .classic_lessons import BALL_BEARINGS, BEARING_CAGE, GENERATOR_FANS
from .comparison_lessons import GROUPED, HUNDRED_DEVICES, MEAN_LIFE
from .lesson import Lesson
from .plot_lesson import BULBS
from .repairs_lesson import HALFBEAK
from .system_lesson import EIGHT_BLOCKS

__all__ = ["LESSONS", "Lesson"]

LESSONS: dict[str, Lesson] = {
    lesson.key: lesson
    for lesson in (
        BULBS,
        MEAN_LIFE,
        HUNDRED_DEVICES,
        EIGHT_BLOCKS,
        WEIBULL_PRIOR,
        EXPONENTIAL_PRIOR,
        GROUPED,
        BALL_BEARINGS,
        GENERATOR_FANS,
        BEARING_CAGE,
        HALFBEAK,
    )
}
