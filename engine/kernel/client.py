"""The kernel as its users see it: hand in a job, get called back, and never wait."""

import queue
import threading
from collections.abc import Callable
from typing import Any, TypeVar

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.kernel.channel import encode
from scarab.engine.kernel.jobs import Job, Report, Warm
from scarab.engine.kernel.process import WorkerProcess
from scarab.engine.limits import DEFAULT_SECONDS, MEMORY_BYTES

T = TypeVar("T")


class Stopped(ScarabError):
    """The user stopped the job."""


class Ticket:
    """A job that was handed in."""

    def __init__(self, job: Job[Any], on_done: Report, on_report: Report | None) -> None:
        self.job = job
        self._on_done, self._on_report = on_done, on_report
        self._lock = threading.Lock()
        self._worker: WorkerProcess | None = None
        self._ended_by: ScarabError | None = None
        self._is_settled = False

    def cancel(self) -> None:
        """Drop the job, killing the worker if it has begun. `on_done` gets `Stopped`."""
        self.end(Stopped("Stopped."))

    def abandon(self, grace_seconds: float) -> None:
        """Hear no more of the job. Its worker is spared if it finishes within the grace."""
        self._on_report = None
        self._on_done = lambda value: None
        if self._worker is None:
            self.cancel()
        else:
            _after(grace_seconds, self.cancel)

    def end(self, reason: ScarabError) -> None:
        with self._lock:
            if self._is_settled or self._ended_by is not None:
                return
            self._ended_by, worker = reason, self._worker
            if worker is not None:
                worker.kill()
        if worker is None:
            self.settle(reason)

    def begin(self, worker: WorkerProcess) -> bool:
        with self._lock:
            if self._ended_by is None:
                self._worker = worker
            return self._worker is not None

    def report(self, value: object) -> None:
        if (on_report := self._on_report) is not None:
            on_report(value)

    def settle(self, value: object) -> bool:
        """Deliver the answer, once. Says whether the worker was left alive."""
        with self._lock:
            was_settled, self._is_settled = self._is_settled, True
        if not was_settled:
            self._on_done(self._ended_by or value)
        return self._ended_by is None


def _after(seconds: float, action: Callable[[], None]) -> threading.Timer:
    timer = threading.Timer(seconds, action)
    timer.daemon = True
    timer.start()
    return timer


class Kernel:
    """A worker that takes jobs in order. Callbacks come on a thread of the kernel's own.

    With `spare`, a second worker waits, so that work goes on at once after a Stop.
    """

    def __init__(
        self, seconds: float = DEFAULT_SECONDS, spare: bool = False, memory: int = MEMORY_BYTES
    ) -> None:
        self.seconds = seconds
        self._memory, self._wants_spare, self._is_warm = memory, spare, False
        self._tickets: queue.SimpleQueue[Ticket | None] = queue.SimpleQueue()
        self._current: Ticket | None = None
        self._is_closed = False
        self._worker: WorkerProcess | None = None
        self._spare: WorkerProcess | None = None
        # This one thread starts every worker: on Linux a worker dies with the thread that did.
        self._thread = threading.Thread(target=self._serve, name="scarab kernel", daemon=True)
        self._thread.start()

    @property
    def worker_pid(self) -> int | None:
        return self._worker.pid if self._worker is not None else None

    def submit(self, job: Job[Any], on_done: Report, on_report: Report | None = None) -> Ticket:
        """`on_done` gets the job's value, or a ScarabError."""
        ticket = Ticket(job, on_done, on_report)
        self._tickets.put(ticket)
        if self._is_closed:
            ticket.cancel()
        return ticket

    def run(self, job: Job[T], on_report: Report | None = None) -> T:
        """Wait for the job's value, or raise its error."""
        answers: queue.SimpleQueue[T | ScarabError] = queue.SimpleQueue()
        ticket = self.submit(job, answers.put, on_report)
        try:
            answer = answers.get()
        except KeyboardInterrupt:
            ticket.cancel()
            raise
        if isinstance(answer, ScarabError):
            raise answer
        return answer

    def warm(self, previews: bool = False) -> None:
        """Load the backends ahead of need, in this worker and in those that replace it."""
        self._is_warm = True
        self.submit(Warm(previews), lambda value: None)

    def close(self) -> None:
        self._is_closed = True
        self._tickets.put(None)
        if (current := self._current) is not None:
            current.cancel()
        if threading.current_thread() is not self._thread:
            self._thread.join()

    def _serve(self) -> None:
        self._worker = self._start()
        while (ticket := self._tickets.get()) is not None:
            self._current = ticket
            if self._is_closed:
                ticket.cancel()
            elif not self._worker.is_alive:
                self._worker = self._replace(self._worker)
            if ticket.begin(self._worker) and not self._perform(ticket, self._worker):
                self._worker = self._replace(self._worker)
            self._current = None
            if self._wants_spare and self._spare is None and not self._is_closed:
                self._spare = self._start()
        for worker in (self._worker, self._spare):
            if worker is not None:
                worker.dispose()

    def _start(self) -> WorkerProcess:
        return WorkerProcess(self._memory, warm=self._is_warm)

    def _replace(self, worker: WorkerProcess) -> WorkerProcess:
        if self._is_closed:
            return worker
        worker.dispose()
        spare, self._spare = self._spare, None
        return spare or self._start()

    def _perform(self, ticket: Ticket, worker: WorkerProcess) -> bool:
        """Says whether the worker survived."""
        timer = None
        try:
            worker.wait_until_ready()
            limit = LimitError(
                f"This ran past the time limit of {self.seconds:g} s, and was stopped."
            )
            timer = _after(self.seconds, lambda: ticket.end(limit))
            worker.send(encode((ticket.job, self.seconds)))
            while (message := worker.receive())[0] == "report":
                ticket.report(message[1])
        except (EOFError, OSError):
            megabytes = self._memory // 2**20
            reason = f"The kernel ended, perhaps at its memory limit of {megabytes:,} MB."
            ticket.settle(LimitError(f"{reason} Nothing is lost: a new one has taken over."))
            return False
        except Exception as fault:  # the caller must get an answer, whatever went wrong
            ticket.settle(ScarabError(f"The kernel could not be given this job ({fault})."))
            return False
        finally:
            if timer is not None:
                timer.cancel()
        return ticket.settle(message[1])
