import os
import subprocess
import sys

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLabel

from scarab.app import theme
from scarab.app.formula.choice import Choice
from scarab.app.launch import open_window


def test_a_bad_input_stays_for_mending(user):
    for text in ("1 + ", "%7 + 1", "diff(x y)"):
        user.enter(text)
        assert user.results() == []
        assert user.page.entry.message.text()
        assert user.page.entry.editor.row()
    user.type("+")
    assert not user.page.entry.message.text()
    assert ")+" in user.page.entry.editor.text().replace(" ", "")


def test_selecting_by_keys_and_by_dragging(user, qtbot):
    user.enter("a x + b x + c")
    user.type("↑→")
    assert user.selected() == "ax"
    user.press(Qt.Key_Right, Qt.ShiftModifier)
    assert user.selected() == "ax+bx"
    user.press(Qt.Key_Down, Qt.ControlModifier)
    user.press(Qt.Key_Down, Qt.ControlModifier)
    assert user.selected() == "a"
    user.type("→→")
    assert user.selected() == "bx"

    user.type("←")  # a drag from within the selection would carry it
    formula = user.view().main
    start, end = (user.centre(formula, formula.written.spans[path]) for path in [(1, 0), (2,)])
    qtbot.mousePress(formula, Qt.LeftButton, pos=start)
    qtbot.mouseMove(formula, end)
    qtbot.mouseRelease(formula, Qt.LeftButton, pos=end)
    assert user.selected() == "bx+c"

    user.type("q")
    assert user.bench.selection is None
    assert user.page.entry.editor.text() == "q"


def test_a_command_found_by_search_asks_for_its_variable(user):
    user.type("x^2→y")
    user.press(Qt.Key_K, Qt.ControlModifier)
    user.type("diff\n")
    user.wait(lambda: user.page.question)
    assert next(iter(user.page.question.fields.values())).text() == "x"
    user.type("2\n")
    assert "must be a name" in user.page.question.message.text()
    user.press(Qt.Key_Backspace)
    user.type("y\n")
    user.settle()
    assert user.results() == ["x^2y", "x^2"]
    assert user.page.question is None


def test_the_known_panel_forgets_and_undo_remembers(user):
    user.enter("a := 2")
    known = user.window.panels["Known"]
    user.click(known.buttons()[0])
    user.settle()
    assert known.declarations == ()
    user.choose("Undo")
    user.enter("a + 1")
    assert user.results()[-1] == "3"


def test_an_example_runs_and_its_verdict_explains_itself(user):
    user.click(user.page.welcome.findChildren(Choice)[1])
    user.settle()
    user.choose("Factor")
    user.settle()
    view = user.view()
    before = {words.text() for words in view.findChildren(QLabel) if words.isVisible()}
    user.click(view.mark)
    after = {words.text() for words in view.findChildren(QLabel) if words.isVisible()}
    assert view.step.outcome.judgement.reason in "".join(after - before)
    assert len(after - before) == 1


def test_the_page_follows_the_theme(user):
    for title, colours in (("Dark", theme.DARK), ("Light", theme.LIGHT)):
        user.choose(title)
        QApplication.processEvents()
        assert user.page.grab().toImage().pixelColor(5, 5).name() == colours.page


def test_without_a_screen_it_points_to_eval(monkeypatch, capsys):
    monkeypatch.setattr(sys, "platform", "linux")
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert open_window(None) == 1
    assert "scarab eval" in capsys.readouterr().err


LIGHT_WINDOW = """
import sys
from PySide6.QtWidgets import QApplication
from scarab.app.window import Window
from scarab.engine.notation.lexer import read_text

application = QApplication([])
window = Window()
window.show()
window.bench.enter(read_text("factor(x^2 - 1) + diff(sin(x), x) + expand((1 + x + y)^30)"))
while window.bench.sheet.first_pending():
    application.processEvents()
    application.thread().msleep(10)
assert window.bench.sheet.steps[0].outcome
for form in ("LaTeX", "text", "SymPy", "Python"):
    window.menus.action(f"Copy as {form}").trigger()
window.close()
print(sorted({"sympy", "flint", "mpmath", "numpy"} & set(sys.modules)))
"""


def test_the_window_loads_no_backend():
    environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen"}
    command = [sys.executable, "-c", LIGHT_WINDOW]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=180)
    assert done.stdout.strip() == "[]", done.stderr


def test_a_script_opens_as_steps_and_keeps_its_bad_lines(user, tmp_path):
    script = tmp_path / "sums.txt"
    user.window.open(script)
    assert "sums.txt" in user.window.notices.texts["failure"]
    script.write_text("a := 2  # two\n1 ) 2\n(a +\n 3)\n%9\n", encoding="utf-8-sig")
    user.window.open(script)
    user.settle()
    assert user.results() == [None] * 4
    user.choose("Run all")
    user.settle()
    assert user.results() == ["a:=2", None, "5", None]


def test_a_result_that_is_folded_on_the_page_is_edited_whole(user):
    user.enter("expand((1 + x)^150)")
    user.choose("Edit as new input")
    user.type("\n")
    user.settle()
    user.enter("expand(%2 - (1 + x)^150)")
    assert user.results()[2] == "0"
