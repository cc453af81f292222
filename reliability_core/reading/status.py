"""What became of each unit. A word that is not known is asked about, and never taken for a failure."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Mask
from ..errors import AmbiguousDataError
from ..formatting import counted, listed
from . import numbers, words
from .columns import Column
from .grid import Cells
from .headers import head
from .job import Job
from .options import BLANK, MEANINGS, NO_STATUS, OTHER_WORDS, pairs_text, status_key

States = NDArray[np.int8]
FAILED, RUNNING, LEFT, INTERVAL, SKIP, UNSAID = range(6)

_STATES = {meaning: state for state, meaning in enumerate(MEANINGS)}
_OPPOSITE = {"failed": "running", "running": "failed"}
_MOST_WORDS = 2_000
_CODE = r"(-?\d|[A-Za-z]{1,2}|[*†]+|blank|empty)"
_CONVENTIONS = (
    {"0": "failed", "1": "running", "-1": "left", "2": "interval"},  # SurPyval
    {"0": "running", "1": "failed", "2": "left", "3": "interval"},  # R's survival
)


def pick_status(job: Job) -> None:
    """Leaves at most one status column."""
    found = job.having("status")
    if job.options.status is None:
        found = []
    elif not found and not job.having("failed_count", "failed_total", "removed_count", "remaining"):
        found = _unlabelled(job)[:1]
    best = _clearest(job, found) if len(found) > 1 else found
    for column in job.having("status") + found:
        is_label = column.kind == "word" and column.status_share == 0 and not _is_flag(column)
        spare = "group" if is_label or "group" in column.tags else "ignore"
        column.role = "status" if column in best else spare


def _unlabelled(job: Job) -> list[Column]:
    """Columns that may be a status though their header does not say so."""
    if job.having("mode", "failed_on", "upper") or any(c.has_time_marks for c in job.having("time")):
        return []
    free = [column for column in job.columns if not column.chosen]
    hinting = [
        column
        for column in free
        if column.kind == "word"
        and (column.role == "word" or "note" in column.tags)
        and any(words.mentions_survival(text) for text in _words_of(column) if len(text) > 1)
    ]
    coded = [c for c in free if c.role == "number" and c.is_coded and (c.values.min() <= 0 or not c.header)]
    spare = [c for c in free if c.role in ("word", "ignore") and not c.tags & {"place", "index"}]
    coded += [c for c in spare if len(set(c.texts)) > 1 and _is_flag(c) and not c.is_row_number]
    few = [c for c in free if c.role == "word" and len(set(map(words.key, c.texts))) <= 3 < len(job.rows)]
    return hinting + coded + [column for column in few if not column.tags]


def _words_of(column: Column) -> list[str]:
    return column.cells.distinct[0][:_MOST_WORDS]


def warn_of_notes(job: Job) -> None:
    """For a table in which every unit failed. Its survivors may be marked by colour, or only mentioned."""
    hint = re.compile(
        r"(?i)suspen|censor|zensi|censur|still (run|work|in |op)|surviv|not fail|unfailed|run-?out"
    )
    if not job.having("status"):
        for line in filter(hint.search, job.note_lines):
            job.warn(f"The table has no status, so every unit was read as failed. But a note says: “{line}”")


def _clearest(job: Job, columns: list[Column]) -> list[Column]:
    def rank(column: Column) -> tuple[bool, bool, bool]:
        meanings = _meanings(job, column, _words_of(column), answers={})
        known = [meaning for word, meaning in meanings.items() if word]
        named = bool(column.tags & {"status", "failed", "running"}) and not head(column.header).unknown
        return bool(known) and all(known), any(known), named

    top = max(map(rank, columns))
    best = [column for column in columns if rank(column) == top]
    readings = [_running(job, column) for column in best] if top[0] else []
    if len(best) == 1 or (readings and all((other == readings[0]).all() for other in readings)):
        return best[:1]
    choices = {pairs_text({**job.options.columns, c.name: "status"}): c.label for c in best}
    question = f"Which says whether a unit failed: {listed((column.label for column in best), 'or')}?"
    raise AmbiguousDataError(question, "columns", choices)


def _running(job: Job, column: Column) -> Mask:
    texts, codes = column.cells.distinct
    meanings = _meanings(job, column, texts[:_MOST_WORDS], answers={})
    return np.array([meanings.get(text) == "running" for text in texts])[codes]


def read_states(
    job: Job,
    column: Column,
    needed: Mask,
    counts: Floats,
    cells: Cells | None = None,
    blank: str | None = None,
) -> States:
    """`cells` are marks beside the column's numbers. `blank` is what an empty cell means, if known."""
    texts, codes = (cells or column.cells).distinct
    rows = np.bincount(codes, needed, len(texts))
    units = np.bincount(codes, np.where(needed, counts, 0), len(texts))
    used = [text for text, count in zip(texts, rows, strict=True) if count]
    answers = {status_key(word): meaning for word, meaning in (job.options.status or {}).items()}
    meanings = _meanings(job, column, used[:_MOST_WORDS], answers, marks=cells is not None)
    if blank and "" not in answers:
        meanings |= {text: blank for text in used if _is_blank(text)}
    broken = [
        n for n, text in enumerate(texts) if re.match(r"#[A-Z]|=[A-Z(]", text) and not meanings.get(text)
    ]
    job.refuse(column, np.isin(codes, broken) & needed, "“{}” is not a status")
    meanings |= {texts[n]: "unsaid" for n in broken}
    meanings |= dict.fromkeys(used[_MOST_WORDS:], answers.get(OTHER_WORDS))
    totals = {text: int(total) for text, total in zip(texts, units, strict=True) if text in meanings}
    if not all(meanings.values()):
        raise _question(job, column, meanings, totals)
    _report(job, column, {text: str(meaning) for text, meaning in meanings.items()}, totals)
    return np.array([_STATES.get(meanings.get(text) or "", UNSAID) for text in texts], dtype=np.int8)[codes]


