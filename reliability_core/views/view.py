"""What a page's view tells the code that all pages share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from reliability_core.project import Study

from .blocks import Section, SectionBlock

Facts = list[tuple[str, str]]
"""Each a name and its words."""


@dataclass(frozen=True)
class View:
    report_sections: Callable[[Study], list[Section]]
    """Its chapter of the report. A ReliabilityError becomes the reason why there is none."""
    methods: Callable[[Study], Facts] = lambda study: []
    """Its lines in the report's methods."""
    workbook_only: Callable[[Study], Sequence[SectionBlock]] = lambda study: ()
    """Tables of what its chapter shows only as a chart."""
    short_sections: Callable[[Study], list[Section]] | None = None
    """Those that the short report draws on, where the rest would be much work."""
