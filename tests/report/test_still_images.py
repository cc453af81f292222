"""Charts and diagrams as SVG and PNG."""

import io
import math
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import matplotlib
import numpy as np
import plotly.graph_objects as go
import pytest
from PIL import Image

from reliability_core.errors import ReliabilityError
from reliability_core.project import Project
from reliability_core.project.built_in import EXAMPLES
from reliability_core.project.catalogue import HOME, subset_counts
from reliability_core.project.choices.report import reportable_pages
from reliability_core.project.choices.suited import own_page
from reliability_core.project.choices.system import SYSTEM
from reliability_core.views import sampling
from reliability_core.views.blocks import Chart, Picture
from reliability_core.views.by_page import view_of
from reliability_core.views.charts import style
from reliability_core.views.charts.box import with_box
from reliability_core.views.charts.static import chart_png, chart_svg, diagram_png, fonts, untranslated
from reliability_core.views.decisions import QUESTIONS
from reliability_core.views.examples import LESSONS
from tests.shared_files import ROOT


def drawn(figure):
    return ElementTree.fromstring(chart_svg(figure, 670))


def texts(svg):
    return {text.text: text for text in svg.findall(".//{*}text")}


def dots(image):
    return np.asarray(Image.open(io.BytesIO(image.png)).convert("RGB"))


def check(blocks):
    charts = [block for block in blocks if isinstance(block, Chart)]
    assert charts
    for chart in charts:
        assert untranslated(chart.figure) == set(), chart.key
        assert len(texts(drawn(chart.figure))) > 2, chart.key


@pytest.mark.parametrize("example", EXAMPLES)
def test_every_chart_of_every_example_is_translated(example):
    project = Project()
    project.open_example(example)
    study, blocks = project.study(), []
    for page in (HOME, *reportable_pages()):
        is_own = page is own_page(study) or page.key in subset_counts(study)
        if not page.subsets or is_own or example == "mixed-batch":
            try:
                sections = view_of(page.key).report_sections(study)
            except ReliabilityError:
                continue
            blocks += [block for section in sections for block in section.blocks]
    check(blocks)


def test_so_are_those_of_the_decisions_the_lessons_and_the_sampling_lab():
    project = Project()
    project.open_example("warranty-returns")
    study = project.study()
    sections = [question.section(study) for question in QUESTIONS.values()]
    sections += [sampling.the_distribution(study), sampling.memorylessness(study), sampling.spacings(study)]
    pictures = [lesson.worked().picture for lesson in LESSONS.values()]
    check([*pictures, *(block for section in sections for block in section.blocks)])
    (diagram,) = (diagram_png(picture.svg) for picture in pictures if isinstance(picture, Picture))
    assert dots(diagram).shape[1] >= 2.9 * diagram.width and 0.01 < (dots(diagram) < 100).mean() < 0.2


def test_every_mark_of_a_block_diagram_is_drawn():
    study = Project().study()
    structure = (
        "series(standby(A, B, switch=0.9), k_of_n(2, C, D, E), common_cause(parallel(F, G), beta=0.1), "
        "network(in -> H -> out, in -> I -> out, H <-> I))"
    )
    blocks = {name: {"kind": "mtbf", "mean": 9000} for name in "ABCDEFGHI"}
    study.set(SYSTEM, {"structure": structure, "blocks": blocks})
    blocks = [block for section in view_of("system").report_sections(study) for block in section.blocks]
    check(blocks)
    svg = ElementTree.fromstring(blocks[0].svg)
    left, top = map(float, svg.get("viewBox").split()[:2])
    image = dots(diagram_png(blocks[0].svg))
    ends = [line.get("points").split()[0].split(",") for line in svg.findall(".//{*}polyline")]
    inked = [image[round(3 * (float(y) - top)), round(3 * (float(x) - left))].max() < 150 for x, y in ends]
    assert len(ends) > 20 and np.mean(inked) > 0.7  # Some wires start under a ring.


def test_a_box_of_wide_letters_stays_inside_the_image():
    figure = style.figure([], style.axis("x"), style.axis("y"), **with_box([], 300, ["W" * 90]))
    image = dots(chart_png(figure, 670))
    assert (image[:, -12:] > 150).all() and (image[:, -60:] < 100).any()


