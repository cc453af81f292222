"""What is said of a system at its mission time."""

import math

import pandas as pd

from reliability_core.engineering.system import PassFail
from reliability_core.engineering.system.bounds import SystemBound
from reliability_core.engineering.system.decision_diagram import Chances
from reliability_core.engineering.system.structure import some_names
from reliability_core.engineering.system.system import Importance
from reliability_core.inference.fitting.model import LikelihoodModel
from reliability_core.life.data import LifeData
from reliability_core.life.estimate import Estimate
from reliability_core.life.formatting import counted, level, number, percent, sentence_case, typed, with_unit
from reliability_core.life.model import LifeModel
from reliability_core.project.choices.offered import is_at_use
from reliability_core.views import cautions, wording
from reliability_core.views.blocks import Caution, Figure, Figures, Note, ResultTable, Section, SectionBlock

from . import grounds
from .diagram.svg import BlockLabel, diagram_svg
from .shared_data import shared_data
from .solution import Solution


def chance(working: float, failed: float | None = None, digits: int = 3) -> str:
    """A reliability with enough digits to show what it lacks of 1: 0.772, 0.99987, 1 − 4×10⁻¹⁵."""
    failed = 1 - working if failed is None else failed
    if 0 < failed < 1e-7:
        return f"1 − {number(failed, digits - 1)}"
    return number(working, digits + (max(0, -2 - math.floor(math.log10(failed))) if failed > 0 else 0))


def when(solution: Solution) -> str:
    return f"at {typed(solution.mission)} {solution.unit}" if solution.ages else "over the mission"


def summary(solution: Solution) -> Section:
    if solution.problem:
        return Section("System", solution.problem, grounds.unit_questions(solution), role="conclusion")
    answer, bounded = f"{grounds.opening(solution)}Reliability {when(solution)} is ", solution.bounded
    if bounded is not solution:
        on_line = chance(*solution.chances[:2])
        answer += f"{on_line} by regression, which has no bounds. By maximum likelihood it is "
    answer += _reliability(bounded)
    blocks = [
        *grounds.doubts(solution),
        *_bound_note(bounded),
        *shared_data(solution.project, solution.models),
        *grounds.unit_notes(solution),
        *solution.keep("cautions", lambda: _cautions(bounded)),
    ]
    return Section("System", f"{answer} {_weakest(solution.importance)}".strip(), blocks, role="conclusion")


def _reliability(solution: Solution) -> str:
    working, failed, _ = solution.chances
    if not isinstance(bound := solution.bound, SystemBound):
        return f"{chance(working, failed)}, so {_share_failing(failed)}."
    name = f"{level(bound.confidence)} lower bound"
    if solution.bound_only:
        return f"at least {chance(bound.lower, bound.unreliability)} ({name}, {_kind(bound)})."
    value, lower = _told_apart(solution.chances, Chances(bound.lower, bound.unreliability))
    return f"{value} ({name}: {lower}, {_kind(bound)})."


def picture(solution: Solution, *, captioned: bool = False) -> str:
    """The diagram, with each block's reliability and shaded by its criticality."""
    criticality: dict[str, float] = {}
    for item in () if solution.problem else solution.importance:
        if not item.is_common_cause:
            criticality |= dict.fromkeys(item.blocks, item.criticality)
    most = max(criticality.values(), default=0.0) or 1.0
    labels = {}
    for name in solution.system.names:
        share = f"; criticality {percent(criticality[name])}" if name in criticality else ""
        detail, shade = solution.described(name) + share, criticality.get(name, 0.0) / most
        labels[name] = BlockLabel(_block_figure(solution, name), detail, shade, name in solution.unfinished)
    caption = f"Reliabilities {when(solution)}. Darker blocks are more critical." if captioned else ""
    return diagram_svg(solution.system.structure, labels, caption=caption)


