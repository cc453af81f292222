"""The built-in examples."""

from reliability_core.life import checks

from . import classics, published, repair_logs, simulated_tests, warranty
from .example import Example

_BY_KEY = {
    example.key: example
    for module in (published, classics, simulated_tests, warranty, repair_logs)
    for example in module.EXAMPLES
}


def all_examples() -> dict[str, Example]:
    """By key, the published ones first."""
    return _BY_KEY


def find_example(key: str) -> Example:
    return _BY_KEY[checks.one_of("the example", key, _BY_KEY)]


__all__ = ["Example", "all_examples", "find_example"]
