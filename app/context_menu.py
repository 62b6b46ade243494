"""The menu on a selection: its actions with their results, then the ways to copy it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QWidget, QWidgetAction

from scarab.app.formula.choice import Choice
from scarab.app.menus import Menus
from scarab.app.panels.actions import feed_status, offer_choice
from scarab.app.workbench import Workbench
from scarab.engine.kernel.jobs import Offer
from scarab.engine.terms import WHOLE, heads
from scarab.engine.worksheet.copying import Form

_WIDTH = 300
_MOST_OFFERS = 5  # the panel has them all
_TALLEST_SHARE = 0.75  # of the screen


class ContextMenu(QMenu):
    """It opens at once, and grows as the previews arrive."""

    def __init__(self, bench: Workbench, menus: Menus, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._bench = bench
        self.choices: list[Choice] = []
        self._status = self.addAction("")
        self._status.setEnabled(False)
        self.addSeparator()
        self._add_commands(menus)
        for offer in bench.offers.offers:
            self._add(offer)
        self._show_status()
        bench.offers.offered.connect(self._add)
        bench.offers.finished.connect(self._show_status)
        bench.offers.restarted.connect(self.close)

    def _add_commands(self, menus: Menus) -> None:
        target = self._bench.selection
        assert target is not None
        self.addAction(menus.action("Rewrite as"))
        if self._bench.sheet.source_of(target).term.head in heads.RELATIONS:
            self.addAction(menus.action("Do to both sides"))
        if target.selection != WHOLE:
            self.addAction(menus.action("Name this part"))
        self.addAction(menus.action("Edit as new input"))
        self.addSeparator()
        self.addAction(menus.action(f"Copy as {Form.LATEX.value}"))
        others = [menus.action(f"Copy as {form.value}") for form in Form if form is not Form.LATEX]
        self.addMenu("Copy in another form").addActions(others)

    def _add(self, offer: Offer) -> None:
        room = self.screen().availableGeometry().height() * _TALLEST_SHARE
        is_full = len(self.choices) == _MOST_OFFERS or self.sizeHint().height() > room
        if self.choices and is_full:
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
