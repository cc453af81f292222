"""What a block can be given: a probability, a distribution, a model of data, or a pass/fail record."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import TypeAlias

from reliability_core.errors import DataError, FitError
from reliability_core.life import checks
from reliability_core.life.distributions import Distribution
from reliability_core.life.model import LifeModel

from .lives import DistributedLife, FixedLife, Life
from .structure import some_names


@dataclass(frozen=True, eq=False)
class PassFail:
    """A test in which `passed` of `tested` units came through the mission.

    Blocks that are given the same object rest on the same test.

    Parameters
    ----------
    passed, tested : int
        At least one unit was tested.

    Raises
    ------
    DataError
        If either is not a whole number, or more passed than were tested.

    Examples
    --------
    >>> import reliability_core as rc
    >>> rc.PassFail(passed=19, tested=20).reliability
    0.95
    """

    passed: int
    tested: int

    def __post_init__(self) -> None:
        object.__setattr__(self, "tested", checks.whole("the number tested", self.tested, least=1))
        object.__setattr__(self, "passed", checks.whole("the number that passed", self.passed))
        if self.passed > self.tested:
            raise DataError(f"{self.passed:,} units cannot pass when only {self.tested:,} were tested.")

    @property
    def reliability(self) -> float:
        return self.passed / self.tested


Value: TypeAlias = float | Distribution | LifeModel | PassFail
Blocks: TypeAlias = Mapping[str, Value]


def checked(names: tuple[str, ...], blocks: Blocks) -> dict[str, Value]:
    """The value of each of these blocks. Values for other names are left out."""
    if not hasattr(blocks, "keys"):
        raise DataError('Give the blocks by name, such as {"A": 0.9, "B": 0.95}.')
    if missing := [f'"{name}"' for name in names if name not in blocks or blocks[name] is None]:
        subject = "Block {} has" if len(missing) == 1 else "Blocks {} have"
        raise DataError(f"{subject.format(some_names(missing, 8))} no value.")
    values = {name: _checked(name, blocks[name]) for name in names}
    units = {unit: name for name, value in values.items() if (unit := unit_of(value))}
    if len(units) > 1:
        (one, first), (other, second) = list(units.items())[:2]
        raise DataError(
            f'The data of block "{first}" is in {one}, but that of "{second}" is in {other}. '
            "A system needs one time unit."
        )
    return values


def unit_of(value: Value) -> str | None:
    return getattr(getattr(value, "data", value), "unit", None)


def ages(value: Value) -> bool:
    """Whether the block's reliability depends on the time."""
    return not isinstance(value, float | PassFail)


def is_tested(value: Value) -> bool:
    return isinstance(value, LifeModel | PassFail)


def life_of(name: str, value: Value) -> Life:
    if isinstance(value, PassFail):
        return FixedLife(value.reliability)
    if isinstance(value, LifeModel):
        try:
            return DistributedLife(value.distribution)
        except FitError as error:
            raise FitError(f'Block "{name}" has no best estimate, only a lower bound. {error}') from None
    return DistributedLife(value) if isinstance(value, Distribution) else FixedLife(value)


def _checked(name: str, value: object) -> Value:
    if isinstance(value, float) and 0 <= value <= 1:
        return float(value)
    if isinstance(value, Distribution) and any(getattr(v, "ndim", 0) for v in value.parameters.values()):
        raise DataError(f'Block "{name}" needs one distribution, not one whose parameters are arrays.')
    if isinstance(value, Distribution | LifeModel | PassFail):
        return value
    if isinstance(value, Real):
        return checks.probability(f'the reliability of block "{name}"', value)
    raise DataError(
        f'Block "{name}" needs a probability, a distribution, a fit, a posterior or a pass/fail record, '
        f"not {repr(value)[:40]}."
    )
