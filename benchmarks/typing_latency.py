"""From a key to the repainted formula, in a sum of 200 terms. Qt's text editor is the peer.

Times are CPU milliseconds; a frame is 16.
"""

import os
import statistics
import time
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPlainTextEdit, QScrollArea, QVBoxLayout, QWidget

from scarab.editor import MathEdit

TERMS = 200
ROUNDS = 20
KEYS = (
    *(Qt.Key.Key_Plus, Qt.Key.Key_Y, Qt.Key.Key_AsciiCircum, Qt.Key.Key_2),
    *[Qt.Key.Key_Backspace] * 4,
)
FORMULAS = {
    "polynomial": " + ".join(f"{n + 1}x^{n + 2}" for n in range(TERMS)),
    "fractions": " + ".join(f"sqrt(x + {n + 1})/(x^{n + 2} - 1)" for n in range(TERMS)),
}


def key_times(editor: QWidget, start: Sequence[Qt.Key]) -> list[float]:
    """Each key is followed by all that it sets off: layout, geometry and painting."""
    window, page = QScrollArea(widgetResizable=True), QWidget()
    QVBoxLayout(page).addWidget(editor)
    window.setWidget(page)
    window.resize(860, 740)  # the page of the main window
    window.show()
    QTest.qWaitForWindowExposed(window)
    editor.setFocus()
    for key in start:
        QTest.keyClick(editor, key)
    QApplication.processEvents()
    bar = window.verticalScrollBar()
    bar.setValue(bar.maximum() if Qt.Key.Key_End in start else 0)
    QApplication.processEvents()
    times = []
    for key in KEYS * ROUNDS:
        started = time.process_time()
        QTest.keyClick(editor, key)
        QApplication.processEvents()
        times.append(1000 * (time.process_time() - started))
    window.close()
    return times


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    print(f"{'formula':12}{'caret':8}{'median':>8}{'95%':>8}{'QPlainTextEdit':>16}")
    for title, text in FORMULAS.items():
        for place, start in (("start", [Qt.Key.Key_Home]), ("end", [Qt.Key.Key_End])):
            editor = MathEdit()
            editor.set_text(text)
            ours = key_times(editor, start)
            peer = statistics.median(key_times(QPlainTextEdit(text), start))
            slow = statistics.quantiles(ours, n=20)[-1]
            print(f"{title:12}{place:8}{statistics.median(ours):8.1f}{slow:8.1f}{peer:16.1f}")
    application.quit()


if __name__ == "__main__":
    main()
