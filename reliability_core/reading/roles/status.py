"""The rule for which column says what became of each unit."""

from __future__ import annotations

import re

import numpy as np

from reliability_core.errors import AmbiguousDataError
from reliability_core.life.formatting import listed
from reliability_core.numerics.arrays import Mask
from reliability_core.reading.cells import words
from reliability_core.reading.cells.headers import head
from reliability_core.reading.options import TALLY_ROLES, pairs_text
from reliability_core.reading.tables.columns import Column

from .assignment import Roles
from .status_words import MOST_CODES, MOST_WORDS, SURVIVAL, is_blank, is_flag, meanings_of


def two_labels_are_groups(roles: Roles) -> Roles:
    """Two words that say nothing of failure, on equal numbers of units whose longest time is not shared."""
    times = roles.having("time")
    if len(times) != 1 or roles.having("status") or not times[0].is_timed or not len(times[0].values):
        return roles
    if np.count_nonzero(times[0].values == times[0].values.max()) > 1:
        return roles
    return roles.giving([c for c in roles.having("word") if c.header and _are_two_arms(c)], "group")


def _are_two_arms(column: Column) -> bool:
    """A plan makes groups equal. Chance seldom does so for failures and survivors, unless they are few."""
    texts, codes = column.cells.distinct
    counted = zip(texts, np.bincount(codes), strict=False)
    sizes = {text: size for text, size in counted if size and not is_blank(text)}
    if len(sizes) != 2 or min(map(len, sizes)) < 3:
        return False
    if any(words.status_tags(text) - {"filler"} for text in column.texts):
        return False
    fewer, more = sorted(sizes.values())
    return bool(fewer >= 10 and more - fewer <= fewer // 100 and not is_flag(column))


def one_status(roles: Roles) -> Roles:
    best = _status_of(roles)
    if best and not best.chosen and _may_be_another_check(roles, best):
        answers = {"status": "Yes: no unit has failed", "ignore": "No: every unit failed"}
        raise roles.question(best, "Does {} say whether each unit failed?", answers)
    for column in roles.having("status"):
        is_label = column.kind == "word" and column.status_share == 0 and not is_flag(column)
        roles = roles.forcing([column], "group" if is_label or "group" in column.tags else "ignore")
    return roles.forcing([best] if best else [], "status")


def _status_of(roles: Roles) -> Column | None:
    found = roles.having("status")
    if roles.options.status is None:
        return None
    if not found and not roles.having(*TALLY_ROLES):
        found = _unlabelled(roles)[:1]
    return _clearest(roles, found) if len(found) > 1 else next(iter(found), None)


def which_status(roles: Roles, column: Column) -> AmbiguousDataError | None:
    """Before the codes of a status are asked about: is it the status at all, where others could be?"""
    named = column.tags & {"status", "failed", "running"} and not head(column.header).unknown
    one_of_several = "id" in column.tags and any("status" in c.tags for c in roles.having("ignore"))
    is_plain = named and not one_of_several
    if roles[column] != "status" or column.chosen or roles.options.status or roles.lists or is_plain:
        return None
    others = [c for c in roles.having("ignore") if not c.chosen and _could_be_the_status(c)]
    if not others or re.search("(?i)cens|zens", column.header):
        return None
    found = sorted([column, *others], key=lambda c: c.index)
    names = listed((c.label for c in found[:12]), "or")
    choices = {roles.answer(c, "status"): c.label for c in found}
    none = pairs_text({**roles.options.columns, **{c.name: "ignore" for c in found}})
    question = f"Which says whether a unit failed: {names}?"
    return AmbiguousDataError(question, "columns", choices | {none: "None of these"})


def _could_be_the_status(column: Column) -> bool:
    if "status" in column.tags and column.kind != "date":
        return column.varies
    if column.tags & {"place", "index", "id", "group", "stress"} or column.is_row_number:
        return False
    if column.kind == "date":
        return "failed" in column.tags and column.has_gaps
    return column.varies and is_flag(column)


def _may_be_another_check(roles: Roles, column: Column) -> bool:
    """ "Pass" in every row, beside a "time to failure"."""
    unnamed = column.header and not column.tags & {"status", "failed", "running"}
    all_sound = all(words.status_meaning(text) == "running" for text in _words_of(column))
    return bool(
        unnamed and all_sound and any(time.tags & {"failed", "life"} for time in roles.having("time"))
    )


def _unlabelled(roles: Roles) -> list[Column]:
    """Columns that may be a status though their header does not say so, the likeliest first."""
    if roles.having("mode", "failed_on", "upper") or any(c.has_time_marks for c in roles.having("time")):
        return []
    signs = (
        _mentions_survivors,
        _sets_failures_apart,
        _is_group_of_survivors,
        _is_binary_type,
        _has_codes_under_status,
        _has_bare_codes,
        _has_flags,
        _has_few_words,
    )
    found = [c for sign in signs for c in roles.columns if not c.chosen and sign(c, roles[c])]
    return [
        column
        for column in found
        if not (column.is_one_of_the_factors(roles.columns) or column.tells_validity)
    ]


def _mentions_survivors(column: Column, role: str) -> bool:
    if column.kind != "word" or not (role == "word" or "note" in column.tags):
        return False
    return any(
        words.mentions_survival(t)
        for t in _words_of(column)
        if len(t) > 1 and words.key(t) not in ("right", "none")
    )


def _sets_failures_apart(column: Column, role: str) -> bool:
    """Where some cells say just "Failure", the other words may well mean something else."""
    if role not in ("word", "group", "ignore") or column.kind != "word" or "note" in column.tags:
        return False
    single = [text for text in column.texts if len(text) > 3 and len(words.tokens(text)) == 1]
    return any(words.status_tags(text) == {"failed"} for text in single)


def _is_group_of_survivors(column: Column, role: str) -> bool:
    return role == "group" and any(SURVIVAL.search(t) and words.status_meaning(t) for t in column.texts)


def _is_binary_type(column: Column, role: str) -> bool:
    return role == "group" and column.is_binary and words.key(column.header) in ("type", "typ", "tipo")


def _is_spare(column: Column, role: str) -> bool:
    return role in ("word", "ignore", "value") and not column.tags & {"place", "index"}


def _has_codes_under_status(column: Column, role: str) -> bool:
    named = _is_spare(column, role) and "status" in column.tags
    return named and column.is_whole and len(set(column.values)) <= MOST_CODES


def _has_bare_codes(column: Column, role: str) -> bool:
    if role != "number" or not column.is_coded or _is_design_factor(column):
        return False
    return not column.header or (column.values.min() <= 0 and (1 in column.values or len(column.header) < 12))


def _is_design_factor(column: Column) -> bool:
    """Its levels are −1 and +1, about equally often, unless it was held at the lower."""
    levels = set(column.values)
    return bool(column.header) and (levels == {-1} or (levels == {-1, 1} and column.is_like_labels))


def _has_flags(column: Column, role: str) -> bool:
    return _is_spare(column, role) and column.varies and is_flag(column) and not column.is_row_number


def _has_few_words(column: Column, role: str) -> bool:
    # The header of "D/S" reads as a rate.
    unnamed = _is_spare(column, role) and column.kind == "word" and column.tags <= {"per"}
    keys = set(map(words.key, column.texts))
    if not (unnamed and len(keys) <= 3 < len(column.cells)):
        return False
    if any(
        words.status_tags(key) & {"failed", "damage", "running", "sound", "stopped"} for key in keys - {"c"}
    ):
        return True
    are_names = keys <= set("abc") or any(re.search(r"\d| \w$", key) for key in keys)
    return not (are_names or _heads_equal_blocks(column)) and (len(keys) <= 2 or max(map(len, keys)) <= 2)


def _heads_equal_blocks(column: Column) -> bool:
    """As a test's conditions do, each written once over its specimens."""
    at = np.flatnonzero(column.cells.filled)
    sizes = set(np.diff(np.r_[at, len(column.cells)]).tolist())
    return bool(column.varies and len(at) > 2 and at[0] == 0 and len(sizes) == 1 and sizes != {1})


def _words_of(column: Column) -> list[str]:
    return column.cells.distinct[0][:MOST_WORDS]


def _clearest(roles: Roles, columns: list[Column]) -> Column:
    def rank(column: Column) -> tuple[bool, bool, bool]:
        meanings = meanings_of(roles, column, _words_of(column), answers={})
        known = [meaning for word, meaning in meanings.items() if word]
        named = bool(column.tags & {"status", "failed", "running"}) and not head(column.header).unknown
        return bool(known) and all(known), any(known), named

    top = max(map(rank, columns))
    best = [column for column in columns if rank(column) == top]
    readings = [_running(roles, column) for column in best] if top[0] else []
    if len(best) == 1 or (readings and all((other == readings[0]).all() for other in readings)):
        return best[0]
    question = f"Which says whether a unit failed: {listed((column.label for column in best), 'or')}?"
    raise roles.which_has("status", best, question)


def _running(roles: Roles, column: Column) -> Mask:
    texts, codes = column.cells.distinct
    meanings = meanings_of(roles, column, texts[:MOST_WORDS], answers={})
    return np.array([meanings.get(text) == "running" for text in texts])[codes]
