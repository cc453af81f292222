"""LaTeX as MathML, which a browser draws with no script or download."""

from html import escape, unescape
from xml.etree import ElementTree

from latex2mathml.converter import convert_to_element

_RELATIONS = set("=≈⇒≤≥")
_SUMS = set("+−")
_OPENING, _CLOSING = set("([{"), set(")]}")
_LONG = 45


def formula_html(latex: str) -> str:
    """In pieces that can wrap: browsers never break one formula, and would shrink the page to fit it."""
    try:
        root = convert_to_element(latex, display="block")
    except Exception:  # latex2mathml's errors share no base class.
        return f"<code>{escape(latex)}</code>"
    for element in root.iter():
        _mend(element)
    pieces = [short for piece in _split(list(root[0]), _RELATIONS) for short in _shortened(piece)]
    return "".join(f'<math displaystyle="true">{_markup(piece)}</math>' for piece in pieces)


def _mend(element: ElementTree.Element) -> None:
    # The converter leaves character references in the text, to be undone after writing.
    element.text = element.text and unescape(element.text)


def _split(elements: list[ElementTree.Element], signs: set[str]) -> list[list[ElementTree.Element]]:
    """Before each of these signs that is outside brackets, and after each wide space."""
    pieces: list[list[ElementTree.Element]] = [[]]
    depth = 0
    for element in elements:
        if element.tag == "mo" and element.text in signs and not depth and pieces[-1]:
            element.set("form", "infix")
            pieces.append([])
        depth += (element.text in _OPENING) - (element.text in _CLOSING and depth > 0)
        pieces[-1].append(element)
        if element.tag == "mspace" and element.get("width") in ("1em", "2em"):
            pieces.append([])
    return [piece for piece in pieces if piece]


def _shortened(piece: list[ElementTree.Element]) -> list[list[ElementTree.Element]]:
    length = sum(len(text) for element in piece for text in element.itertext())
    return _split(piece, _SUMS) if length > _LONG else [piece]


def _markup(piece: list[ElementTree.Element]) -> str:
    return "".join(ElementTree.tostring(e, encoding="unicode", short_empty_elements=False) for e in piece)
