"""What an analyst is told on passing the wrong thing, and scipy's data in place of ours."""

import ast
import inspect
import re

import pandas as pd
import pytest
from scipy import stats

import reliability_core as rc
from tests.shared_files import ROOT

MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md"))
CODE_NAME = re.compile(r"\b\w*[a-z]_\w+|\b_\w+|\b[A-Z][a-z]+[A-Z]\w+")
FAILURES, SUSPENSIONS = [41, 62, 79, 93, 115, 130, 150, 170], [120, 200]
DATA = rc.LifeData.from_times(FAILURES, SUSPENSIONS)
CALLS = {
    name: list(inspect.signature(function).parameters.values())
    for name in rc.__all__
    if inspect.isfunction(function := getattr(rc, name)) or name in ("PassFail", "CompetingRisks")
}


def private_names(message):
    return [name for name in CODE_NAME.findall(message) if name not in MANUAL]


def outcome(name, first, folder):
    _, *rest = CALLS[name]
    given = {"path": folder / "report.html", "name": "shape", "value": 0.5}
    keywords = {each.name: given.get(each.name, 2) for each in rest if each.default is each.empty}
    try:
        return getattr(rc, name)(first, **keywords)
    except rc.ReliabilityError as error:
        return error


@pytest.mark.parametrize(
    "name", [name for name, (first, *_) in CALLS.items() if first.kind != first.KEYWORD_ONLY]
)
def test_a_wrong_first_argument_is_refused_in_public_words(name, tmp_path):
    for wrong in (
        None,
        object(),
        *([] if name.startswith(("read_", "sensitivity_")) else [pd.DataFrame({"t": [1, 2]})]),
    ):
        refusal = outcome(name, wrong, tmp_path)
        assert isinstance(refusal, rc.DataError)
        assert private_names(str(refusal).replace("NoneType", "")) == []


@pytest.mark.parametrize("name", [name for name, (first, *_) in CALLS.items() if first.name == "data"])
def test_scipys_censored_data_goes_wherever_ours_does(name, tmp_path):
    theirs = outcome(name, stats.CensoredData(FAILURES, right=SUSPENSIONS), tmp_path)
    assert re.sub(r"0x\w+", "", repr(theirs)) == re.sub(r"0x\w+", "", repr(outcome(name, DATA, tmp_path)))


def test_no_message_names_what_the_manual_does_not():
    assert private_names("Call fit_group or _Search, not read_life_data.") == ["fit_group", "_Search"]
    texts = [
        node.value
        for path in (ROOT / "reliability_core").rglob("*.py")
        for raised in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(raised, ast.Raise)
        for node in ast.walk(raised)
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and " " in node.value
    ]
    assert len(texts) > 300 and private_names(" ".join(texts)) == []
