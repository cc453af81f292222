"""Project files, links and the tab's copy: what goes in comes out, and damage is refused."""

import base64
import copy
import json
import math
import zlib
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as some

import reliability_core as rc
from reliability_core.life.source import LeftOut, Source
from reliability_core.project import DataSet, Project, Upload
from reliability_core.project.catalogue import PAGES
from reliability_core.project.choices import Flag, Numeric, Option, Text, current_model
from reliability_core.project.choices.accelerated import RELATION
from reliability_core.project.choices.bayes import PRIORS
from reliability_core.project.choices.decisions.interference import STRESS
from reliability_core.project.choices.table import CHOICES
from reliability_core.project.file import project_bytes, read_project
from reliability_core.project.link import link_to, read_link
from reliability_core.project.migration import from_version_1
from reliability_core.project.saved_size import saved_size
from reliability_core.project.snapshot import read_snapshot, take_snapshot
from reliability_core.reading.options import ROLES
from reliability_core.views import system
from reliability_core.views.scope import narrowed
from tests.project.projects import VERSION_1, VERSION_2, contents, size_in_file, version_1
from tests.shared_files import ROOT

WORDS = some.text(max_size=12)
TIMES = some.floats(0, 1e300) | some.integers(0, 5000).map(float)


@some.composite
def data_sets(draw):
    size = draw(some.integers(1, 5))

    def column(cells):
        return draw(some.lists(cells, min_size=size, max_size=size))

    def perhaps(cells):
        return column(cells) if draw(some.booleans()) else None

    lower = np.array(column(TIMES))
    upper = lower + column(some.sampled_from([0, math.inf]) | TIMES)
    texts = some.lists(WORDS, max_size=2).map(tuple)
    left_out = some.lists(some.builds(LeftOut, some.integers(1, 10**6), WORDS, texts), max_size=2).map(tuple)
    roles = some.lists(some.tuples(some.sampled_from(list(ROLES)), WORDS), max_size=2).map(tuple)
    kinds = [(some.floats(), float), (some.none() | some.datetimes(), "datetime64[s]"), (WORDS, object)]
    others = {name: np.array(column(cells), kind) for cells, kind in kinds for name in draw(texts)}
    data = rc.LifeData(
        lower,
        upper,
        *map(perhaps, (some.integers(1, 10**15), WORDS, WORDS, some.floats(-300, 1e9))),
        truncated_below=draw(some.sampled_from([None, lower / 3])),
        truncated_above=draw(some.sampled_from([None, 2 * upper + 1])),
        unit=draw(WORDS),
        stress_unit=draw(WORDS),
        stopped=draw(some.sampled_from([None, "time", "failure"])),
        source=draw(some.builds(Source, WORDS, WORDS, texts, texts, left_out, WORDS, texts, roles)),
        columns=others,
    )
    answers = some.fixed_dictionaries({}, optional={"sheet": WORDS, "leave_out": some.just({"3": "Dropped"})})
    upload = draw(some.none() | some.builds(Upload, WORDS, some.binary(max_size=30), answers))
    return DataSet(draw(WORDS.filter(str.strip)), data, upload)


def values_of(choice):
    if isinstance(choice, Option):
        return some.sampled_from(list(choice.options))
    kinds = ((Flag, some.booleans()), (Text, WORDS), (Numeric, some.floats(0, 100) | some.integers(0, 99)))
    usual = some.just(None if callable(choice.default) else choice.default)
    return next((values for kind, values in kinds if isinstance(choice, kind)), usual)


@some.composite
def projects(draw):
    project = Project()
    for opened in draw(some.lists(data_sets() | some.sampled_from(["bulbs", "suspensions"]), max_size=3)):
        (project.open_example if isinstance(opened, str) else project.add)(opened)
    for study in project.studies() or [project.study("fifty-units")]:
        for key in draw(some.lists(some.sampled_from(sorted(CHOICES.keys() - {"report.logo"})), max_size=5)):
            with suppress(rc.DataError):
                study.set(CHOICES[key], draw(values_of(CHOICES[key])))
    project.active = draw(some.sampled_from(list(project.data_sets) or [None]))
    return project


def token(link):
    return link.partition("?project=")[2]


