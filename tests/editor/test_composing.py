"""Keys as X11 delivers them from German and French keyboards."""

import sys

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from scarab.editor import MathEdit, composing
from scarab.engine.reading import read_term

KEYSYMS = {"^": 0xFE52, "´": 0xFE51, "⇧": 0xFFE1, "⌫": 0xFF08}


@pytest.mark.skipif(sys.platform != "linux", reason="other systems compose by themselves")
@pytest.mark.parametrize(
    ("keys", "formula"),
    [
        ("x^n", "x^n"),
        ("x^⇧N", "x^N"),
        ("x^a", "x^a"),
        ("x^ 2", "x^2"),
        ("x^10", "x^10"),
        ("x^.5", "x^.5"),
        ("e^-x", "e^(-x)"),
        ("x^⇧(n+1⇧)", "x^(n+1)"),
        ("f´⇧(x)", "f'(x)"),
        ("ab^⌫c", "a b c"),
    ],
)
def test_no_dead_key_is_lost(qtbot, monkeypatch, keys, formula):
    monkeypatch.setattr(composing, "is_left_to_us", lambda: True)
    qtbot.addWidget(edit := MathEdit())
    for key in keys:
        if key == "⌫" and not composing._tables()[1]:
            pytest.skip("without X11's tables, a dead key acts at once")
        keysym, text = KEYSYMS.get(key, ord(key)), "" if key in KEYSYMS else key
        code = Qt.Key_Backspace if key == "⌫" else Qt.Key_unknown
        QApplication.sendEvent(
            edit, QKeyEvent(QEvent.KeyPress, code, Qt.NoModifier, 0, keysym, 0, text)
        )
    assert read_term(edit.text()) is read_term(formula)
