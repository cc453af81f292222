"""The Groups page."""

from collections.abc import Callable

import streamlit as st

from pages import ui
from pages.ui.links import script_of
from pages.ui.sortable import sortable_table
from reliability_core.inference.groups.comparison import NO_GROUP
from reliability_core.project import Study
from reliability_core.project.choices import current_model
from reliability_core.project.choices import groups as choices
from reliability_core.project.choices.groups import ASSUMED_SHAPE, COLUMN, DATA_SETS, PERIOD, SOURCE
from reliability_core.project.choices.other_data import other_sets
from reliability_core.project.conditions import role_column
from reliability_core.views import groups
from reliability_core.views.blocks import ResultTable


def what_to_compare(study: Study) -> None:
    others = other_sets(study)
    own_subsets = {each.name for each in study.project.subsets_of(study.data_set.name)}
    if not others or (choices.from_column(study) and own_subsets.issuperset(others)):
        return
    left, right = st.columns([1, 2.1]) if choices.has_groups(study) else (None, st.container())
    if left is not None:
        with left:
            ui.control(study, SOURCE)
    if choices.from_column(study):
        return
    st.session_state[DATA_SETS.key] = chosen = choices.chosen_sets(study)
    if chosen and not study.is_set(DATA_SETS):
        # The report and the project file then hold the comparison that was on screen.
        study.set(DATA_SETS, chosen)
    right.multiselect(
        DATA_SETS.label,
        others,
        key=DATA_SETS.key,
        on_change=lambda: study.set(DATA_SETS, st.session_state[DATA_SETS.key]),
    )


def group_by(study: Study) -> None:
    if others := choices.other_columns(study):
        own = role_column(study.data, "group") or "Choose a column"
        ui.control(study, COLUMN, options={"": own} | {name: name for name in others})


def way_back(study: Study) -> None:
    project = ui.current_project()
    whole = project.whole_of(study.data_set)
    if whole is not study.data_set and choices.has_groups(Study(project, whole)):
        label = ui.escape(f"Back to all of “{whole.name}”")
        if st.button(label, icon=":material/arrow_back:"):
            project.update(whole)
            st.rerun()


def open_plot(study: Study, label: str) -> None:
    project, shape = ui.current_project(), groups.shape_assumed_for(study, label)
    project.open_label(study.data_set, "" if label == NO_GROUP else label, choices.chosen_column(study))
    opened = project.study()
    # The plot then has the row's bound, and says that its shape is assumed.
    if shape is not None and not opened.is_set(current_model.KNOWN_SHAPE):
        opened.set(current_model.FAMILY, "weibull")
        opened.set(current_model.KNOWN_SHAPE, shape)
    st.switch_page(script_of("plot"))


def every_group(study: Study) -> None:
    with ui.progress("Working out each group's bounds") as report:
        section = groups.every_group(study, report)
    for block in section.blocks:
        if not isinstance(block, ResultTable):
            ui.show_block(block)
        elif (row := sortable_table(block, "Click a row for its plot, or a heading to sort.")) is not None:
            with ui.attempt("groups:open"):
                open_plot(study, str(block.frame.iloc[row, 0]))


def options(study: Study) -> None:
    left, right = st.columns(2, gap="xsmall", vertical_alignment="bottom")
    with left:
        ui.control(study, current_model.PERCENT)
    with right, st.popover("Model", icon=":material/tune:"):
        if ui.control(study, current_model.FAMILY) == "weibull":
            ui.control(study, current_model.KNOWN_SHAPE, placeholder="Estimated for each group")
        if choices.from_column(study) and choices.model_of(study)[1] is None:
            ui.control(study, ASSUMED_SHAPE, placeholder="The others' median")


def beside(study: Study) -> None:
    if choices.from_column(study):
        group_by(study)
    options(study)
    if choices.is_fleet(study):
        ui.control(study, PERIOD)


def table_tab(study: Study) -> None:
    ui.controls(study, PERIOD)
    every_group(study)


def show_fleet(study: Study) -> None:
    ui.show_lead(groups.ranking(study), beside=lambda: beside(study))
    with ui.attempt("groups:table"):
        every_group(study)
    ui.working(lambda: groups.ranking_steps(study))


def show_comparison(study: Study) -> None:
    ui.show_lead(groups.summary(study), beside=lambda: beside(study))
    tabs: dict[str, Callable[[], object]] = {
        "B-lives": lambda: ui.show(groups.lives(study)),
        "Pairs": lambda: ui.show(groups.pairs(study)),
        "Likelihood contours": lambda: ui.show(groups.contours(study)),
        "Supporting tests": lambda: ui.show(groups.supporting_tests(study)),
    }
    if choices.from_column(study):
        tabs["Every group"] = lambda: table_tab(study)
    ui.tabs("groups", tabs)
    ui.working(lambda: groups.steps(study))


with ui.page("groups") as study:
    way_back(study)
    if not choices.has_groups(study) and choices.other_columns(study):
        with st.columns([1, 2.1])[0]:
            group_by(study)
    what_to_compare(study)
    if choices.is_fleet(study):
        show_fleet(study)
    elif choices.fleet_of(study) and not (choices.from_column(study) or choices.chosen_sets(study)):
        st.markdown("This is a subset. Go back for the ranking, or choose what to compare it with.")
    else:
        show_comparison(study)
