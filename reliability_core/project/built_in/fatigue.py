"""Fatigue tests: two published S-N tests, and a staircase."""

from functools import partial
from typing import Any

import numpy as np

from reliability_core.life.data import LifeData
from reliability_core.life.source import Source
from reliability_core.life.staircase import StaircaseTest

from .example import Example

# Each stress, then the cycles of its specimens. A "+" marks a runout.
_PANELS = (
    "380 34200 37700 42000 42300 48200 52500 55900 58300 61700 64700 65000 65500 70400 71000 72400 75200 "
    "77400 77800 87800 93400 94000 97200 99600 116700 122500; 340 125500 156900 173600 176900 179400 188500 "
    "195100 208100 211900 224100 226000 253000 255500 259000 274000 292000 300400 302300 308300 406300 "
    "420700 428500 664800 776100 793900; 300 954000 959400 1194600 1240500 1250400 1285500 1410500 1495100 "
    "1518700 1544700 1551400 1585900 1639100 1683700 1926100 2011300 2171800 2391500 2569400 2674900 "
    "2921700 3046500 3105500 3523200 4311700; 280 2604200 2610700 2773400 3093200 4270200 5993800 6460500 "
    "7430000 8105000 8497600 8594700 8630400 8816000 8820300 9013400 10124800 10163700 11144000 12469800 "
    "13232900 13813400 15338400 16040700 20172300+ 20707100+; 270 5163100 5269900 7863800 8188500 9488600 "
    "10171800 10794200 11556200 12161500 13314000 15857200 15996300 17274700 18804000 19514500 19736500 "
    "20354500 20504700+ 20532300+ 20532300+ 20536100+ 20538200+ 20555000+ 20779400+ 20916300+"
)
_SUPERALLOY = (
    "145.9 5733; 85.2 13949; 116.4 15616; 87.2 56723; 100.1 12076; 85.8 152680; 99.8 43331; 113 18067; "
    "120.4 9750; 86.4 156725; 85.6 112968+; 86.7 138114+; 89.7 122372+; 114.8 21300; 144.5 6705; 91.3 "
    "112002; 142.5 11865; 100.5 13181; 118.4 8489; 118.6 12434; 118 13030; 80.8 57923+; 87.3 121075; 80.6 "
    "200027; 80.3 211629; 84.3 155000"
)
_STAIRCASE = (
    "420 405 390 375+ 390 375+ 390+ 405 390+ 405 390 375+ 390+ 405+ 420 405 390+ 405 390 375 360+ 375+ 390 "
    "375+ 390"
)


def _s_n_test(text: str, stress_unit: str) -> LifeData:
    rows = [(float(stress), life) for stress, *lives in map(str.split, text.split(";")) for life in lives]
    cycles = np.array([float(life.rstrip("+")) for _, life in rows])
    return LifeData(
        cycles,
        np.where([life.endswith("+") for _, life in rows], np.inf, cycles),
        stress=[stress for stress, _ in rows],
        unit="cycles",
        stress_unit=stress_unit,
        source=Source(stress_measure="unstated"),
    )


def _staircase() -> StaircaseTest:
    cells = _STAIRCASE.split()
    stress, failed = [float(cell.rstrip("+")) for cell in cells], [not cell.endswith("+") for cell in cells]
    return StaircaseTest(stress, failed, runout=1e7, stress_unit="MPa")


EXAMPLES: tuple[Example[Any], ...] = (
    Example(
        "laminate-panels",
        "Fatigue of laminate panels",
        "An S-N test: 125 notched carbon-epoxy specimens at five stresses, with 10 runouts.",
        "Shimokawa and Hamaguchi (1987), in the form given by the SMRD package for R",
        partial(_s_n_test, _PANELS, "MPa"),
        {"fatigue.cycles": 2e6},
    ),
    Example(
        "nickel-superalloy",
        "Fatigue of a nickel superalloy",
        "A low-cycle S-N test: 26 specimens, each at a pseudo-stress of its own, with 4 runouts.",
        "Nelson (1990), “Accelerated Testing”, in the form given by the SMRD package for R",
        partial(_s_n_test, _SUPERALLOY, "ksi"),
    ),
    Example(
        "steel-staircase",
        "A staircase test of steel",
        "An up-and-down test: 25 specimens in steps of 15 MPa, with runouts at ten million cycles.",
        "Invented for Weibull Lab",
        _staircase,
    ),
)
