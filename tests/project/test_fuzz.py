"""Whatever is typed or opened gives a result or a ReliabilityError, and what opens can be saved again."""

import json
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as some

import reliability_core as rc
from reliability_core.project import DataSet, Project, Upload
from reliability_core.project.built_in import EXAMPLES
from reliability_core.project.choices import Numeric, Text
from reliability_core.project.choices.bayes import A, C
from reliability_core.project.choices.decisions.forecast import SHIPMENTS
from reliability_core.project.choices.step_stress import PROFILES, stepped_test
from reliability_core.project.choices.system import SYSTEM
from reliability_core.project.choices.table import CHOICES
from reliability_core.project.conditions import Labels, Range, column_names, labels_in
from reliability_core.project.document import write_document
from reliability_core.project.file import project_bytes, read_project
from reliability_core.project.kinds import KINDS
from reliability_core.project.link import link_to, read_link
from reliability_core.project.packing import pack
from reliability_core.project.saved_size import saved_size
from reliability_core.project.stored_subset import read_condition
from reliability_core.project.system.design import Design
from reliability_core.project.system.templates import TEMPLATES
from reliability_core.project.system.values import KINDS as BLOCK_KINDS
from reliability_core.project.system.values import BlockValue, typed_figure
from reliability_core.views.system import Converter, LinkRow, from_link_rows, link_rows, with_table
from tests.mutations import JSON, NUMBERS, damaged_json, damaged_text, times_as_many
from tests.pages_in_process import project_with
from tests.project.projects import VERSION_1, VERSION_2, contents
from tests.shared_files import ROOT

pytestmark = pytest.mark.fuzz

OPTIONS = {
    "lives": {"sheet": "A", "header_row": 2, "leave_out": {"3": "Dropped"}, "corrections": {"B2": "5"}},
    "repairs": {"kind": "repairs", "end": 900, "cell_range": "A1:C9"},
    "readings": {"kind": "readings", "header_row": 1, "unit": "hours"},
    "staircase": {"kind": "staircase", "decimal": ","},
    "step_stress": {"kind": "step_stress", "unit": "hours"},
}


def small(kind):
    """The shortest example of this kind, with a column of each type and a file."""
    data = min((e.data for e in EXAMPLES.values() if isinstance(e.data, kind.holder)), key=len)
    rows = np.arange(len(data))
    columns = {
        "Lot": np.array(["A", "B", ""], dtype=object)[rows % 3],
        "Mass": np.where(rows % 5, rows, np.nan),
        "Built": np.datetime64("2024-01-31") + rows,
    }
    data = data.replace(columns=columns) if kind.key == "lives" else data.changed({"columns": columns})
    return DataSet(kind.key, data, Upload("a.csv", b"Hours\n5", OPTIONS[kind.key]))


def with_subset(data_set):
    project = Project()
    project.add(data_set)
    with suppress(rc.DataError):  # Not every kind has subsets.
        project.open_subset(data_set, [Labels("Lot", ("Z",), excluded=True), Range("Built", "2020-01-01")])
    return project


SMALL = [small(kind) for kind in KINDS.values()]
DOCUMENTS = [json.loads(file.read_bytes()) for file in (VERSION_1, VERSION_2)]
DOCUMENTS += [json.loads(json.dumps(write_document(with_subset(each)))) for each in SMALL]
RELEASED = json.loads((ROOT / "tests/released/files/every-choice.weibull.json").read_bytes())
STRUCTURED = {
    "chart.labels": {"plot": {"title": "Fans", "x": "Hours"}},
    "plot.overlays": ["A"],
    "bayes.a": [0, 2.5],
    "groups.data_sets": ["A", "B"],
    "accelerated.group_stresses": {"Hot": 150},
    "accelerated.several.interactions": [["T", "V"]],
    "accelerated.several.relations": {"T": "arrhenius"},
    "accelerated.several.use": {"T": 40},
}
HEAD = {"format": "weibull-lab-project", "version": 2}
DOCUMENTS += [HEAD | {"data_sets": [{"name": "A", "example": "bulbs", "choices": STRUCTURED}]}, RELEASED]
DOCUMENTS += [HEAD | {"choices": {"system": list(TEMPLATES.values())[-1].to_json()}}]


def saves_again(project):
    saved = project_bytes(project)
    assert contents(read_project(saved)) == contents(project)
    if link := link_to(project, ""):
        read_link(link.partition("=")[2])
    for data_set in project.data_sets.values():
        saved_size(data_set)


def opens_or_is_refused(read, content):
    try:
        project = read(content)
    except rc.ReliabilityError as error:
        assert len(str(error)) < 2000
        return
    saves_again(project)
    for name in list(project.data_sets):
        project.put(replace(project.data_sets[name]))  # Its subsets are taken afresh.
    if project.active:
        project.rename(project.active, "Renamed")
    saves_again(project)


def test_the_seeds_are_sound():
    assert all(read_project(json.dumps(document).encode()) for document in DOCUMENTS)


@times_as_many(6)
@given(damaged_json(DOCUMENTS))
def test_a_damaged_project(document):
    opens_or_is_refused(read_project, json.dumps(document).encode())


@given(damaged_text([json.dumps(each) for each in DOCUMENTS[:2]]).map(str.encode) | some.binary())
def test_a_damaged_file(content):
    opens_or_is_refused(read_project, content)


@given(
    damaged_text([pack(each, most_bytes=10**6) for each in DOCUMENTS[:2]])
    | damaged_json(DOCUMENTS[:2])
    .map(lambda each: json.loads(json.dumps(each).replace("Infinity", "1")))
    .map(lambda each: pack(each, most_bytes=10**6))
    | some.text()
)
def test_a_damaged_link(packed):
    opens_or_is_refused(read_link, packed)