@pytest.mark.fuzz
@given(projects())
def test_any_project_comes_back(project):
    assert contents(read_project(project_bytes(project))) == contents(project)
    assert contents(read_snapshot(take_snapshot(project).text)) == contents(project)
    assert contents(read_link(token(link_to(project, "/plot")))) == contents(project, uploads=False)
    for own in (each for each in project.data_sets.values() if not each.example):
        # Enough rows that what is spare in the heading cannot hide a fault in them.
        rows = np.arange(600 if own.data.units < 1e12 else len(own.data))
        many = replace(own, data=own.data.select(rows % len(own.data)))
        assert size_in_file(many) <= saved_size(many)


def test_the_version_1_file_opens_for_ever():
    project = version_1()
    pumps, seals, bulbs = project.studies()
    assert (project.active, pumps.confidence, pumps.get(current_model.PERCENT)) == ("Pumps", 0.95, 5)
    assert pumps.data.lower[pumps.data.is_exact].tolist() == [150, 560, 800, 1720, 5230, 6890]
    assert [(row.row, "Rig fault" in row.reason) for row in pumps.data.source.left_out] == [(8, True)]
    assert rc.read_life_data(pumps.data_set.upload.content).failures == 7
    assert seals.data.upper.tolist() == [100, 250.5, 300, 600, 700, math.inf]
    assert (seals.data.units, seals.data.stopped, seals.data.mode[1]) == (12, "time", "crack")
    assert (seals.get(current_model.FAMILY), bulbs.data.failures) == ("exponential", 10)
    pump = rc.fit(pumps.data, "weibull").reliability(200).value
    seal = rc.fit(seals.data, "exponential").reliability(200).value
    assert f"{pump * (1 - (1 - seal) * 0.1):.3g}" in system.report_sections(pumps)[0].answer


def test_the_version_2_file_opens_for_ever():
    data = read_project(VERSION_2.read_bytes()).study().data
    assert data.lower.tolist() == [410, 655, 1000, 1000, 1000]
    assert data.columns["Serial"].tolist() == ["007", "008", "", "010", "011"]
    assert np.array_equal(data.columns["Mass (kg)"], [2.5, math.nan, 3, 0.1, 2.75], equal_nan=True)
    built = [
        "2024-01-31T00:00:00",
        "2024-02-29T14:05:09",
        "NaT",
        "2024-03-01T00:00:00",
        "2024-03-02T00:00:00",
    ]
    assert list(map(str, data.columns["Built"])) == built
    assert data.source.roles == (("id", "“Serial” (column A)"), ("time", "“Hours” (column B)"))
    assert data.source.doubts == ("3 units stand at exactly 1,000. They were read as failures.",)


def test_version_1_gets_its_roles_from_its_sentences():
    sentences = [
        "Sheet “Time: 1” was read.",
        "Time: “Hours, and “more”” (column B).",
        "Number failed so far: column C, “Jan: column X” (column AA) and 3 more.",
        "Stress: “Oven temp” (row 4).",
        "Not used: “Notes” (column E).",
        "Sheet “2” was read.",
        "Time: “Days” (column A).",
    ]
    rows = {"columns": ["lower", "upper", "stress"], "rows": [[5, 5, 80], [3, 3, 120]]}
    entry = {"name": "Oven", "source": {"reading": sentences}, **rows}
    document = {"format": "weibull-lab-project", "version": 1, "data_sets": [entry]}
    roles = [
        ["time", "“Hours, and “more”” (column B)"],
        ["failed_total", "column C"],
        ["failed_total", "“Jan: column X” (column AA)"],
        ["stress", "“Oven temp” (row 4)"],
    ]
    migrated = entry | {"source": {"reading": sentences, "roles": roles}}
    changed = {"version": 2, "data_sets": [migrated], "choices": {"report.length": "full"}}
    assert from_version_1(document) == document | changed
    for header, relation in (("Oven temp", "arrhenius"), ("Load", "power")):
        text = json.dumps(document).replace("Oven temp", header)
        assert read_project(text.encode()).study().get(RELATION) == relation


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("[2.5, null,", '["2.5", null,', "Other column 2: Row 1 must be a number"),
        ("[2.5, null,", "[true, null,", "Other column 2: Row 1 must be a number"),
        ("[2.5, null,", "[2.5,", "a value for each row: 5, not 4"),
        ("2024-02-29", "2023-02-29", "Other column 3: Row 2 must be a date"),
        ("2024-01-31", "today", "Row 1 must be a date"),
        ('"008"', "8", "Other column 1: Row 2 must be text"),
        ('"kind": "date"', '"kind": "day"', "kind must be one of"),
        ('"name": "Built"', '"name": "Serial"', "already called “Serial”"),
        ('["id", ', '["serial", ', "no role “serial”"),
        ('["id", ', "[", "a list of two texts"),
    ],
)
def test_damage_to_other_columns_and_roles_is_named(old, new, reason):
    text = VERSION_2.read_text(encoding="utf-8")
    assert old in text
    with pytest.raises(rc.DataError, match=f"Data set 1: .*{reason}"):
        read_project(text.replace(old, new).encode())


