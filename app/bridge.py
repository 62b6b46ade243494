"""The kernel as the window sees it: answers arrive in the window's thread, or not at all."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from scarab.engine.kernel.client import Kernel, Ticket
from scarab.engine.kernel.jobs import Job

Callback = Callable[[Any], None]
_GRACE_SECONDS = 1.0  # a short job is cheaper to let finish than a worker is to replace


class Request:
    """A job under way. Once it is cancelled or abandoned, nothing more is heard of it."""

    ticket: Ticket

    def __init__(self) -> None:
        self.is_wanted = True

    def cancel(self) -> None:
        self.is_wanted = False
        self.ticket.cancel()

    def abandon(self) -> None:
        self.is_wanted = False
        self.ticket.abandon(_GRACE_SECONDS)


class Bridge(QObject):
    """One worker process, started on first use."""

    _arrived = Signal(object)

    def __init__(self, parent: QObject, *, seconds: float, spare: bool = False) -> None:
        super().__init__(parent)
        self._seconds, self._spare = seconds, spare
        self._kernel: Kernel | None = None
        self._is_closed = False
        self._arrived.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def warm(self) -> None:
        if not self._is_closed:
            self._started().warm(previews=not self._spare)  # the worker for steps has the spare

    def submit(
        self, job: Job[Any], on_done: Callback, on_report: Callback | None = None
    ) -> Request:
        """`on_done` gets the job's value, or a ScarabError."""
        request = Request()

        def relay(callback: Callback | None) -> Callback:
            def post(value: Any) -> None:
                if callback is not None and not self._is_closed:
                    self._arrived.emit(_Delivery(request, callback, value))

            return post

        request.ticket = self._started().submit(job, relay(on_done), relay(on_report))
        return request

    def close(self) -> None:
        self._is_closed = True
        if self._kernel is not None:
            self._kernel.close()

    def _started(self) -> Kernel:
        if self._kernel is None:
            self._kernel = Kernel(seconds=self._seconds, spare=self._spare)
        return self._kernel

    def _deliver(self, delivery: "_Delivery") -> None:
        if delivery.request.is_wanted and not self._is_closed:
            delivery.callback(delivery.value)


class _Delivery:
    """Opaque to Qt, which would turn a tuple that is signalled into a list."""

    def __init__(self, request: Request, callback: Callback, value: Any) -> None:
        self.request, self.callback, self.value = request, callback, value
