"""The fatigue tests that these tests share."""

import json

import numpy as np

import reliability_core as rc
from tests.shared_files import ROOT

_FILE = ROOT / "tests" / "data" / "reference" / "fatigue.json"
CASES = {case["name"]: case for case in json.loads(_FILE.read_text(encoding="utf-8"))}


def s_n_data(name, **settings):
    stress, cycles, failed = np.array(CASES[name]["rows"], dtype=float).T
    return rc.LifeData(cycles, np.where(failed > 0, cycles, np.inf), stress=stress, **settings)


def on_a_line(k=8, each=3, seed=3, factor=1.0, **settings):
    """No limit, and no runout."""
    stress = np.repeat([400, 340, 290, 250.0], each)
    cycles = factor * 5e4 * (stress / 400) ** -k * np.random.default_rng(seed).lognormal(0, 0.4, len(stress))
    return rc.LifeData(cycles, cycles, stress=stress, **{"unit": "cycles", "stress_unit": "MPa"} | settings)


def two_ratios():
    """R = 0.1 has the larger series, and a fifth of the lives of R = -1."""
    parts = on_a_line(each=2, factor=5), on_a_line()
    cycles, stress = (np.concatenate([getattr(part, name) for part in parts]) for name in ("lower", "stress"))
    ratios = [-1.0] * 8 + [0.1, 0.101, 0.099] * 4
    return rc.LifeData(cycles, cycles, stress=stress, unit="cycles", stress_unit="MPa", columns={"R": ratios})
