import contextlib
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliability_core as rc
from reliability_core.engineering.system import text

WORDS = ["series(", "parallel(", "k_of_n(", "consecutive(", "standby(", "network(", "common_cause(", "A", "B"]
WORDS += [
    ")",
    "))",
    ",",
    ", ",
    "2",
    "0",
    "0.5",
    "1e999",
    "switch=",
    "beta=",
    "in",
    "out",
    "->",
    "<->",
    '"',
    "\n",
]
SEEDS = [
    "series( A , k_of_n( 2 , B , C , D ) , standby( E , F , switch= 0.5 ) )",
    "network( in -> A <-> B -> out , in -> common_cause( parallel( C , D ) , beta= 0.5 ) -> B )",
]


@st.composite
def damaged(draw):
    words = draw(st.sampled_from(SEEDS)).split()
    at = draw(st.integers(0, len(words)))
    words[at : at + draw(st.integers(0, 2))] = draw(st.lists(st.sampled_from(WORDS), max_size=2))
    return " ".join(words)


@pytest.mark.fuzz
@settings(max_examples=8 * settings().max_examples)
@given(st.text() | st.lists(st.sampled_from(WORDS)).map("".join) | damaged())
def test_any_text_gives_a_system_or_a_data_error(description):
    with contextlib.suppress(rc.DataError):
        system = rc.System.parse(description)
        assert set(rc.System.parse(text.write_indented(system.structure)).names) == set(system.names)


@pytest.mark.fuzz
@settings(max_examples=2 * settings().max_examples)
@given(st.text(min_size=1, max_size=20).filter(lambda name: name.strip() and name not in ("in", "out")))
def test_any_name_survives_the_text(name):
    assert rc.System.parse(str(rc.System.from_edges([("in", name), (name, "out")]))).names == (name,)


def test_names_in_any_script():
    system = rc.System.parse('Series(Насос, "main pump (2)", 泵, पंप, P-101.a, “left valve”, series)')
    assert system.names == ("Насос", "main pump (2)", "泵", "पंप", "P-101.a", "left valve", "series")


@pytest.mark.parametrize(
    ("description", "message"),
    [
        ("", "The text is empty"),
        ("series(A, B", 'Position 12: Expected a comma, or ")" to close series(, but the text ends'),
        ("series(A,, B)", 'Position 10: Expected a block or a group, but found ","'),
        ("series(A, B))", "Position 13: Expected the end of the text"),
        ("series(\n  main pump)", "Line 2, position 8: Expected a comma"),
        ("series(main pump)", "A name with spaces stands in double quotes"),
        ('series(A, "B)', "Position 11: This quotation mark is never closed"),
        ("serial(A, B)", 'Position 1: "serial" is not a kind of group'),
        ("series(A; B)", "Position 9: A name with ';' in it"),
        ("__import__('os').getcwd()", "is not a kind of group"),
        ("series(A, k_of_n(4, B, C, D))", "Position 11: k is 4, but with 3 parts it must be from 1 to 3"),
        ("k_of_n(0, A)", "k is 0"),
        ("k_of_n(1.5, A, B)", "Position 8: Expected a whole number k"),
        ("parallel()", "needs at least one block"),
        ("standby(A, B, switch=1.2)", "switch works must be from 0 to 1, not 1.2"),
        ("series(A, B, switch=0.9)", 'series() has no setting "switch"'),
        ("series(A, standby(A, B))", '"A" is in a standby group and in another place'),
        ("standby(A, A)", '"A" is in a standby group and in another place'),
        ("common_cause(parallel(A, B))", "Give one group and its beta"),
        (
            "common_cause(parallel(A, B), A, C, beta=0.1)",
            '"C" shares a common cause, but is not in that group',
        ),
        ("common_cause(series(C, standby(A, B)), A, C, beta=0.1)", "only some of a standby group"),
        ("series(in, A)", '"in" is an end of the diagram'),
        ("network(in -> A, B -> out)", 'no path from in to out. The links from "in" get no further than "A"'),
        pytest.param("series(" * 100_000, "nested more than 100 deep", id="deep"),
    ],
)
def test_bad_text_names_its_place(description, message):
    with pytest.raises(rc.DataError, match=re.escape(message)):
        rc.System.parse(description)


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ([], "There is no block"),
        ([("A", "out")], 'No link starts at "in"'),
        ([("in", "A"), ("A", "out"), ("A", "B")], '"B" is on no path from in to out: nothing leads from it'),
        ([("in", "A"), ("A", "out"), ("B", "A")], '"B" is on no path from in to out: nothing leads to it'),
        ([("in", "A"), ("A", "A")], 'Link 2 leads from "A" to itself'),
        ([("in", "A"), ("A",)], "Link 2 must be two names"),
        ([("in", "A"), ("A", " ")], "Link 2: A block needs a name"),
        (None, "Give the links as pairs"),
    ],
)
def test_bad_links_name_their_place(edges, message):
    with pytest.raises(rc.DataError, match=re.escape(message)):
        rc.System.from_edges(edges)


@pytest.mark.parametrize(
    ("blocks", "time", "message"),
    [
        ({"A": 0.9}, None, 'Block "B" has no value'),
        ({"A": 0.9, "B": 90}, None, 'reliability of block "B" must be from 0 to 1, not 90'),
        ({"A": 0.9, "B": float("nan")}, None, 'block "B" must be from 0 to 1, but it is missing'),
        ({"A": 0.9, "B": "high"}, None, 'Block "B" needs a probability, a distribution'),
        ({"A": 0.9, "B": rc.Exponential(5)}, None, 'Give a time: the reliability of block "B"'),
        ({"A": 0.9, "B": rc.Exponential(5)}, -1, "The time must be 0 or more"),
        ([0.9, 0.9], None, "Give the blocks by name"),
    ],
)
def test_bad_values_name_their_block(blocks, time, message):
    with pytest.raises(rc.DataError, match=re.escape(message)):
        rc.System.parse("series(A, B)").reliability(blocks, time)


def test_more_cannot_pass_than_were_tested():
    with pytest.raises(rc.DataError, match="23 units cannot pass when only 22"):
        rc.PassFail(23, 22)
