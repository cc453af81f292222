"""Published degradation tests."""

from collections.abc import Sequence
from typing import Any

from reliability_core.life.readings import Readings

from .example import Example

# Each specimen's name, then its readings in order.
_LASERS = (
    "101 0 0.4741 0.9255 2.1147 2.7168 3.511 4.3415 4.9076 5.4782 5.9925 6.7224 7.1303 8.0006 8.9193 9.494 "
    "9.8675 10.9446; 102 0 0.7078 1.2175 1.8955 2.2954 2.865 3.7454 4.4192 4.9894 5.5148 6.0668 6.6385 "
    "7.1615 7.7778 8.4242 8.9092 9.2834; 103 0 0.7074 1.1651 1.7253 1.9888 2.5325 2.9695 3.2977 3.9354 "
    "4.1613 4.4459 4.889 5.2696 5.6913 6.0216 6.4485 6.8849; 104 0 0.3634 0.6161 1.3597 1.9525 2.2995 "
    "2.9468 3.3871 3.7863 4.1116 4.5013 4.7209 4.9766 5.2812 5.615 5.9503 6.1438; 105 0 0.2707 0.6144 "
    "1.1093 1.773 2.0625 2.5835 2.9863 3.3765 4.0491 4.626 5.237 5.6191 6.0449 6.3167 7.0952 7.5941; 106 0 "
    "0.3584 1.3922 1.9541 2.8617 3.4552 3.8117 4.533 5.3541 5.9217 6.7078 7.7027 8.6053 9.1477 9.951 "
    "10.4857 11.0096; 107 0 0.3637 0.9237 1.2098 1.4591 1.9323 2.3862 2.6799 2.9397 3.4183 4.0857 4.5843 "
    "4.8402 5.1145 5.5691 6.114 7.1723; 108 0 0.458 1.0678 1.4163 1.7659 2.1061 2.3969 2.78 3.0187 3.289 "
    "3.7542 4.1595 4.7575 5.1597 5.4591 5.8085 6.245; 109 0 0.5098 0.9308 1.5713 1.9576 2.5871 3.2892 "
    "3.6075 4.1148 4.5964 4.913 5.3408 5.8418 6.3961 6.8441 7.2037 7.8848; 110 0 0.4136 1.488 2.381 2.995 "
    "3.835 4.501 5.251 6.256 7.051 7.803 8.321 8.93 9.554 10.45 11.28 12.21; 111 0 0.4435 0.9978 1.5738 "
    "1.9584 2.5093 2.8436 3.4682 4.007 4.5124 4.8018 5.2042 5.6556 6.1951 6.5405 6.9626 7.4238; 112 0 "
    "0.3864 0.7988 1.3521 1.741 2.979 3.5871 4.0315 4.4393 4.7906 5.2205 5.4848 5.9639 6.2276 6.9877 7.3671 "
    "7.8841; 113 0 0.3034 0.7448 1.5225 1.8548 2.3897 2.9473 3.5104 3.9207 5.0316 5.4708 5.8362 6.4962 "
    "6.9372 7.3883 7.8472 8.087; 114 0 0.438 0.6979 1.0515 1.3526 1.7998 2.5514 2.8274 3.3908 3.7159 4.0906 "
    "4.8296 5.4145 5.759 6.1419 6.5086 6.8823; 115 0 0.5056 0.8349 1.2864 1.5191 1.9148 2.2697 2.7763 "
    "3.4153 3.7814 4.1053 4.3754 4.6295 5.3831 5.8391 6.1618 6.6247"
)
_CRACKS = (
    "1 0.9 0.95 1 1.05 1.12 1.19 1.27 1.35 1.48 1.64; 2 0.9 0.94 0.98 1.03 1.08 1.14 1.21 1.28 1.37 1.47 "
    "1.6; 3 0.9 0.94 0.98 1.03 1.08 1.13 1.19 1.26 1.35 1.46 1.58 1.77; 4 0.9 0.94 0.98 1.03 1.07 1.12 1.19 "
    "1.25 1.34 1.43 1.55 1.73; 5 0.9 0.94 0.98 1.03 1.07 1.12 1.19 1.24 1.34 1.43 1.55 1.71; 6 0.9 0.94 "
    "0.98 1.03 1.07 1.12 1.18 1.23 1.33 1.41 1.51 1.68; 7 0.9 0.94 0.98 1.02 1.07 1.11 1.17 1.23 1.32 1.41 "
    "1.52 1.66; 8 0.9 0.93 0.97 1 1.06 1.11 1.17 1.23 1.3 1.39 1.49 1.62; 9 0.9 0.92 0.97 1.01 1.05 1.09 "
    "1.15 1.21 1.28 1.36 1.44 1.55 1.72; 10 0.9 0.92 0.96 1 1.04 1.08 1.13 1.19 1.26 1.34 1.42 1.52 1.67; "
    "11 0.9 0.93 0.96 1 1.04 1.08 1.13 1.18 1.24 1.31 1.39 1.49 1.65; 12 0.9 0.93 0.97 1 1.03 1.07 1.1 1.16 "
    "1.22 1.29 1.37 1.48 1.64; 13 0.9 0.92 0.97 0.99 1.03 1.06 1.1 1.14 1.2 1.26 1.31 1.4 1.52; 14 0.9 0.93 "
    "0.96 1 1.03 1.07 1.12 1.16 1.2 1.26 1.3 1.37 1.45; 15 0.9 0.92 0.96 0.99 1.03 1.06 1.1 1.16 1.21 1.27 "
    "1.33 1.4 1.49; 16 0.9 0.92 0.95 0.97 1 1.03 1.07 1.11 1.16 1.22 1.26 1.33 1.4; 17 0.9 0.93 0.96 0.97 1 "
    "1.05 1.08 1.11 1.16 1.2 1.24 1.32 1.38; 18 0.9 0.92 0.94 0.97 1.01 1.04 1.07 1.09 1.14 1.19 1.23 1.28 "
    "1.35; 19 0.9 0.92 0.94 0.97 0.99 1.02 1.05 1.08 1.12 1.16 1.2 1.25 1.31; 20 0.9 0.92 0.94 0.97 0.99 "
    "1.02 1.05 1.08 1.12 1.16 1.19 1.24 1.29; 21 0.9 0.92 0.94 0.97 0.99 1.02 1.04 1.07 1.11 1.14 1.18 1.22 "
    "1.27"
)
# The same, with the temperature after the name.
_RESISTORS = (
    "1 83 0.28 0.32 0.38 0.62; 2 83 0.22 0.24 0.26 0.38; 3 83 0.41 0.46 0.54 0.81; 4 83 0.25 0.29 0.32 "
    "0.48; 5 83 0.25 0.26 0.42 0.57; 6 83 0.32 0.36 0.45 0.58; 7 83 0.36 0.41 0.52 0.7; 8 83 0.24 0.28 0.34 "
    "0.55; 9 83 0.33 0.4 0.44 0.85; 10 83 0.4 0.47 0.72 1.05; 11 133 0.88 1.19 2.06 3.15; 12 133 0.53 0.64 "
    "0.99 1.6; 13 133 0.47 0.62 1 1.5; 14 133 0.57 0.75 1.26 2.03; 15 133 0.55 0.67 1.09 1.79; 16 133 0.78 "
    "0.96 1.48 2.27; 17 133 0.83 1.12 1.96 3.29; 18 133 0.64 0.8 1.23 1.84; 19 133 0.55 0.74 1.29 2.03; 20 "
    "133 0.87 1.29 2.62 4.44; 21 173 1.25 1.88 3.54 5.23; 22 173 2.64 3.78 7.01 11.12; 23 173 0.98 1.36 "
    "2.66 4.42; 24 173 1.62 2.34 3.82 6.14; 25 173 1.59 2.41 3.46 6.75; 26 173 2.29 2.24 6.3 8.34; 27 173 "
    "0.98 1.37 2.47 3.74; 28 173 1.04 1.54 2.77 4.16; 29 173 1.19 1.59 3.03 4.52"
)
# Weeks and °C, then the strength of each specimen.
_INSULATION = (
    "1 180 15 17 15.5 16.5; 1 225 15.5 15 16 14.5; 1 250 15 14.5 12.5 11; 1 275 14 13 14 11.5; 2 180 14 16 "
    "13 13.5; 2 225 13 13.5 12.5 12.5; 2 250 12.5 12 11.5 12; 2 275 13 11.5 13 12.5; 4 180 13.5 17.5 17.5 "
    "13.5; 4 225 12.5 12.5 15 13; 4 250 12 13 12 13.5; 4 275 10 11.5 11 9.5; 8 180 15 15 15.5 16; 8 225 13 "
    "10.5 13.5 14; 8 250 12.5 12 11.5 11.5; 8 275 6.5 5.5 6 6; 16 180 18.5 17 15.3 16; 16 225 13 14 12.5 "
    "11; 16 250 12 12 11.5 12; 16 275 6 6 5 5.5; 32 180 12.5 13 16 12; 32 225 11 9.5 11 11; 32 250 11 10 "
    "10.5 10.5; 32 275 2.7 2.7 2.5 2.4; 48 180 13 13.5 16.5 13.6; 48 225 11.5 10.5 13.5 12; 48 250 7 6.9 "
    "8.8 7.9; 48 275 1.2 1.5 1 1.5; 64 180 13 12.5 16.5 16; 64 225 11 11.5 10.5 10; 64 250 7.27 7.5 6.7 "
    "7.6; 64 275 1.5 1 1.2 1.2"
)
_SMRD = "in the form given by the SMRD package for R"


