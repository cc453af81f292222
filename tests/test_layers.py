"""Imports run one way, by the contracts in pyproject.toml, and cannot deadlock."""

import ast

import pytest
from importlinter.cli import lint_imports

from pages.ui.links import script_of
from reliability_core.project.catalogue import HOME, PAGES
from reliability_core.views.by_page import view_of
from reliability_core.views.view import View
from tests.shared_files import ROOT

VIEWS, UI = ROOT / "reliability_core" / "views", ROOT / "pages" / "ui"


def nodes(path):
    return ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def imported(path):
    """The modules that its import statements name in full, those at the top first."""
    for node in nodes(path):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module


def test_import_contracts():
    assert lint_imports(config_filename=str(ROOT / "pyproject.toml"), no_cache=True) == 0


# Visitors' threads import pages at the same time. Python locks a module before its package, so a thread that
# names a module inside a package can deadlock with one that is running that package's __init__.
@pytest.mark.parametrize("key", PAGES)
def test_a_page_first_imports_what_all_pages_share(key):
    ours = [
        name for name in imported(ROOT / script_of(key)) if name.startswith(("pages", "reliability_core"))
    ]
    assert ours[0] == "pages"
    assert [name for name in ours if name.startswith("pages.") and name.count(".") > 2] == []


@pytest.mark.parametrize("key", [key for key, page in PAGES.items() if not page.gathers_pages])
def test_a_view_is_imported_only_through_its_package(key):
    """The report's is apart: `reliability_core` has imported its package before any page runs."""
    paths = [ROOT / "app.py", *(ROOT / "pages").rglob("*.py"), *VIEWS.rglob("*.py")]
    inside = f"reliability_core.views.{key}."
    outsiders = (path for path in paths if not path.is_relative_to(VIEWS / key))
    assert [(p.name, name) for p in outsiders for name in imported(p) if name.startswith(inside)] == []


def test_shared_code_names_no_page():
    shared = [*VIEWS.glob("*.py"), *VIEWS.glob("report/*.py"), *UI.glob("*.py"), *UI.glob("sharing/*.py")]
    shared.remove(VIEWS / "by_page.py")
    named = [
        (path.name, node.value)
        for path in shared
        for node in nodes(path)
        if isinstance(node, ast.Constant) and node.value in PAGES
    ]
    # There it is the role of a repair log's column, and not the page.
    assert named == [("reading.py", "system")]


@pytest.mark.parametrize(
    "key", [key for key, page in PAGES.items() if page is HOME or page.in_report != "never"]
)
def test_the_report_finds_each_view(key):
    view = view_of(key)
    assert isinstance(view, View) and view.report_sections.__module__ == f"reliability_core.views.{key}"
