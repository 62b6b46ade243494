import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QInputMethodEvent, QKeyEvent
from PySide6.QtWidgets import QApplication

from scarab.editor import MathEdit
from scarab.engine.notation.places import Span
from scarab.engine.notation.plain import to_text

CONTROL, ALT = Qt.ControlModifier, Qt.AltModifier


@pytest.fixture
def edit(qtbot):
    widget = MathEdit()
    qtbot.addWidget(widget)
    widget.show()
    return widget


def text(edit):
    return edit.text().replace(" ", "")


def claims(edit, key):
    event = QKeyEvent(QEvent.ShortcutOverride, key, CONTROL)
    event.ignore()
    QApplication.sendEvent(edit, event)
    return event.isAccepted()


def test_typing_changes_and_enter_submits(qtbot, edit):
    changes = []
    edit.changed.connect(lambda: changes.append(text(edit)))
    qtbot.keyClicks(edit, "x+1")
    qtbot.keyClick(edit, Qt.Key_Left)
    assert len(changes) == 3
    assert changes[-1] == "x+1"
    with qtbot.waitSignal(edit.submitted):
        qtbot.keyClick(edit, Qt.Key_Enter, Qt.KeypadModifier)


def test_text_and_latex(edit):
    edit.set_text("a/b")
    assert text(edit) == "a/b"
    assert edit.latex() == r"\frac{a}{b}"


def test_it_grows_with_its_formula(qtbot, edit):
    height = edit.sizeHint().height()
    qtbot.keyClicks(edit, "1/2/3")
    assert edit.sizeHint().height() > height


def test_up_leaves_only_from_the_top(qtbot, edit):
    edges = []
    edit.left_edge.connect(edges.append)
    qtbot.keyClicks(edit, "1/2")
    qtbot.keyClick(edit, Qt.Key_Up)
    assert edges == []
    qtbot.keyClick(edit, Qt.Key_Up)
    assert edges == [-1]


def test_the_window_keeps_shortcuts_that_have_nothing_to_act_on(qtbot, edit):
    keys = (Qt.Key_Z, Qt.Key_Y, Qt.Key_C, Qt.Key_S)
    assert [claims(edit, key) for key in keys] == [False, False, False, False]
    qtbot.keyClicks(edit, "x+")
    edit.undo()
    edit.select_all()
    assert [claims(edit, key) for key in keys] == [True, True, True, False]


def test_cut_and_paste(qtbot, edit):
    qtbot.keyClicks(edit, "a/b")
    for key in (Qt.Key_A, Qt.Key_X):
        qtbot.keyClick(edit, key, CONTROL)
    assert edit.row() == ()
    qtbot.keyClicks(edit, "1+")
    qtbot.keyClick(edit, Qt.Key_V, CONTROL)
    assert edit.latex().replace(" ", "") == r"1+\frac{a}{b}"


def test_read_only_copies_but_does_not_change(qtbot, edit):
    qtbot.keyClicks(edit, "x+1")
    edit.set_read_only(True)
    qtbot.keyClicks(edit, "y")
    for key in (Qt.Key_A, Qt.Key_X, Qt.Key_V, Qt.Key_Z):
        qtbot.keyClick(edit, key, CONTROL)
    assert text(edit) == "x+1"
    assert QApplication.clipboard().text() == edit.text()


def test_a_click_places_the_caret_and_a_drag_selects(qtbot, edit):
    edit.set_text("x+1")
    left, right = (QPoint(x, edit.height() // 2) for x in (1, edit.width() - 1))
    qtbot.mouseClick(edit, Qt.LeftButton, pos=left)
    qtbot.keyClicks(edit, "2")
    assert text(edit).replace("*", "") == "2x+1"
    qtbot.mousePress(edit, Qt.LeftButton, pos=right)
    qtbot.mouseMove(edit, left)
    qtbot.mouseRelease(edit, Qt.LeftButton, pos=left)
    assert to_text(edit.selected_row()) == edit.text()


def test_altgr_and_input_methods_type(edit):
    QApplication.sendEvent(edit, QKeyEvent(QEvent.KeyPress, Qt.Key_8, CONTROL | ALT, "["))
    event = QInputMethodEvent()
    event.setCommitString("x²")
    QApplication.sendEvent(edit, event)
    assert text(edit) == "[x^2]"


def test_an_error_is_marked_until_the_next_edit(qtbot, edit):
    edit.set_read_only(True)
    edit.set_text("x+1")
    plain = edit.grab().toImage()
    edit.set_error_span(Span((), 0, 1))
    assert edit.grab().toImage() != plain
    edit.set_text("x+2")
    edit.set_text("x+1")
    assert edit.grab().toImage() == plain
