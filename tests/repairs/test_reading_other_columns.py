"""What a log's other columns must be asked about, and what they must not disturb."""

import pytest

import reliability_core as rc
from tests.repairs.test_reading import YEAR, question, read, short

END = {"end": 99}


def answered(text, *answers, **keywords):
    """Each answer must be among the choices of the next question, and there must be no other question."""
    for answer in answers:
        asked = question(text, **keywords)
        assert answer in asked.choices, asked.question
        keywords[asked.keyword] = answer
    return read(text, **keywords)


def periods(log):
    rows = zip(log.system, log.since, log.age, log.count, strict=True)
    return " ".join(f"{system}:{since:g}-{until:g}={count:g}" for system, since, until, count in rows)


HIDDEN = {
    "an end among codes": (
        "Machine,Age,code|A,77,R4490|A,91,End|B,88,MEnd",
        ["C=event", "R4490=failure", "R4490=failure, MEnd=end"],
        "A:77f A:91e B:88e",
    ),
    "a code for machines that never failed": (
        "Machine,Age,Zed|A,10,K|A,20,K|B,30,L|C,40,L",
        ["C=event", "K=failure", "K=failure, L=end", "last_failure"],
        "A:10f A:20f B:30e C:40e",
    ),
    "numbers": (
        "Machine,Age,code|A,10,51|A,20,99|B,30,51|B,35,51|B,40,99",
        ["C=event", "51=failure", "51=failure, 99=end"],
        "A:10f A:20e B:30f B:35f B:40e",
    ),
    "no mode in the last rows": (
        "Machine,Age,Mode|A,10,seal|A,50,|B,20,seal|B,40,",
        ["C=event", "seal=failure", "seal=failure, (blank)=end"],
        "A:10f A:50e B:20f B:40e",
    ),
    "a mode that is none": (
        "Machine,Age,Mode|A,10,seal|A,50,No failure|A,60,seal",
        ["C=event", "seal=failure", "seal=failure, No failure=skip", "last_failure"],
        "A:10f A:60f",
    ),
    "a remark that ends": (
        "Machine,Age,Remark|A,10,seal|A,20,seal|A,50,End of test",
        ["C=event", "seal=failure"],
        "A:10f A:20f A:50e",
    ),
    "marks": (
        "Machine,Age,Zed|A,10,x|A,30,|A,50,x",
        ["C=event", "x=failure", "x=failure, (blank)=skip", "last_failure"],
        "A:10f A:50f",
    ),
    "codes that might name machines": (
        "Age,Zed|10,K|20,L|30,K",
        ["B=event", "K=failure", "K=failure, L=planned", "last_failure"],
        "System:10f System:30f",
    ),
    "a second column": (
        "Machine,Age,Job type,Zed|A,10,Repair,Planned|A,20,Inspection,Planned|A,30,Repair,Unplanned",
        ["D=event", "last_failure"],
        "A:30f",
    ),
}


@pytest.mark.parametrize(("text", "answers", "expected"), HIDDEN.values(), ids=HIDDEN)
def test_a_column_that_could_tell_the_failures_is_asked_about(text, answers, expected):
    assert short(answered(text, *answers)) == expected


@pytest.mark.parametrize(
    "column",
    [
        "Failure,comp1,comp2,comp1,comp3",
        "Mode,leak,worn,crack,leak",
        "Component,Suspension,Brakes,Engine,Brakes",
        "Description,Replaced seal,Removed blockage,Noisy bearing,Replaced belt",
        "Reported by,Al,Bo,Al,Al",
        "Zed,K,K,L,L",
    ],
)
def test_one_that_plainly_tells_something_else_is_not(column):
    rows = zip(["Machine,Age", "A,10", "A,20", "B,30", "B,35"], column.split(","), strict=True)
    assert short(read("|".join(map(",".join, rows)), **END)) == "A:10f A:20f A:99e B:30f B:35f B:99e"


def test_the_answer_may_be_no():
    assert answered("Machine,Age,Zed|A,10,K|A,20,L|A,30,K", "C=ignore", **END).failures == 3


def test_a_chosen_column_of_events_that_another_contradicts_gets_a_warning():
    log = read(HIDDEN["a second column"][0], columns="C=event", **END)
    assert log.failures == 2 and "“Planned”: 1 row" in " ".join(log.source.warnings)


def test_order_types_under_a_header_with_no_spaces():
    text = "Date,Asset,PMType|2024-01-11,A,PM01|2024-01-15,A,PM02|2024-01-21,A,PM01"
    assert short(answered(text, "PM01=failure", "PM01=failure, PM02=planned", **YEAR)) == "A:10f A:20f A:365e"


@pytest.mark.parametrize(("costs", "warned"), [((0, 566, 639), True), ((80, 566, 639), False)])
def test_end_rows_that_may_each_stand_for_many_machines_get_a_warning(costs, warned):
    text = "Machine,Age,Event,Cost|A,77,failure,5.89|A,91,end,{}|G1,63,end,{}|G2,64,end,{}".format(*costs)
    assert ("sums to 1,205" in " ".join(read(text, columns="D=ignore").source.warnings)) is warned


