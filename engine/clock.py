"""The worker's time: how much of a job's limit is left, and a share of it for one route.

A job's limit is by the wall clock. A route's own seconds are CPU time, so that a busy machine gives
the same answers as a quiet one.
"""

import math
import signal
import sys
import threading
import time
from collections.abc import Callable
from types import FrameType
from typing import TypeVar

T = TypeVar("T")

_LONGEST_ALARM = 1e6
_PATIENCE = 0.05  # between one alarm and the next
# By the wall clock and in CPU time: the job's, then those of each attempt under way.
_deadlines = [(math.inf, math.inf)]
# Work that is done once for the whole process, and would stay half done: an import, and SymPy's
# table of integrals.
_UNBROKEN = frozenset({"_find_and_load", "_create_lookup_table"})


class _OutOfTime(BaseException):
    """Not an Exception, so that a library's broad `except` does not swallow it."""


def start_job(seconds: float) -> None:
    _deadlines[:] = [(time.monotonic() + seconds, math.inf)]


def seconds_left() -> float:
    wall, cpu = _deadlines[-1]
    return max(min(wall - time.monotonic(), cpu - time.thread_time()), 0.0)


def attempt(route: Callable[[], T], seconds: float, share: float = 0.8) -> T | None:
    """The route's value, or None if it takes longer than `seconds` or its share of what is left.

    It can be interrupted in Python code only; the client's limit covers a long call into C.
    """
    (wall, cpu), level = _deadlines[-1], len(_deadlines)
    now, used = time.monotonic(), time.thread_time()
    _deadlines.append((now + (wall - now) * share, used + min(seconds, (cpu - used) * share)))
    try:
        try:
            _set_alarm()
            return route()
        finally:
            del _deadlines[level:]
            _set_alarm()
    except _OutOfTime:
        del _deadlines[level:]
        _set_alarm()
        return None


def _interrupt(_signal: int, frame: FrameType | None) -> None:
    if len(_deadlines) == 1:
        return
    if seconds_left() or _is_unbroken(frame):
        _set_alarm(_PATIENCE)
    else:
        raise _OutOfTime


def _is_unbroken(frame: FrameType | None) -> bool:
    while frame is not None and frame.f_code is not attempt.__code__:
        if frame.f_code.co_name in _UNBROKEN:
            return True
        frame = frame.f_back
    return False


def _set_alarm(soonest: float = 0.001) -> None:
    if threading.current_thread() is not threading.main_thread():
        return
    wait = min(max(seconds_left(), soonest), _LONGEST_ALARM) if len(_deadlines) > 1 else 0
    if sys.platform != "win32":
        signal.signal(signal.SIGALRM, _interrupt)
        signal.setitimer(signal.ITIMER_REAL, wait, _PATIENCE)
    elif wait:
        signal.signal(signal.SIGBREAK, _interrupt)
        timer = threading.Timer(wait + 0.02, signal.raise_signal, [signal.SIGBREAK])
        timer.daemon = True
        timer.start()
