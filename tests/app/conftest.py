import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QGuiApplication
from PySide6.QtWidgets import QApplication

from scarab.app.window import Window
from scarab.engine.notation.formatter import term_text

PATIENCE_MS = 120_000


class User:
    """Drives the window with keys and clicks, which go where a person's would."""

    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.bench, self.page = window.bench, window.page

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def settle(self):
        self.wait(lambda: not self.bench.is_working)
        QApplication.processEvents()

    def press(self, key, modifiers=Qt.KeyboardModifier.NoModifier):
        receiver = QApplication.activePopupWidget() or self.window
        self.qtbot.keyClick(receiver.focusWidget() or receiver, key, modifiers)

    def type(self, keys):
        named = {"→": Qt.Key_Right, "←": Qt.Key_Left, "↑": Qt.Key_Up, "↓": Qt.Key_Down}
        for key in keys:
            self.press(Qt.Key_Return if key == "\n" else named.get(key, key))

    def enter(self, *statements):
        for statement in statements:
            self.page.entry.editor.set_text(statement)
            self.type("\n")
            self.settle()

    def view(self, number=0):
        return list(self.page.views.values())[number - 1]

    def centre(self, formula, span):
        return formula.rects([span])[0].center().toPoint()

    def click(self, widget, point=None):
        self.qtbot.mouseClick(widget, Qt.LeftButton, pos=point or widget.rect().center())

    def point(self, number, path):
        """A step's formula, and the middle of the part of it at `path`."""
        formula = self.view(number).formulas[False]
        return formula, self.centre(formula, formula.written.spans[path])

    def right_click(self, widget, point):
        place = widget.mapToGlobal(QPointF(point)).toPoint()
        QApplication.sendEvent(widget, QContextMenuEvent(QContextMenuEvent.Mouse, point, place))
        return QApplication.activePopupWidget()

    def choose(self, title):
        self.window.menus.action(title).trigger()

    def copied(self, form):
        self.choose(f"Copy as {form}")
        return QGuiApplication.clipboard().text().replace(" ", "")

    def selected(self):
        return compact(self.bench.sheet.part(self.bench.selection))

    def results(self):
        return [step.outcome and compact(step.outcome.term) for step in self.bench.sheet.steps]


def compact(term):
    return term_text(term).replace(" ", "").replace("*", "")


@pytest.fixture
def user(qtbot):
    window = Window()
    qtbot.addWidget(window)
    window.resize(1280, 800)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    yield User(window, qtbot)
    for each in window.desk.windows[::-1]:
        each.close()
