"""Each public name documents its parameters, shows its keywords, and has an example that runs."""

import doctest
import inspect
import re

import pytest
from numpydoc.docscrape import NumpyDocString

import reliability_core as rc
from tests.shared_files import ROOT

MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md"))
PUBLIC = {name: getattr(rc, name) for name in rc.__all__ if callable(getattr(rc, name))}
METHODS = {
    method.__qualname__: method
    for owner in PUBLIC.values()
    if inspect.isclass(owner)
    for name, method in inspect.getmembers(
        owner, lambda member: inspect.isroutine(member) and callable(member)
    )
    if not name.startswith("_") and (getattr(method, "__module__", None) or "").startswith("reliability_core")
}
IN_THE_MANUAL = {
    name: method for name, method in METHODS.items() if re.search(rf"[`.]{method.__name__}[(`]", MANUAL)
}
DOCUMENTED = PUBLIC | IN_THE_MANUAL


def docstring(thing):
    """A method may inherit its own, as help() shows it. A class may not."""
    return inspect.cleandoc(thing.__doc__ or "") if inspect.isclass(thing) else inspect.getdoc(thing) or ""


def parameters(thing):
    if inspect.isclass(thing) and not inspect.isfunction(thing.__init__):
        return []
    return [each for each in inspect.signature(thing).parameters.values() if each.name != "self"]


def test_the_names_were_found():
    assert set(rc.__all__) - set(PUBLIC) == {"FAMILIES", "__version__"}
    assert {"LifeModel.b_life", "LifeData.from_times", "System.parse"} <= set(IN_THE_MANUAL)


@pytest.mark.parametrize("name", DOCUMENTED)
def test_each_parameter_is_documented(name):
    thing = DOCUMENTED[name]
    parsed = NumpyDocString(docstring(thing))
    described = [each.strip(" *") for entry in parsed["Parameters"] for each in entry.name.split(",")]
    assert sorted(described) == sorted(each.name for each in parameters(thing))
    assert parsed["Summary"] and all(entry.type and entry.desc for entry in parsed["Parameters"])
    if not inspect.isclass(thing) and inspect.signature(thing).return_annotation not in (None, "None"):
        assert parsed["Returns"]


def test_no_keywords_are_hidden():
    hidden = {
        name
        for name, thing in (PUBLIC | METHODS).items()
        if any(each.kind is each.VAR_KEYWORD for each in parameters(thing))
    }
    # These serve whoever writes a family, and their keywords are that family's own parameter names.
    assert hidden == {"Distribution", "Distribution.unchecked", "LocationScale.unchecked"}


@pytest.mark.parametrize("name", DOCUMENTED)
def test_the_example_runs(name):
    source = "\n".join(NumpyDocString(docstring(DOCUMENTED[name]))["Examples"])
    example = doctest.DocTestParser().get_doctest(source, {}, name, None, 0)
    assert any(step.want for step in example.examples)
    assert not doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example).failed
