"""The Export panel: the selection, or the worksheet's definitions, as code."""

from pathlib import Path
from typing import get_args

from PySide6.QtGui import QFontDatabase, QGuiApplication, QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from scarab.app.bridge import Request
from scarab.app.controls import button, label, styled
from scarab.app.panels.highlighter import Highlighter
from scarab.app.workbench import Workbench
from scarab.engine.codegen.jobs import Export, Subject, TryCode
from scarab.engine.codegen.options import SWITCHES, Form, Options, Source
from scarab.engine.errors import ScarabError
from scarab.engine.terms import heads

_SHOWN_CHARACTERS = 60_000  # Copy and Save give all
_SHOWN_OMISSIONS = 4


class ExportPanel(QWidget):
    """Its controls are made when it is first shown, so that it adds nothing to the start."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self._asked: Export | None = None
        self._request: Request | None = None
        self.text = ""

    def showEvent(self, event: QShowEvent) -> None:
        if self.layout() is None:
            self._build()
            self._bench.selection_changed.connect(self.refresh)
            self._bench.sheet_changed.connect(self.refresh)
        self.refresh()

    def _build(self) -> None:
        from scarab.engine.codegen.targets import TARGETS

        self.subject = self._choice({"The selection": False, "All definitions": True})
        self.language = self._choice({target.title: name for name, target in TARGETS.items()})
        self.form = self._choice({form.capitalize(): form for form in get_args(Form)})
        self.order = QLineEdit()
        self.order.editingFinished.connect(self.refresh)
        self.is_complex, self.single = QCheckBox("Complex"), QCheckBox("Single")
        self.single.setToolTip("Single precision")
        menu = QMenu(self)
        self.switches = {
            name: menu.addAction(words[0].upper() + words[1:]) for name, words in SWITCHES.items()
        }
        menu.addSeparator()
        self.column_major = menu.addAction("Matrices column by column (C)")
        for action in menu.actions():
            action.setCheckable(not action.isSeparator())
            action.setChecked(action in self.switches.values())
        menu.triggered.connect(self.refresh)
        for box in (self.is_complex, self.single):
            box.toggled.connect(self.refresh)
        more = QPushButton("Options")
        more.setMenu(menu)
        self.code = styled(QPlainTextEdit(readOnly=True, tabChangesFocus=True), "field")
        self.code.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.code.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.code.setAccessibleName("Exported code")
        self._highlighter = Highlighter(self.code.document())
        self.counts, self.message = label("", "caption"), label("", "muted", wrap=True)
        self.buttons = [button("Copy", self.copy), button("Save…", self._save)]
        self.buttons.append(button("Test this code", self.test))
        self._arrange(more)
        self.setFocusProxy(self.language)

    def _arrange(self, more: QWidget) -> None:
        def row(*widgets: QWidget) -> QHBoxLayout:
            line = QHBoxLayout()
            for widget in widgets:
                line.addWidget(widget)
            return line

        fields = QFormLayout()
        titles = ("Export", "Language", "Form", "Arguments")
        for title, field in zip(
            titles, (self.subject, self.language, self.form, self.order), strict=True
        ):
            field.setAccessibleName(title)
            fields.addRow(label(title, "caption"), field)
        column = QVBoxLayout(self)
        column.setContentsMargins(16, 12, 14, 12)
        column.addLayout(fields)
        column.addLayout(row(self.is_complex, self.single, more))
        column.addWidget(self.code, 1)
        column.addWidget(self.counts)
        column.addWidget(self.message)
        column.addLayout(row(*self.buttons))

    def _choice(self, values: dict[str, object]) -> QComboBox:
        box = QComboBox()
        for title, value in values.items():
            box.addItem(title, value)
        box.currentIndexChanged.connect(self.refresh)
        return box

    def _job(self) -> Export | None:
        sheet, target = self._bench.sheet, self._bench.target()
        order = tuple(self.order.text().replace(",", " ").split())
        if self.subject.currentData():
            subject = Subject(sheet.scope_at(), order=order)
        elif target is not None:
            part = sheet.part(target)
            # A definition may have further clauses below; a formula means what it did in its place.
            scope = sheet.scope_at(None if part.head == heads.DEFINE else target.step)
            subject = Subject(scope, part, sheet.source_of(target).conditions, order)
        else:
            return None
        language = self.language.currentData()
        options = Options(
            language=language,
            form=self.form.currentData(),
            is_complex=self.is_complex.isChecked(),
            single=self.single.isChecked(),
            switches=frozenset(name for name, item in self.switches.items() if item.isChecked()),
            column_major=self.column_major.isChecked() if language == "c" else None,
        )
        return Export(subject, options)

    def refresh(self) -> None:
        if not self.isVisible() or ((job := self._job()) == self._asked and job is not None):
            return
        self._asked = job
        self._drop_request()
        if job is None:
            self._show(ScarabError("Select a formula, and its code appears here."))
        else:
            self._await_code()
            self._request = self._bench.preview_kernel.submit(job, self._show)

    def _await_code(self) -> None:
        """What is still shown is for an earlier selection, and must not be copied as this one's."""
        self.message.setText("Writing the code…")
        for each in self.buttons:
            each.setEnabled(False)

    def _drop_request(self) -> None:
        if self._request is not None:
            self._request.abandon()

    def _show(self, answer: tuple[Source, list[str]] | ScarabError) -> None:
        from scarab.engine.codegen.targets import TARGETS

        source, arguments = (Source(""), []) if isinstance(answer, ScarabError) else answer
        self.text = "\n".join([*source.undeclared, source.text])
        self._highlighter.show(
            self.text[:_SHOWN_CHARACTERS], TARGETS[self.language.currentData()].lexer
        )
        self.order.setPlaceholderText(", ".join(arguments))
        self.counts.setText(
            f"Operations: {source.before:,} as written, {source.after:,} here"
            if source.before
            else ""
        )
        clipped = "Only the start is shown. Copy and Save give all." * (
            len(self.text) > _SHOWN_CHARACTERS
        )
        self.message.setText(
            answer.message.replace(" (--complex)", "")
            if isinstance(answer, ScarabError)
            else "\n".join([*source.omissions[:_SHOWN_OMISSIONS], clipped]).strip()
        )
        for each in self.buttons:
            each.setEnabled(bool(self.text))

    def copy(self) -> None:
        QGuiApplication.clipboard().setText(self.text)
        self._bench.announced.emit("Copied the code")

    def test(self) -> None:
        if self._asked is not None:
            self._drop_request()
            self.message.setText("Building and running it…")
            job = TryCode(self._asked.subject, self._asked.options)
            self._request = self._bench.preview_kernel.submit(job, self._show_trial)

    def _show_trial(self, answer: tuple[bool, str] | ScarabError) -> None:
        self.message.setText(answer.message if isinstance(answer, ScarabError) else answer[1])

    def _save(self) -> None:
        from scarab.engine.codegen.targets import TARGETS

        suffix = (TARGETS[self.language.currentData()].suffixes or (".py",))[0]
        desk = getattr(self.window(), "desk", None)
        suggested = (desk.folder() if desk else Path()) / f"formula{suffix}"
        name, _ = QFileDialog.getSaveFileName(self, "Save the code", str(suggested))
        try:
            if name:
                Path(name).write_text(self.text, encoding="utf-8")
                self._bench.announced.emit(f"Saved {Path(name).name}")
        except OSError as problem:
            self.message.setText(f"Could not write {name}: {problem.strerror}")
