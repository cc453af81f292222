"""The short report: each analysis's conclusions and cautions, and as much of their support as has room."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from math import ceil

import plotly.graph_objects as go

from reliability_core.life import formatting
from reliability_core.views import reading
from reliability_core.views.blocks import (
    Caution,
    Chart,
    Figures,
    Note,
    Picture,
    ResultTable,
    Section,
    SectionBlock,
)
from reliability_core.views.charts.box import box_height, without_box

from . import record
from .contents import Conclusion, Report
from .parts import Answer, FactList, Item, Part, Subheading
from .tables import for_paper

# All heights are in pixels of 1/96 inch.
PICTURE_HEIGHT = 380
"""The most that a drawing gets."""

_PAGE = 925
"""Between the margins of Letter, the shorter paper."""
_ROOM = 1850
"""For the head and one analysis. The rest of three pages is for data, methods and what page breaks waste."""
_HEADING = 45
_CHART_HEIGHT, _LEAST_CHART_HEIGHT, _TALLEST_PLOT = 340, 270, 475
_LINE, _CHARACTERS = 16, 105
_MOST_ROWS = 12
_MOST_LINES = 8
_SAID_ABOVE = ("Subset", "Units", "Time unit")


def short_analyses(report: Report) -> list[Part]:
    parts: list[Part] = []
    said = {*report.pooling, *(text for c in report.conclusions for text in c.cautions)}
    for chapter in report.chapters:
        conclusions = [conclusion for conclusion in report.conclusions if conclusion.page is chapter.page]
        others = [s for s in chapter.sections if all(s is not c.section for c in conclusions)]
        items = _analysis(conclusions, others, said, _HEADING + (0 if parts else _head_height(report)))
        parts.append(Part(chapter.page.key, chapter.page.title, items))
    return parts


def short_data(report: Report) -> list[Item]:
    """Where the data came from. Its counts and reading stand under the title, if they have room there."""
    if len(report.data_sets) == 1:
        facts = record.origin(report.data_sets[0])
        return [FactList([(name, _first_lines(words)) for name, words in facts if name not in _SAID_ABOVE])]
    facts = [(one.name, record.origin_in_one_line(one)) for one in report.data_sets]
    if report.defers_readings:
        lines = (reading.of_data_set(one) for one in report.data_sets)
        facts = [(name, f"{line} {origin}") for (name, origin), line in zip(facts, lines, strict=True)]
    return [FactList(facts)] if facts else []


def _first_lines(words: str) -> str:
    lines = words.split("\n")
    if len(lines) > _MOST_LINES + 1:
        lines[_MOST_LINES:] = [f"The full report has {len(lines) - _MOST_LINES:,} more."]
    return " ".join(lines)


def _head_height(report: Report) -> float:
    lines = (report.byline, *report.readings, *report.doubts, *report.cautions)
    letterhead = 75 * bool(report.header.logo or report.header.running)
    return letterhead + 30 * ceil(len(report.title) / 45) + sum(map(_text_height, lines))


def _analysis(
    conclusions: Sequence[Conclusion], others: Sequence[Section], told: set[str], above: float
) -> list[Item]:
    """`above` is the height that is taken on its first page."""
    refused = list(_refusals(others, told))
    if not conclusions:
        return refused
    said = [list(_said(conclusion)) for conclusion in conclusions]
    support = [list(_support(conclusion.section.blocks)) for conclusion in conclusions]
    essential = [b for s in others for b in s.blocks if isinstance(b, ResultTable) and b.essential]
    support[0] += _support(essential)
    if len(conclusions) == 2:  # A second verdict, as on a requirement, belongs on page one too.
        said = [[*said[0], *said[1]], []]
    support[0] = _fitted(support[0], _PAGE - above - sum(map(_height, said[0])))
    _make_room(support, _ROOM - above - sum(map(_height, chain(*said, refused))))
    items = [*said[0], *support[0]]
    for conclusion, words, shown in list(zip(conclusions, said, support, strict=True))[1:]:
        if words or shown:
            items += [Subheading(conclusion.heading), *words, *shown]
    return [*items, *refused]


def _refusals(sections: Sequence[Section], told: set[str]) -> Iterator[Item]:
    """What was asked for and has no answer must not pass unmentioned."""
    for section in sections:
        found = [block.text for block in section.blocks if isinstance(block, Caution)]
        if not section.answer and len(found) == len(section.blocks):
            yield from (Caution(f"{section.title}: {text}") for text in found if text not in told)


def _said(conclusion: Conclusion) -> Iterator[Item]:
    """Never left out."""
    yield Answer(conclusion.section.answer, conclusion.section.verdict)
    yield from map(Caution, _merged(conclusion.cautions))


def _merged(cautions: Sequence[str]) -> list[str]:
    """One sentence that is said of several blocks or groups, as "Pump: Only 3 failures", is said once."""
    subjects: dict[str, list[str]] = {}
    for text in cautions:
        subject, _, sentence = text.partition(": ")
        if sentence[:1].isupper():
            subjects.setdefault(sentence, []).append(subject)
        else:
            subjects.setdefault(text, [])
    return [f"{formatting.listed(names)}: {text}" if names else text for text, names in subjects.items()]


def _support(blocks: Sequence[SectionBlock]) -> Iterator[Item]:
    for block in blocks:
        if isinstance(block, ResultTable):
            yield from for_paper(block, _MOST_ROWS)
        elif isinstance(block, Chart):
            yield _lowered(block)
        elif isinstance(block, Figures | Picture | Note):
            yield block


def _lowered(chart: Chart, height: float = _CHART_HEIGHT) -> Chart:
    """A taller one than a probability plot has a row for each of many things, and needs its height."""
    if not height < _plot_height(chart) <= _TALLEST_PLOT:
        return chart
    figure = go.Figure(chart.figure).update_layout(height=round(height + box_height(chart.figure)))
    return replace(chart, figure=figure)


def _plot_height(chart: Chart) -> float:
    return float(chart.figure.layout.height or 400) - box_height(chart.figure)


def _fitted(items: list[Item], room: float) -> list[Item]:
    """So that the first chart and the figures share the answer's page.

    The box that repeats the figures goes first. Then the chart is lowered, and then tables give way.
    """
    chart = next((item for item in items if isinstance(item, Chart)), None)
    if chart is None:
        return items

    def spare(order: list[Item]) -> float:
        last = next((item for item in order if isinstance(item, Figures)), chart)
        end = max(n for n, item in enumerate(order) if item is chart or item is last)
        return room - sum(map(_height, order[: end + 1]))

    height, box = _plot_height(chart), box_height(chart.figure)
    if height + box + spare(items) < min(height, _LEAST_CHART_HEIGHT):
        items = sorted(items, key=lambda item: item is not chart and not isinstance(item, Figures))
    fitted, height = chart, height + spare(items)
    if box and spare(items) < 0:
        fitted, height = replace(chart, figure=without_box(chart.figure)), height + box
    fitted = _lowered(fitted, max(_LEAST_CHART_HEIGHT, height))
    return [fitted if item is chart else item for item in items]


def _make_room(support: list[list[Item]], room: float) -> None:
    """Drawings and tables go, from the last back. Each leaves its caption, which may say what was assumed."""
    first = next((item for item in support[0] if isinstance(item, Chart | Picture)), None)
    for items in reversed(support):
        for place, item in reversed(list(enumerate(items))):
            if sum(map(_height, chain(*support))) <= room:
                return
            if isinstance(item, Chart | Picture | ResultTable) and item is not first:
                items[place] = Note(
                    f"The full report shows “{item.title}”. {item.caption}".strip(), small=True
                )


def _height(item: Item) -> float:
    """Roughly, and on the high side."""
    text = _text_height(getattr(item, "text", "") or getattr(item, "caption", ""))
    match item:
        case Answer():
            return 1.25 * text + 10
        case Chart():
            return text + 35 + float(item.figure.layout.height or 400)
        case Picture():
            return text + 35 + PICTURE_HEIGHT
        case Figures():
            return text + 66 * ceil(len(item.items) / 4)
        case ResultTable():
            rows = (sum(len(cell) for cell in row if isinstance(cell, str)) for row in item.frame.to_numpy())
            return text + 75 + sum(6 + _LINE * (1 + characters // 45) for characters in rows)
    return text


def _text_height(words: str) -> float:
    return _LINE * ceil(len(words) / _CHARACTERS) + 8
