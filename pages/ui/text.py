"""Plain text for the many Streamlit elements that read Markdown."""

import re

_MARKUP = re.compile(r"[\\`*_\[\]<>#|~$&]|^\s*[-+=]|(?<=^\d)[.)]|(?<=^\d\d)[.)]", re.MULTILINE)
# Links, emoji, icons and arrows are made after escapes are undone, so only an invisible joiner stops them.
_JOINS = re.compile(r"(?<=:)(?=\S)|(?<=www)(?=\.)|(?=@)|(?<=[-<>~])(?=[->=])", re.IGNORECASE)


def escape(text: str) -> str:
    """Markdown that shows `text` as it is."""
    joined = _JOINS.sub("\u2060", text)
    return _MARKUP.sub(lambda found: found[0][:-1].strip() + "\\" + found[0][-1], joined).replace(
        "\n", "  \n"
    )
