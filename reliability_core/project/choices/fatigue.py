"""The choices of the Fatigue page, and the fits that follow from them."""

import re
from typing import Any

import numpy as np

from reliability_core.errors import DataError, FitError, ReliabilityError
from reliability_core.inference.accelerated.relations import written
from reliability_core.inference.fatigue import FatigueFit, StaircaseFit, fit_fatigue, staircase
from reliability_core.inference.fatigue.curve import MODELS
from reliability_core.inference.fatigue.loading import ratio_column, series_of
from reliability_core.inference.fatigue.search import failed_stresses
from reliability_core.life import formatting
from reliability_core.life.data import LifeData
from reliability_core.life.model import LifeModel
from reliability_core.life.staircase import StaircaseTest
from reliability_core.project.catalogue import PAGES
from reliability_core.project.choice_kinds import (
    Choice,
    Flag,
    Number,
    Option,
    OptionalNumber,
    Text,
    confidence_percentage,
    percentage,
)
from reliability_core.project.kinds import LIVES
from reliability_core.project.study import CONFIDENCE, Study
from reliability_core.reading.cells import loads

from .current_model import PERCENT
from .offered import OfferedModel

POOLED = "All series pooled"
_MOST_SERIES = 30
_LEAST_FAILURES = 4
CLEAR_BEND = 0.02
"""A p-value. Small tests reach 0.1 too often by chance."""
LEAST_FOR_A_BEND = 8
"""With fewer failures, a curve of four parameters passes close to them all by chance."""
# With more rows than this, the search for a limit is too slow to run unasked.
_MOST_ROWS_SEARCHED = 5000
_STRESS_UNITS = re.compile(r"[kMG]?Pa|N/mm[²2]|[kp]si|kgf?/mm[²2]", re.IGNORECASE)
_LOAD_UNITS = re.compile(r"[kM]?N[· ]?m?|lbf|kips?|kgf")
_STRAIN_UNITS = re.compile(r"[µμ](ε|m/m)|mm/mm|microstrain")
_CYCLES = re.compile(r"cycle|reversal", re.IGNORECASE)


def applies(study: Study) -> bool:
    """Whether life data looks like an S-N test: cycles against a mechanical stress, strain or load."""
    if study.data_set.kind is not LIVES or (data := study.data).stress is None:
        return False
    is_mechanical = any(
        u.fullmatch(data.stress_unit or "") for u in (_STRESS_UNITS, _LOAD_UNITS, _STRAIN_UNITS)
    )
    return bool(data.source.stress_measure or (is_mechanical and _CYCLES.search(data.unit or "")))


def _usual_cycles(study: Study) -> float:
    """A million where the failures span it, or else the last power of ten that is well inside them."""
    data = rows_of(study)
    lives = data.upper[~data.is_suspension & (data.upper > 0)]
    if not len(lives) or lives.min() <= 1e6 <= lives.max():
        return 1e6
    power = float(10 ** np.floor(np.log10(np.quantile(lives, 0.9, method="lower"))))
    return power if power >= lives.min() else formatting.round_number(float(np.median(lives)))


def _guessed_stress(study: Study) -> float:
    """The middle one of those that broke a specimen."""
    levels = failed_stresses(rows_of(study)) if study.data.stress is not None else ()
    return float(f"{levels[(len(levels) - 1) // 2]:.4g}") if len(levels) else 1.0


def _usual_measure(study: Study) -> str:
    stated = study.data_set.data.source.stress_measure
    return stated if stated in MEASURE.options else "unstated"


def _usual_series(study: Study) -> str:
    """The largest that has a curve of its own."""
    able = (
        name
        for name, rows in all_series(study).items()
        if rows.failures >= _LEAST_FAILURES and len(failed_stresses(rows)) > 1
    )
    return next(able, POOLED)


def _usual_model(study: Study) -> str:
    """A line through points that level off has the wrong slope and too much scatter."""
    p = bend_p_value(study)
    return "fixed_limit" if p is not None and p < CLEAR_BEND else "basquin"


