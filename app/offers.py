"""The actions that apply to the selection, as their previews come in from the kernel."""

from PySide6.QtCore import QObject, Signal

from scarab.app.bridge import Bridge, Request
from scarab.engine.errors import ScarabError
from scarab.engine.kernel.jobs import Offer
from scarab.engine.worksheet.step import Target
from scarab.engine.worksheet.suggesting import Suggestions


class OfferFeed(QObject):
    restarted = Signal()
    offered = Signal(object)  # an Offer
    finished = Signal()

    def __init__(self, parent: QObject, kernel: Bridge) -> None:
        super().__init__(parent)
        self._kernel = kernel
        self._request: Request | None = None
        self._job: Suggestions | None = None
        self.target: Target | None = None  # what the offers are for
        self.offers: list[Offer] = []
        self.problem = ""

    @property
    def is_searching(self) -> bool:
        return self._request is not None

    def search(self, target: Target | None, job: Suggestions | None) -> None:
        if self._request is not None:
            self._request.abandon()
        self.target, self._job, self.offers, self.problem = target, job, [], ""
        self._request = self._kernel.submit(job, self._finish, self._add) if job else None
        self.restarted.emit()

    def pause(self) -> None:
        """Free the kernel for other previews, until `resume`."""
        if self._request is not None:
            self._request.abandon()

    def resume(self) -> None:
        self.search(self.target, self._job)

    def _add(self, offer: Offer) -> None:
        self.offers.append(offer)
        self.offered.emit(offer)

    def _finish(self, answer: Suggestions | ScarabError | None) -> None:
        if isinstance(answer, Suggestions):
            self._request = self._kernel.submit(answer, self._finish, self._add)
            return
        self._request = None
        self.problem = answer.message if isinstance(answer, ScarabError) else ""
        self.finished.emit()
