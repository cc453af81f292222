"""What is said of a subset, beside every answer that rests on it."""

from collections.abc import Sequence

from reliability_core.life.formatting import counted
from reliability_core.project import DataSet
from reliability_core.project.kinds import Data, count_of, kind_of
from reliability_core.project.subset import Subset


def in_words(subset: Subset, data: Data) -> str:
    """ "design is New: 54 of the 106 units in “snubber”." Blanks are accounted for."""
    units, noun = count_of(data), kind_of(data).counted_in
    whole = f"the {counted(subset.out_of, noun)} in " if subset.out_of else f"the {noun}s in "
    told = f"{subset}: {units:,} of {whole}“{subset.parent}”."
    if not subset.blank:
        return told
    where = "that column" if len({each.column for each in subset.conditions}) == 1 else "such a column"
    return f"{told} Left out for a blank in {where}: {counted(subset.blank, noun)}."


def named(data_set: DataSet) -> str:
    """To go before the reading. Empty for all of a file's rows."""
    return f"Subset where {in_words(data_set.subset, data_set.data)} " if data_set.subset else ""


def warnings(data_sets: Sequence[DataSet]) -> list[str]:
    """Each under its data set's name, where there are several."""
    return [
        f"In “{each.name}”: {text}" if len(data_sets) > 1 else text
        for each in data_sets
        if each.subset
        for text in warnings_of(each.subset)
    ]


def warnings_of(subset: Subset) -> list[str]:
    found = [f"This subset is chosen by outcome. {text}" for text in subset.warnings]
    if not subset.outdated:
        return found
    told = f"This subset is out of date: it still holds rows from before “{subset.parent}” changed."
    return [f"{told} {subset.outdated}", *found]
