"""The main window: it puts the page, the panels and the menus together."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QActionGroup, QCloseEvent, QGuiApplication, QIcon, QKeyEvent
from PySide6.QtWidgets import QMainWindow

from scarab.app import theme
from scarab.app.clipboard import copy
from scarab.app.columns import Columns
from scarab.app.command_search import CommandSearch
from scarab.app.context_menu import ContextMenu
from scarab.app.desk import Desk
from scarab.app.formula.rows import input_row
from scarab.app.help import show_about, show_keys
from scarab.app.insert_menu import fill_insert_menu
from scarab.app.knowledge.hooks import attach as attach_knowledge
from scarab.app.menus import Menus
from scarab.app.page.find_bar import FindBar
from scarab.app.page.notices import Notices
from scarab.app.page.page import ZOOM_STEP, Page
from scarab.app.panels.catalogue import PANELS, Panel
from scarab.app.publishing.menu import Publisher, add_examples
from scarab.app.saving.autosave import Autosave, Draft, left_behind
from scarab.app.saving.file_menu import FileMenu
from scarab.app.saving.sheet_file import UNTITLED, SheetFile
from scarab.app.status import StatusBar
from scarab.app.steps_menu import STEPS, fill_steps_menu
from scarab.app.workbench import Workbench
from scarab.editor import MathEdit
from scarab.editor.keymap import key_for
from scarab.engine.commands import rearranging
from scarab.engine.commands.declaration import Menu
from scarab.engine.errors import ScarabError
from scarab.engine.worksheet.copying import Form
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.step import Input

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
_THEMES = {"Light": theme.LIGHT, "Dark": theme.DARK}
_CASCADE = 32  # pixels from one window to the next, where the screen has room
_WARM_MS = (150, 900)  # the workers start in turn, once the window is up


class Window(QMainWindow):
    """One worksheet. Further ones get windows of their own, on the same `desk`."""

    def __init__(self, desk: Desk | None = None) -> None:
        super().__init__()
        self.desk = desk or Desk()
        self.desk.windows.append(self)
        self._apply_theme()
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)
        self.setWindowIcon(QIcon(str(theme.ICONS / "scarab.svg")))
        self.bench = Workbench(self)
        self.bench.set_zoom(self.desk.recall("zoom", 1.0))
        self.page = Page(self.bench)
        self.notices = Notices()
        self.find_bar = FindBar(self.bench, self.page)
        self.file = SheetFile(self, self.bench, self.notices)
        self.autosave = Autosave(self, self.desk.home, self.draft)
        self._is_discarding = self._says_unrun = False
        self.panels = {panel.title: panel.make(self.bench) for panel in PANELS}
        self.status = StatusBar(self.bench)
        self.setStatusBar(self.status)
        self._columns = Columns(self.panels, self.notices, self.find_bar, self.page)
        self.setCentralWidget(self._columns)
        self.menus = Menus(self.menuBar())
        self._fill_menus()
        self.page.menu_wanted.connect(self._show_context_menu)
        self.page.step_menu_wanted.connect(self._show_step_menu)
        self.file.changed.connect(self._follow_file)
        self.page.typed.connect(self.autosave.touch)
        self.autosave.failed.connect(self._say_autosave_failed)
        self.page.welcome.offer_files(self.desk.recent())
        self.page.welcome.file_wanted.connect(self.open)
        self._follow_file()
        self._columns.recall(self.desk)
        self.page.entry.editor.setFocus()
        QTimer.singleShot(_WARM_MS[0], self.bench.kernel, self.bench.kernel.warm)
        QTimer.singleShot(_WARM_MS[1], self.bench.preview_kernel, self.bench.preview_kernel.warm)

    def new_window(self) -> "Window":
        window = Window(self.desk)
        window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        window.resize(self.size())
        room, frame = self.screen().availableGeometry(), self.frameGeometry()
        across = min(_CASCADE, room.right() - frame.right())
        down = min(_CASCADE, room.bottom() - frame.bottom())
        window.move(self.pos() + QPoint(max(across, 0), max(down, 0)))
        window.show()
        return window

    def open(self, path: Path, *, as_copy: bool = False) -> "Window":
        """Show a worksheet or a script, here if this window is empty. Returns its window."""
        from scarab.engine.worksheet.files import read_worksheet

        path = path.resolve()
        for window in self.desk.windows:
            if window.file.origin == path and not as_copy:
                window.raise_()
                window.activateWindow()
                return window
        try:
            opened = read_worksheet(path)
        except ScarabError as error:
            self.notices.say("failure", error.message, is_error=True)
            return self
        window = self._empty_window()
        window.page.show_top()
        window.file.adopt(path, opened, as_copy=as_copy)
        if not as_copy:
            self.desk.note_recent(path)
        return window

    def recover(self) -> None:
        """Reopen the unsaved work of windows that were killed."""
        for slot, draft in left_behind(self.desk.home) if self.desk.home else ():
            window = self._empty_window()
            window.autosave.slot = slot
            window.file.recover(draft.sheet, draft.name, draft.path, draft.digest)
            window.page.entry.editor.set_row(draft.typed)

    def draft(self) -> Draft | None:
        """The work that is in no file yet, if there is any."""
        sheet, typed, file = self.page.draft(), self.page.entry.editor.row(), self.file
        if not (file.is_modified or typed or sheet is not self.bench.sheet):
            return None
        return Draft(sheet, typed, file.name, file.path, file.digest)

    def ask_and_close(self) -> bool:
        self._is_discarding = self.file_menu.may_close()
        return self._is_discarding and self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        """A close that no user asked for, as at logout, keeps unsaved work for the next launch."""
        if self not in self.desk.windows:
            return
        if event.spontaneous() and not self._is_discarding:
            if not self.file_menu.may_close():
                event.ignore()
                return
            self._is_discarding = True
        self._columns.remember(self.desk)
        self.desk.remember(zoom=self.bench.zoom)
        self.desk.windows.remove(self)
        self.autosave.close(keep=not self._is_discarding)
        self.publisher.close()
        self.bench.close()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.page.focus_entry()

    def _empty_window(self) -> "Window":
        is_empty = self.file.name == UNTITLED and not self.bench.sheet.steps and not self.draft()
        return self if is_empty else self.new_window()

    def _quit(self) -> None:
        for window in self.desk.windows[::-1]:
            if not window.ask_and_close():
                return

    def _follow_file(self) -> None:
        self.setWindowTitle(f"{self.file.name.replace('[*]', '[*][*]')}[*] – Scarab")
        self.setWindowModified(self.file.is_modified)
        self.autosave.touch()
        is_unrun = self.bench.runner.is_paused and self.bench.sheet.first_pending() is not None
        if is_unrun and not self._says_unrun:
            self.notices.say(
                "run", "Some steps have not been run.", ("Run them", self.bench.resume)
            )
        elif not is_unrun:
            self.notices.drop("run")
        self._says_unrun = is_unrun

    def _say_autosave_failed(self, message: str) -> None:
        self.notices.say("autosave", message, is_error=True)

    def _fill_menus(self) -> None:
        menus, bench = self.menus, self.bench
        self.file_menu = FileMenu(self)
        menus.separate("File")
        self.publisher = Publisher(self)
        menus.separate("File")
        menus.add("File", "Clear worksheet", self._clear)
        menus.add("File", "Close worksheet", self.ask_and_close, "Ctrl+W")
        menus.add("File", "Quit", self._quit, "Ctrl+Q")
        self._fill_edit_menu()
        fill_insert_menu(menus, bench.editors)
        fill_steps_menu(menus, bench, self.page)
        menus.add_commands(self.page.run_command)
        self._fill_rearrange_menu()
        self._fill_view_menu()
        attach_knowledge(self)
        add_examples(self)
        self.page.welcome.tour_wanted.connect(lambda: menus.action("Two-minute tour").trigger())
        menus.add("Help", "Search commands…", self._search_commands, "Ctrl+K")
        menus.add("Help", "Keys and mouse", partial(show_keys, self))
        menus.add("Help", "About Scarab", partial(show_about, self))
        bench.sheet_changed.connect(self._enable_actions)
        self.page.typed.connect(self._enable_actions)
        self._enable_actions()

    def _fill_edit_menu(self) -> None:
        menus = self.menus
        menus.add("Edit", "Undo", self._undo, "Ctrl+Z")
        menus.add("Edit", "Redo", self._redo, "Ctrl+Shift+Z", "Ctrl+Y")
        menus.separate("Edit")
        menus.add("Edit", "Cut", lambda: self.bench.editors.field().cut(), key_for("cut"))
        menus.add("Edit", "Paste", lambda: self.bench.editors.field().paste(), key_for("paste"))
        menus.separate("Edit")
        for form in Form:
            keys = [_COPY_KEYS[form]] if form in _COPY_KEYS else []
            run = partial(self._copy, form)
            menus.add("Edit", f"Copy as {form.value}", run, *keys)
        menus.add("Edit", "Edit as new input", self._reuse, "Ctrl+E")
        menus.add("Edit", "Switch between 2D and text", self._toggle_linear, key_for("linear"))
        menus.separate("Edit")
        menus.add("Edit", "Find…", self.find_bar.begin, "Ctrl+F")
        menus.add("Edit", "Find next", partial(self.find_bar.go, 1), "Ctrl+G", "F3")
        menus.add(
            "Edit", "Find previous", partial(self.find_bar.go, -1), "Ctrl+Shift+G", "Shift+F3"
        )

    def _fill_rearrange_menu(self) -> None:
        path = f"{Menu.ALGEBRA.value}/{rearranging.GROUP}"
        self.menus.add(path, "Move left", partial(self.bench.nudge, -1), "Alt+Left")
        self.menus.add(path, "Move right", partial(self.bench.nudge, 1), "Alt+Right")
        for title, keys in _REARRANGING_KEYS.items():
            self.menus.action(title).setShortcut(keys)

    def _fill_view_menu(self) -> None:
        for panel in PANELS:
            self.menus.add("View", panel.title, partial(self.show_panel, panel), panel.shortcut)
        self.menus.add(
            "View", "Show or hide the panels", self._columns.toggle_sides, "Ctrl+Shift+B"
        )
        self.menus.separate("View")
        self.menus.add("View", "Zoom in", partial(self._zoom, 1), "Ctrl++", "Ctrl+=")
        self.menus.add("View", "Zoom out", partial(self._zoom, -1), "Ctrl+-")
        self.menus.add("View", "Actual size", partial(self.bench.set_zoom, 1.0), "Ctrl+Alt+0")
        self.menus.separate("View")
        group = QActionGroup(self)
        for title in ("System", *_THEMES):
            action = self.menus.add("View/Theme", title, partial(self._choose_theme, title))
            action.setCheckable(True)
            action.setChecked(title == self.desk.recall("theme", "System"))
            group.addAction(action)

    def show_panel(self, panel: Panel) -> None:
        self._columns.show_panel(panel)

    def _choose_theme(self, title: str) -> None:
        self.desk.remember(theme=title)
        for window in self.desk.windows:
            window.menus.action(title).setChecked(True)
        self._apply_theme()

    def _apply_theme(self) -> None:
        theme.apply(_THEMES.get(self.desk.recall("theme", "")) or theme.of_system())

    def _enable_actions(self) -> None:
        history, editor = self.bench.history, self._typing_editor()
        self.menus.action("Undo").setEnabled(history.can_undo or editor.can_undo())
        self.menus.action("Redo").setEnabled(history.can_redo or editor.can_redo())
        for title in ("Stop", "Stop all"):
            self.menus.action(title).setEnabled(self.bench.is_working)

    def _typing_editor(self) -> MathEdit:
        field = self.page.editor.field if self.page.editor else None
        return field if isinstance(field, MathEdit) else self.page.entry.editor

    def _copy(self, form: Form) -> None:
        editor = self._typing_editor() if self.bench.current is None else None
        copy(self.bench, form, editor)

    def _zoom(self, steps: int) -> None:
        self.bench.set_zoom(self.bench.zoom * ZOOM_STEP**steps)

    def _undo(self) -> None:
        editor = self._typing_editor()
        is_typing = editor.hasFocus() or not self.bench.history.can_undo
        (editor if is_typing and editor.can_undo() else self.bench).undo()

    def _redo(self) -> None:
        # Typing is undone before steps are, so it is redone after them.
        is_step = self.bench.history.can_redo and self.page.editor is None
        (self.bench if is_step else self._typing_editor()).redo()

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
        step = None if self.bench.current is None else self.bench.sheet.find(self.bench.current)
        if step is not None and isinstance(step.recipe, Input):
            self.page.edit(step.id)
        elif self.bench.selection is not None:
            self._reuse()
        self.bench.editors.current().run("linear")

    def _search_commands(self) -> None:
        CommandSearch(self.menus.items, self).show()

    def _show_step_menu(self, position: QPoint) -> None:
        self.menus.menu(STEPS).popup(position)

    def _show_context_menu(self, position: QPoint) -> None:
        ContextMenu(self.bench, self.menus, self).popup(position)
