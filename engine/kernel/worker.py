"""The worker process: it performs jobs, one at a time, until its parent goes."""

import os
import signal
import sys
import threading
import time
import traceback
from contextlib import suppress
from typing import IO, Any

from scarab.engine.clock import start_job
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.kernel.channel import encode, receive
from scarab.engine.kernel.jobs import Warm

_PR_SET_PDEATHSIG = 1
_PLACES_KEPT = 50


def main(parent: int, memory: int, warm: bool) -> None:
    # The pipes are ours alone: whatever a library prints goes to standard error.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the client's to handle
    sys.set_int_max_str_digits(0)
    _cap_memory(memory)
    _die_with(parent)
    import scarab.engine.evaluation.evaluator  # noqa: F401  (so that the first job need not wait)

    if warm:
        Warm().perform(print)
    with suppress(EOFError, BrokenPipeError):
        _send(replies, "ready", None)
        while True:
            job, seconds = receive(requests)
            start_job(seconds)
            _send(replies, "done", _perform(job, replies, memory))


def _send(replies: IO[bytes], kind: str, value: object) -> None:
    replies.write(encode((kind, value)))
    replies.flush()


def _perform(job: Any, replies: IO[bytes], memory: int) -> object:
    try:
        return job.perform(lambda value: _send(replies, "report", value))
    except ScarabError as error:
        error.within = error.within[:_PLACES_KEPT] + error.within[_PLACES_KEPT:][-_PLACES_KEPT:]
        return error
    except MemoryError:
        return LimitError(f"This needs more memory than the limit of {memory // 2**20:,} MB.")
    except RecursionError:
        return LimitError("This is nested too deeply for the algorithm that it needs.")
    except Exception as fault:
        if os.environ.get("SCARAB_DEBUG"):
            traceback.print_exc()
        detail = f"{type(fault).__name__}: {str(fault)[:200]}"
        return ScarabError(f"Scarab could not do this, because of a fault of its own ({detail}).")


def _cap_memory(limit: int) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # macOS refuses, and so does a lower hard limit
            resource.setrlimit(
                resource.RLIMIT_AS, (limit, resource.getrlimit(resource.RLIMIT_AS)[1])
            )


def _die_with(parent: int) -> None:
    """An idle worker sees its pipe close. A busy one needs telling."""
    if sys.platform == "linux":
        import ctypes

        # This holds inside C code too, which never lets a Python thread run.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    else:
        threading.Thread(target=_watch, args=(parent,), daemon=True).start()


def _watch(parent: int) -> None:
    if sys.platform == "win32":
        import ctypes

        synchronize, forever = 0x00100000, -1
        system = ctypes.windll.kernel32
        system.WaitForSingleObject(system.OpenProcess(synchronize, False, parent), forever)
    else:
        while os.getppid() == parent:
            time.sleep(0.5)
    os._exit(0)


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), "warm" in sys.argv)
