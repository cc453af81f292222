"""Controls that overrule the reader: where the table is, and how its cells are written."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui.controls import checked_text, is_edited
from pages.ui.text import escape
from reliability_core.errors import DataError
from reliability_core.life.formatting import sentence_case
from reliability_core.project.kinds import KINDS, LIVES
from reliability_core.reading.options import ALL_SHEETS, NO_STATUS, Options

from .answers import header_row_of
from .work import Work, revise

AUTOMATIC = "As the file suggests"
_LISTS = {
    "decimal": ("Decimal mark", {".": "Point: 1,234.5", ",": "Comma: 1.234,5"}),
    "date_order": ("Dates", {"day-first": "Day first", "month-first": "Month first"}),
    "layout": (
        "Layout",
        {
            "columns": "One unit or class in each row",
            "groups": "A column for each group",
            "wrapped": "One list over several columns",
            "exact": "Failures at exactly their times",
            "inspections": "Failures since the inspection before",
            "once": "Each unit inspected once",
            "bounds": "Start and end are inspections",
            "difference": "Life is end minus start",
            "entry": "Start is the age at entry",
        },
    ),
    "separator": (
        "Between cells",
        {"comma": "Comma", "semicolon": "Semicolon", "tab": "Tab", "space": "Spaces", "none": "One column"},
    ),
    "encoding": (
        "Encoding",
        {
            "utf-8": "Unicode (UTF-8)",
            "utf-16": "Unicode (UTF-16)",
            "cp1252": "Western European",
            "cp850": "Western European (DOS)",
            "mac-roman": "Western European (Mac)",
            "cp1250": "Central European",
            "cp1257": "Baltic",
            "cp1251": "Cyrillic",
            "cp866": "Cyrillic (DOS)",
            "cp1253": "Greek",
            "cp1254": "Turkish",
            "cp1255": "Hebrew",
            "cp1256": "Arabic",
            "cp874": "Thai",
            "cp1258": "Vietnamese",
            "cp932": "Japanese (Shift JIS)",
            "gb18030": "Chinese, simplified",
            "cp950": "Chinese, traditional",
            "cp949": "Korean",
        },
    ),
}
_OF_TEXT = ("separator", "encoding")


def draw_table_controls(work: Work) -> None:
    """Where the table is. The rest is folded away, unless there are no cells to show without it."""
    reading = work.reading
    of_text = [] if reading.sheets else [partial(_from_list, work, keyword) for keyword in _OF_TEXT]
    in_pairs([partial(_kind, work), *[partial(_sheet, work)] * (len(reading.sheets) > 1)])
    if reading.grid is None:
        in_pairs(of_text)
        return
    extent, header, more = st.columns([1.2, 1.2, 0.8], gap="xsmall", vertical_alignment="bottom")
    _cell_range(work, extent)
    with header:
        _header_row(work)
    with more, st.popover("More", width="stretch"), st.container(width=480, gap="xsmall"):
        known = [keyword for keyword in _LISTS if keyword in work.kind.keywords and keyword not in _OF_TEXT]
        lists = [partial(_from_list, work, keyword) for keyword in known]
        fields = (as_of, units_on_test, runouts) if work.kind is LIVES else ()
        in_pairs([*lists, *(partial(draw, work) for draw in fields), *of_text])


def in_pairs(controls: Sequence[Callable[[], object]]) -> None:
    for start in range(0, len(controls), 2):
        columns = st.columns(2, gap="xsmall", vertical_alignment="bottom")
        for column, control in zip(columns, controls[start : start + 2], strict=False):
            with column:
                control()


def changing(work: Work, name: str, changes: Callable[[Any], Mapping[str, Any]]) -> dict[str, Any]:
    """Keywords for a control whose new value is read into the file."""
    key = work.key(name)
    return {"key": key, "on_change": lambda: revise(work, **changes(st.session_state[key]))}


def _draw(
    widget: Callable[..., object], *arguments: Any, key: str, on_change: Callable[[], object], **look: Any
) -> None:
    """A control that reads the file again, but only when the visitor has changed it."""

    def changed() -> None:
        if is_edited(key, shown):
            on_change()

    shown = widget(*arguments, key=key, on_change=changed, **look)


def pick(label: str, options: Mapping[Any, str], value: Any, control: Mapping[str, Any]) -> None:
    index = list(options).index(value) if value in options else None
    _draw(st.selectbox, escape(label), list(options), index, options.__getitem__, **control)


def _kind(work: Work) -> None:
    """Going back to lives insists on nothing, so the reader still says what it doubts."""
    kinds = {key: sentence_case(kind.noun) for key, kind in KINDS.items()}
    control = changing(work, "kind", lambda key: {"kind": None if key == LIVES.key else key})
    pick("Read it as", kinds, work.kind.key, control)


def _sheet(work: Work) -> None:
    names = {name: name for name in work.reading.sheets}
    names |= {ALL_SHEETS: "All that hold life data"} if work.kind is LIVES else {}
    shown = work.options.get("sheet") or (work.reading.grid.name if work.reading.grid else None)
    pick("Sheet", names, shown, changing(work, "sheet", lambda name: {"sheet": name}))


def _cell_range(work: Work, column: DeltaGenerator) -> None:
    def read(text: str) -> None:
        typed = text.strip().upper() or None
        try:
            Options.of({"cell_range": typed})
        except DataError:
            advice = "Give the table's first and last cells, such as B4:E40."
            raise DataError(f"“{text}” is not a range. {advice}") from None
        revise(work, cell_range=typed)

    checked_text(
        "Range of cells",
        work.draft("range"),
        work.options.get("cell_range", ""),
        read,
        inside=column,
        placeholder="Such as B4:E40",
        help="The table with its header. No cell outside it is read.",
    )


def _header_row(work: Work) -> None:
    found = work.reading.table
    row = header_row_of(found) if found else None
    _draw(
        st.number_input,
        "Header row",
        0,
        value=int(work.options["header_row"]) if "header_row" in work.options else row,
        placeholder="Its number",
        help="As the sheet numbers it, or 0 if the table has none.",
        **changing(work, "header", lambda row: {"header_row": row}),
    )


def _from_list(work: Work, keyword: str) -> None:
    label, options = _LISTS[keyword]
    control = changing(work, keyword, lambda value: {keyword: value})
    given = work.options.get(keyword, "")
    known = {"": AUTOMATIC} | options
    pick(label, known if given in known else known | {given: given}, given, control)


def as_of(work: Work, label: str = "Still running as of") -> None:
    control = changing(work, f"as-of:{label}", lambda day: {"as_of": day and day.isoformat()})
    given = work.options.get("as_of")
    _draw(st.date_input, label, given, "1950-01-01", "2100-12-31", format="YYYY-MM-DD", **control)


def units_on_test(work: Work, label: str = "Units on test") -> None:
    _draw(
        st.number_input,
        label,
        1,
        value=work.options.get("units_on_test") or None,
        placeholder="All are listed",
        help="Any that the table does not list are still running at its last time.",
        **changing(work, f"units:{label}", lambda units: {"units_on_test": units}),
    )


def runouts(work: Work, label: str = "Runouts at") -> None:
    given = work.options.get("runouts")
    _draw(
        st.number_input,
        label,
        0.0,
        value=None if given in (None, NO_STATUS) else float(given),
        format="%g",
        placeholder="There are none" if given == NO_STATUS else "A time",
        help="Units with no status that reached this time were still running.",
        **changing(work, f"runouts:{label}", lambda time: {"runouts": time}),
    )
