"""The worker's time: how much of a job's limit is left, and a share of it for one route."""

import math
import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

_LONGEST_ALARM = 1e6
_deadlines = [math.inf]  # the job's, then one for each attempt under way


class _OutOfTime(BaseException):
    """Not an Exception, so that a library's broad `except` does not swallow it."""


def start_job(seconds: float) -> None:
    _deadlines[:] = [time.monotonic() + seconds]


def seconds_left() -> float:
    return max(min(_deadlines) - time.monotonic(), 0.0)


def attempt(route: Callable[[], T], seconds: float, share: float = 0.8) -> T | None:
    """The route's value, or None if it takes longer than `seconds` or its share of what is left.

    It can be interrupted in Python code only; the client's limit covers a long call into C.
    """
    allowed = min(seconds, seconds_left() * share, _LONGEST_ALARM)
    level = len(_deadlines)
    _deadlines.append(time.monotonic() + allowed)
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


def _interrupt(*_: object) -> None:
    if len(_deadlines) > 1 and time.monotonic() >= _deadlines[-1]:
        raise _OutOfTime


def _set_alarm() -> None:
    if threading.current_thread() is not threading.main_thread():
        return
    wait = max(_deadlines[-1] - time.monotonic(), 0.001) if len(_deadlines) > 1 else 0
    if sys.platform != "win32":
        signal.signal(signal.SIGALRM, _interrupt)
        signal.setitimer(signal.ITIMER_REAL, wait, 0.05)
    elif wait:
        signal.signal(signal.SIGBREAK, _interrupt)
        timer = threading.Timer(wait + 0.02, signal.raise_signal, [signal.SIGBREAK])
        timer.daemon = True
        timer.start()
