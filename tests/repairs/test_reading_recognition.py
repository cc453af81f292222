"""Which files are offered to the reader of repair logs."""

import pytest

import reliability_core as rc
from reliability_core.reading.reader import File
from reliability_core.reading.repairs import recognition
from reliability_core.reading.repairs.reader import read
from tests.shared_files import DATA, LAB_FILES

HARD = ("breakdown_log.xlsx", "failures_per_machine.csv", "growth_test.csv", "times_between_failures.csv")
LOGS = [
    *sorted((DATA / "other-files").glob("repairs_*")),
    DATA / "cases" / "work-orders.xlsx",
    *(DATA / "hard-files" / "made" / name for name in HARD),
]


def seems(content, **keywords):
    file = File(content)
    return recognition.seems(file, file.read(keywords, strict=True))


@pytest.mark.parametrize("path", LOGS, ids=lambda path: path.name)
def test_a_log_is_recognised_and_never_given_as_lives(path):
    assert seems(path.read_bytes())
    with pytest.raises(rc.DataError):
        rc.read_life_data(path, strict=True)


@pytest.mark.parametrize(
    "text",
    [
        "Asset,Date,Job\nA,2024-01-11,Breakdown\nB,2024-02-01,Preventive\nC,2024-03-01,Breakdown",
        "id,time,status\n1,10,1\n1,30,1\n1,50,0\n2,20,1\n2,40,0\n3,45,0\n4,5,1\n4,9,1\n4,12,1\n4,60,0",
        "System ID,Event,Time to Event\nA,S,0\nA,F,10\nA,F,15\nA,E,50\nB,S,5\nB,F,20\nB,E,40",
    ],
)
def test_so_is_one_that_the_reader_of_lives_refuses_or_asks_about(text):
    assert seems(text.encode())


def test_lives_are_not():
    made = [name for name in LAB_FILES if name.startswith("made/")]
    assert [name for name in made if seems((DATA / "lab-files" / name).read_bytes())] == []
    assert not seems(b"") and not seems(b"\x00\x01\x02")
    assert not seems(b"Hours between failures\n410\n95\n230", kind="lives")


def test_a_page_gets_the_question_with_the_roles_so_far():
    reading = read(File(b"Pump,Cumulative hours\nA,10\nA,30"), {})
    assert reading.data is None and reading.error.keyword == "end"
    assert list(reading.table.roles.values()) == ["system", "age"]