def _paths(text: str, times: Sequence[float], *, stressed: bool = False, **settings: Any) -> Readings:
    rows = [
        (time, float(reading), name, float(cells[0]))
        for name, *cells in map(str.split, text.split(";"))
        for time, reading in zip(times, cells[stressed:], strict=False)
    ]
    time, reading, specimen, stress = zip(*rows, strict=True)
    return Readings(time, reading, specimen, stress if stressed else None, **settings)


def _lasers() -> Readings:
    return _paths(
        _LASERS,
        range(0, 4001, 250),
        unit="hours",
        quantity="Rise in operating current",
        reading_unit="%",
        threshold=10,
        direction="rising",
    )


def _resistors() -> Readings:
    return _paths(
        _RESISTORS,
        (452, 1030, 4341, 8084),
        stressed=True,
        unit="hours",
        quantity="Rise in resistance",
        reading_unit="%",
        stress_unit="°C",
        threshold=5,
        direction="rising",
    )


def _cracks() -> Readings:
    return _paths(
        _CRACKS,
        range(0, 120_001, 10_000),
        unit="cycles",
        quantity="Crack length",
        reading_unit="in",
        threshold=1.6,
        direction="rising",
    )


def _insulation() -> Readings:
    rows = [
        (float(weeks), float(strength), float(celsius))
        for weeks, celsius, *strengths in map(str.split, _INSULATION.split(";"))
        for strength in strengths
    ]
    time, reading, stress = zip(*rows, strict=True)
    return Readings(
        time,
        reading,
        stress=stress,
        unit="weeks",
        quantity="Breakdown strength",
        reading_unit="kV",
        stress_unit="°C",
        threshold=2,
        direction="falling",
    )


