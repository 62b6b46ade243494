"""From starting Python to a window that has taken a key and painted it, beside a bare Qt window.

It uses the screen that DISPLAY names, or else none. The median of five runs counts.
"""

import os
import subprocess
import sys
import tempfile
import time
from statistics import median

AFTER_A_KEY = """
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

def type_a_key():
    window = next(each for each in QApplication.topLevelWidgets() if each.isVisible())
    QTest.qWaitForWindowExposed(window)
    QTest.keyClick(field := window.focusWidget(), "x")
    field.repaint()
    print(field.text(), flush=True)
    window.hide()
    return 0

QApplication.exec = staticmethod(type_a_key)
"""
PROGRAMS = {
    "Scarab": "from scarab.app.launch import open_window; open_window()",
    "a Qt line edit": "from PySide6.QtWidgets import QLineEdit; application = QApplication([]);"
    "field = QLineEdit(); field.show(); field.setFocus(); application.exec()",
}


def seconds(program: str) -> float:
    screen = {} if os.environ.get("DISPLAY") else {"QT_QPA_PLATFORM": "offscreen"}
    with tempfile.TemporaryDirectory() as home:
        start = time.perf_counter()
        with subprocess.Popen(
            [sys.executable, "-P", "-c", AFTER_A_KEY + program],
            env={**os.environ, **screen, "SCARAB_HOME": home},
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        ) as child:
            assert child.stdout is not None and child.stdout.readline() == "x\n"
            taken = time.perf_counter() - start
            child.kill()
    return taken


if __name__ == "__main__":
    for title, program in PROGRAMS.items():
        print(f"{title:16}{median(seconds(program) for _ in range(5)):6.2f} s")
