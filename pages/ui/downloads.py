"""Names for the files that a visitor downloads."""

import re


def file_stem(title: str) -> str:
    """With nothing that any system forbids in a file's name."""
    return re.sub(r"\W+", "-", title).strip("-")[:80] or "Weibull-Lab"
