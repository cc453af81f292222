"""A subset: its rows, what is said of it, and what it may be used with."""

import io
import json
import zipfile
from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

import pytest

import reliability_core as rc
from reliability_core.project import DataSet, Project, Study
from reliability_core.project.catalogue import PAGES
from reliability_core.project.choices import degradation, posteriors, several_stresses
from reliability_core.project.choices.current_model import FAMILY
from reliability_core.project.conditions import Labels, Range, column_names
from reliability_core.project.file import project_bytes, read_project
from reliability_core.project.history import History
from reliability_core.project.link import link_to, read_link
from reliability_core.project.snapshot import read_snapshot, take_snapshot
from reliability_core.project.state import State
from reliability_core.project.study import SIDES
from reliability_core.project.subset import divides
from reliability_core.views import plot, reading, subsets
from reliability_core.views.decisions import warranty
from reliability_core.views.report.contents import gather
from reliability_core.views.report.standard import report_file
from reliability_core.views.scope import narrowed
from reliability_core.views.system.shared_data import shared_data
from tests.degradation.samples import from_paths
from tests.pages_in_process import open_page, project_with, text_of

from .fleets import PUMPS, case, opened, text_file

NAMED = "Subset where design is New: 54 of the 106 units in “snubber”."


@pytest.fixture
def snubber():
    project, whole = opened(case("snubber.csv"))
    return project, whole, project.open_label(whole, "New")


def test_a_pooled_answer_says_so_first_and_the_new_design_alone_has_a_lower_bound(snubber):
    project, whole, new = snubber
    project.study().set(SIDES, "lower")
    pooled, alone = (plot.summary(Study(project, each)).answer for each in (whole, new))
    assert pooled.startswith("Both groups pooled. ") and "90% lower bound: 296" in pooled
    assert "pooled" not in alone and "90% lower bound: 234" in alone
    assert warranty.section(Study(project, whole)).answer.startswith("Both groups pooled. ")


@pytest.mark.parametrize(
    ("conditions", "serials", "blank"),
    [
        ([Labels("Supplier", ("Acme",))], "123", 1),
        ([Labels("Supplier", ("Acme",), excluded=True)], "456", 1),
        ([Labels("Supplier", ("Bolt", ""))], "4567", 0),
        ([Labels("Impeller", ("5",))], "16", 1),
        ([Range("Impeller", 6, 8)], "247", 1),
        ([Range("Built", None, "2024-01-31")], "12", 0),
        ([Range("Built", "2024-02-01", "2024-03-20"), Range("Impeller", None, 6)], "46", 1),
        ([Labels("Supplier", ("Bolt",)), Range("Impeller", 9)], "5", 0),
    ],
)
def test_rows_and_blanks(conditions, serials, blank):
    project, whole = opened(text_file(PUMPS))
    subset = project.open_subset(whole, conditions)
    assert list(subset.data.columns["Serial"]) == [f"P{number}" for number in serials]
    assert subset.subset.blank == blank and not subset.subset.warnings
    assert ("Left out for a blank" in reading.of_data_set(subset)) == bool(blank)
    assert read_project(project_bytes(project)).study().data_set.subset == subset.subset


def test_an_empty_subset_is_refused_and_changes_nothing():
    project, whole = opened(text_file(PUMPS))
    with pytest.raises(rc.DataError, match="no unit where Supplier is Cobb"):
        project.open_label(whole, "Cobb", "Supplier")
    assert list(project.data_sets) == ["pumps"]


_TIMES = list(range(100, 2500, 100))
_OUTCOMES = rc.LifeData.from_times(
    _TIMES[::2],
    _TIMES[1::2],
    mode=["Seal", "Bearing"] * 6 + [""] * 12,
    columns={
        "Cost": [*[5, 2, 9] * 4, *[None] * 12],
        "Days": [round(time / 24) for time in _TIMES[::2] + _TIMES[1::2]],
        "State": ["Scrapped"] * 12 + ["In use"] * 12,
        "Place": ["Workshop"] * 10 + ["Field"] * 14,
        "Lot": [1, 2, 3] * 8,
    },
)


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        (Labels("Failure mode", ("Seal",)), "known only once a unit has failed"),
        (Range("Cost", 3), "only for failures, and blank for the 12 running units"),
        (Range("Days", None, 50), "the life itself"),
        (Labels("State", ("Scrapped",)), "seems to be a status"),
        (Labels("Place", ("Workshop",)), "Every one of its units failed"),
        (Labels("Lot", ("2",)), None),
    ],
)
def test_choosing_by_outcome_is_warned_of(condition, words):
    project = project_with(_OUTCOMES)
    told = subsets.warnings([project.open_subset(project.study().data_set, [condition])])
    assert [words in text for text in told] == ([True] if words else [])


def test_only_the_subset_with_the_last_failure_stopped_at_one():
    data = rc.LifeData.from_times([100, 200, 300], [300, 300], group="AABAB", stopped="failure")
    project = project_with(data)
    whole = project.study().data_set
    assert [project.open_label(whole, name).data.stopped_at_failure for name in "AB"] == [False, True]


def test_it_follows_its_parent_or_says_that_it_cannot(snubber):
    project, whole, new = snubber
    project.put(replace(whole, data=whole.data.replace(count=2 * whole.data.count)))
    assert project.data_sets[new.name].data.units == 108
    project.put(replace(whole, data=whole.data.select(whole.data.group == "Old")))
    assert "out of date" in subsets.warnings([project.data_sets[new.name]])[0]
    project.put(whole)
    project.rename("snubber", "Toaster")
    assert project.active == "design is New (Toaster)"
    assert reading.of_data_set(project.study().data_set).startswith(NAMED.replace("snubber", "Toaster"))
    assert not subsets.warnings([project.study().data_set])


