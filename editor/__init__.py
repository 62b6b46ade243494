"""The 2D formula editor. Only `widget` and its `view` import Qt.

`state` is a formula with its caret. `motion`, `keystrokes`, `structures`, `brackets` and
`deletion` are functions from state to state, and `names` reads the letters again after each.
`editor` gives these names and a `history`, `keymap` binds keys to the names, and `importing`
brings in text and rows from elsewhere.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from scarab.editor.widget import MathEdit

__all__ = ["MathEdit"]


def __getattr__(name: str) -> "type[MathEdit]":
    if name != "MathEdit":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from scarab.editor.widget import MathEdit

    return MathEdit
