"""The File menu's opening, saving and closing, with the questions that they ask."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox

if TYPE_CHECKING:
    from scarab.app.window import Window

_WORKSHEETS = "Scarab worksheets (*.scarab)"
_Role = QMessageBox.ButtonRole


class FileMenu:
    def __init__(self, window: Window) -> None:
        self._window, self._file = window, window.file
        menus = window.menus
        menus.add("File", "New worksheet", window.new_window, "Ctrl+N")
        menus.add("File", "Open…", self.open, "Ctrl+O")
        self._recent = menus.menu("File/Open recent")
        self._recent.aboutToShow.connect(self._list_recent)
        menus.separate("File")
        menus.add("File", "Save", self.save, "Ctrl+S")
        menus.add("File", "Save as…", self.save_as, "Ctrl+Shift+S")
        menus.add("File", "Reload from disk", self._reload)
        self._file.save_as_wanted.connect(self.save_as)

    def open(self) -> None:
        kinds = f"{_WORKSHEETS};;Scripts and all other files (*)"
        names, _ = QFileDialog.getOpenFileNames(self._window, "Open", str(self._folder()), kinds)
        for name in names:
            self._window.open(Path(name))

    def save(self) -> bool:
        if (path := self._file.path) is None:
            return self.save_as()
        if self._file.differs_on_disk:
            answer = self._ask(
                f"{path.name} has been changed by another program.",
                "Saving here would replace those changes.",
                {"Save as…": _Role.AcceptRole, "Replace": _Role.DestructiveRole},
            )
            if answer != "Replace":
                return answer is not None and self.save_as()
        return self.save_to(path)

    def save_as(self) -> bool:
        suggested = self._folder() / f"{self._file.name}.scarab"
        if suggested == self._file.origin and self._file.path is None:
            suggested = suggested.with_stem(f"{suggested.stem} (copy)")
        dialog = QFileDialog(self._window, "Save as", str(suggested), _WORKSHEETS)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("scarab")
        names = dialog.selectedFiles() if dialog.exec() else []
        dialog.deleteLater()
        return bool(names) and self.save_to(Path(names[0]))

    def save_to(self, path: Path) -> bool:
        self._window.page.finish_editing()
        if is_saved := self._file.save(path):
            self._window.desk.note_recent(path.resolve())
        return is_saved

    def may_close(self) -> bool:
        """Asks about unsaved work, which includes a formula that is typed but not entered."""
        if self._window.draft() is None:
            return True
        self._window.raise_()
        answer = self._ask(
            f"Save the changes to {self._file.name}?",
            "They are lost if you do not.",
            {"Save": _Role.AcceptRole, "Don't save": _Role.DestructiveRole},
        )
        if answer != "Save":
            return answer is not None
        self._window.page.keep_typing_as_steps()
        return self.save()

    def _ask(self, question: str, detail: str, answers: dict[str, _Role]) -> str | None:
        """None for Cancel. The first answer is the default."""
        box = QMessageBox(self._window)
        box.setWindowTitle("Scarab")
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(question)
        box.setInformativeText(detail)
        buttons = {text: box.addButton(text, role) for text, role in answers.items()}
        box.setEscapeButton(box.addButton("Cancel", _Role.RejectRole))
        box.setDefaultButton(next(iter(buttons.values())))
        box.exec()
        box.deleteLater()
        return next((text for text, each in buttons.items() if each is box.clickedButton()), None)

    def _folder(self) -> Path:
        return self._window.desk.folder(self._file.origin)

    def _reload(self) -> None:
        if self._file.origin is None:
            self._window.bench.announced.emit("This worksheet has no file yet.")
        self._file.reload()

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in self._window.desk.recent():
            title = f"{path.name}  ·  {path.parent}".replace("&", "&&")
            self._recent.addAction(title, partial(self._window.open, path))
        if self._recent.isEmpty():
            self._recent.addAction("None yet").setEnabled(False)
