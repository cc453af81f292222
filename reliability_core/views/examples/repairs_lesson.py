"""A repaired engine whose gaps look like infant mortality while it wears out."""

from reliability_core.inference.fitting.fit import fit
from reliability_core.life import formatting
from reliability_core.project import Study
from reliability_core.project.choices.repairs import log_of, power_law_fit
from reliability_core.views import repairs
from reliability_core.views.blocks import Chart, Step

from .lesson import Lesson, Worked

_AT_EACH_END = 10


def _halfbeak(study: Study) -> Worked:
    log, process, gaps = log_of(study), power_law_fit(study), repairs.gaps_of(study).data
    tests, (shape, scale) = repairs.verdict_of(study).tests, process.parameters.values()
    as_lives = fit(gaps).parameter("shape")
    closed = gaps.lower[gaps.is_exact]
    first, last = (formatting.number(part.mean()) for part in (closed[:_AT_EACH_END], closed[-_AT_EACH_END:]))
    wrong, right = formatting.number(as_lives.value, 2), formatting.number(shape, 3)
    return Worked(
        f"It is wearing out: the power law's β is {right}. Fitted as lives, the gaps between its failures "
        f"give a Weibull β of {wrong}, which would say infant mortality.",
        f"{log.failures} unscheduled repairs of one main engine of the submarine Halfbeak, in its first "
        f"{formatting.number(log.last_age, 5)} hours.",
        next(block for block in repairs.summary(study).blocks if isinstance(block, Chart)),
        [
            Step(
                "The tempting fit",
                f"Take each gap for the life of a unit. The Weibull β is {wrong} (90% bounds "
                f"{formatting.number(as_lives.lower, 2)} to {formatting.number(as_lives.upper, 2)}), so a "
                "fresh repair seems the likeliest to fail, and an overhaul seems harmful.",
            ),
            Step(
                "Put the gaps back in order",
                f"The first {_AT_EACH_END} average {first} hours, and the last {_AT_EACH_END} only {last}. "
                "A life distribution ignores that order. It sees many short lives among a few long ones, "
                "which is what infant mortality looks like.",
            ),
            Step(
                "Test for a trend first",
                f"The Lewis–Robinson statistic is {formatting.number(tests['lewis_robinson'].statistic, 3)}. "
                "Were each repair to make the engine new, it would lie within ±1.96 in 95 logs of 100.",
            ),
            Step(
                "Fit the process",
                "The power law counts failures against the engine's age. Its β above 1 says that they come "
                "ever faster. The rise is more sudden than any power law, so its test of fit rejects it: "
                "trust the direction, and doubt a forecast.",
                [rf"N(t) = (t / \eta)^\beta = (t / {scale:.0f})^{{{shape:.2f}}}"],
            ),
        ],
        [
            ("Power-law shape β", "2.76", shape, ""),
            ("Scale (thousands of hours)", "5.447", scale / 1000, ""),
            ("Laplace statistic", "7.596", tests["laplace"].statistic, ""),
            (
                "Lewis–Robinson statistic",
                "4.7035",
                tests["lewis_robinson"].statistic,
                "SMRD's vignette, which prints these, uses the textbook's variance. This is the exact one.",
            ),
        ],
    )


HALFBEAK = Lesson(
    "halfbeak", "Is the Halfbeak's engine wearing in, or wearing out?", _halfbeak, "repairs", "halfbeak"
)
