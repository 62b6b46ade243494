"""Dead keys and the Compose key on X11, where no input method is running.

Qt's own composer drops an accent that does not fit the next key, so that `x^n` on a German or
French keyboard would be `x n`. This one reads the same tables, and keeps the accent.
"""

import ctypes
import locale
import os
from functools import cache

from PySide6.QtGui import QGuiApplication, QKeyEvent

from scarab.editor.events import typed_by

# Keysyms, and the states of libxkbcommon's composer.
_DEAD_KEYS, _COMPOSE_KEY, _BACKSPACE = range(0xFE50, 0xFE94), 0xFF20, 0xFF08
_ALONE = {0xFE52: "^", 0xFE51: "'"}  # what the dead circumflex and acute mean in a formula
_PERIOD = ord(".")
_COMPOSING, _COMPOSED = 1, 2


def is_left_to_us() -> bool:
    method = os.environ.get("QT_IM_MODULES") or os.environ.get("QT_IM_MODULE", "")
    return QGuiApplication.platformName() == "xcb" and method in ("", "compose", "xim")


@cache
def _tables() -> tuple[ctypes.CDLL, ctypes.c_void_p]:
    """The library, which Qt has loaded already, and a composer. That is null without tables."""
    library = ctypes.CDLL("libxkbcommon.so.0")
    new_table, new_state = library.xkb_compose_table_new_from_locale, library.xkb_compose_state_new
    library.xkb_context_new.restype = new_table.restype = new_state.restype = ctypes.c_void_p
    context, name = ctypes.c_void_p(library.xkb_context_new(0)), locale.setlocale(locale.LC_CTYPE)
    table = new_table(context, ("en_US.UTF-8" if name in ("C", "C.UTF-8") else name).encode(), 0)
    return library, ctypes.c_void_p(table and new_state(ctypes.c_void_p(table), 0))


class Composer:
    def __init__(self) -> None:
        self._keys: list[int] = []

    @property
    def pending(self) -> str:
        """What to show while the next key is awaited."""
        return _ALONE.get(self._keys[0], "·") if self._keys else ""

    def reset(self) -> None:
        self._keys = []

    def press(self, event: QKeyEvent) -> str | None:
        """The text that is now complete, if any; or None for a key that is no concern of ours."""
        keysym, text = event.nativeVirtualKey(), typed_by(event)
        if not (self._keys or keysym in _DEAD_KEYS or keysym == _COMPOSE_KEY):
            return None
        library, state = _tables()
        if not state:
            return _ALONE.get(keysym)
        library.xkb_compose_state_reset(state)
        for key in self._keys:
            library.xkb_compose_state_feed(state, key)
        if not library.xkb_compose_state_feed(state, keysym):
            return ""  # Shift or AltGr
        if (status := library.xkb_compose_state_get_status(state)) == _COMPOSING:
            self._keys.append(keysym)
            return ""
        accent = _ALONE.get(self._keys[0], "") if self._keys else ""
        self.reset()
        # The tables make `^.` a times sign, but `x^.5` is a power.
        if status == _COMPOSED and not (accent and keysym == _PERIOD):
            composed = ctypes.create_string_buffer(256)
            library.xkb_compose_state_get_utf8(state, composed, ctypes.c_size_t(len(composed)))
            return composed.value.decode(errors="ignore")
        return "" if keysym == _BACKSPACE else accent + text