def improvements(solution: Solution) -> Section:
    (working, failed, _), ranking = solution.chances, solution.importance
    figures = [Figure("Reliability", chance(working, failed, 5)), Figure("Unreliability", number(failed, 5))]
    if isinstance(bound := solution.bound, SystemBound):
        label = f"{level(bound.confidence)} lower bound"
        figures = [] if solution.bound_only else figures
        lower = chance(bound.lower, bound.unreliability, 5 if bound.exact else 3)
        # Beside the reliability, which it bounds.
        figures.insert(1, Figure(label, lower, bound.method))
    frame = pd.DataFrame(
        {
            "Block": [_label(item) for item in ranking],
            "Unreliability": [item.unreliability for item in ranking],
            "Criticality": [item.criticality for item in ranking],
            "Birnbaum's measure": [item.birnbaum for item in ranking],
            "Gain if doubled": [item.doubling_gain for item in ranking],
        }
    )
    caption = (
        "Criticality is the share of system failures that would not happen if the block never failed. "
        "Birnbaum's measure is the chance that the block decides the outcome. "
        "The gain is the reliability that a second one in parallel would add."
    )
    table = ResultTable(
        "Importance of each block", frame, caption, percent_columns=["Criticality"], strong_rows=[0]
    )
    return Section(
        "What to improve", _doubling(solution), [Figures(figures), table, *_what_to_test(solution.bounded)]
    )


def cut_sets(solution: Solution) -> Section:
    found = solution.cut_sets
    if not found.total:
        return Section("Cut sets", 'A link joins "in" straight to "out", so no failure can stop the system.')
    singles = found.single_points
    if singles:
        answer = f"{counted(len(singles), 'single point')} of failure: {some_names(singles, 12)}."
    else:
        answer = f"No single point of failure: it takes at least {len(found.smallest[0])} failures."
    frame = pd.DataFrame(
        {"Fails the system": [" + ".join(cut) for cut in found.smallest], "Size": map(len, found.smallest)}
    )
    caption = "Each set fails the system when all of it has failed, and has no member to spare."
    if rest := found.total - len(found.smallest):
        caption += f" These are the smallest {len(found.smallest)}; there are {_count(rest)} more."
    total = "is 1 minimal cut set" if found.total == 1 else f"are {_count(found.total)} minimal cut sets"
    answer += f" There {total}."
    return Section("Cut sets", answer, [ResultTable("Minimal cut sets", frame, caption)])


def block_list(solution: Solution) -> ResultTable:
    names, chances = solution.system.names, solution.block_chances
    frame = pd.DataFrame(
        {
            "Block": names,
            "Given by": [solution.described(name) for name in names],
            f"Reliability {when(solution)}": [
                float(chances[n].working) if n in chances else None for n in names
            ],
        }
    )
    return ResultTable("Blocks", frame, digits=6)


def _block_figure(solution: Solution, name: str) -> str:
    if name in solution.unfinished:
        return "no value"
    value, chances = solution.blocks[name], solution.block_chances[name]
    if isinstance(value, PassFail) and value.tested < 10_000:
        return f"{value.passed}/{value.tested}"
    if isinstance(value, float) and len(typed(value)) <= 9:
        return typed(value)
    return ("≥ " if name in solution.bound_only else "") + _written(chances)


def _written(chances: Chances, digits: int = 3) -> str:
    return chance(float(chances.working), float(chances.failed), digits)


def _kind(bound: SystemBound) -> str:
    return "exact" if bound.exact else "approximate"


def _count(count: int) -> str:
    if count < 10**12:
        return f"{count:,}"
    return f"about {number(float(count))}" if count < 10**300 else "over 10³⁰⁰"


def _share_failing(failed: float) -> str:
    if failed == 0:
        return "with these values the system does not fail"
    return (
        f"{percent(failed)} of systems fail" if failed >= 1e-4 else f"1 system in {number(1 / failed)} fails"
    )


def _label(item: Importance) -> str:
    return item.name if item.blocks == (item.name,) else sentence_case(item.name)


def _called(item: Importance) -> str:
    return item.name if item.blocks == (item.name,) else f"the {item.name}"


def _weakest(ranking: list[Importance]) -> str:
    top = ranking[0]
    if len(ranking) == 1 or not top.criticality:
        return ""
    tied = [item for item in ranking if math.isclose(item.criticality, top.criticality, rel_tol=1e-6)]
    measures = f"criticality {percent(top.criticality)}"
    if all(math.isclose(item.birnbaum, top.birnbaum, rel_tol=1e-6) for item in tied):
        measures += f", Birnbaum {number(top.birnbaum)}"
    if len(tied) == len(ranking):
        return f"All blocks are equally critical ({measures})."
    noun = "block" if all(item.blocks == (item.name,) for item in tied) else "point"
    subject = f"{noun} is" if len(tied) == 1 else f"{noun}s are"
    return f"The weakest {subject} {some_names([_called(item) for item in tied])} ({measures})."