def _is_blank(text: str) -> bool:
    return words.is_nothing(text) and text != "*" and not words.status_meaning(text)


def _is_flag(column: Column) -> bool:
    return all(words.is_word(text, "yes") or words.is_word(text, "no") for text in column.texts)


def _meanings(
    job: Job, column: Column, texts: list[str], answers: Mapping[str, str], marks: bool = False
) -> dict[str, str | None]:
    known: Mapping[str, str | None]
    if marks:
        known = {text: words.status_meaning(text) for text in texts}
    elif column.role == "mode":
        known = _from_modes(column, texts)
    else:
        known = _from_flags(column, texts) or _from_words(texts)
    found: dict[str, str | None] = dict(known)
    legend = _legend(job, column)
    keys = {text: "" if _is_blank(text) else words.key(text) for text in texts}
    found |= {text: legend[key] for text, key in keys.items() if key in legend}
    for source in (legend, answers):
        # With two codes, the meaning of one gives that of the other.
        stated = {source[key] for key in keys.values() if key in source}
        if len(set(keys.values())) == 2 and len(stated) == 1 and all(map(_is_code, texts)):
            other = _OPPOSITE.get(stated.pop())
            found |= {text: found[text] or other for text, key in keys.items() if key not in source}
    found |= {text: answers[key] for text, key in keys.items() if key in answers}
    return {text: meaning or answers.get(OTHER_WORDS) for text, meaning in found.items()}


def _is_code(text: str) -> bool:
    return not np.isnan(numbers.plain_number(text)) or words.is_word(text, "yes") or words.is_word(text, "no")


