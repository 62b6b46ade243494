"""The 2D formula editor. `widget` is its face in Qt, with `view`, `popup` and `linear_field`.

`state` is a formula with its caret. `motion`, `subterms`, `keystrokes`, `structures`, `brackets`,
`grids`, `inserting` and `deletion` are functions from state to state, and `names` and `sign_words`
read the letters again after each. `editor` gives these names and a `history`, and `keymap` binds
keys to the names. `templates` and `completion` say what can be inserted, `pasting` and `importing`
bring in text from elsewhere, and `speech` puts a formula into words.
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
