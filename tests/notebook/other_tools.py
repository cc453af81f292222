"""The manual's tables of other tools' parameters, and the cases that R and lifelines were asked.

To record their answers again, with Rscript (survival and statmod) on the PATH and lifelines installed:
python -m tests.notebook.other_tools
"""

import json
import subprocess
from pathlib import Path

from tests.shared_files import ROOT

RECORD = Path(__file__).with_name("other_tools.json")
PARAMETERS = {"shape": 1.7, "scale": 80.0, "mean": 60.0, "mu": 3.9, "sigma": 31.0, "location": 12.0}
AGE = 45.0
TIME = [12, 19, 19, 25, 31, 31, 38, 44, 52, 52, 60, 71, 83, 90]
FAILED = [1, 1, 1, 0, 1, 0, 1, 1, 0, 1, 1, 0, 1, 0]
ENTRY = [0, 0, 5, 0, 12, 20, 0, 19, 30, 0, 35, 0, 50, 10]
CUT_OFF = [40, 25, 95, 60, 33, 70, 95, 50, 95, 58, 80, 95, 95, 95]


def table(width):
    """By family, the other cells of the manual's table that has this many columns."""
    lines = (ROOT / "docs" / "notebook.md").read_text(encoding="utf-8").split("## Other libraries")[1]
    rows = [[cell.strip(" `") for cell in line.split("|")[1:-1]] for line in lines.splitlines()]
    return {row[0]: row[1:] for row in rows if len(row) == width and row[0][0].islower()}


def _r(expression):
    vectors = {"time": TIME, "failed": FAILED, "entry": ENTRY, "cut_off": CUT_OFF, "t": [AGE]}
    vectors |= {name: [value] for name, value in PARAMETERS.items()}
    names = "; ".join(f"{name} <- c({', '.join(map(str, values))})" for name, values in vectors.items())
    program = f"library(survival); {names}; cat(sprintf('%.15g', {expression}))"
    printed = subprocess.run(["Rscript", "-e", program], check=True, capture_output=True, text=True).stdout
    return [None if word == "NA" else float(word) for word in printed.split()]


def _survfit(response):
    curve = f"summary(survfit({response} ~ 1, conf.type='log-log', conf.int=0.9))"
    return {part: _r(f"{curve}${part}") for part in ("time", "surv", "lower", "upper")}


def record():
    import lifelines

    def by_survreg(name):
        found = _r(f"unlist(survreg(Surv(time, failed) ~ 1, dist='{name}')[c('coefficients', 'scale')])")
        return dict(zip(("intercept", "scale"), found, strict=True))

    fitters = table(5).values()
    band = lifelines.KaplanMeierFitter(alpha=0.05).fit(TIME, FAILED).confidence_interval_
    return {
        "r": {call: _r(call)[0] for _, call in table(3).values()},
        "survreg": {name: by_survreg(name) for _, _, name, _ in fitters},
        "lifelines": {
            name: getattr(lifelines, name)().fit(TIME, FAILED).params_.to_dict()
            for name, *_ in fitters
            if name
        },
        "survfit": {
            "plain": _survfit("Surv(time, failed)"),
            "late entry": _survfit("Surv(entry, time, failed)"),
            "reversed": _survfit("Surv(99.5 - cut_off, 100 - time, time > 0)"),
        },
        "lifelines at 95%": band.reset_index().to_numpy().tolist(),
    }


if __name__ == "__main__":
    RECORD.write_text(json.dumps(record(), indent=1) + "\n", encoding="utf-8")