MODEL: Option = Option(
    "fatigue.model",
    "Curve",
    _usual_model,
    help="Basquin is a straight line on log-log axes. The others level off at a fatigue limit, which is the "
    "same for every specimen, or differs among them. Until you choose, it is the fixed limit where the "
    "points clearly bend. The random limit takes a few seconds.",
    options=MODELS,
)
FAMILY = Option(
    "fatigue.family",
    "Life at each stress",
    "lognormal",
    help="The lognormal is usual in fatigue, and the random limit always has it.",
    options={"lognormal": "Lognormal", "weibull": "Weibull"},
)
CYCLES = Number("fatigue.cycles", "Design life", _usual_cycles, is_time=True)
STRESS = Number(
    "fatigue.stress",
    "Stress in use",
    _guessed_stress,
    help="In the same measure as the chart's axis. Warranty and System use the life at this stress.",
)
RELIABILITY = Number(
    "fatigue.reliability",
    "Reliability R (%)",
    lambda study: 100 - study.get(PERCENT),
    help="The share of specimens that must outlast the design curve.",
    rule=percentage,
)
DESIGN_CONFIDENCE = Number(
    "fatigue.confidence",
    "Confidence C (%)",
    lambda study: study.get(CONFIDENCE),
    help="One-sided. It follows the sidebar until you set it. Empty the field to follow the sidebar again.",
    rule=confidence_percentage,
)
MEASURE: Option = Option(
    "fatigue.measure",
    "The stresses in the data are",
    _usual_measure,
    help="This only names them: nothing is converted. A range is twice an amplitude.",
    options={"unstated": "Not stated", "amplitude": "Amplitudes", "range": "Ranges", "maximum": "Maxima"},
)
SERIES = Text("fatigue.series", "Series", _usual_series)
COMPARE_RANDOM = Flag("fatigue.compare_random", "Fit the random limit too (takes a few seconds)", False)
RUNOUT = OptionalNumber(
    "fatigue.runout",
    "Runout",
    lambda study: None if study.data_set.kind is LIVES else staircase_of(study).runout,
    help="Where a specimen that had not failed was taken off. It names the result, and changes no figure.",
    is_time=True,
)
CHOICES: tuple[Choice[Any], ...] = (
    MODEL,
    FAMILY,
    CYCLES,
    STRESS,
    RELIABILITY,
    DESIGN_CONFIDENCE,
    MEASURE,
    SERIES,
    COMPARE_RANDOM,
    RUNOUT,
)


def design_percent(study: Study) -> float:
    """The percent that may fail short of the design curve."""
    return round(100 - study.get(RELIABILITY), 10)


def design_confidence(study: Study) -> float:
    return study.get(DESIGN_CONFIDENCE) / 100


def design_name(study: Study) -> str:
    """ "R90C90"."""
    return f"R{formatting.typed(study.get(RELIABILITY))}C{formatting.typed(study.get(DESIGN_CONFIDENCE))}"


def stress_noun(study: Study) -> str:
    """ "stress", "strain" or "load"."""
    data = study.data_set.data
    header, unit = data.source.stress_column.lower(), stress_unit(study) or ""
    if _STRESS_UNITS.fullmatch(unit):
        return "stress"
    if _STRAIN_UNITS.fullmatch(unit) or re.search("strain|ε|dehnung", header):
        return "strain"
    return "load" if _LOAD_UNITS.fullmatch(unit) or re.search("load|force|kraft", header) else "stress"


def stress_name(study: Study) -> str:
    """ "stress amplitude", "maximum load"."""
    measure, noun = study.get(MEASURE), stress_noun(study)
    return {"unstated": noun, "maximum": f"maximum {noun}"}.get(measure, f"{noun} {measure}")


def stress_unit(study: Study) -> str | None:
    return (study.data if study.data_set.kind is LIVES else staircase_of(study)).stress_unit


def stress_title(study: Study, ending: str = "") -> str:
    """ "Stress amplitude (MPa)"."""
    unit = stress_unit(study)
    return formatting.sentence_case(f"{stress_name(study)} {ending}".strip()) + (f" ({unit})" if unit else "")


def stress_is_guessed(study: Study) -> bool:
    return not study.is_set(STRESS)


def stress_words(study: Study) -> str:
    """ "300 MPa", "a guessed 300 MPa", or with no unit "a load of 300"."""
    stress, unit, is_guessed = study.get(STRESS), stress_unit(study), stress_is_guessed(study)
    if unit:
        return "a guessed " * is_guessed + written(stress, unit)
    return f"a {'guessed ' * is_guessed}{stress_noun(study)} of {formatting.number(stress, 6)}"


