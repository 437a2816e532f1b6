"""Searches for new pair-partition codes, and keeps the best with their certificates."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from certify.discover.folder import Tally
    from certify.discover.front import Find
    from certify.discover.search import Status, discover

__all__ = ["Find", "Status", "Tally", "discover"]


def __getattr__(name: str) -> Any:
    if name in __all__:
        return getattr(import_module("certify.discover.search"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