def _doubling(solution: Solution) -> str:
    best = max(solution.importance, key=lambda item: float(f"{item.doubling_gain or 0:.9e}"))
    working, failed, _ = solution.chances
    if not best.doubling_gain or solution.bound_only:
        return ""
    left = max(failed - best.doubling_gain, failed * best.unreliability)
    before, after = _told_apart(solution.chances, Chances(working + best.doubling_gain, left))
    return f"Doubling {_called(best)} gains most: reliability would rise from {before} to {after}."


def _told_apart(one: Chances, other: Chances) -> tuple[str, str]:
    pairs = [(_written(one, digits), _written(other, digits)) for digits in range(3, 8)]
    return next((pair for pair in pairs if pair[0] != pair[1]), pairs[0])


def _test_name(solution: Solution, names: tuple[str, ...]) -> str:
    value = solution.design.value(names[0])
    source = f"the data set “{value.data_set}”" if value.kind == "model" else "the pass/fail test"
    return f"{source} behind {some_names(names)}"


def _bound_note(solution: Solution) -> list[SectionBlock]:
    bound = solution.bound
    if not isinstance(bound, SystemBound):
        return [Caution(f"There is no lower bound. {bound}")] if bound else []
    text = (
        f"The bound is one-sided, at {level(bound.confidence)} "
        f"({bound.method}){wording.stop_assumed(*_own_bounds(solution))}."
    )
    if len(tests := solution.evidence) == 1:
        text += f" It rests on {_test_name(solution, tests[0].names)}."
    elif solution.losses:
        text += f" Most of the uncertainty comes from {_test_name(solution, next(iter(solution.losses)))}."
    if sum(len(test.names) for test in tests) < len(solution.blocks):
        text += " Typed values are taken as certain."
    return [Note(text)]


def _own_bounds(solution: Solution) -> list[Estimate]:
    models = [each.model for each in solution.evidence if isinstance(each.model, LikelihoodModel)]
    return [model.reliability(0.0) for model in models]


def _what_to_test(solution: Solution) -> list[SectionBlock]:
    if not (losses := solution.losses):
        return []
    frame = pd.DataFrame(
        {
            "Test": [sentence_case(_test_name(solution, names)) for names in losses],
            "Reliability at stake": list(losses.values()),
        }
    )
    caption = "What the system loses if only this test's blocks are at their lower bound. Extend the first."
    return [ResultTable("What to test next", frame, caption, digits=3, strong_rows=[0])]


def _cautions(solution: Solution) -> list[Caution]:
    found = []
    if idle := solution.system.irrelevant:
        found.append(f"Whether the system works never depends on {some_names(idle)}. Check the diagram.")
    if solution.bound_only:
        found.append(
            f"Nothing failed in the test behind {some_names(solution.bound_only)}, so there is no best "
            "estimate. The diagram, the ranking and the curves take it at its lower bound."
        )
    if isinstance(solution.bound, SystemBound) and "draws" in solution.bound.method and solution.losses:
        found.append(
            "The bound is approximate: it errs low for many blocks in series, and can be too hopeful for "
            "blocks in parallel."
        )
    for each in solution.evidence:
        if isinstance(each.model, LifeModel):
            about = _about_model(each.model, solution.design.value(each.names[0]).source, solution)
            found += [f"{some_names(each.names)}: {caution.text}" for caution in about]
    return [Caution(text) for text in found]


def _about_model(model: LifeModel, key: str, solution: Solution) -> list[Caution]:
    data = getattr(model, "data", None)
    if not (isinstance(data, LifeData) and isinstance(solution.bound, SystemBound)):
        return []
    estimate = model.reliability(solution.mission, confidence=solution.confidence, sides="lower")
    mission = f"The mission of {with_unit(solution.mission, solution.unit)}"
    return [
        *cautions.from_the_reader(data),
        *cautions.few_failures(data),
        # The times of an accelerated test are not on the scale of the mission.
        *cautions.beyond_the_data(data, mission, None if is_at_use(key) else solution.mission),
        *cautions.on_bounds(data, estimate),
    ]
