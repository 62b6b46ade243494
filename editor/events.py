"""What a key press asks for: a command of the key map, or some text."""

from PySide6.QtCore import QKeyCombination, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence

from scarab.editor.keymap import KEYMAP

_Modifier = Qt.KeyboardModifier


def command_for(event: QKeyEvent) -> str:
    """The key map's command for this key, or an empty string."""
    modifiers = event.modifiers() & ~(_Modifier.KeypadModifier | _Modifier.GroupSwitchModifier)
    if event.key() == Qt.Key.Key_Backtab:
        return KEYMAP["Shift+Tab"] if not modifiers & _Modifier.ControlModifier else ""
    if not event.key():
        return ""
    return KEYMAP.get(QKeySequence(QKeyCombination(modifiers, Qt.Key(event.key()))).toString(), "")


def typed_by(event: QKeyEvent) -> str:
    """The text that the key types, unless it is a shortcut. Windows reports AltGr as Ctrl+Alt."""
    control = bool(event.modifiers() & _Modifier.ControlModifier)
    alt = bool(event.modifiers() & _Modifier.AltModifier)
    # Alt with a letter opens a menu; on macOS it types signs such as `[` and `π`.
    is_shortcut = control != alt and (
        control or (event.text().isascii() and event.text().isalpha())
    )
    return event.text() if event.text().isprintable() and not is_shortcut else ""
