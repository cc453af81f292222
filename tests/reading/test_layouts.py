import pytest

from .cases import ASKED, GROUPED, PLAIN, REFUSED
from .support import lives, question, read, refusal, rows_of, units_by


@pytest.mark.parametrize("name", PLAIN)
def test_read_with_no_question(name):
    content, rows = PLAIN[name]
    assert rows_of(read(content)) == lives(rows)


@pytest.mark.parametrize("name", GROUPED)
def test_groups(name):
    content, groups, rows = GROUPED[name]
    data = read(content)
    assert rows_of(data) == lives(rows)
    assert units_by(data.group, data.count) == groups


@pytest.mark.parametrize("name", ASKED)
def test_one_question(name):
    content, keyword, choice, rows = ASKED[name]
    asked = question(content)
    assert asked.keyword == keyword
    assert choice in asked.choices
    assert rows_of(read(content, **{keyword: choice})) == lives(rows)


@pytest.mark.parametrize("name", REFUSED)
def test_refusal_names_the_place(name):
    content, places = REFUSED[name]
    message = refusal(content)
    assert [place for place in places if place not in message] == []


def test_a_truncation_column_that_is_not_read_is_reported():
    data = read("Hours,Status,Truntime\n10,F,5.5\n20,S,5.5")
    assert any("Truntime" in warning for warning in data.source.warnings)
