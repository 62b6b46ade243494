"""The Help menu's pages."""

from itertools import cycle

from PySide6.QtWidgets import QDialog, QFormLayout, QHBoxLayout, QMessageBox, QWidget

from scarab.app.controls import label

KEYS = {
    "Typing": (
        ("/   ^   _", "Start a fraction, an exponent or a subscript"),
        ("→", "Leave it"),
        ("Tab", "Go to the next empty place"),
        ("\\   Ctrl+Space", "Find a sign, a structure or a command by name"),
        ("Ctrl+M", "Insert a matrix; Ctrl+Enter adds a row, Ctrl+, a column"),
        ("Ctrl+L", "Switch between 2D and plain text"),
        ("Enter", "Make a step"),
        ("%   %3", "The previous result; the result of step 3"),
    ),
    "Selecting": (
        ("Click", "Select a part; click again for more, or drag"),
        ("Ctrl+click", "Add a term that stands apart"),
        ("Drag the selection", "Reorder, move across =, distribute or substitute"),
        ("Alt+←   Alt+→", "Move the selection past its neighbour"),
        ("↑   ↓", "Go from step to step"),
        ("←   →", "Go from part to part; with Shift, take in the next"),
        ("Ctrl+↑   Ctrl+↓", "Select more, or less"),
        ("Enter", "List what can be done with the selection"),
        ("Esc", "Go back to typing"),
    ),
    "Steps": (
        ("F2   Double-click", "Edit a step; what depends on it replays"),
        ("Ctrl+I   Ctrl+T", "Insert a step, or text, below"),
        ("Alt+↑   Alt+↓", "Move the step"),
        ("Ctrl+D   Ctrl+Shift+F", "Delete it; fold it"),
    ),
    "Anywhere": (
        ("Ctrl+K", "Search all commands"),
        ("F1", "Look up the selection"),
        ("Ctrl+F", "Find in the worksheet"),
        ("Ctrl+.", "Stop the step that is running"),
    ),
}


def show_keys(parent: QWidget) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Keys and mouse")
    columns = QHBoxLayout(dialog)
    columns.setContentsMargins(28, 12, 28, 24)
    columns.setSpacing(40)
    left, right = QFormLayout(), QFormLayout()
    for form in (left, right):
        form.setHorizontalSpacing(20)
        form.setVerticalSpacing(8)
        columns.addLayout(form)
    for form, (heading, lines) in zip(cycle((left, right)), KEYS.items()):
        title = label(heading, "heading")
        title.setContentsMargins(0, 12, 0, 0)
        form.addRow(title)
        for keys, meaning in lines:
            form.addRow(label(keys), label(meaning, "muted"))
    dialog.finished.connect(dialog.deleteLater)
    dialog.show()


def show_about(parent: QWidget) -> None:
    from importlib.metadata import version  # slow to load

    QMessageBox.about(
        parent,
        "About Scarab",
        f"Scarab {version('scarab-assistant')}\n\n"
        "A mathematical assistant that tracks branches and checks every step.",
    )
