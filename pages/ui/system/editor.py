"""One visitor's selection. The system itself is in their project."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass, field
from uuid import uuid4

import streamlit as st

from pages.ui import drafts
from pages.ui.state import SELECTED, current_project
from pages.ui.text import escape
from reliability_core.engineering.system.structure import Part, Path
from reliability_core.errors import DataError, brief
from reliability_core.project import Study
from reliability_core.project.choices.system import SYSTEM, stored_design
from reliability_core.project.system import editing
from reliability_core.project.system.design import Design
from reliability_core.project.system.effort import check_effort
from reliability_core.views.system import actions

_KEY = "system:editor"


@dataclass
class Typed:
    """What has been typed over the table of blocks, which the browser goes on showing."""

    design: Design
    """As the table last left it."""
    cells: dict[tuple[int, str], tuple[object, str]] = field(default_factory=dict)
    """By row and column: what was typed, and how the design writes what it made of that."""
    token: str = field(default_factory=lambda: uuid4().hex[:8])


class Editor:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.design = stored_design(study)
        self.selected: Path = editing.path_of(self.design.root, self.design.system.names[0])
        if (path := drafts.get(SELECTED)) is not None:
            self.select(tuple(path))
        self.revision = 0
        """Counts the changes. A control that must start again from each takes it into its key."""
        self._problem: tuple[str, str] | None = None
        self.table = Typed(self.design)
        self._notes: dict[str, list[str]] = {}

    @property
    def part(self) -> Part:
        return editing.part_at(self.design.root, self.selected)

    def select(self, path: Path) -> None:
        self.selected = editing.selectable(self.design.root, path)
        drafts.put(SELECTED, list(self.selected))

    def change(self, make: Callable[[Design], Design], place: str = "diagram") -> bool:
        """A change that is refused leaves the system as it was, and is explained at `place`."""
        self._problem, self._notes = None, {}
        try:
            design = make(self.design)
            check_effort(self.design.system, design.system)
        except DataError as error:
            self._problem = place, f"{brief(str(error))} The system was left as it was."
            return False
        if design != self.design:
            self.study.set(SYSTEM, design.to_json())
            self.design = design
            self.revision += 1
            self.select(self.selected)
        return True

    def start_from(self, design: Design) -> None:
        self.change(lambda _: design)
        self.select(editing.path_of(design.root, design.system.names[0]))

    def act(self, action: str) -> None:
        selected = self.selected

        def make(design: Design) -> Design:
            nonlocal selected
            design, selected = actions.act(design, selected, action)
            return design

        self.change(make)
        self.select(selected)

    def draft(self, name: str) -> str:
        """A draft belongs to the structure that it was begun on."""
        return f"system:{name}:{zlib.crc32(self.design.text.encode(errors='replace'))}"

    def refusal(self, field: str) -> str:
        """The name of the draft for text that this field of the selection refused."""
        return self.draft(f"refused:{field}:{self.selected}")

    def keep_refused(self, field: str, typed: str, over: str) -> None:
        """After a change that was refused, so that the text can be mended."""
        if self._problem:
            drafts.keep_refused(self.refusal(field), typed, self._problem[1], over)

    def text_in(self, field: str, in_use: str) -> str:
        """Text that was refused comes back with the reason."""
        if refused := drafts.refused(self.refusal(field), in_use):
            self._problem = self._problem or ("diagram", refused["problem"])
            return str(refused["typed"])
        return in_use

    def show_problem(self, place: str) -> None:
        """It stays until the next change, since the click that ended the typing may start a new run."""
        if self._problem and self._problem[0] == place:
            st.error(escape(self._problem[1]), icon=":material/error:")

    def tell(self, place: str, notes: list[str]) -> None:
        """How the change just made was read. That too stays until the next."""
        self._notes = {place: notes}

    def show_notes(self, place: str) -> None:
        if notes := self._notes.get(place):
            st.info("\n".join(f"- {escape(brief(note))}" for note in notes))


def has_editor() -> bool:
    return _KEY in st.session_state


def current_editor() -> Editor:
    """A new one where Undo, a project file, a link or another page has replaced the system."""
    study = current_project().study()
    editor: Editor | None = st.session_state.get(_KEY)
    if editor is None or editor.design.to_json() != study.get(SYSTEM):
        revision = editor.revision + 1 if editor else 0
        editor = st.session_state[_KEY] = Editor(study)
        editor.revision = revision
    editor.study = study
    return editor
