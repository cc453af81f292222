"""The Decisions page: from the data set's model, or typed parameters, to the number that was asked for."""

from reliability_core.errors import ReliabilityError
from reliability_core.project import Study
from reliability_core.project.choices.decisions.planning import open_requirement
from reliability_core.views import refusals
from reliability_core.views.blocks import Caution, Note, Section, SectionBlock, working
from reliability_core.views.view import View

from . import burn_in, forecast, interference, planning, replacement, spares, warranty
from .interference import stress_options
from .question import Question

__all__ = ["QUESTIONS", "stress_options"]

QUESTIONS = {
    question.key: question
    for question in (
        Question("warranty", "Warranty", warranty.section, warranty.steps),
        Question("forecast", "Returns forecast", forecast.section, forecast.steps),
        Question("spares", "Spares", spares.section, spares.steps),
        Question("replacement", "Replacement", replacement.section, replacement.steps),
        Question("burn_in", "Burn-in", burn_in.section, burn_in.steps),
        Question("plan", "Test planning", planning.section, planning.steps),
        Question("stress", "Stress and strength", interference.section, interference.steps),
    )
}


def report_sections(study: Study) -> list[Section]:
    """The questions that the user has worked on, or else the first."""
    sections: list[Section] = []
    steps: list[SectionBlock] = []
    for question in [q for q in QUESTIONS.values() if _is_asked(study, q)] or [QUESTIONS["warranty"]]:
        try:
            section, own_steps = question.section(study), question.steps(study)
        except ReliabilityError as error:
            sections.append(Section(question.title, blocks=[Caution(refusals.explained(study, error))]))
        else:
            sections.append(section)
            steps += [Note(f"{question.title}:"), *own_steps]
    return [*sections, working(*steps)] if steps else sections


def _is_asked(study: Study, question: Question) -> bool:
    prefix = f"decisions.{question.key}."
    touched = any(key.startswith(prefix) for key in study.choices_made)
    return touched or (question.key == "plan" and open_requirement(study) is not None)


VIEW = View(report_sections)
