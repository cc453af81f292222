"""Valid input with a little damage, for the property tests of the parsers."""

import copy
import re

from hypothesis import settings
from hypothesis import strategies as some

NUMBERS = some.sampled_from(
    [
        *("0", "1", "-1", "−2", "0.5", "1,5", "1,200", "1.200", "1 300", "4/3", "1/0", "99.5%", "007", "2e3"),
        *("1e308", "1e999", "1e-308", "1e-320", "1e-999", "nan", "inf", "9" * 400, "٣", "²", "1_0"),
    ]
)
_ODD = [None, True, 0, -1, 0.5, 1e-320, 1e308, -1e308, 2**63, 10**400, "", " ", "inf", "a\nb", "2025-02-30"]
JSON = some.recursive(
    some.sampled_from(_ODD) | some.floats(allow_nan=False) | some.text(max_size=5),
    lambda inner: some.lists(inner, max_size=3) | some.dictionaries(some.text(max_size=3), inner, max_size=2),
    max_leaves=4,
)


def times_as_many(times):
    """Of the profile's examples, for a test that is quick."""
    return settings(max_examples=times * settings().max_examples)


@some.composite
def damaged_text(draw, seeds, *words):
    """Pieces of a seed replaced by others of its own, by these words, by odd numbers or by anything."""
    pieces = re.findall(r"[\w.]+|.", draw(some.sampled_from(seeds)), re.DOTALL)
    new = some.sampled_from([*pieces, *words]) | NUMBERS | some.characters(codec="utf-8")
    for _ in range(draw(some.integers(1, 3))):
        at = draw(some.integers(0, len(pieces)))
        pieces[at : at + draw(some.integers(0, 2))] = draw(some.lists(new, max_size=2))
    return "".join(pieces)


@some.composite
def damaged_json(draw, seeds):
    """Values replaced by odd ones or by others of the same document, dropped, doubled or renamed."""
    document, random = copy.deepcopy(draw(some.sampled_from(seeds))), draw(some.randoms(use_true_random=True))
    for _ in range(draw(some.integers(1, 2))):
        places = list(_places(document))
        (holder, key), (other, other_key) = random.choice(places), random.choice(places)
        match draw(some.sampled_from(["odd", "odd", "moved", "dropped", "renamed"])):
            case "odd":
                holder[key] = draw(JSON)
            case "moved":
                holder[key] = copy.deepcopy(other[other_key])
            case "dropped":
                del holder[key]
            case _ if isinstance(holder, dict):
                holder[str(other_key)] = holder.pop(key)
            case _:
                holder.append(copy.deepcopy(holder[key]))
    return document


def _places(value):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value[:4]):
            yield value, key
            yield from _places(item)
