"""The menu on a selection: its actions with their results, then the ways to copy it."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget, QWidgetAction

from scarab.app.formula.choice import Choice
from scarab.app.panels.actions import feed_status, offer_choice
from scarab.app.workbench import Workbench
from scarab.engine.kernel.jobs import Offer

_WIDTH = 300
_MOST_OFFERS = 6  # the panel has them all


class ContextMenu(QMenu):
    """It opens at once, and grows as the previews arrive."""

    def __init__(self, bench: Workbench, others: Sequence[QAction], parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._bench = bench
        self.choices: list[Choice] = []
        self._status = self.addAction("")
        self._status.setEnabled(False)
        self.addSeparator()
        self.addActions(others)
        for offer in bench.offers.offers:
            self._add(offer)
        self._show_status()
        bench.offers.offered.connect(self._add)
        bench.offers.finished.connect(self._show_status)
        bench.offers.restarted.connect(self.close)

    def _add(self, offer: Offer) -> None:
        if len(self.choices) == _MOST_OFFERS:
            return
        choice = offer_choice(self._bench, offer)
        choice.fit(_WIDTH)
        action = QWidgetAction(self)
        action.setText(choice.text())
        action.setDefaultWidget(choice)
        self.choices.append(choice)
        self.insertAction(self._status, action)
        if self.isVisible():  # it has grown, perhaps off the screen
            overhang = self.geometry().bottom() - self.screen().availableGeometry().bottom()
            self.move(self.x(), self.y() - max(overhang, 0))

    def _show_status(self) -> None:
        self._status.setText(feed_status(self._bench).replace("&", "&&"))
        self._status.setVisible(bool(self._status.text()))
