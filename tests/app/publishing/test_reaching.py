"""Export from the command line and from the window."""

import pytest
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QFileDialog

from scarab.app.cli import main
from scarab.app.publishing.examples import examples

WAIT = 120_000


@pytest.fixture
def window(user):
    return user.window


def test_a_script_is_run_and_exported(tmp_path):
    (script := tmp_path / "a.txt").write_text("## Sums\nfactor(x^2 - 1)")
    assert main(["export", str(script), "-o", str(tmp_path / "a.md")]) == 0
    assert "(x - 1)(x + 1)" in (tmp_path / "a.md").read_text()
    assert main(["export", str(script), "-o", str(tmp_path / "a.pdf"), "--paper", "letter"]) == 0
    assert b"612" in (tmp_path / "a.pdf").read_bytes()


@pytest.mark.parametrize(
    ("source", "output", "status", "words"),
    [
        ("a.py", "a.docx", 2, "Cannot tell the format"),
        ("b.scarab", "a.md", 2, "There is no file"),
        ("a.py", "a.py", 2, "is the worksheet itself"),
        ("a.py", "nowhere/a.md", 1, "Cannot write"),
    ],
)
def test_what_cannot_be_exported_is_told(tmp_path, capsys, source, output, status, words):
    (tmp_path / "a.py").write_text("1 + 1")
    assert main(["export", str(tmp_path / source), "-o", str(tmp_path / output)]) == status
    assert words in capsys.readouterr().err
    assert (tmp_path / "a.py").read_text() == "1 + 1"


def test_an_example_opens_from_help_and_is_exported_and_printed(window, qtbot, tmp_path):
    assert [a.text() for a in window.menus.menu("Help/Examples").actions()] == list(examples())
    window.menus.action("Two-minute tour").trigger()
    assert window.bench.sheet.steps
    assert window.file.path is None
    notices = window.notices.texts

    window.menus.action("Markdown").trigger()
    dialog = window.findChild(QFileDialog)
    dialog.fileSelected.emit(str(tmp_path / "tour.md"))
    dialog.reject()
    assert notices["export"].startswith("Exporting")
    qtbot.waitUntil(lambda: notices["export"].startswith("Exported"), timeout=WAIT)
    assert (tmp_path / "tour.md").read_text().startswith("# A two-minute tour")

    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    window.publisher.print_on(printer)
    qtbot.waitUntil(lambda: notices.get("print", "").startswith("Sent"), timeout=WAIT)
    assert b"/Subtype /Image" in (tmp_path / "printed.pdf").read_bytes()


def test_a_failed_export_is_told_in_the_window(window, qtbot, tmp_path):
    window.publisher.export_to(tmp_path / "nowhere" / "a.html")
    qtbot.waitUntil(lambda: "Cannot write" in window.notices.texts["export"], timeout=WAIT)