def _pools_ratios(data: LifeData) -> bool:
    """The reader asks how to use a ratio that varies, so one with no role and no open doubt was declined."""
    source, name = data.source, ratio_column(data)
    if name is None or not (source.roles and source.stress_measure) or name in source.conditions:
        return False
    # A label may shorten a long header.
    is_named = any(f"“{name[:20]}" in text for text in (*source.doubts, *(c for _, c in source.roles)))
    return loads.measure_of(name) == "ratio" and not is_named


def all_series(study: Study) -> dict[str, LifeData]:
    """By name, the largest first. Empty where the data is one series."""

    def split() -> dict[str, LifeData]:
        data = study.data
        if data.stress is None or (labels := series_of(data, pool_ratios=_pools_ratios(data))) is None:
            return {}
        names, first, index = np.unique(labels, return_index=True, return_inverse=True)
        order = np.lexsort((first, -np.bincount(index, data.count)))[:_MOST_SERIES]
        return {str(names[i]): data.select(index == i) for i in order}

    return study.data_set.remember("fatigue series", split)


def series_name(study: Study) -> str:
    """That of the series in use. A newer file may have lost the one that was chosen."""
    chosen = study.get(SERIES)
    return chosen if chosen == POOLED or chosen in all_series(study) else _usual_series(study)


def rows_of(study: Study) -> LifeData:
    return all_series(study).get(series_name(study), study.data)


def fit_of(study: Study, model: str, series: str | None = None) -> FatigueFit:
    """A refusal is remembered too, since it may have taken as long as a fit."""
    if study.data.stress is None:
        raise DataError(
            "An S-N curve needs each specimen's stress, strain or load beside its cycles, and this data has "
            "none. If the file has such a column, make it the stress on the Data page."
        )
    series = series_name(study) if series is None else series
    family = "lognormal" if model == "random_limit" else study.get(FAMILY)

    def attempt() -> FatigueFit | str:
        try:
            return fit_fatigue(
                all_series(study).get(series, study.data), family, model=model, pool_ratios=True
            )
        except FitError as error:
            return str(error)

    found = study.data_set.remember(("fatigue", model, family, series), attempt)
    if isinstance(found, str):
        raise FitError(found)
    return found


def bend_p_value(study: Study) -> float | None:
    """Of the fixed limit against Basquin's line. None where the data cannot say."""
    if study.data_set.kind is not LIVES or len(rows := rows_of(study)) > _MOST_ROWS_SEARCHED:
        return None
    if rows.failures < LEAST_FOR_A_BEND:
        return None
    try:
        return fit_of(study, "fixed_limit").against_basquin_p
    except ReliabilityError:
        return None


def fatigue_fit(study: Study) -> FatigueFit:
    return fit_of(study, study.get(MODEL))


def staircase_of(study: Study) -> StaircaseTest:
    return study.data_set.holding(StaircaseTest)


def staircase_fit(study: Study, method: str) -> StaircaseFit:
    return study.data_set.remember(
        ("staircase", method), lambda: staircase(staircase_of(study), method=method)
    )


def is_in_use(study: Study) -> bool:
    """Whether the data is an S-N test, or the user has treated it as one."""
    return applies(study) or (study.data.stress is not None and PAGES["fatigue"].is_worked_on(study))


def _life_in_use(study: Study) -> LifeModel:
    curve, stress = fatigue_fit(study), study.get(STRESS)
    # With under a millionth of the specimens ever failing, no plan has anything to work on.
    if stress <= curve.life.limit_for(1e-6):
        raise FitError(
            f"{formatting.sentence_case(stress_words(study))} is below the fitted fatigue limit, so this "
            "curve has nothing failing there. The Fatigue page gives a lower bound on that life. For a "
            "cautious plan, choose Basquin's line there."
        )
    return curve.at(stress)


def offered_models(study: Study) -> list[OfferedModel]:
    if not is_in_use(study):
        return []

    def condition() -> str:
        series = series_name(study)
        return stress_words(study) + ("" if series == POOLED else f" ({series})")

    return [OfferedModel("use:fatigue", "Fatigue life", lambda: _life_in_use(study), condition)]
