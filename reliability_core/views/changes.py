"""What a newer file changed: counts, shape, B-life and verdicts, and the failures beside their forecast."""

from collections.abc import Callable, Iterator
from itertools import islice

import pandas as pd

from reliability_core.engineering.decisions.outturn import Outturn, outturn
from reliability_core.engineering.decisions.uncertainty import Model
from reliability_core.errors import ReliabilityError
from reliability_core.life import formatting
from reliability_core.life.distributions import Weibull
from reliability_core.life.estimate import failure_pattern
from reliability_core.project import Study
from reliability_core.project.catalogue import Page
from reliability_core.project.choices.current_model import PERCENT, likelihood_fit, requirement_check
from reliability_core.project.choices.decisions.forecast import LIFE, SHIPMENTS
from reliability_core.project.choices.decisions.source import TYPED
from reliability_core.project.choices.plot import on_life
from reliability_core.project.choices.report import picked_pages
from reliability_core.project.choices.suited import own_page
from reliability_core.project.kinds import LIVES, REPAIRS

from . import cautions, repairs, subsets, wording
from .blocks import Caution, Note, ResultTable, Section, SectionBlock
from .by_page import view_of

_NONE = "None"
_UNCHANGED = "As before"


def changes(before: Study, now: Study) -> Section:
    """Both have the same choices. `before` is on the earlier file."""
    if (blocked := _not_comparable(before, now)) is not None:
        return Section("What changed", blocked)
    old, new = _figures(before), _figures(now)
    rows = [(name, old.get(name, _NONE), new.get(name, _NONE)) for name in new | old]
    earlier, newer = before.data_set.data, now.data_set.data
    caption = f"Before is “{earlier.source.name}”, and now is “{newer.source.name}”."
    if now.data_set.kind in (LIVES, REPAIRS):
        caption += f" Ranges are {formatting.level(now.confidence)} bounds on the maximum likelihood fit."
    table = ResultTable("Before and now", pd.DataFrame(rows, columns=["Figure", "Before", "Now"]), caption)
    if now.data_set.kind is not LIVES:
        said = [f"There are now {wording.totals(newer)}, where there were {wording.totals(earlier)}."]
        told: list[SectionBlock] = [table, *_in_subsets(before, now)]
        return Section("What changed", " ".join([*said, *_moved(old, new)]), told, role="conclusion")
    sentence, remarks = _beside_the_forecast(before, now)
    answer = cautions.pooled_opening(now) + " ".join([sentence, *_moved(old, new)])
    blocks = [table, *remarks, *_in_subsets(before, now), *_typed_shipments(now)]
    return Section("What changed", answer, blocks, role="conclusion")


def conclusions(before: Study, now: Study) -> Section:
    """Of every analysis in the report, such as a system or a decision that rests on this data."""
    old, new = dict(_answers(before)), dict(_answers(now))
    rows = [
        (name, old.get(name, _NONE), _UNCHANGED if old.get(name) == new.get(name) else new.get(name, _NONE))
        for name in new | old
    ]
    frame = pd.DataFrame(rows, columns=["Analysis", "Before", "Now"])
    caption = "Those ticked on the Report page. Each page has its cautions."
    return Section("Every conclusion", blocks=[ResultTable("Every conclusion", frame, caption)])


def as_text(section: Section) -> Iterator[str]:
    """A line for each thing that it says."""
    yield from filter(None, [section.answer])
    for block in section.blocks:
        if isinstance(block, ResultTable):
            for name, was, now in block.frame.itertuples(index=False):
                is_long = len(was) + len(now) > 80
                yield from (
                    [name, f"  Before: {was}", f"  Now: {now}"] if is_long else [f"{name}: {was} → {now}"]
                )
            yield block.caption
        elif isinstance(block, Caution | Note):
            yield block.text


def _not_comparable(before: Study, now: Study) -> str | None:
    if (was := before.data_set.kind) is not now.data_set.kind:
        return f"The earlier file was {was.noun}, and this is {now.data_set.kind.noun}."
    if (subset := now.data_set.subset) and subset.outdated:
        return subsets.warnings_of(subset)[0]
    if (subset := before.data_set.subset) and subset.outdated:
        return f"The earlier file had no such subset. {subset.outdated}"
    return None


def _moved(old: dict[str, str], new: dict[str, str]) -> list[str]:
    return [
        f"{name} was “{old[name]}”, and is now “{new[name]}”."
        for name in ("The pattern", "The trend", "The requirement")
        if name in old and name in new and old[name] != new[name]
    ]


def _in_subsets(before: Study, now: Study) -> Iterator[Caution]:
    """A verdict that turned in a subset must not wait until someone looks at that one."""
    for subset in now.project.subsets_of(now.data_set.name):
        pair = Study(before.project, before.project.data_sets[subset.name]), Study(now.project, subset)
        if not _not_comparable(*pair) and (moved := _moved(*map(_figures, pair))):
            yield Caution(f"In “{subset.name}”: {' '.join(moved)}", leads=True)


