"""Code in the theme's colours, by Pygments."""

from PySide6.QtGui import QColor, QTextCharFormat, QTextCursor, QTextDocument

from scarab.app import theme


class Highlighter:
    def __init__(self, document: QTextDocument) -> None:
        self._document = document

    def show(self, text: str, lexer: str) -> None:
        from pygments.lexers import get_lexer_by_name
        from pygments.token import Comment, Keyword, Name, Number, is_token_subtype

        now = theme.current()
        colours = {
            Comment: now.muted,
            Keyword: now.accent,
            Name.Builtin: now.accent,
            Number: now.error,
        }
        self._document.clear()
        cursor = QTextCursor(self._document)
        cursor.beginEditBlock()
        for _, kind, piece in get_lexer_by_name(lexer).get_tokens_unprocessed(text):
            style = QTextCharFormat()
            if colour := next(
                (c for family, c in colours.items() if is_token_subtype(kind, family)), None
            ):
                style.setForeground(QColor(colour))
            cursor.insertText(piece, style)
        cursor.endEditBlock()
