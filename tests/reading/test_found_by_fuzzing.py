"""Cases that the property tests found, and their kin."""

import pandas as pd
import pytest

import reliability_core as rc

from . import written
from .support import lives, read, refusal, rows_of


@pytest.mark.parametrize("attribute", ['<Row ss:Span="-4"', '<Row ss:Index="0"', '<Cell ss:Index="-1"'])
def test_an_xml_place_outside_the_sheet_is_damage(attribute):
    tag = attribute.split()[0]
    content = written.xml2003([[5], [7], [12]]).decode().replace(tag, attribute, 1)
    assert "damaged" in refusal(content)


def test_html_cells_before_the_first_row_are_a_row():
    assert rows_of(read("<table><td>5<tr><td>7<tr><td>12</table>")) == lives("5 7 12")


def test_a_log_whose_roles_leave_it_no_clock():
    with pytest.raises(rc.DataError, match="when each event happened"):
        rc.read_repair_log(b"Event,Hours\nfailure,10\nfailure,30\nend,50", columns="A=event, B=exposure")


def test_a_frame_with_a_staircase_chart_on_its_side():
    levels = [330, 320, 310, 320, 310, 300, 310, 320]
    marks = zip(levels, "XXOXXOOX", strict=True)
    rows = [
        [n, *(mark * (at == level) for at in (330, 320, 310, 300))]
        for n, (level, mark) in enumerate(marks, 1)
    ]
    test = rc.read_staircase(pd.DataFrame(rows, columns=["MPa", "330", "320", "310", "300"]))
    assert test.stress.tolist() == levels
