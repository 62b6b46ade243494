from PySide6.QtGui import QGuiApplication

from scarab.app.panels.export import ExportPanel
from scarab.app.workbench import Workbench
from scarab.engine.reading import read_notation
from scarab.engine.terms import Selection
from scarab.engine.worksheet.step import Target

PATIENCE = 120_000


def test_the_panel_follows_the_selection_and_tests_its_code(qtbot):
    bench = Workbench()
    panel = ExportPanel(bench)
    qtbot.addWidget(panel)
    try:
        panel.show()
        bench.enter(read_notation("sin(x y)^2 + cos(z)"))
        qtbot.waitUntil(
            lambda: "double f(double x, double y, double z)" in panel.text, timeout=PATIENCE
        )
        bench.select(Target(bench.sheet.steps[0].id, Selection((0,))))
        panel.order.setText("y, x")
        panel.language.setCurrentText("Python")
        qtbot.waitUntil(lambda: "def f(y, x):" in panel.text, timeout=PATIENCE)
        panel.copy()
        assert QGuiApplication.clipboard().text() == panel.text
        panel.test()
        qtbot.waitUntil(lambda: "agrees" in panel.message.text(), timeout=PATIENCE)
    finally:
        bench.close()