def _figures(study: Study) -> dict[str, str]:
    if study.data_set.kind is REPAIRS:
        return repairs.figures_to_compare(study)
    if study.data_set.kind is not LIVES:
        page = own_page(study)
        return {"The data": wording.totals(study.data_set.data), **dict(islice(_answers_of(page, study), 1))}
    data, life = study.data, f"{formatting.b_name(study.get(PERCENT))} life"
    found = {
        "Units": f"{data.units:,}",
        "Failed": f"{data.failures:,}",
        "Still running": f"{data.suspensions:,}",
    }
    try:
        fit = likelihood_fit(study)
        if fit.family is Weibull and not fit.fixed:
            # Two-sided, as on the plot: the failure rate could depart from constant either way.
            shape = fit.parameter("shape", confidence=study.confidence, bounds=on_life(study, fit)["bounds"])
            figure = wording.figure("", shape)
            found["Shape β"] = f"{figure.value} ({figure.detail})"
            found["The pattern"] = failure_pattern(shape)
        b_life = wording.from_zero(fit.b_life(study.get(PERCENT), **on_life(study, fit)))
        found[life] = wording.with_bounds(b_life, study.unit)
        if check := requirement_check(study, fit):
            found["The requirement"] = wording.VERDICTS[check.verdict]
    except ReliabilityError as error:
        found.setdefault(life, str(error))
    return found


def _beside_the_forecast(before: Study, now: Study) -> tuple[str, list[SectionBlock]]:
    try:
        name, model = _model(before)
        found = outturn(model(), before.data, now.data, confidence=now.confidence)
    except ReliabilityError as error:
        counts = (
            f"{formatting.counted(now.data.failures, 'failure')}, where there were {before.data.failures:,}"
        )
        return f"The data now has {counts}.", [Caution(f"There is no forecast to set beside them. {error}")]
    remarks: list[SectionBlock] = [Note(f"The forecast is from {name}. {_method(found)}", small=True)]
    if found.revised:
        changed = formatting.counted(found.revised, "earlier failure")
        text = f"The new file has changed or dropped {changed}, so the count of those that came is net."
        remarks.append(Caution(text, leads=True))
    return _sentence(found, now.unit), remarks


def _model(study: Study) -> tuple[str, Callable[[], Model]]:
    """That of the returns forecast, where it speaks for all the units."""
    if study.get(LIFE.model) == TYPED:
        return "the typed parameters", lambda: LIFE.typed.distribution(study)
    offered = LIFE.offered(study)
    if offered.key == "fit" or offered.key.startswith(("group:", "mode:", "use")):
        return "the earlier file's maximum likelihood fit", lambda: likelihood_fit(study)
    return f"the earlier file's model “{offered.label}”", offered.make


def _sentence(found: Outturn, unit: str) -> str:
    expected, came = found.expected, formatting.counted(found.came, "failure")
    if found.elapsed is None:
        opening, foreseen = f"{came} came", "expected for the service seen since"
    else:
        span = formatting.with_unit(found.elapsed, unit, 4)
        span = span.removesuffix("s") if found.elapsed == 1 and len(unit) > 3 else span
        opening = (
            f"In {span}, {came} came among the {formatting.counted(found.running, 'unit')} that were running"
        )
        foreseen = "forecast"
    interval = f"{formatting.level(expected.confidence)} prediction interval"
    limits = f"{expected.lower:,.0f} to {expected.upper:,.0f}"
    if expected.value is None:
        beside = f"{limits} {foreseen} ({interval})"
    else:
        beside = f"{wording.expected_count(expected.value)} {foreseen} ({interval}: {limits})"
    side = "above" if found.came > expected.upper else "below" if found.came < expected.lower else "within"
    new = f" Another {found.among_new:,} came among units that are new." if found.among_new else ""
    return f"{opening}, against {beside}. That is {side} the interval.{new}"


def _method(found: Outturn) -> str:
    if found.elapsed is not None:
        return "Its interval allows for chance and for any uncertainty of that model."
    return (
        "The units did not all age alike, so it is the cumulative hazard that they gathered between the two "
        "files, new units included. Its interval is that of a Poisson count, with any uncertainty of the "
        "model."
    )


def _typed_shipments(study: Study) -> list[Caution]:
    if not study.is_set(SHIPMENTS) or study.get(SHIPMENTS).strip().isdecimal():
        return []
    text = "The forecast's typed shipments now start after the new file. Take out any that it holds."
    return [Caution(text)]


def _answers(study: Study) -> Iterator[tuple[str, str]]:
    for page in picked_pages(study):
        yield from _answers_of(page, study)


def _answers_of(page: Page, study: Study) -> Iterator[tuple[str, str]]:
    try:
        sections = view_of(page.key).report_sections(study)
    except ReliabilityError as error:
        yield page.title, str(error)
        return
    answered = [section for section in sections if section.answer and section.role != "working"]
    leading = [section for section in answered if section.role == "conclusion"] or answered[:1]
    for section in leading:
        yield page.title if section is leading[0] else f"{page.title}: {section.title}", section.answer