def test_the_example_in_the_manual_opens():
    manual = (ROOT / "docs" / "project.md").read_text(encoding="utf-8")
    study = read_project(manual.partition("```json")[2].partition("```")[0].encode()).study()
    assert (study.data.units, study.data.failures, study.get(current_model.FAMILY)) == (8, 3, "lognormal")


def test_the_file_has_a_row_to_a_line(monkeypatch):
    monkeypatch.setattr("reliability_core.project.file._ROWS_AT_ONCE", 2)
    project = version_1()
    project.add(DataSet("Odd", rc.LifeData.from_times([1, 2, 3]).replace(mode=["],\t[", "], [", "\t"])))
    assert contents(read_project(project_bytes(project))) == contents(project)
    assert '\n        [250.5, 250.5, 2, "crack", "A"],\n' in project_bytes(version_1()).decode()


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ('"version": 1', '"version": 3', "newer Weibull Lab"),
        ('"version": 1', '"version": true', "version is missing or damaged"),
        ("weibull-lab-project", "other", "not a Weibull Lab project"),
        ('"active": "Pumps"', '"active": "Fans"', "“Fans”, is not among"),
        ('"name": "Seals"', '"name": "Pumps"', "already called"),
        ("[250.5, 250.5, 2,", "[250.5, 25, 2,", "Data set 2: Row 2: the upper time 25 is before"),
        ("[250.5, 250.5, 2,", '["250.5", 250.5, 2,', "Row 2: “lower” must be a number"),
        ("[250.5, 250.5, 2,", "[250.5, 2,", "Row 2 must be a list of 5"),
        ("[250.5, 250.5, 2,", "[NaN, 250.5, 2,", "no project can have"),
        ("[250.5, 250.5, 2,", "[250.5 250.5, 2,", r"not valid JSON at line \d+"),
        ('"confidence": 95.0', '"confidence": 195', "“confidence”: .* from 50 to 99.99"),
        ('"confidence": 95.0', '"percent": 5', "belongs to a data set"),
        ('"exponential"', '"cauchy"', "“model.family”"),
        ('"percent"', '"per cent"', "no choice “per cent”"),
        ('"stopped"', '"stoped"', "no field “stoped”"),
        ('"bulbs"', '"lamps"', "no built-in example “lamps”"),
        ('"leave_out"', '"omit"', "original file: omit is not a keyword"),
        ('"base64": "', '"base64": "!', "not base64"),
        ("Rig fault", r"\ud800", "not UTF-8"),
    ],
)
def test_damage_is_named(old, new, reason):
    text = VERSION_1.read_text(encoding="utf-8")
    assert old in text
    with pytest.raises(rc.DataError, match=f"“a.json” cannot be opened.*{reason}"):
        read_project(text.replace(old, new).encode(), "a.json")


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "stops before its end"),
        (VERSION_1.read_bytes()[:700], "stops before its end"),
        (b"[" * 100_000, "no project can have"),
        (b"PK\x03\x04\xff\xfe", "not UTF-8"),
    ],
    ids=["empty", "cut", "deep", "binary"],
)
def test_what_is_not_a_project_is_refused(content, reason):
    with pytest.raises(rc.DataError, match=reason):
        read_project(content)


def places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value[:2]):
            yield from places(item, (*path, key))


