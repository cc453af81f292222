"""Taking files from an uploader. Streamlit would keep each one until the visitor leaves."""

import streamlit as st
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

SHEET_MEGABYTES = 50
"""For an uploader that takes no project file. The server's own limit is that of a project."""


def take_files(key: str) -> list[UploadedFile]:
    """In the uploader's callback, which must then draw it under a new key."""
    held = st.session_state.get(key)
    files = [file for file in (held if isinstance(held, list) else [held]) if isinstance(file, UploadedFile)]
    context = get_script_run_ctx()
    if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        for file in files:
            context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)
    return files
