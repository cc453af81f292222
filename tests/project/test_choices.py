"""The one table of choices."""

import ast
import subprocess
import sys

import pytest

import reliability_core as rc
from reliability_core.project import Project, choices
from reliability_core.project.built_in import all_examples, classics, published, simulated_tests, warranty
from reliability_core.project.choices import Flag, Text
from reliability_core.project.choices.examples import LESSON
from reliability_core.project.choices.table import CHOICES, by_key
from reliability_core.views.examples import LESSONS
from tests.shared_files import ROOT

OWN_EXAMPLES = [
    ("repairs.", "valve-seats"),
    ("accelerated.steps.", "voltage-steps"),
    ("accelerated.several.", "glass-capacitors"),
    ("accelerated.service_time", "operating-life-test"),
    ("degradation.", "carbon-film-resistors"),
    ("fatigue.", "laminate-panels"),
]
"""For the choices that need data of their own kind, by the start of their keys."""


def in_a_new_process(program):
    ran = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr


def test_a_repeated_key_is_an_error():
    with pytest.raises(ValueError, match="Two choices have the key 'twice'"):
        by_key([Flag("twice", "One", True), Flag("once", "Two", True), Text("twice", "Three", "")])


def test_making_a_choice_does_not_put_it_in_the_table():
    made = Flag("sides", "Another", True)
    assert CHOICES["sides"] is not made


def test_every_choice_that_any_module_makes_is_in_the_table():
    in_a_new_process("""
import gc, importlib, pkgutil
import reliability_core
from reliability_core.project.choices import Choice
from reliability_core.project.choices.table import CHOICES

for module in pkgutil.walk_packages(reliability_core.__path__, "reliability_core."):
    if not module.name.endswith("__main__"):
        importlib.import_module(module.name)
# One with no key only checks the entries of another.
made = {thing for thing in gc.get_objects() if issubclass(type(thing), Choice) and thing.key}
assert made == set(CHOICES.values()), sorted(choice.key for choice in made ^ set(CHOICES.values()))
""")


def test_no_page_or_view_makes_a_choice():
    """Their code runs too late for the test above to see it."""
    kinds = {name for name in choices.__all__ if isinstance(getattr(choices, name), type)}
    for folder in ("pages", "reliability_core/views"):
        for path in (ROOT / folder).rglob("*.py"):
            nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            called = {
                ast.unparse(node.func).partition("[")[0] for node in nodes if isinstance(node, ast.Call)
            }
            assert not kinds & {name.removeprefix("choices.") for name in called}, path


@pytest.mark.parametrize("example", ["bulbs", "accelerated", "warranty-returns"])
def test_every_default_is_a_value_that_its_choice_takes(example):
    for key, choice in CHOICES.items():
        study = Project().study(next((own for start, own in OWN_EXAMPLES if key.startswith(start)), example))
        if key == "accelerated.time" and study.data.stress is None:
            with pytest.raises(rc.DataError, match="no stresses"):
                study.get(choice)
        elif (default := study.get(choice)) is not None:
            assert choice.check(default) == default, key


def test_each_example_has_a_key_of_its_own_and_suggests_only_known_choices():
    listed = (*published.EXAMPLES, *classics.EXAMPLES, *simulated_tests.EXAMPLES, *warranty.EXAMPLES)
    assert [example.key for example in listed] == list(all_examples())
    assert {key for example in listed for key in example.choices} <= CHOICES.keys()


def test_the_lessons_are_the_options():
    assert list(LESSONS) == list(LESSON.options)


def test_opening_a_project_loads_no_chart_library():
    in_a_new_process("""
import pathlib, sys
from reliability_core.project.file import read_project

read_project(pathlib.Path("tests/released/files/every-choice.weibull.json").read_bytes())
assert "plotly" not in sys.modules and "reliability_core.views.blocks" not in sys.modules
""")
