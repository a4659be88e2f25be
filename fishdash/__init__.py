"""Optimal harvest policies for fisheries.

The names in `__all__` are the public interface. Every submodule is private and may change.
"""

from fishdash.api import advise, read, solve
from fishdash.data.understood import Understood
from fishdash.errors import InputError
from fishdash.result import Result
from fishdash.version import __version__

__all__ = ["InputError", "Result", "Understood", "__version__", "advise", "read", "solve"]
