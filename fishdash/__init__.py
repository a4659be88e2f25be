"""Optimal harvest policies for fisheries.

The names in `__all__` are the public interface. Every submodule is private and may change.
"""

from fishdash.api import advise, read, solve
from fishdash.core.errors import InputError
from fishdash.core.result import Result
from fishdash.data.understood import Understood
from fishdash.version import __version__

__all__ = ["InputError", "Result", "Understood", "__version__", "advise", "read", "solve"]
