"""Life-data analysis: read a lab's file, fit a model, and get figures with bounds that hold.

The names in `__all__` are the public interface. docs/notebook.md is the way in.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import released_paths

# Type checkers would accept any name if they saw `__getattr__`.
if TYPE_CHECKING:
    from ._interface import *  # noqa: F403
    from .version import __version__ as __version__
else:

    def __getattr__(name: str) -> object:
        """The library loads on first use, so that the command can start its server before it."""
        interface = import_module("._interface", __name__)
        globals().update({each: getattr(interface, each) for each in ("__all__", *interface.__all__)})
        return globals()[name] if name in globals() else released_paths.attribute(__name__, name)

    def __dir__() -> list[str]:
        return sorted({*__getattr__("__all__"), *globals()})
