"""For the Data page: what the log holds, in a sentence and a chart."""

from reliability_core.life import formatting
from reliability_core.life.repair_log import CLOCKS
from reliability_core.project import Study
from reliability_core.project.choices.repairs import log_of
from reliability_core.views import wording
from reliability_core.views.blocks import Caution, Chart, ResultTable, Section, SectionBlock
from reliability_core.views.rows import rows_table

from .trend import event_block

_MOST_ROWS = 12


def overview(study: Study) -> Section:
    log = log_of(study)
    watched = formatting.with_unit(float(log.exposure.sum()), log.unit, 4)
    spared = int((log.system_failures == 0).sum())
    answer = f"A repair log: {wording.totals(log)}, watched for {watched} in all ({CLOCKS[log.clock]})."
    if spared and log.failures:
        answer += f" {formatting.counted(spared, 'machine')} had no failure."
    picture: Chart | ResultTable
    if log.has_only_totals:
        more = f"The first {_MOST_ROWS} of {len(log):,}." * (len(log) > _MOST_ROWS)
        picture = ResultTable("Each machine", rows_table(log, with_columns=False).head(_MOST_ROWS), more)
    else:
        picture = study.data_set.remember("repairs.events", lambda: event_block(log))
    blocks: list[SectionBlock] = [picture, *map(Caution, log.source.warnings)]
    return Section("The data", answer, blocks)
