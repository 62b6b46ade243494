import os
import signal
import subprocess
import sys

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QPushButton

from scarab.app.desk import Desk
from scarab.app.window import Window
from scarab.engine.kernel.jobs import Warm
from scarab.engine.notation.lexer import read_text
from scarab.engine.worksheet.files import read_worksheet, write_worksheet
from scarab.engine.worksheet.script import sheet_from_script
from scarab.engine.worksheet.step import State, Text


def answer_dialog(text):
    def press():
        box = QApplication.activeModalWidget()
        next(each for each in box.buttons() if each.text() == text).click()

    QTimer.singleShot(0, press)


def test_editing_inserting_and_deleting_by_keys_are_all_undone(user):
    user.enter("a := 2", "a + 1")
    user.type("↑↑↑")
    user.choose("Edit this step")
    user.type("0\n")
    user.settle()
    assert user.results() == ["a:=20", "21"]
    user.choose("Insert text")
    user.type("so $a$\n")
    assert user.bench.sheet.steps[1].recipe == Text("so $a$")
    user.type("↑")
    user.press(Qt.Key_Delete)
    user.settle()
    assert user.results() == [None, "a+1"]
    for _ in range(3):
        user.choose("Undo")
    user.settle()
    assert user.results() == ["a:=2", "3"]


def test_the_arguments_of_a_step_are_edited_in_place(user):
    user.enter("x^2 y")
    user.choose("Differentiate")
    user.type("\n")
    user.settle()
    user.type("↑")
    user.choose("Edit this step")
    user.type("y\n")
    user.settle()
    assert user.results() == ["x^2y", "x^2"]


def test_a_saved_worksheet_opens_without_running_anything(user, tmp_path):
    user.enter("check(sqrt(z^2) = z)")
    user.click(next(b for b in user.view().findChildren(QPushButton) if "fails" in b.text()))
    user.settle()
    user.window.file_menu.save_to(path := tmp_path / "claim.scarab")
    assert not user.window.isWindowModified()
    other = user.window.open(path, as_copy=True)
    assert other is not user.window
    assert other.bench.sheet.steps == user.bench.sheet.steps
    assert other.bench.runner.running is None
    assert list(other.page.views.values())[1].plot.picture.dormant
    assert user.window.open(path) is user.window


def test_a_failed_save_keeps_the_work_and_closing_asks(user, tmp_path):
    user.enter("6 * 7")
    assert not user.window.file_menu.save_to(tmp_path / "no such folder" / "a.scarab")
    assert "Cannot save" in user.window.notices.texts["failure"]
    answer_dialog("Cancel")
    assert not user.window.ask_and_close()
    assert user.results() == ["42"]
    user.window.file_menu.save_to(path := tmp_path / "a.scarab")
    user.type("y+")
    answer_dialog("Save")
    assert user.window.ask_and_close()
    assert len(read_worksheet(path).sheet.steps) == 2


def test_a_change_on_disk_is_noticed_and_not_overwritten_unasked(user, tmp_path):
    user.enter("1")
    user.window.file_menu.save_to(path := tmp_path / "shared.scarab")
    write_worksheet(sheet_from_script("2\n3"), path)
    user.wait(lambda: "disk" in user.window.notices.texts)
    answer_dialog("Cancel")
    user.choose("Save")
    user.choose("Reload from disk")
    assert len(user.results()) == 2
    user.choose("Undo")
    assert user.results() == ["1"]


def test_a_damaged_file_is_not_overwritten(user, tmp_path):
    write_worksheet(sheet_from_script("1\n2\n3"), path := tmp_path / "cut.scarab")
    path.write_bytes(damaged := path.read_bytes()[:-60])
    user.window.open(path)
    assert "damaged" in user.window.notices.texts["damage"]
    assert not user.window.file_menu.save_to(path)
    assert path.read_bytes() == damaged


@pytest.mark.skipif(os.name != "posix", reason="SIGKILL")
def test_a_killed_worker_costs_no_step(user):
    user.enter("a := 2")
    user.qtbot.wait(200)  # for the timer that warms the worker
    (kernel := user.bench.kernel._kernel).run(Warm())
    os.kill(worker := kernel.worker_pid, signal.SIGSTOP)  # so that the job cannot end first
    user.bench.enter(read_text("a + 1"))
    user.type("y")
    user.wait(lambda: user.bench.runner._run.request.ticket._worker)
    os.kill(worker, signal.SIGKILL)
    user.settle()
    assert [step.state for step in user.bench.sheet.steps] == [State.DONE, State.FAILED]
    user.choose("Run all")
    user.settle()
    assert user.results() == ["a:=2", "3"]


EDITING = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from scarab.app.desk import Desk
from scarab.app.window import Window
from scarab.engine.notation.lexer import read_text
from scarab.engine.worksheet.step import Text

application = QApplication([])
window = Window(Desk(Path(sys.argv[1])))
window.bench.enter(read_text("6 * 7"))
window.page.entry.editor.set_text("half + typed")
window.page.insert(Text(""), None)
window.page.editor.field.setPlainText("An unfinished paragr")
application.exec()
"""


def test_a_kill_during_editing_loses_nothing(qtbot, tmp_path):
    def is_kept():
        texts = [path.read_text() for path in tmp_path.glob("recovery/[!.]*.[js][sc]*")]
        return all(word in "".join(texts) for word in ('"result": 42', "typed", "paragr"))

    window = Window(Desk(tmp_path))
    qtbot.addWidget(window)
    with subprocess.Popen([sys.executable, "-c", EDITING, str(tmp_path)]) as other:
        try:
            qtbot.waitUntil(is_kept, timeout=120_000)
            window.recover()
            assert window.bench.sheet.steps == ()  # it is alive, so its work is its own
        finally:
            other.kill()
    window.recover()
    first, second = window.bench.sheet.steps
    assert (first.outcome.term.value, second.recipe.text) == (42, "An unfinished paragr")
    assert window.page.entry.editor.text() == "half + typed"
    window.file_menu.save_to(tmp_path / "found.scarab")
    window.page.entry.editor.clear()
    assert window.ask_and_close()
    assert list((tmp_path / "recovery").iterdir()) == []


def test_the_layout_and_recent_files_are_remembered(qtbot, tmp_path):
    window = Window(Desk(tmp_path))
    for title in ("Zoom in", "Show or hide the panels"):
        window.show()
        window.menus.action(title).trigger()
    window.file_menu.save_to(path := tmp_path / "last.scarab")
    window.close()
    qtbot.addWidget(again := Window(Desk(tmp_path)))
    again.show()
    assert (again.bench.zoom, again.desk.recent()) == (1.1, [path.resolve()])
    assert not again.panels["Palette"].isVisible()


def test_find_reaches_into_a_fold_far_down_a_page_of_few_widgets(user, tmp_path):
    script = tmp_path / "long.txt"
    script.write_text("x + 1\n" * 500 + "## End\n#: the needle\n")
    user.window.open(script)
    user.bench.toggle_fold(501)
    user.choose("Find")
    user.type("needle")
    assert user.window.find_bar.count.text() == "1 of 1"
    assert not user.page.views[502].visibleRegion().isEmpty()
    assert len(user.page.views) < 100
