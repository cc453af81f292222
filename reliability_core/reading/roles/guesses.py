"""Each column's likely role, from its own header and cells.

Besides the final roles there are three that only the whole table can settle: "value" (a life if nothing
better is there), "number" and "word" (nothing is known of them).
"""

from __future__ import annotations

import re
from collections.abc import Callable

from reliability_core.reading.cells import units, words
from reliability_core.reading.cells.headers import head
from reliability_core.reading.tables.columns import Column

from .status_words import is_flag

_LABELS = ("mode", "reason", "group", "id", "index", "place", "note")
_EVENT = ("event", "e", "ereignis", "evenement", "evento")


def guess(column: Column) -> str:
    """The first guess in `_GUESSES` that has an answer."""
    return next(filter(None, (rule(column) for rule in (_by_exact_header, *_GUESSES[column.kind]))))


def _by_exact_header(column: Column) -> str | None:
    tags, key = column.tags, words.key(column.header)
    if "stopped" in tags:
        return "stopped"
    if key == "group" and column.status_share < 1 and not column.parent:
        return "group"
    if key == "failure mode" and column.texts:
        return "mode"
    is_ratio = column.is_ratio and tags & {"failed", "status"}
    return "failed_count" if is_ratio and column.kind != "date" and "date" not in tags else None


def _of_empty(column: Column) -> str:
    tags = column.tags
    if "other" in tags or tags & set(_LABELS):
        return "ignore"
    if "date" in tags or re.search(r"(?i)\b(on|am|le|el)$", column.header):
        return _of_dates(column)
    if "upper" in tags or tags == {"end"}:
        return "upper" if "upper" in tags else "end"
    if "lower" in tags or tags == {"start"}:
        return "lower" if "lower" in tags else "start"
    return "status" if "status" in tags and not column.is_timed else "ignore"


def _of_dates(column: Column) -> str:
    tags = column.tags
    if tags & {"other", "note"} and not tags & {"failed"}:
        return "ignore"
    if role := _of_last_sighting(column):
        return role
    if "failed" in tags and not tags & {"end", "removed", "running", "status"}:
        return "end" if "event" in words.tokens(column.header) else "failed_on"
    if tags & {"start", "lower", "entry"} or _in_service(column):
        return "start"
    if tags & {"end", "removed", "upper", "status", "failed", "inspection"}:
        return "failed_on" if "upper" in tags and re.search("(?i)fail", column.header) else "end"
    return "made" if "made" in tags else "date"


def _of_last_sighting(column: Column) -> str | None:
    tags = column.tags
    if "as_of" in tags or ("running" in tags and not tags & {"start", "failed"} and not _in_service(column)):
        return "end" if tags & {"failed", "end", "removed"} else "last_seen"
    return "last_seen" if "lower" in tags and column.is_last_check else None


def _in_service(column: Column) -> bool:
    return bool(
        re.fullmatch(r"(?i)\W*(in|en|im)[- _]?(service|betrieb|servicio|use)\W*(\(.*)?", column.header)
    )


def _of_unit_names(column: Column) -> str | None:
    tags, texts = column.tags, column.texts
    if not all(map(units.unit_named, texts)) or column.status_share == 1 or tags & {"group", "place"}:
        return None
    named = tags & {"id", "number", "time"} or not column.header or max(map(len, texts)) > 1
    return "unit" if named and "status" not in tags else "word"


def _of_reasons(column: Column) -> str | None:
    tags = column.tags
    if tags >= {"reason", "running"} and "failed" not in tags:
        return "status"
    if tags & {"mode", "reason"} and "other" not in tags and "status" not in tags:
        is_test_mode = "failed" not in tags and tags & {"running", "stress", "time", "place"}
        return "group" if is_test_mode else "mode"
    return None


def _of_stress_words(column: Column) -> str | None:
    if "stress" in column.tags or all(map(units.stress_level, column.texts)):
        return "stress" if all(re.match(r"[-−+]?\d", text) for text in column.texts) else "group"
    return None


def _under_status_header(column: Column) -> str | None:
    tags, flags = column.tags, is_flag(column)
    if "status" in tags and not (_is_vague(column) and column.status_share == 0 and not flags):
        return "status"
    like_status = flags or column.status_share >= 0.5
    names_things = tags & {"group", "id"} and not like_status
    if tags & {"failed", "running", "removed"} and not tags & {"note", "other", "date"} and not names_things:
        return "mode" if not like_status and column.varies and _names_failures(column) else "status"
    return None


def _of_other_words(column: Column) -> str:
    if (
        column.status_share > 0.5
        and not column.tags & {"place", "note", "other"}
        and _has_long_status(column)
    ):
        return "status"
    if not column.header and _are_modes_or_none(column):
        return "mode"
    return _of_label(column) or ("group" if _is_vague(column) else "word")


