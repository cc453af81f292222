"""A reader's own words, in the vocabulary.toml of its folder."""

from __future__ import annotations

import tomllib
from functools import cache
from importlib.resources import files

from reliability_core.reading.cells.words import Lexicon


@cache
def lexicon_of(package: str, section: str) -> Lexicon:
    text = files(package).joinpath("vocabulary.toml").read_text(encoding="utf-8")
    return Lexicon(tomllib.loads(text)[section])