def test_what_is_not_translated_is_named():
    steps = style.line([1, 2], [1, 2], "") | {"line": {"shape": "hv"}, "fill": "tonexty"}
    note = {"text": "<a>link</a>", "x": 1, "y": 1, "showarrow": True}
    figure = style.figure([steps], style.axis("x", type="date"), style.axis("y"), annotations=[note])
    assert untranslated(figure.update_layout(barmode="stack")) == {
        "trace.line.shape",
        "trace.fill=tonexty",
        "axis.type=date",
        "annotations.showarrow=True",
        "annotations.text with <a>",
        "layout.barmode",
    }


@pytest.mark.parametrize("copied", [False, True])
def test_a_point_lies_where_the_ticks_say_in_both_formats(copied):
    point = style.points(np.array([30.0]), np.array([0.25]), "", "#FF0000")
    figure = style.figure([point], style.log_axis("Time", 5, 500), style.percent_axis("Share", 0, 1))
    figure = go.Figure(figure) if copied else figure
    svg = drawn(figure)
    ticks, (marker,) = texts(svg), svg.findall(".//{*}use")
    ten, hundred = (float(ticks[label].get("x")) for label in ("10", "100"))
    none, whole = (float(ticks[label].get("y")) - 0.35 * 12 for label in ("0%", "100%"))
    expected = [ten + math.log10(3) * (hundred - ten), none + 0.25 * (whole - none)]
    assert [float(marker.get(axis)) for axis in "xy"] == pytest.approx(expected, abs=0.05)
    rows, columns = np.nonzero((dots(chart_png(figure, 670)) == (255, 0, 0)).all(axis=2))
    assert [columns.mean() / 3, rows.mean() / 3] == pytest.approx(expected, abs=0.5)


@pytest.mark.parametrize(
    "words", [r"$\frac{$ 5_a^2", "<b>A</b> &amp; %{x}<br>", "_first", "軸受 A 1.23456", "مضخة"]
)
def test_users_text_stays_text(words):
    figure = style.figure([style.line([1, 2], [1, 2], words)], style.axis(words + "\x07"), style.axis(words))
    assert [text.text for text in drawn(figure).findall(".//{*}text")].count(words) == 3
    assert chart_png(figure, 300).png.startswith(b"\x89PNG")


def test_text_that_no_font_has_is_reported(monkeypatch):
    monkeypatch.setattr(fonts, "_family_with", lambda character: None if character == "軸" else "DejaVu Sans")
    figure = style.figure([], style.axis("β, η"), style.axis("軸 A"))
    assert chart_png(figure, 300).undrawn == ["軸 A"]


def test_threads_and_a_notebooks_style_change_nothing():
    figures = [
        style.figure([style.points([1, n], [1, 2], "$a$")], style.axis("x"), style.axis("y"))
        for n in range(8)
    ]
    alone = [chart_svg(figure, 500) for figure in figures]
    with matplotlib.rc_context({"text.usetex": True, "lines.marker": "x"}), ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda figure: chart_svg(figure, 500), figures)) == alone
        assert matplotlib.rcParams["text.usetex"] and matplotlib.rcParams["svg.fonttype"] == "path"


def test_matplotlib_is_loaded_only_for_an_image_and_pyplot_never():
    script = (
        "import sys, reliability_core.views.report.contents, reliability_core.views.plot\n"
        "assert not {'matplotlib', 'docx'} & set(sys.modules)\n"
        "import reliability_core.views.charts.static\n"
        "assert 'matplotlib.pyplot' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)


def test_a_line_is_clipped_to_its_panel_and_not_away():
    figure = go.Figure(go.Scatter(x=[0, 1], y=[0, 1], mode="lines", line={"color": "#FF0000", "width": 4}))
    figure.update_layout(xaxis={"range": [0, 1]}, yaxis={"range": [0, 1]}, showlegend=False)
    (panel,) = drawn(figure).findall(".//{*}clipPath/{*}rect")
    assert float(panel.get("width")) > 500 and float(panel.get("height")) > 250
    assert (dots(chart_png(figure, 670)) == (255, 0, 0)).all(axis=2).sum() > 2000