def _from_words(texts: list[str]) -> dict[str, str | None]:
    found: dict[str, str | None] = {text: words.status_meaning(text) for text in texts}
    keys = {words.key(text) for text in texts}
    if {"t", "f"} <= keys or {"s", "n"} <= keys or {"v", "f"} <= keys:  # True and false, sí and no.
        found |= {text: None for text in texts if len(text) == 1}
    if {"l", "r"} <= keys or {"i", "r"} <= keys:
        found |= {
            t: {"l": "left", "i": "interval", "r": "running"}.get(words.key(t), found[t]) for t in texts
        }
    unknown = [text for text, meaning in found.items() if not meaning]
    stopped = [text for text in unknown if _says_stopped(text)]
    others = {found[text] for text in texts if text not in stopped}
    if others - {"left", "interval"} == {"failed"} and len({words.key(text) for text in stopped}) == 1:
        found |= dict.fromkeys(stopped, "running")
    return found


def _says_stopped(text: str) -> bool:
    phrases = [tags for _, tags in words.lexicon("status").scan(words.tokens(text))]
    return (
        "?" not in text and {"stopped"} in phrases and all(tags & {"stopped", "filler"} for tags in phrases)
    )


def _from_flags(column: Column, texts: list[str]) -> dict[str, str | None] | None:
    """Yes and no, under a header that says what yes is."""
    said = [text for text in texts if not _is_blank(text)]
    yes = [text for text in said if words.is_word(text, "yes") or text in ("+", "*")]
    no = [text for text in said if words.is_word(text, "no")]
    state = _state_of_yes(column, by_word=not any(text[0].isdigit() for text in said))
    lettered = {words.key(text) for text in said}
    if state and len(lettered) == 1 and len(said) < len(texts) and words.status_meaning(said[0]) == state:
        return {text: state if text in said else _OPPOSITE[str(state)] for text in texts}
    if not state or not (yes or no) or (lettered & {"s", "f"} and lettered <= {"s", "f", "c"}):
        return None
    found: dict[str, str | None] = {text: words.status_meaning(text) for text in texts}
    found |= dict.fromkeys(yes, state) | dict.fromkeys(no, _OPPOSITE[state])
    return found if no else found | {text: _OPPOSITE[state] for text in texts if _is_blank(text)}


def _state_of_yes(column: Column, by_word: bool) -> str | None:
    found = head(column.header)
    states = [state for state in ("failed", "running") if state in column.tags]
    says_yes = re.search(r"(?i)\b1\s*[=:]\s*(yes|true|ja|oui|s[ií])\b", column.header)
    if re.search(r"(?i)\b0\s*[=:]\s*(yes|true|ja|oui|s[ií])\b|^\W*no (?!of)\w+[^s]$", column.header):
        return None
    if not states and re.match(r"(?i)cens|zens", column.header) and (by_word or says_yes):
        return "running"
    strange = [word for word in found.unknown if not word.isdigit() and not words.status_tags(word) & {"not"}]
    mixed = re.search(r"(?i)\bcensor(ing)?\b", column.header) and "failed" in states
    return states[0] if len(states) == 1 and not strange and not mixed else None


def _from_modes(column: Column, texts: list[str]) -> dict[str, str | None]:
    """Any mode is a failure. A reason for removal need not be one."""
    found = _from_words(texts)
    for text in texts:
        doubtful = _is_blank(text) or words.key(text) == "0" or words.mentions_survival(text)
        if found[text] is None and not doubtful and ("reason" not in column.tags or "failed" in column.tags):
            found[text] = "failed"
    if {words.key(text) for text in texts} & {"a", "b"}:  # Modes A, B and C.
        found |= {text: "failed" for text in texts if words.key(text) == "c"}
    return found


def _legend(job: Job, column: Column) -> dict[str, str]:
    """Codes that the header or a note explains: "1 = failed", "running: 0", "* still running"."""
    legend: dict[str, str] = {}
    for line in [*job.note_lines, f"{column.parent} {column.header}"]:
        for part in re.split(r"[,;/()\[\]\n]|\s(?=(?:-?\d|[A-Z])\s*=)", line):
            link = r"(?:\s*[=:]\s*|\s+(?:-|–|if|for|means|denotes|indicates)\s+|(?<=[*†])\s*)"
            forward = re.search(rf"(?<![\w.])['\"]?{_CODE}['\"]?{link}(\D{{2,}})$", part.strip())
            backward = re.search(r"(\D{3,}?)\s*=\s*([01])$", part.strip())
            if forward and (meaning := words.status_meaning(forward[2])):
                legend["" if forward[1] in ("blank", "empty") else words.key(forward[1])] = meaning
            elif backward and column.header in line and (meaning := words.status_meaning(backward[1])):
                legend[backward[2]] = meaning
    return legend