def _are_modes_or_none(column: Column) -> bool:
    keys = set(map(words.key, column.cells.sample))
    return "none" in keys and 1 < len(keys) <= len(column.cells) / 2


def _names_failures(column: Column) -> bool:
    """Any word under "Failure" is one. Under "Event" or "Running", only beside a word for the survivors."""
    is_open = words.key(column.header) in _EVENT or "?" in column.header or "failed" not in column.tags
    return not is_open or any(words.status_meaning(text) == "running" for text in column.texts)


def _is_vague(column: Column) -> bool:
    """A header that is used for a status, but as often for something else."""
    return words.key(column.header) in ("category", "code", "condition", "c", "d", "state")


def _has_long_status(column: Column) -> bool:
    """Groups C, E and F are not censored, exact and failed. Nor are wheels left and right censored."""
    letters = {words.key(text) for text in column.texts}
    if max(map(len, letters)) > 1:
        return not letters <= {"left", "right"} or "cens" in column.header.casefold()
    return letters in ({"f", "s"}, {"f", "c"}) or (
        letters <= {"f", "s"} and not column.tags & {"group", "id"}
    )


def _of_label(column: Column) -> str | None:
    tags = column.tags
    if tags & {"place", "note", "other", "index", "date", "per"}:
        return "ignore"
    if "group" in tags:
        return "group"
    return "id" if "id" in tags else None


def _of_truncation(column: Column) -> str | None:
    tags = column.tags
    if tags & {"entry", "seen_by"} and "other" not in tags:
        return "entry" if "entry" in tags else "seen_by"
    return None


def _of_other_measures(column: Column) -> str | None:
    tags = column.tags
    if "stress" in tags and _is_per_length(column):
        return "stress"
    if "value" in tags and _is_per_length(column):
        return "value"
    return "ignore" if "other" in tags or "date" in tags or ("per" in tags and "failed" not in tags) else None


def _is_per_length(column: Column) -> bool:
    """As are a field in kV/mm and a stress in N/mm²."""
    rest = re.sub(r"(?i)(?<![a-z])(k?v|k?n|kgf?)[\s_/-]*(per[\s_-]*)?[cm]m[2²]?(?![a-z])", " ", column.header)
    return rest != column.header and not head(rest).tags & {"other", "per", "time", "life", "failed"}


def _of_mode_codes(column: Column) -> str | None:
    named = column.tags & {"mode", "reason"} and not column.tags & {"count", "number"}
    return "mode" if named and not column.is_timed and _is_short_list(column) else None


def _of_numbered_labels(column: Column) -> str | None:
    tags = column.tags
    if not tags & {"group", "id", "index", "place"} or tags & {"time", "life", "unit", "inspection"}:
        return None
    names_a_list = (
        head(column.header).unknown or column.has_time_marks or re.search(r"\b[AB]$", column.header)
    )
    is_list = names_a_list and not column.is_row_number and "id" not in tags
    return "number" if is_list else _of_label(column) or "ignore"


def _of_other_numbers(column: Column) -> str:
    tags = column.tags
    if "meter" in tags:
        return "value"
    if column.is_timed or ("inspection" in tags and "number" not in tags):
        return "time"
    if tags & {"value", "status"}:
        return "value"
    return "ignore" if column.is_row_number and len(column.values) > 2 and column.values[0] <= 1 else "number"


def _is_short_list(column: Column) -> bool:
    return column.is_whole and len(set(column.values)) <= 12


def _of_stresses(column: Column) -> str | None:
    tags = column.tags
    if column.stress_level:
        return None
    in_degrees = (
        units.stress_unit_in(column.header) in ("°C", "°F", "K", "kV", "V", "MPa") and "(" in column.header
    )
    if tags <= {"time", "stress"} and in_degrees and len(units.without_brackets(column.header)) <= 2:
        return "stress"
    if "stress" not in tags or tags & {"time", "life"} or (column.unit and "/" not in column.header):
        return None
    return "value" if tags & {"failed", "value"} else "stress"


def _of_outcomes(column: Column) -> str | None:
    """Codes and flags. Under "Failed", numbers beyond 0 and 1 are counts or times instead."""
    tags = column.tags
    if column.has_time_marks or (column.is_timed and not column.is_binary) or tags & {"count", "cumulative"}:
        return None
    if head(column.header).unknown and "condition" in words.tokens(column.header) and tags == {"status"}:
        return "number"  # "Surface condition".
    if "status" in tags and (column.is_coded or (column.is_whole and len(set(column.values)) <= 2)):
        return "status"
    if (
        tags & {"failed", "running", "removed", "end"}
        and column.is_binary
        and not tags & {"number", "tested"}
    ):
        return "status"
    return "status" if column.is_coded and _names_one_outcome(column) else None