@times_as_many(2)
@given(some.sampled_from([key for key in CHOICES if ".typed." not in key]), JSON, some.sampled_from([1, 2]))
def test_any_value_of_any_choice(key, value, version):
    own = {"choices": {key: value}}
    held = {"data_sets": [{"name": "A", "example": "bulbs"} | own]} if CHOICES[key].per_data else own
    opens_or_is_refused(read_project, json.dumps(HEAD | held | {"version": version}).encode())


TYPED = some.lists(NUMBERS | some.sampled_from([*" ,;./%-e\t\n()"]), max_size=6).map("".join) | some.text()
FIELDS = [each for each in CHOICES.values() if isinstance(each, Numeric | Text) and ".typed." not in each.key]


@times_as_many(4)
@given(TYPED, some.sampled_from(FIELDS))
def test_any_entry_in_a_field(text, other):
    study = Project().study()
    for choice in (other, A, C, SHIPMENTS, CHOICES["time"], CHOICES["accelerated.use"]):
        with suppress(rc.DataError):
            study.set(choice, choice.parse(text))
        if study.is_set(choice):
            choice.parse(choice.write(study.get(choice)))  # What the field then shows is not refused.
    with suppress(rc.DataError):
        SHIPMENTS.stored_counts(text)
    saves_again(study.project)


def keeps(design):
    study = Project().study()
    study.set(SYSTEM, design.to_json())
    saves_again(study.project)
    for value in design.values.values():
        if value.kind != "model" and not value.missing:
            value.stated()
            value.described(design.unit)


@times_as_many(2)
@given(
    some.sampled_from(list(BLOCK_KINDS)),
    some.lists(NUMBERS, min_size=5, max_size=5),
    TYPED,
    some.sampled_from(["", " years", " FIT", "%", " min", "/h"]),
)
def test_any_figure_of_a_block(kind, figures, text, unit):
    design = Design("A", {"A": BlockValue(kind)})
    with suppress(rc.DataError):
        design = design.with_figure(["A"], "repair", typed_figure("Repair", text))
    for name, figure in zip(design.value("A").fields, figures, strict=False):
        with suppress(rc.DataError):
            design = design.with_figure(["A"], name, typed_figure(name, figure))
        with suppress(rc.DataError):
            design = design.with_figure(["A"], name, Converter("hours").typed(kind, name, figure + unit))
    keeps(design)
    for other in ("reliability", "rate", "mtbf"):
        with suppress(rc.DataError):
            design.value("A").as_kind(other, 1000)


TABLES = [
    "Block,Reliability,MTBF (years),Repair time\nPump,,12,30 min\nValve,99.5%,,",
    "Block;Failure rate;Unit;Passed;Tested\nA;1,5;FIT;;\nB;;;19;20",
    "Block\tDistribution\tShape\tScale\tMu\tSigma\n\t\t\tdays\t\t\nA\tWeibull\t2\t900\t\t\nB\tlognormal\t\t\t5\t0.5",
]


@times_as_many(3)
@given(
    damaged_text(TABLES, "in", "cycles", "per 1e6 h"), some.booleans(), some.sampled_from([None, ",", "."])
)
def test_any_table_of_blocks(table, afresh, decimal):
    try:
        design, _ = with_table(Design("series(A, Pump)"), table.encode(), afresh=afresh, decimal=decimal)
    except rc.DataError:
        return
    keeps(design)


ENDS = some.sampled_from(["in", "out", "A", "B", "C", "IN", "", '"in"', "standby(A, D)", "series(", '"', "1"])


@times_as_many(2)
@given(some.lists(some.builds(LinkRow, ENDS, ENDS | some.text(max_size=3), some.booleans()), max_size=4))
def test_any_table_of_links(rows):
    sound = [LinkRow("in", "A", False), LinkRow("A", "B", True), LinkRow("B", "out", False)]
    try:
        design = Design("A").with_structure(from_link_rows([*sound, *rows]))
    except rc.DataError:
        return
    again = design.with_structure(from_link_rows(link_rows(design.root)))
    assert set(again.system.names) == set(design.system.names)


STEPS = ["2 kV for 250 hours\n3 kV for 2 days\n4 kV", "A:\n85 °C from 0\n125 from 100\nB:\n85\t50\n105;900"]


@times_as_many(3)
@given(damaged_text(STEPS, "years", "K", "cycles"))
def test_any_typed_steps(text):
    study = project_with(rc.LifeData.from_times([90, 300], unit="hours").replace(group=["A", "B"])).study()
    study.set(PROFILES, text)
    try:
        test = stepped_test(study)
    except rc.DataError:
        return
    assert all(np.isfinite(steps).all() for steps in test.profiles.values())


@some.composite
def conditions(draw, data):
    column = draw(some.sampled_from(column_names(data)))
    labels = some.lists(some.sampled_from([*labels_in(data, column)[:4], "", "Z"]), max_size=3)
    days = some.dates().map(str) | some.just("2024-02-05")
    numbers = some.integers(-2, 30) | some.floats() | JSON
    tests = [some.fixed_dictionaries({key: labels}) for key in ("is", "is_not")]
    tests += [some.fixed_dictionaries({}, optional={"from": end, "to": end}) for end in (days, numbers)]
    return {"column": column} | draw(some.one_of(tests))


@times_as_many(2)
@given(some.sampled_from(SMALL), some.data())
def test_any_conditions_of_a_subset(data_set, drawing):
    project = Project()
    project.add(data_set)
    for entry in drawing.draw(some.lists(conditions(data_set.data), min_size=1, max_size=2)):
        with suppress(rc.DataError):
            project.open_subset(project.study().data_set, [read_condition(entry)])
    saves_again(project)