def _report(job: Job, column: Column, meanings: Mapping[str, str], totals: Mapping[str, int]) -> None:
    merged: dict[str, tuple[str, str, int]] = {}
    for text, meaning in meanings.items():
        if meaning in MEANINGS:
            key = "" if _is_blank(text) else words.key(text)
            word, _, total = merged.get(key, (text if key else BLANK, meaning, 0))
            merged[key] = word, meaning, total + totals[text]
    for word, meaning, total in list(merged.values())[:30]:
        job.statuses[word] = meaning
        shown = "A blank" if word == BLANK else f"“{word[:60]}”"
        job.say(f"{shown} in {column.label} means {MEANINGS[meaning]}: {counted(total, 'unit')}.")


def _question(
    job: Job, column: Column, meanings: Mapping[str, str | None], totals: Mapping[str, int]
) -> AmbiguousDataError:
    names = {
        text: BLANK if _is_blank(text) else words.key(text) if text[-1].isdigit() and _is_code(text) else text
        for text in meanings
    }
    by_key = {status_key(names[text]): names[text] for text, meaning in meanings.items() if not meaning}
    unknown = list(by_key.values())

    def choice(answer: Mapping[str, str], lead: str) -> tuple[str, str]:
        given = {status_key(word): meaning for word, meaning in answer.items()}
        final = {t: m or given.get(status_key(names[t]), given.get(OTHER_WORDS)) for t, m in meanings.items()}
        failed = sum(totals[text] for text, m in final.items() if m in ("failed", "left", "interval"))
        running = sum(totals[text] for text, meaning in final.items() if meaning == "running")
        more = "" if all(final.values()) else " so far"
        effect = f"{lead}: {counted(failed, 'failure')}, {running:,} running{more}"
        return pairs_text({**(job.options.status or {}), **answer}), effect

    codes = sorted((word for word in unknown if word != BLANK and _is_code(word)), reverse=True)
    if 2 <= len(codes) <= 6 and not any(meanings.values()):
        question = f"In {column.label}, which code means that the unit failed: {listed(codes, 'or')}?"
        choices = dict(choice(*answer) for answer in _code_answers(codes))
    else:
        word = "an empty cell" if unknown[0] == BLANK else f"“{unknown[0][:60]}”"
        question = f"In {column.label}, what does {word} mean?"
        leads = {"failed": "Failed", "running": "Still running", "skip": "Leave those rows out"}
        choices = dict(choice({unknown[0]: meaning}, lead) for meaning, lead in leads.items())
        for meaning in ("failed", "running") if len(unknown) > 2 else ():
            lead = f"{leads[meaning]}, and so do the {len(unknown) - 1} other unknown words"
            choices.update([choice({OTHER_WORDS: meaning}, lead)])
    if not column.tags & {"status", "failed", "running", "mode", "reason"} and column.role == "status":
        choices[NO_STATUS] = "This column is not a status: every unit failed"
    return AmbiguousDataError(question, "status", choices)


def _code_answers(codes: list[str]) -> list[tuple[dict[str, str], str]]:
    answers = [
        ({c: "failed" if c == code else "running" for c in codes}, f"{code} means failed") for code in codes
    ]
    if len(codes) > 2:
        last = "0" if "0" in codes else codes[-1]
        answers.append(
            ({c: "running" if c == last else "failed" for c in codes}, f"All but {last} mean failed")
        )
    for convention in _CONVENTIONS:
        if set(codes) <= convention.keys() and not set(codes) <= {"0", "1"} and set(codes) != {"1", "2"}:
            answer = {code: convention[code] for code in codes}
            answers.append((answer, ", ".join(f"{c} is {MEANINGS[m]}" for c, m in answer.items())))
    return answers
