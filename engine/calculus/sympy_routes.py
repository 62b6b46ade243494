"""Asking SymPy for a candidate, within a time limit. Nothing from here is shown unchecked."""

from collections.abc import Callable
from typing import TypeVar

from scarab.engine.clock import attempt
from scarab.engine.errors import LimitError

T = TypeVar("T")

_SECONDS = 8.0
_SHARE = 0.6  # of the time that is left, so that later routes and the check have theirs


def proposed(route: Callable[[], T | None], seconds: float = _SECONDS) -> T | None:
    """The route's value; None if it runs long, or fails."""
    try:
        return attempt(route, seconds, _SHARE)
    except (LimitError, MemoryError):
        raise
    except Exception:  # SymPy says that it cannot by exceptions of every kind
        return None
