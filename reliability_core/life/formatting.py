"""Numbers as an engineer writes them. Pages, charts, messages and reports all use these."""

import math
from collections.abc import Callable, Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

import numpy as np

MISSING = "–"
UNKNOWN_UNIT = "time units"

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float | None, digits: int = 3, *, padded: bool = False) -> str:
    """To `digits` significant digits: 6,960 or 0.00813 or 9.48×10¹³.

    `padded` keeps the trailing zeros of a number that was rounded, so that a column lines up.
    """
    if value is None or math.isnan(value):
        return MISSING
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    rounded = padded and not math.isclose(float(f"{value:.{digits - 1}e}"), value, rel_tol=1e-12)
    mantissa, exponent = _rounded(value, digits, str if rounded else _trimmed)
    if exponent is None:
        return mantissa.replace("-", "−")
    return f"{mantissa.replace('-', '−')}×10{str(exponent).translate(_SUPERSCRIPT)}"


def latex(value: float, digits: int = 4) -> str:
    """The same number, for a formula."""
    if math.isinf(value):
        return r"\infty" if value > 0 else r"-\infty"
    mantissa, exponent = _rounded(value, digits, _trimmed)
    return mantissa.replace(",", "{,}") if exponent is None else rf"{mantissa}\times 10^{{{exponent}}}"


def latex_from_log(log_value: float) -> str:
    """For a positive number that may be too large or small for floating point, such as t^shape."""
    if abs(log_value) < 700:
        return latex(math.exp(log_value))
    exponent, fraction = divmod(log_value / math.log(10), 1)
    return rf"{10**fraction:.4g}\times 10^{{{int(exponent)}}}"


def typed(value: float) -> str:
    """A number that the user gave, with none of its digits rounded away."""
    return number(value, 12)


def percent(share: float | None, digits: int = 3, *, padded: bool = False) -> str:
    """A share as a percentage, with enough digits that 99.9987% does not read as 100%."""
    if share is None or math.isnan(share):
        return MISSING
    if 0.99 < share < 1:
        digits = min(15, max(digits, 1 - math.floor(math.log10(1 - share))))
    return number(100 * share, digits, padded=padded) + "%"


def level(confidence: float) -> str:
    """A confidence level or other share that the user chose: 90%, 97.5%."""
    return f"{100 * confidence:.10g}%"


def p_value(value: float, significance: float | None = None) -> str:
    """With its sign: "p = 0.021", "p < 0.0001". Never rounded onto the `significance` that judges it."""
    digits = digits_to_tell_apart([value, significance], 2)
    return "p < 0.0001" if value < 1e-4 else f"p = {value:.{digits}g}"


def with_unit(value: float | None, unit: str | None, digits: int = 3) -> str:
    return f"{number(value, digits)} {unit or UNKNOWN_UNIT}"


def singular(unit: str) -> str:
    if " of " in unit:
        return unit.replace("s of ", " ", 1)
    return unit[:-1] if len(unit) > 3 and unit.endswith("s") else unit


def per(unit: str | None) -> str:
    """The unit of a rate: "per hour"."""
    return f"per {singular(unit or UNKNOWN_UNIT)}"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """ "1 failure", "1,200 failures"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Iterable[str], last: str = "and") -> str:
    """ "A, B and C"."""
    *others, final = items
    return f"{', '.join(others)} {last} {final}" if others else final


def digits_to_tell_apart(values: Iterable[float | None], digits: int = 3) -> int:
    """The fewest digits, from `digits` up, at which different values read differently."""
    distinct = {value for value in values if value is not None}
    while digits < 12 and len({number(value, digits) for value in distinct}) < len(distinct):
        digits += 1
    return digits


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def b_name(percent: float) -> str:
    return f"B{typed(percent)}"


def round_number(value: float) -> float:
    """The nearest of 1, 2, 5, 10, 20 and so on."""
    power = 10.0 ** np.floor(np.log10(value))
    return float(min(power * np.array([1, 2, 5, 10]), key=lambda nice: abs(np.log(nice / value))))


def rounded_up(value: float, digits: int = 3) -> float:
    """For a figure such as a test's time, of which less would not do."""
    return float(Context(prec=digits, rounding=ROUND_CEILING).create_decimal(f"{value:.12g}"))


def rounded_down(value: float, digits: int = 3) -> float:
    return float(Context(prec=digits, rounding=ROUND_FLOOR).create_decimal(f"{value:.12g}"))


def _rounded(value: float, digits: int, finish: Callable[[str], str]) -> tuple[str, int | None]:
    """The digits, and the power of ten where plain notation would be too long."""
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    exponent = int(power)
    if value == 0:
        return "0", None
    if not -4 < exponent < max(9, digits):
        return finish(mantissa), exponent
    return finish(f"{float(f'{mantissa}e{power}'):,.{max(0, digits - 1 - exponent)}f}"), None


def _trimmed(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text
