"""The Knowledge tab. It is empty until first shown, so that the window starts without it."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtGui import QFocusEvent, QHideEvent, QShowEvent
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from scarab.app.workbench import Workbench

if TYPE_CHECKING:
    from scarab.app.knowledge.browser import Browser

_READING_WIDTH = 480
_LEAST_PAGE_WIDTH = 420


class KnowledgePanel(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._borrowed = 0  # width taken from the page, which gets it back

    @cached_property
    def browser(self) -> Browser:
        from scarab.app.knowledge.browser import Browser

        self._column.addWidget(made := Browser(self._bench))
        return made

    def showEvent(self, event: QShowEvent) -> None:
        self.browser.show()
        if not event.spontaneous() and (splitter := self._splitter()):
            *_, page, own = splitter.sizes()
            self._borrowed = max(0, min(_READING_WIDTH - own, page - _LEAST_PAGE_WIDTH))
            self._widen(splitter, self._borrowed)

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous() and (splitter := self._splitter()):
            self._widen(splitter, -self._borrowed)
            self._borrowed = 0

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.browser.field.setFocus()
        self.browser.field.selectAll()

    def _splitter(self) -> QSplitter | None:
        widget = self.parentWidget()
        while widget is not None and not isinstance(widget, QSplitter):
            widget = widget.parentWidget()
        return widget

    @staticmethod
    def _widen(splitter: QSplitter, amount: int) -> None:
        *others, page, own = splitter.sizes()
        if amount and own:
            splitter.setSizes([*others, page - amount, own + amount])