@pytest.mark.parametrize("file", [VERSION_1, VERSION_2], ids=["1", "2"])
def test_a_wrong_value_anywhere_is_refused_or_harmless(file):
    document = json.loads(file.read_bytes())
    refused = 0
    for *parents, last in filter(None, places(document)):
        for wrong in (None, True, -1, 10**400, "x", [[]], {"x": {}}):
            holder = damaged = copy.deepcopy(document)
            for key in parents:
                holder = holder[key]
            holder[last] = wrong
            try:
                project = read_project(json.dumps(damaged).encode())
            except rc.DataError:
                refused += 1
            else:
                assert contents(read_project(project_bytes(project))) == contents(project)
    assert refused > 250


def test_a_link_cut_anywhere_says_so():
    packed = token(link_to(version_1(), "/system"))
    for length in range(len(packed)):
        with pytest.raises(rc.DataError, match="cut short"):
            read_link(packed[:length])
    assert read_link(packed + ").").active == "Pumps"


def test_a_changed_or_oversized_link_says_so():
    packed = token(link_to(version_1(), "/system"))
    swollen = base64.urlsafe_b64encode(zlib.compress(b" " * 3_000_000, 9)).decode().rstrip("=")
    for wrong, reason in (
        (packed[:-4] + packed[-4:].swapcase() + "A", "changed"),
        (packed[:50] + "é" + packed[50:], "changed"),
        ("A" * 8001, "too long: 8,001"),
        (swollen, "too large"),
    ):
        with pytest.raises(rc.DataError, match=reason):
            read_link(wrong)


def random_times(size):
    return rc.LifeData.from_times(np.random.default_rng(7).weibull(2, size).round(4) * 1e4 // 1 + 1)


def test_a_link_holds_a_thousand_rows_but_not_three_thousand():
    project = Project()
    project.add(DataSet("Fits", random_times(1000)))
    assert len(link_to(project, "http://192.168.1.20:8501/plot")) <= 8000
    project.add(DataSet("Too many", random_times(3000)))
    assert link_to(project, "/plot") is None


def test_other_columns_give_way_to_the_rows_and_the_copy_says_so():
    project, noise = Project(), np.random.default_rng(2).random(1000)
    project.add(DataSet("Wide", random_times(1000).replace(columns={"Mass": noise})))
    assert link_to(project, "/plot") is None
    snapshot = take_snapshot(project, 8000)
    assert take_snapshot(project).has_columns and not snapshot.has_columns
    for again in read_link(token(link_to(project, "/", with_columns=False))), read_snapshot(snapshot.text):
        data = again.study().data
        assert np.array_equal(data.lower, random_times(1000).lower) and not data.columns
        assert "other columns: “Mass”" in data.source.reading[-1]


def test_a_narrowed_project_keeps_what_the_page_uses():
    study = version_1().study()
    for_plot, for_system = narrowed(PAGES["plot"], study), narrowed(PAGES["system"], study)
    assert list(for_plot.data_sets) == ["Pumps"]
    assert for_plot.choices == {"confidence": 95}
    assert "report.notes" not in for_plot.data_choices["Pumps"]
    assert list(narrowed(PAGES["groups"], study).data_sets) == ["Pumps", "Seals", "Light bulbs"]
    assert list(for_system.data_sets) == ["Pumps", "Seals"]
    assert system.report_sections(for_system.study())[0].answer == system.report_sections(study)[0].answer


def test_a_narrowed_project_follows_one_data_set_to_the_next():
    pumps, seals, _ = version_1().studies()
    pumps.set(STRESS, "Seals\nposterior")
    assert list(narrowed(PAGES["decisions"], pumps).data_sets) == ["Pumps", "Seals"]
    seals.set(PRIORS[0].kind, "shape_from")
    seals.set(PRIORS[0].earlier, "Light bulbs")
    assert list(narrowed(PAGES["decisions"], pumps).data_sets) == ["Pumps", "Seals", "Light bulbs"]


def test_the_tab_gives_up_the_original_file_before_the_data():
    project = Project()
    project.add(DataSet("Big", random_times(100), Upload("big.xlsx", np.random.default_rng(1).bytes(9000))))
    assert take_snapshot(project, 20_000).has_uploads
    smaller = take_snapshot(project, 5000)
    assert not smaller.has_uploads
    assert contents(read_snapshot(smaller.text)) == contents(project, uploads=False)
    assert take_snapshot(project, 300) is None
