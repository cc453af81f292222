"""How returns that were counted period by period are read."""

from .entries import Decision, ReadingNote


class CountedByPeriod(Decision):
    """So that `returns_at` has a bearing."""


class ReturnsAtPeriodEnd(ReadingNote):
    wording = (
        "As you chose, a return in the k-th period after shipment failed at exactly age k, as ReliaSoft "
        "reads it. The rest of each shipment is still running at its age in the last period."
    )
