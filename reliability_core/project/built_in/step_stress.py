"""A test whose stress was raised in steps, and one at a single level."""

from functools import partial

from reliability_core.life.data import LifeData
from reliability_core.life.step_stress import StepStressTest

from .example import Example

EXAMPLES = (
    Example(
        "voltage-steps",
        "Voltage raised in steps",
        "Eleven units, run to failure as the voltage was stepped up from the 2 V of use.",
        "ReliaSoft's “Voltage Step-Stress Example”, in ReliaWiki",
        partial(
            StepStressTest,
            [280, 310, 330, 352, 360, 366, 371, 374, 378, 381, 385],
            profiles={"A": [(0, 2), (250, 3), (350, 4), (370, 5), (380, 6), (390, 7)]},
            unit="hours",
            stress_unit="V",
        ),
        {"accelerated.steps.use": 2},
    ),
    Example(
        "operating-life-test",
        "A chip's qualification test (invented)",
        "Three lots of 77 chips ran for 1,000 hours at 125 °C, and none failed.",
        "Invented for Weibull Lab",
        partial(LifeData, [1000], [None], [231], stress=[125], unit="hours", stress_unit="°C"),
        {"accelerated.question": "rate", "accelerated.activation_energy": 0.7, "accelerated.use": 55},
    ),
)
