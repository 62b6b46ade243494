"""One worker process, seen from its parent."""

import os
import subprocess
import sys
from contextlib import suppress
from typing import Any

from scarab.engine.kernel.channel import receive


class WorkerProcess:
    """A fresh interpreter, as with `spawn`, but one that never re-runs the caller's script."""

    def __init__(self, memory: int, warm: bool) -> None:
        # -P keeps the working directory off the path, so that a user's files are never imported.
        command = [sys.executable, "-P", "-m", "scarab.engine.kernel.worker"]
        self._process = subprocess.Popen(
            [*command, str(os.getpid()), str(memory), *["warm"] * warm],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if os.environ.get("SCARAB_DEBUG") else subprocess.DEVNULL,
            # A fixed hash seed makes SymPy's answers repeat. Threads would eat the memory cap.
            env={**os.environ, "PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._is_ready = False

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def wait_until_ready(self) -> None:
        if not self._is_ready:
            self.receive()
            self._is_ready = True

    def send(self, message: bytes) -> None:
        assert self._process.stdin is not None
        self._process.stdin.write(message)
        self._process.stdin.flush()

    def receive(self) -> Any:
        assert self._process.stdout is not None
        return receive(self._process.stdout)

    def kill(self) -> None:
        """Safe from any thread."""
        self._process.kill()

    def dispose(self) -> None:
        self.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            if pipe is not None:
                with suppress(OSError):
                    pipe.close()
