"""Reading JSON that may be damaged: each value is checked, and a fault names its place."""

import json
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

from reliability_core.errors import DataError

_KINDS = {str: "text", int: "a whole number", list: "a list", dict: "an object"}
_REQUIRED: Any = object()


def parse_json(content: bytes) -> Any:
    try:
        text = content.decode("utf-8-sig")
        value = json.loads(text, parse_constant=_refuse_constant)
        if "\\ud" in text or "\\uD" in text:
            # Half of a surrogate pair is legal JSON, but no page or file could hold it.
            json.dumps(value, ensure_ascii=False).encode()
    except UnicodeError:
        raise DataError("It is not UTF-8 text.") from None
    except json.JSONDecodeError as error:
        if error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated"):
            raise DataError("It stops before its end.") from None
        raise DataError(f"It is not valid JSON at line {error.lineno}, column {error.colno}.") from None
    except (RecursionError, ValueError):
        raise DataError("It holds a value that no project can have.") from None
    return value


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(name)


@contextmanager
def place(name: str) -> Iterator[None]:
    """Put `name` before the message of any DataError."""
    try:
        yield
    except DataError as error:
        raise DataError(f"{name}: {error}") from None


def passed(check: Callable[[Any], object], value: object) -> object:
    """What `check` makes of a value. Whatever goes wrong in it is the value's fault."""
    try:
        json.dumps(value, allow_nan=False)  # 1e999 is read as infinity, which could not be saved again.
        return check(value)
    except DataError:
        raise
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise DataError("It holds a value of the wrong form.") from None


class Fields:
    """One JSON object. A field that is not `known` is refused: to ignore it could change the answers."""

    def __init__(self, value: object, known: Collection[str]) -> None:
        if not isinstance(value, dict):
            raise DataError("It must be an object, in curly brackets.")
        if unknown := [key for key in value if key not in known]:
            raise DataError(f"There is no field “{unknown[0][:60]}” in this format.")
        self._values = value

    def __contains__(self, key: str) -> bool:
        return self._values.get(key) is not None

    def get(self, key: str, kind: type, default: Any = _REQUIRED) -> Any:
        """null is the same as leaving the field out."""
        if key not in self:
            if default is _REQUIRED:
                raise DataError(f"The field “{key}” is missing.")
            return default
        if type(self._values[key]) is not kind:
            raise DataError(f"The field “{key}” must be {_KINDS[kind]}.")
        return self._values[key]

    def number(self, key: str) -> float:
        if type(self._values.get(key)) not in (int, float):
            raise DataError(f"The field “{key}” must be a number.")
        return self._values[key]

    def texts(self, key: str) -> tuple[str, ...]:
        items = self.get(key, list, [])
        if not all(isinstance(item, str) for item in items):
            raise DataError(f"The field “{key}” must be a list of texts.")
        return tuple(items)


def filled(**fields: Any) -> dict[str, Any]:
    """Without those that are empty."""
    return {key: value for key, value in fields.items() if value}
