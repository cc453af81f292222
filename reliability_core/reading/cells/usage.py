"""Headers of the column that says how much a unit had been used when it failed."""

import re

from . import units

_USAGE = re.compile(
    r"(?i)mile?age|odomet|\bodo\b|usage|\bmiles\b|\bkms?\b|kilom[eé]t|laufleistung|hour ?meter|\bcycles\b"
    r"|(engine|operating|running|machine) hours|hours (at|run)"
)
_SOMETHING_ELSE = re.compile(r"(?i)labou?r|\bper\b|/|annual|year|limit|travel|\btow|cost")


def names_usage(header: str) -> bool:
    header = header.replace("_", " ")
    return bool(_USAGE.search(header)) and not _SOMETHING_ELSE.search(header)


def usage_unit(header: str) -> str:
    return units.unit_in(header) or ("miles" if re.search("(?i)mile?age", header) else "units of use")
