"""Giving blocks the model of an open data set, or of a sheet that is uploaded on the spot."""

from dataclasses import replace
from pathlib import Path

import streamlit as st

from pages.ui.long_work import read_soon
from pages.ui.uploads import SHEET_MEGABYTES, take_files
from reliability_core.errors import DataError
from reliability_core.project import DataSet, Study, Upload
from reliability_core.project.choices.suited import usual_model
from reliability_core.project.system.design import Design
from reliability_core.views.system import ModelKey, available_models

from .editor import Editor
from .fields import pick_field


def with_model(design: Design, names: tuple[str, ...], key: ModelKey) -> Design:
    return design.with_values(names, lambda _, value: replace(value, data_set=key[0], source=key[1]))


def with_usual_model(design: Design, names: tuple[str, ...], study: Study) -> Design:
    return with_model(design, names, (study.data_set.name, usual_model(study)))


def model_picker(editor: Editor, names: tuple[str, ...], chosen: ModelKey | None) -> None:
    if models := available_models(editor.study.project):
        pick_field(
            editor,
            "Model",
            "system_model",
            models,
            chosen,
            lambda design, key: with_model(design, names, key),
            width=230,
        )
    # A new key after each change closes the menu and empties it.
    key = f"system_sheet:{editor.revision}"
    with st.popover("Upload a sheet", icon=":material/upload:", key=f"menu:{key}"):
        st.file_uploader(
            "The lab's life data",
            key=key,
            max_upload_size=SHEET_MEGABYTES,
            on_change=_take_sheet,
            args=(editor, names, key),
        )


def _take_sheet(editor: Editor, names: tuple[str, ...], key: str) -> None:
    if not (files := take_files(key)):
        return
    upload = Upload(files[0].name, files[0].getvalue())

    def make(design: Design) -> Design:
        reading = upload.as_file().read_for_page({})
        if reading.data is None:
            reason = getattr(reading.error, "question", reading.error)
            raise DataError(f"“{upload.name}” needs a look on the Data page, so open it there. {reason}")
        opened = editor.study.project.add(DataSet(Path(upload.name).stem, reading.data, upload))
        return with_usual_model(design, names, Study(editor.study.project, opened))

    editor.revision += 1  # The file is gone, so its uploader must start afresh.
    read_soon([upload.name], lambda: editor.change(make))