LABELS = "Label,Calendar Days,Failures|P1,100,2|P2,200,3|P3,300,1"
TOTALS = "A:0-100=5 B:0-300=0"
TALLIES = {
    "P1 is a pump": (LABELS, ["A=system", "A=system, B=exposure"], "P1:0-100=2 P2:0-200=3 P3:0-300=1"),
    "or a period": (
        LABELS,
        ["A=period", "A=period, B=exposure"],
        "System:0-100=2 System:100-300=3 System:300-600=1",
    ),
    "as a header may say": ("Period,Failures|P1,2|P2,3", [], "System:0-1=2 System:1-2=3"),
    "numbered machines": (
        "Zed,Days observed,Failures|101,100,2|205,200,3",
        ["A=system"],
        "101:0-100=2 205:0-200=3",
    ),
    "hours beside months": (
        "Month,Hours,Failures|Jan 2024,100,2|Feb 2024,50,3",
        ["B=exposure"],
        "System:0-100=2 System:100-150=3",
    ),
    "downtime beside months": (
        "Month,Downtime (h),Failures|Jan 2024,100,2|Feb 2024,50,3",
        [],
        "System:0-1=2 System:1-2=3",
    ),
    "names that come once": (
        "Productive Unit Label,Site,Calendar Days,Failures|A,East,100,5|B,East,300,0|C,West,50,1",
        ["A=system", "A=system, C=exposure"],
        TOTALS + " C:0-50=1",
    ),
    "a last failure": (
        "Machine,Days observed,Failures,Last Failure Date|A,100,5,2015-05-09|B,300,0,",
        [],
        TOTALS,
    ),
    "any date": ("Machine,Days observed,Failures,Date|A,100,5,2015-05-09|B,300,0,", [], TOTALS),
    "bands": ("Machine,Days observed,Failures,MTBF Bin,Size|A,100,5,1 - 2,1-2|B,300,0,2 - 4,2-4", [], TOTALS),
    "a machine's status": (
        "Machine,Days observed,Failures,Status|A,100,5,Failed|B,300,0,Retired",
        [],
        TOTALS,
    ),
    "a first and a latest failure are no window": (
        "Machine,Days,Failures,First failure,Latest failure|A,100,5,2020-01-01,2020-03-01|B,300,0,,",
        ["B=exposure"],
        TOTALS,
    ),
    "a last failure in each month": (
        "Month,Operating hours,Failures,Last failure|Jan 2024,10,2,2024-01-04|Feb 2024,10,0,",
        [],
        "System:0-10=2 System:10-20=0",
    ),
    "blanks are 0": ("Machine,Days observed,Failures|A,100,5|B,300,|C,50,-", ["zero"], TOTALS + " C:0-50=0"),
    "or not recorded": (
        "Month,Operating hours,Failures|Jan 2024,10,2|Feb 2024,20,|Mar 2024,30,4",
        ["leave_out"],
        "System:0-10=2 System:30-60=4",
    ),
    "for one machine of two": (
        "Month,Pump 1,Pump 2|Jan 2024,1,|Feb 2024,2,3|Mar 2024,0,1",
        ["B=count, C=count", "leave_out"],
        "Pump 1:0-1=1 Pump 1:1-2=2 Pump 1:2-3=0 Pump 2:1-2=3 Pump 2:2-3=1",
    ),
}


@pytest.mark.parametrize(("text", "answers", "expected"), TALLIES.values(), ids=TALLIES)
def test_counts(text, answers, expected):
    assert periods(answered(text, *answers)) == expected


def test_machines_that_each_failed_once_are_not_taken_for_one():
    log = answered("Productive Unit Label,Age|A,10|B,20", "A=system", **END)
    assert short(log) == "A:10f A:99e B:20f B:99e"


def test_an_empty_count_beside_a_failure_may_be_one():
    log = answered("System,Age,Event,Count|A,10,failure,2|A,20,failure,|A,50,end,", "D=count", "one")
    assert short(log) == "A:10f A:10f A:20f A:50e"


def test_the_answer_for_empty_counts_is_recorded_and_covers_no_other_bad_cell():
    text = "Machine,Days observed,Failures|A,100,5|B,300,|C,50,{}"
    log = read(text.format(1), blank_counts="leave_out")
    assert [(row.row, row.reason) for row in log.source.left_out] == [(3, "Not recorded")]
    with pytest.raises(rc.DataError, match="C4"):
        read(text.format("many"), blank_counts="zero")


FLEET = "Machine,Age,Event|A,10,failure|A,20,failure|B,10,failure|B,15,PM|B,20,{}"


@pytest.mark.parametrize(
    ("text", "keywords", "ended", "laplace"),
    [
        (FLEET.format("failure"), {"end": "last_row"}, [True, True], 0),
        # A's failure at 10 is central in 0 to 20, and so is B's, which is watched to its planned work.
        (FLEET.format("PM"), {"end": "last_row"}, [True, False], 0),
        ("id,start,stop,event|A,0,10,1|A,10,20,1|B,0,10,1|B,10,20,0", {}, [True, False], 0),
        # An end that is given is no failure's doing: (0 + 10 + 0 + 10) / √(4 × 20² / 12).
        (FLEET.format("failure"), {"end": 20}, [False, False], 3**0.5),
    ],
)
def test_a_failure_that_ends_its_record_is_no_sign_of_a_trend(text, keywords, ended, laplace):
    log = read(text, **keywords)
    assert log.windows.failure_ended.tolist() == ended
    assert rc.trend_test(log).statistic == pytest.approx(laplace)
