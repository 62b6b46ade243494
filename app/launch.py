"""Opening the window. Qt is imported only once a screen is known to be there."""

import os
import signal
import sys
from pathlib import Path

NO_SCREEN = """\
Scarab cannot open its window, because there is no screen (DISPLAY is not set).
It also works in a terminal:  scarab eval 'factor(x^2 - 1)'"""


def has_screen() -> bool:
    if sys.platform in ("win32", "darwin"):
        return True
    return any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))


def open_window(path: Path | None = None) -> int:
    """Run the window until it is closed, and return the exit status."""
    if not has_screen():
        print(NO_SCREEN, file=sys.stderr)
        return 1

    from PySide6.QtCore import QMessageLogContext, QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    def explain(kind: QtMsgType, _context: QMessageLogContext, message: str) -> None:
        """Qt aborts when the screen does not answer; leave with advice instead."""
        if kind == QtMsgType.QtFatalMsg:
            print(NO_SCREEN.replace("DISPLAY is not set", "none answers"), file=sys.stderr)
            sys.stderr.flush()
            os._exit(1)
        print(message, file=sys.stderr)

    qInstallMessageHandler(explain)
    application = QApplication(["scarab"])
    qInstallMessageHandler(None)
    application.setApplicationName("Scarab")
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would swallow Ctrl+C in the terminal

    from scarab.app.desk import Desk, usual_home
    from scarab.app.window import Window

    window = Window(Desk(usual_home()))
    window.show()
    window.recover()
    if path is not None:
        window.open(path)
    return application.exec()
