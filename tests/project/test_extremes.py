"""Odd values that once went wrong."""

import json

import pytest

import reliability_core as rc
from reliability_core.project import DataSet, Project
from reliability_core.project.built_in import EXAMPLES
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.project.choices.decisions.forecast import SHIPMENTS
from reliability_core.project.document import read_document, write_document
from reliability_core.views.data import TypedTable
from tests.project.projects import VERSION_2


def test_a_time_ahead_that_rounds_to_nothing_is_refused():
    log = rc.RepairLog("pump", [400, 700, 850, 1000], ["failure"] * 3 + ["end"])
    with pytest.raises(rc.FitError, match="too short a time ahead"):
        rc.fit_power_law(log).forecast(1e-20)


def test_a_field_does_not_round_its_number_over_the_limit():
    assert PERCENT.write(PERCENT.parse("99.99999999999999")) == "99.99999999999999"


def test_a_shipment_has_a_limit():
    assert SHIPMENTS.parse("1e9") == "1000000000"
    with pytest.raises(rc.DataError, match="limit of 1,000,000,000"):
        SHIPMENTS.parse("3002e31")


def test_a_number_is_set_apart_from_thousands_in_its_digits_and_not_its_exponent():
    times = [1.125e-05, 1.125, 1.125e20]
    file, options = TypedTable.copy_of(rc.LifeData.from_times(times), "Copy").as_file()
    assert file.read_for_page(options).data.lower.tolist() == times
    with pytest.raises(rc.DataError, match=r"Write “3\.0020e\+34”"):
        SHIPMENTS.parse("3.002e34")


def test_a_subset_whose_parent_has_no_name_is_refused():
    document = json.loads(VERSION_2.read_bytes())
    document["data_sets"][0]["subset"] = {"parent": "", "conditions": [{"column": "Serial", "is": ["007"]}]}
    with pytest.raises(rc.DataError, match="Its subset: The name of its parent is empty"):
        read_document(document)


def test_an_empty_unit_is_no_unit():
    project = Project()
    project.add(DataSet("Log", EXAMPLES["growth-test"].data))
    document = write_document(project)
    document["data_sets"][0]["unit"] = ""
    assert read_document(document).study().data_set.data.unit is None
