"""Pages run without a browser, through Streamlit's AppTest."""

import html
import re
from functools import cache

from streamlit.components.v2 import manifest_scanner
from streamlit.testing.v1 import AppTest

from pages.ui.links import script_of
from reliability_core.project import DataSet, Project
from tests.shared_files import ROOT

# Each AppTest would read every installed package's metadata again, which takes longer than most pages.
manifest_scanner.scan_component_manifests = cache(manifest_scanner.scan_component_manifests)


def project_with(data, name="Test data"):
    project = Project()
    project.add(DataSet(name, data))
    return project


def open_page(key, project=None, *, tab=None, unfold=()):
    """`tab` is the label of a tab to open, and `unfold` the labels (or keys) of folded parts."""
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    if project is not None:
        app.session_state["project"] = project
    if tab is not None:
        app.session_state[f"open-tab:{key}"] = tab
    for fold in unfold:
        app.session_state[f"fold:{fold}"] = True
    return rerun(app if key == "data" else app.switch_page(script_of(key)))


def rerun(app_or_widget):
    app = app_or_widget.run()
    assert not app.exception, "\n".join([app.exception[0].message, *app.exception[0].stack_trace])
    return app


def text_of(app):
    """All that the main area says, as it reads."""
    parts = []
    for element in app.main:
        if element.type == "metric":
            parts.append(f"{element.label}: {element.value}")
        elif element.type == "html":
            parts.append(html.unescape(re.sub(r"<[^>]+>", " ", element.proto.body)))
        elif element.type in ("markdown", "caption", "warning", "error", "info", "success", "text", "latex"):
            parts.append(element.value)
    return re.sub(r"\\(\W|_)", r"\1", "\n".join(parts)).replace("\u2060", "")
