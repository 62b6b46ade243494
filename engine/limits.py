"""Every limit on input and results, in one place. Past one comes a `LimitError`."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

MAX_INPUT_LENGTH = 2_000_000  # characters in one statement
MAX_NESTING = 2_000  # brackets and structures inside one another, in input
MAX_WRITTEN_DEPTH = 20_000  # levels of a result that can be written out
MAX_WRITTEN_SIZE = 5_000_000  # symbols of a result that can be written out
MAX_INTEGER_DIGITS = 5_000_000
MAX_PRECISION = 1_000_000  # digits asked of N
MAX_POLYNOMIAL_TERMS = 2_000_000
MAX_LIST_LENGTH = 1_000_000
MAX_DEFINITION_DEPTH = 1_000_000  # pending levels of a recurrence
MAX_SHOWN_PROSE = 20_000  # characters of one heading or text that the page shows
MAX_FILE_BYTES = 256 * 2**20
DEFAULT_SECONDS = 60.0
MEMORY_BYTES = 4 * 2**30

_FRAMES = 12 * MAX_WRITTEN_DEPTH
_lock = threading.Lock()
_limits_to_restore: list[int] = []


@contextmanager
def deep_recursion() -> Iterator[None]:
    """Let code that follows the nesting of notation recurse as far as the limits above allow.

    Calls from Python to Python use no C stack, so this is safe as long as the recursion does not
    pass through C: use loops and list comprehensions in it, not generators or `map`.
    """
    with _lock:
        _limits_to_restore.append(sys.getrecursionlimit())
        sys.setrecursionlimit(max(_FRAMES, _limits_to_restore[-1]))
    try:
        yield
    finally:
        with _lock:
            sys.setrecursionlimit(_limits_to_restore.pop())