def _names_one_outcome(column: Column) -> bool:
    states = column.tags & {"failed", "running"}
    singular = words.key(column.header) in (*_EVENT, "failure", "fail")
    is_tag = words.key(column.header) == "tag" and len(column.values) > 8 and len(set(column.values)) == 2
    return singular or is_tag or ("?" in column.header and bool(states)) or len(states) == 2


def _may_count(column: Column) -> bool:
    """A header that names a time counts nothing, unless it is like "Failures per month"."""
    tags = column.tags
    for_a_period = tags & {"per", "cumulative"} or re.search(r"(?i)\b(in|this) ", column.header)
    if "failed" in tags and for_a_period and not tags & {"time", "life"} and not _starts_with_unit(column):
        return True
    return not column.is_timed


def _of_failure_counts(column: Column) -> str | None:
    tags = column.tags
    if "failed" not in tags or not _may_count(column):
        return None
    if _numbers_failures(column):
        return "ignore"
    if "cumulative" in tags or re.search(r"(?i)\btotal\b", column.header):
        return "failed_total"
    return None if tags & {"lower", "upper", "meter"} else "failed_count"


def _of_other_counts(column: Column) -> str | None:
    tags = column.tags
    counted = bool(tags & {"count", "number"})
    if "failed" in tags or column.is_timed:
        return None
    if tags & {"running", "removed", "remaining"} and not tags & {"meter", "start", "cumulative"}:
        return "removed_count"
    if "tested" in tags or (counted and "start" in tags):
        return "tested"
    if "cumulative" in tags:
        return "failed_total" if counted or len(tags) == 1 else "ignore"
    if "count" in tags:
        return "ignore" if _counts_inspections(column) else "count"
    return "numbered" if tags == {"number"} else None


def _counts_inspections(column: Column) -> bool:
    return "inspection" in column.tags and "interval" not in words.tokens(column.header)


def _numbers_failures(column: Column) -> bool:
    """Whether this is each failure's own number, as under "Claim no.", and not how many there were."""
    values, key = column.values, words.key(column.header)
    if len(values) <= 3 or not (column.is_whole and column.is_distinct):
        return False
    if key == "claim" or re.fullmatch(r"\w+[^s] (no|nr|num|number|nummer|#)", key):
        return bool(values.min() >= 1000 or values.max() - values.min() == len(values) - 1)
    return column.is_row_number and (
        bool(column.tags & {"number", "id"}) or key in ("failure", "fault", "event")
    )


def _starts_with_unit(column: Column) -> bool:
    return bool(units.unit_named(column.header.split()[0])) if column.header.split() else False


def _of_ends(column: Column) -> str | None:
    tags = column.tags
    if _is_label(column):
        return None
    if {"lower", "upper"} <= tags or {"start", "end"} <= tags:
        return "time"
    # German says "bis zum Ausfall" for "to failure".
    if "upper" in tags and not ("failed" in tags and column.is_timed):
        return "upper"
    if (
        "life" in tags
        and not tags & {"lower", "end"}
        and re.search(r"(?i)(life|lives)\W*(\(.*)?$", column.header)
    ):
        return None  # "Installed life".
    if tags & {"lower", "start"}:
        return "time" if _counts_from_start(column) else "lower" if "lower" in tags else "start"
    if tags & {"end", "removed"} or tags >= {"meter", "failed"}:
        return "end"
    return None


def _counts_from_start(column: Column) -> bool:
    """As do "Days from installation", "Hours since overhaul" and "Days, sale to failure"."""
    if (
        column.is_timed
        and "to" in words.tokens(column.header)[1:-1]
        and column.tags & {"failed", "end", "status"}
    ):
        return True
    if "lower" in column.tags:
        return "start" in column.tags and bool(re.search(r"(?i)\w\W+(from|desde|ab)\W+\w", column.header))
    return column.is_timed and bool(re.search(r"(?i)\w\W+(since|seit|depuis|desde)\b", column.header))


def _of_last_readings(column: Column) -> str | None:
    tags = column.tags
    is_reading = "as_of" in tags and (column.is_timed or "meter" in tags)
    return "last_seen" if is_reading and not _is_label(column) else None


def _is_label(column: Column) -> bool:
    return bool(column.tags & {"id", "index", "place"} and not column.tags & {"meter", "time", "unit"})


_GUESSES: dict[str, tuple[Callable[[Column], str | None], ...]] = {
    "empty": (_of_empty,),
    "date": (_of_dates,),
    "word": (_of_unit_names, _of_reasons, _of_stress_words, _under_status_header, _of_other_words),
    "number": (
        _of_truncation,
        _of_other_measures,
        _of_mode_codes,
        _of_stresses,
        _of_outcomes,
        _of_failure_counts,
        _of_other_counts,
        _of_ends,
        _of_last_readings,
        _of_numbered_labels,
        _of_other_numbers,
    ),
}