def test_it_takes_the_model_opens_once_and_is_one_step():
    project, whole = opened(case("snubber.csv"))
    project.study().set(FAMILY, "lognormal")
    history = History(State.of(project))
    new = project.open_label(whole, "New")
    history.record(State.of(project))
    assert project.open_label(whole, "New") is new and project.study().get(FAMILY) == "lognormal"
    project.change_subset(new, replace(new.subset, conditions=(Labels("design", ("Old",)),)))
    history.record(State.of(project))
    assert project.active == "design is Old (snubber)" and project.study().data.units == 52
    assert history.undo() == "change the subset to design is Old"
    assert history.undo() == "take the subset where design is New"


def test_it_is_no_independent_evidence_beside_its_parent(snubber):
    project, whole, new = snubber
    old = project.open_label(whole, "Old")
    study, stated = Study(project, new), posteriors.PRIORS[0]
    study.set(stated.kind, "earlier")
    study.set(stated.earlier, old.name)
    assert posteriors.prior_of(study, stated).earlier is old.data
    study.set(stated.earlier, whole.name)
    with pytest.raises(rc.DataError, match="share units"):
        posteriors.prior_of(study, stated)
    assert not shared_data(project, [(new.name, "fit"), (old.name, "fit")])
    assert "share units" in shared_data(project, [(new.name, "fit"), (whole.name, "fit")])[0].text


def test_two_lots_with_the_same_rows_are_two_tests():
    project, whole = opened(
        text_file("Rig,Hours,Status\n" + "A,1000,Running\nB,1000,Running\n" * 3), columns={"Rig": "ignore"}
    )
    one, other = (project.open_label(whole, rig, "Rig") for rig in "AB")
    assert not one.is_copy_of(other)


def test_subsets_on_different_columns_share_units_only_where_rows_meet_both():
    project, whole = opened(text_file(PUMPS))
    acme = project.open_label(whole, "Acme", "Supplier")
    early, late = (project.open_subset(whole, [Range("Built", day)]) for day in ("2024-02-01", "2024-02-02"))
    assert acme.shares_units(early) and acme.shares_units(late) is False


def test_a_link_without_the_column_or_the_parent_opens_whole():
    project, whole = opened(text_file(PUMPS))
    subset = project.open_subset(whole, [Range("Built", "2024-02-01")])
    for sent in (project, narrowed(PAGES["plot"], project.study())):
        link = link_to(sent, "http://host/plot", with_columns=False)
        arrived = read_link(parse_qs(urlsplit(link).query)["project"][0]).study().data_set
        assert arrived.has_rows_of(subset.data) and subsets.named(arrived) == subsets.named(subset)
    assert list(sent.data_sets) == [subset.name]
    assert read_snapshot(take_snapshot(project).text).study().data_set.subset == subset.subset


@pytest.mark.parametrize(
    "condition",
    [
        {"column": "A"},
        {"column": "A", "is": []},
        {"column": "A", "from": "soon"},
        {"column": "A", "from": 1, "to": "2024-01-01"},
    ],
)
def test_a_damaged_condition_is_refused(snubber, condition):
    document = json.loads(project_bytes(snubber[0]))
    document["data_sets"][1]["subset"]["conditions"] = [condition]
    with pytest.raises(rc.DataError, match="Its subset: Condition 1"):
        read_project(json.dumps(document).encode())


def test_reports_open_with_it_and_its_warning():
    project, whole = opened(text_file(PUMPS.replace("Seal", "<b>Seal")))
    project.open_label(whole, "<b>Seal", "Failure mode")
    report = gather(project.study(), length="short")
    word = zipfile.ZipFile(io.BytesIO(report_file(report, ".docx"))).read("word/document.xml")
    for text in (report_file(report, ".html").decode(), word.decode()):
        assert "Subset where Failure mode is &lt;b&gt;Seal: 3 of the 7 units" in text
        assert "This subset is chosen by outcome." in text


def test_pages_name_it(snubber):
    for page in ("data", "plot"):
        assert NAMED in text_of(open_page(page, snubber[0]))


def test_nothing_is_offered_without_a_column_to_choose_by():
    _, bare = opened(text_file("Serial,Hours,Status\nA1,410,Failed\nA2,620,Failed\nA3,900,Running\n"))
    assert not divides(bare.data) and not divides(DataSet("", rc.LifeData.from_times([1, 2])).data)


def test_a_subset_keeps_what_was_said_of_the_test():
    paths = {name: {0: 0, 10: rate} for name, rate in zip("ABCD", (1, 2, 4, 5), strict=True)}
    project = project_with(from_paths(paths))
    project.study().set(degradation.THRESHOLD, 40)
    whole = project.study().data_set
    project.open_subset(whole, [Labels(column_names(whole.data)[0], ("A", "B"))])
    assert sorted(degradation.life_in_use(project.study()).lives.lower) == pytest.approx([200, 400])


def test_a_subset_of_an_example_keeps_its_use_condition():
    project = Project()
    whole = project.study("glass-capacitors")
    column = next(iter(whole.data.columns))
    project.open_subset(whole.data_set, [Range(column, least=0)])
    assert project.study().get(several_stresses.USE) == whole.get(several_stresses.USE) != {}