EXAMPLES = (
    Example(
        "gaas-lasers",
        "GaAs lasers",
        "Degradation readings: the current that 15 lasers need rises over 4,000 hours. They fail at 10%.",
        f"Meeker and Escobar (1998), “Statistical Methods for Reliability Data”, {_SMRD}",
        _lasers,
    ),
    Example(
        "carbon-film-resistors",
        "Carbon-film resistors",
        "Degradation readings: the drift of 29 resistors at three temperatures. The choice of path "
        "decides the answer.",
        f"Shiomi and Yanagisawa (1979), {_SMRD}",
        _resistors,
        {"degradation.use": 50},
    ),
    Example(
        "alloy-a-cracks",
        "Fatigue cracks in alloy A",
        "Degradation readings: cracks in 21 specimens, of which 12 were seen to reach 1.6 inches.",
        f"Hudak, Saxena, Bucci and Malcolm (1978), {_SMRD}",
        _cracks,
        {"degradation.path": "exponential"},
    ),
    Example(
        "insulation-breakdown",
        "Nelson's insulation strength",
        "A destructive degradation test: the breakdown strength of 128 specimens, aged at four temperatures.",
        f"Nelson (1981), IEEE Transactions on Reliability R-30, {_SMRD}, with one reading as in NIST's copy",
        _insulation,
        {"degradation.path": "exponential", "degradation.use": 200},
    ),
)
