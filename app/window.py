"""The main window: it puts the page, the panels and the menus together."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QAction, QActionGroup, QCloseEvent, QGuiApplication, QIcon, QKeyEvent
from PySide6.QtWidgets import QMainWindow, QSizePolicy, QSplitter, QTabWidget, QVBoxLayout, QWidget

from scarab import resources
from scarab.app import theme
from scarab.app.clipboard import copy
from scarab.app.command_search import CommandSearch
from scarab.app.context_menu import ContextMenu
from scarab.app.controls import styled
from scarab.app.formula.rows import input_row
from scarab.app.help import show_about, show_keys
from scarab.app.insert_menu import fill_insert_menu
from scarab.app.menus import Menus
from scarab.app.page.page import Page
from scarab.app.panels.catalogue import PANELS, Panel
from scarab.app.status import StatusBar
from scarab.app.workbench import Workbench
from scarab.editor.keymap import key_for
from scarab.engine.commands import rearranging
from scarab.engine.commands.declaration import Menu
from scarab.engine.errors import ScarabError
from scarab.engine.worksheet.copying import Form
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.files import read_worksheet

_COPY_KEYS = {
    Form.LATEX: "Ctrl+Shift+L",
    Form.TEXT: "Ctrl+C",
    Form.SYMPY: "Ctrl+Shift+Y",
    Form.PYTHON: "Ctrl+Shift+P",
}
_REARRANGING_KEYS = {
    "Rewrite as": "Ctrl+R",
    "Do to both sides": "Ctrl+B",
    "Name this part": "Ctrl+Shift+N",
}
_WARM_MS = (150, 900)  # the workers start in turn, once the window is up


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self._chosen_theme: theme.Theme | None = None
        self._apply_theme()
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)
        self.setWindowTitle("Scarab")
        self.setWindowIcon(QIcon(str(Path(resources.__file__).parent / "icons" / "scarab.svg")))
        self.bench = Workbench(self)
        self.page = Page(self.bench)
        self.panels = {panel.title: panel.make(self.bench) for panel in PANELS}
        self.status = StatusBar(self.bench)
        self.setStatusBar(self.status)
        self._tabs: dict[str, QTabWidget] = {}
        self._sides = self._lay_out()
        self.menus = Menus(self.menuBar())
        self._selection_actions: list[QAction] = []
        self._fill_menus()
        self.page.menu_wanted.connect(self._show_context_menu)
        room = self.screen().availableSize()
        self.resize(min(1280, room.width()), min(800, room.height() - 40))
        self.page.entry.editor.setFocus()
        QTimer.singleShot(_WARM_MS[0], self.bench.kernel, self.bench.kernel.warm)
        QTimer.singleShot(_WARM_MS[1], self.bench.preview_kernel, self.bench.preview_kernel.warm)

    def open(self, path: Path) -> None:
        """Run a script as the worksheet's steps."""
        try:
            self.bench.change(read_worksheet(path).sheet)
        except ScarabError as error:
            self.page.entry.message.setText(error.message)
        else:
            self.setWindowTitle(f"{path.name} – Scarab")

    def closeEvent(self, event: QCloseEvent) -> None:
        self.bench.close()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.page.focus_entry()

    def _lay_out(self) -> dict[str, QWidget]:
        left, right = styled(QWidget(), "side"), styled(QTabWidget(), "side")
        stack = QVBoxLayout(left)
        stack.setContentsMargins(0, 0, 0, 0)
        for panel in PANELS:
            tabs = self._tabs[panel.title] = right if panel.side == "right" else QTabWidget()
            tabs.addTab(self.panels[panel.title], panel.title)
            tabs.tabBar().setFocusPolicy(Qt.FocusPolicy.NoFocus)
            if panel.side == "left":
                policy = self.panels[panel.title].sizePolicy().verticalPolicy()
                stack.addWidget(tabs, 0 if policy == QSizePolicy.Policy.Fixed else 1)
        splitter = QSplitter(handleWidth=1, childrenCollapsible=False)
        for widget in (left, self.page, right):
            splitter.addWidget(widget)
        left.setMinimumWidth(190)
        right.setMinimumWidth(200)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([236, 744, 300])
        self.setCentralWidget(splitter)
        return {"left": left, "right": right}

    def _fill_menus(self) -> None:
        menus, bench = self.menus, self.bench
        menus.add("File", "Clear worksheet", self._clear)
        menus.separate("File")
        menus.add("File", "Quit", self.close, "Ctrl+Q")
        self._fill_edit_menu()
        fill_insert_menu(menus, bench.editors)
        menus.add_commands(self.page.run_command)
        self._fill_rearrange_menu()
        self._fill_view_menu()
        menus.add("Help", "Search commands…", self._search_commands, "Ctrl+K")
        menus.add("Help", "Keys and mouse", partial(show_keys, self))
        menus.add("Help", "About Scarab", partial(show_about, self))
        bench.sheet_changed.connect(self._enable_actions)
        self.page.entry.editor.changed.connect(self._enable_actions)
        self._enable_actions()

    def _fill_edit_menu(self) -> None:
        menus = self.menus
        menus.add("Edit", "Undo", self._undo, "Ctrl+Z")
        menus.add("Edit", "Redo", self._redo, "Ctrl+Shift+Z", "Ctrl+Y")
        menus.separate("Edit")
        for form in Form:
            keys = [_COPY_KEYS[form]] if form in _COPY_KEYS else []
            run = partial(copy, self.bench, form, self.page.entry.editor)
            self._selection_actions.append(menus.add("Edit", f"Copy as {form.value}", run, *keys))
        reuse = menus.add("Edit", "Edit as new input", self._reuse, "Ctrl+E")
        self._selection_actions.append(reuse)
        menus.add("Edit", "Switch between 2D and text", self._toggle_linear, key_for("linear"))
        menus.separate("Edit")
        menus.add("Edit", "Stop", self.bench.runner.stop, "Ctrl+.")

    def _fill_rearrange_menu(self) -> None:
        path = f"{Menu.ALGEBRA.value}/{rearranging.GROUP}"
        self.menus.add(path, "Move left", partial(self.bench.nudge, -1), "Alt+Left")
        self.menus.add(path, "Move right", partial(self.bench.nudge, 1), "Alt+Right")
        for title, keys in _REARRANGING_KEYS.items():
            self.menus.action(title).setShortcut(keys)
        self._selection_actions[:0] = map(self.menus.action, _REARRANGING_KEYS)

    def _fill_view_menu(self) -> None:
        for panel in PANELS:
            self.menus.add("View", panel.title, partial(self.show_panel, panel), panel.shortcut)
        self.menus.add("View", "Show or hide the panels", self._toggle_panels, "Ctrl+Shift+B")
        self.menus.separate("View")
        group = QActionGroup(self)
        for title, choice in (("System", None), ("Light", theme.LIGHT), ("Dark", theme.DARK)):
            action = self.menus.add("View/Theme", title, partial(self._choose_theme, choice))
            action.setCheckable(True)
            action.setChecked(choice is None)
            group.addAction(action)

    def show_panel(self, panel: Panel) -> None:
        self._sides[panel.side].show()
        self._tabs[panel.title].setCurrentWidget(self.panels[panel.title])
        self.panels[panel.title].setFocus()

    def _toggle_panels(self) -> None:
        is_any_shown = any(side.isVisible() for side in self._sides.values())
        for side in self._sides.values():
            side.setVisible(not is_any_shown)

    def _choose_theme(self, choice: theme.Theme | None) -> None:
        self._chosen_theme = choice
        self._apply_theme()

    def _apply_theme(self) -> None:
        theme.apply(self._chosen_theme or theme.of_system())

    def _enable_actions(self) -> None:
        history, editor = self.bench.history, self.page.entry.editor
        self.menus.action("Undo").setEnabled(history.can_undo or editor.can_undo())
        self.menus.action("Redo").setEnabled(history.can_redo or editor.can_redo())
        self.menus.action("Stop").setEnabled(self.bench.sheet.first_pending() is not None)

    def _undo(self) -> None:
        editor = self.page.entry.editor
        is_typing = editor.hasFocus() or not self.bench.history.can_undo
        (editor if is_typing and editor.can_undo() else self.bench).undo()

    def _redo(self) -> None:
        # Typing is undone before steps are, so it is redone after them.
        (self.bench if self.bench.history.can_redo else self.page.entry.editor).redo()

    def _clear(self) -> None:
        if self.bench.sheet.steps:
            self.bench.change(Worksheet(next_id=self.bench.sheet.next_id))
            self.bench.announced.emit("The worksheet is cleared. Undo brings it back.")

    def _reuse(self) -> None:
        if (target := self.bench.target()) is None:
            return
        try:
            row = input_row(self.bench.sheet.part(target), self.bench.vocabulary)
        except ScarabError as error:
            self.bench.announced.emit(error.message)
        else:
            self.page.focus_entry()
            self.page.entry.put(row)

    def _toggle_linear(self) -> None:
        if self.bench.selection is not None:
            self._reuse()
        self.bench.editors.current().run("linear")

    def _search_commands(self) -> None:
        CommandSearch(self.menus.items, self).show()

    def _show_context_menu(self, position: QPoint) -> None:
        ContextMenu(self.bench, self._selection_actions, self).popup(position)
