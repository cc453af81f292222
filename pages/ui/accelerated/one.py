"""The Accelerated life page, for one stress that is the same throughout each unit's life."""

from functools import partial

from pages import ui
from reliability_core import ReliabilityError
from reliability_core.project import Study
from reliability_core.project.choices import accelerated as choices
from reliability_core.project.choices import current_model
from reliability_core.project.choices.accelerated import STRESS, USE_TIME
from reliability_core.views import accelerated

from . import qualification
from .fields import Fields, group_fields, in_rows, model_fields, options_menu, stress_fields
from .lead import show_lead


def other_controls(study: Study) -> Fields:
    found = model_fields(study, STRESS)
    if study.data.stress is None and not choices.typed_stresses(study):
        found.insert(0, partial(ui.control, study, choices.TEST, label=STRESS.title(study, "test")))
    if choices.has_one_level(study) and choices.has_stress(study):
        found.append(partial(qualification.question, study))
    return found


def beside(study: Study) -> None:
    # While the use stress is a guess, the caution above asks for it.
    in_rows(stress_fields(study, STRESS)[choices.use_is_guessed(study) :], 2)
    options_menu(other_controls(study) + group_fields(study))


def summary(study: Study) -> None:
    try:
        section = accelerated.summary(study)
    except ReliabilityError:
        # The way out of every refusal is among these.
        in_rows(group_fields(study), 4)
        in_rows(stress_fields(study, STRESS) + other_controls(study), 4)
        raise
    show_lead(section, beside=lambda: beside(study))


def at_use(study: Study) -> None:
    ui.controls(study, USE_TIME, current_model.PERCENT)
    ui.show(accelerated.at_use(study))


def draw(study: Study) -> None:
    if choices.asks_rate(study):
        qualification.draw(study)
        return
    summary(study)
    ui.tabs(
        "accelerated",
        {
            "Acceleration factors": lambda: ui.show(accelerated.factors(study)),
            "At use stress": lambda: at_use(study),
            "Life–stress plot": lambda: ui.show(accelerated.life_stress(study)),
            "Checks and residuals": lambda: ui.show(accelerated.checks(study)),
        },
    )
    ui.working(lambda: accelerated.steps(study))
