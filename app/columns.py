"""The window's three columns: the page between its panels, as the user last left them."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QSizePolicy, QSplitter, QTabWidget, QVBoxLayout, QWidget

from scarab.app.controls import styled
from scarab.app.desk import Desk
from scarab.app.panels.catalogue import PANELS, Panel

_TITLE_BAR = 40


class Columns(QSplitter):
    """`middle` is stacked from the top, and ends with the page."""

    def __init__(self, panels: dict[str, QWidget], *middle: QWidget) -> None:
        super().__init__(handleWidth=1, childrenCollapsible=False)
        self._panels = panels
        self._tabs: dict[str, QTabWidget] = {}
        left, right = styled(QWidget(), "side"), styled(QTabWidget(), "side")
        self._sides = {"left": left, "right": right}
        stack = QVBoxLayout(left)
        stack.setContentsMargins(0, 0, 0, 0)
        for panel in PANELS:
            tabs = self._tabs[panel.title] = right if panel.side == "right" else QTabWidget()
            tabs.addTab(panels[panel.title], panel.title)
            tabs.tabBar().setFocusPolicy(Qt.FocusPolicy.NoFocus)
            if panel.side == "left":
                policy = panels[panel.title].sizePolicy().verticalPolicy()
                stack.addWidget(tabs, 0 if policy == QSizePolicy.Policy.Fixed else 1)
        column = QVBoxLayout(centre := QWidget())
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for widget in middle:
            column.addWidget(widget, widget is middle[-1])
        for widget in (left, centre, right):
            self.addWidget(widget)
        left.setMinimumWidth(190)
        right.setMinimumWidth(200)
        self.setStretchFactor(1, 1)
        self.setSizes([236, 744, 300])

    def show_panel(self, panel: Panel) -> None:
        self._sides[panel.side].show()
        self._tabs[panel.title].setCurrentWidget(self._panels[panel.title])
        self._panels[panel.title].setFocus()

    def toggle_sides(self) -> None:
        is_any_shown = any(side.isVisible() for side in self._sides.values())
        for side in self._sides.values():
            side.setVisible(not is_any_shown)

    def remember(self, desk: Desk) -> None:
        desk.remember(
            geometry=bytes(self.window().saveGeometry().data()).hex(),
            columns=bytes(self.saveState().data()).hex(),
            hidden=[name for name, side in self._sides.items() if side.isHidden()],
            tabs=[title for title, panel in self._panels.items() if not panel.isHidden()],
        )

    def recall(self, desk: Desk) -> None:
        def recalled(key: str) -> QByteArray:
            return QByteArray.fromHex(desk.recall(key, "").encode(errors="replace"))

        room = self.screen().availableSize()
        self.window().resize(min(1280, room.width()), min(800, room.height() - _TITLE_BAR))
        self.window().restoreGeometry(recalled("geometry"))
        self.restoreState(recalled("columns"))
        for name, side in self._sides.items():
            if name in desk.recall("hidden", list[str]()):
                side.hide()
        if (
            least := self.minimumSizeHint()
        ).width() > room.width() or least.height() > room.height():
            self._sides["left"].hide()  # the View menu brings it back
            self.window().resize(room.width(), room.height() - _TITLE_BAR)
        for title, panel in self._panels.items():
            if title in desk.recall("tabs", list[str]()):
                self._tabs[title].setCurrentWidget(panel)
