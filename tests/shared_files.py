"""The reference answers and lab files, which live beside the checkout and are read in place."""

import json
from pathlib import Path

import pytest

import reliability_core as rc

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the folder ../shared is absent")


def reference_cases(name, keep=lambda case: True):
    """One pytest parameter for each case of a reference file."""
    if not SHARED.is_dir():
        return [pytest.param(None, marks=needs_shared)]
    cases = json.loads((SHARED / "reference" / name).read_text(encoding="utf-8"))
    return [pytest.param(case, id=case["name"]) for case in cases if keep(case)]


def from_rows(rows, **settings):
    """Life data from [lower, upper or None, count] rows, with or without a stress last."""
    lower, upper, count, *stress = zip(*rows, strict=True)
    return rc.LifeData(lower, upper, count, stress=stress[0] if stress else None, **settings)
