"""The Data page, and the dashboard's entry point: streamlit run app.py."""

from pages import ui
from pages.ui.data import by_hand, intake, loaded, mending, work

with ui.page("data") as study:
    if opened := work.work_by_hand(study.data_set):
        by_hand.draw_by_hand(opened)
    else:
        intake.draw_intake()
        if work.waiting():
            mending.draw_waiting(work.waiting()[0])
        if not (work.waiting() and study.is_stand_in):
            loaded.draw_loaded(study)
