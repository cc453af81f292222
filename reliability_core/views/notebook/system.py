"""A block diagram, with or without its blocks' values."""

from base64 import b64encode
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from reliability_core.engineering.system import System
from reliability_core.engineering.system.blocks import Value, is_tested
from reliability_core.life.data import LifeData
from reliability_core.views import system as page
from reliability_core.views.blocks import Picture, Section

from .display import shown_table
from .shared import first_figure, study_of

_WHOLE = "(system)"


def structure_frame(system: System) -> pd.DataFrame:
    single = system.cut_sets(most=0).single_points
    columns = {
        "single_point": [name in single for name in system.names],
        "irrelevant": [name in system.irrelevant for name in system.names],
    }
    return pd.DataFrame(columns, pd.Index(system.names, name="block"))


def structure_figure(system: System) -> go.Figure:
    return _as_figure(_bare_diagram(system))


def structure_display(system: System) -> Section:
    frame = structure_frame(system)
    roles = np.select(
        [frame.single_point, frame.irrelevant], ["fails the system", "never matters"], "is survived"
    )
    table = shown_table(
        pd.DataFrame({"its failure alone": roles}, frame.index), "For figures, use summary(blocks, time)."
    )
    return Section("Reliability block diagram", blocks=[Picture("", _bare_diagram(system)), table])


def system_frame(system: System, blocks: dict[str, Value], time: float, confidence: float) -> pd.DataFrame:
    whole = {
        "reliability": system.reliability(blocks, time),
        "unreliability": system.unreliability(blocks, time),
    }
    if any(map(is_tested, blocks.values())):
        bound = system.lower_bound(blocks, time, confidence=confidence)
        whole |= {"lower": bound.lower, "confidence": bound.confidence, "method": bound.method}
    figures = ["reliability", "unreliability", "birnbaum", "criticality"]
    rows = [
        (one.name, {name: getattr(one, name) for name in figures}) for one in system.importance(blocks, time)
    ]
    names, cells = zip((_WHOLE, whole), *rows, strict=True)
    return pd.DataFrame(list(cells), pd.Index(names, name="block"))


def system_figure(
    system: System, blocks: dict[str, Value], time: float | None, confidence: float
) -> go.Figure:
    # A system has no data of its own, and takes only the confidence from its study.
    study = study_of(LifeData.from_times(suspensions=[1]), confidence=confidence)
    solution = page.Solution.of_blocks(study, system, blocks, time or 1.0)
    solution.require_answer()
    if not solution.ages:
        return _as_figure(page.picture(solution, captioned=True))
    if not time and solution.has_life and 0 < (early := system.b_life(solution.best, 10)) < np.inf:
        solution = page.Solution.of_blocks(study, system, blocks, early)
    figure = first_figure(page.over_time(solution, study))
    if not time:
        figure.layout.shapes = []
    return figure


def _bare_diagram(system: System) -> str:
    return page.diagram_svg(system.structure, dict.fromkeys(system.names, page.BlockLabel("")))


def _as_figure(svg: str) -> go.Figure:
    width, height = (float(ElementTree.fromstring(svg).attrib[name]) for name in ("width", "height"))
    image = {"source": f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"}
    image |= {"xref": "x", "yref": "y"}
    hidden = {"visible": False, "constrain": "domain"}
    return go.Figure(
        layout={
            "images": [{**image, "x": 0, "y": height, "sizex": width, "sizey": height}],
            "xaxis": hidden | {"range": [0, width]},
            "yaxis": hidden | {"range": [0, height], "scaleanchor": "x"},
            "height": min(height, 900) + 30,
            "margin": {"l": 0, "r": 0, "t": 30, "b": 0},
            "template": {},
        }
    )
