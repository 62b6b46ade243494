"""One token in LaTeX. Whatever a name or a text holds, it stays text."""

import re
from functools import lru_cache

from scarab.engine.notation import sign_names
from scarab.engine.notation.latex import tables
from scarab.engine.notation.nodes import Font, Kind, Token
from scarab.engine.notation.printed import as_printed
from scarab.engine.notation.symbols import GREEK, NAMED_GLYPHS, NUMBER_SETS, SIGNS

_NAMES = {
    **{name: f"\\{name}" for name in (*GREEK, *tables.OPERATOR_WORDS, "hbar", "ell")},
    **{name: f"\\mathbb{{{c}}}" for name, c in zip(NUMBER_SETS, "NZQRC", strict=True)},
    "inf": r"\infty",
}
_FONTS = {font: command for command, font in reversed(tables.FONT_COMMANDS.items())}
_TEXT_FONTS = {Font.ITALIC: "textit", Font.BOLD: "textbf", Font.SANS: "textsf", Font.MONO: "texttt"}
_ESCAPES = {
    **{sign: f"${s.latex}$" for sign, s in SIGNS.items() if not sign.isascii()},
    **{glyph: f"$\\{name}$" for name, glyph in GREEK.items()},
    **{
        character: f"\\{command}" + "{}" * command.isalpha()
        for command, character in reversed((tables.TEXT_ESCAPES | sign_names.TEXT_LETTERS).items())
    },
}
_LONE_SIGNS = {"°": r"{}^{\circ}", "⟦": r"[\![", "⟧": r"]\!]", "∛": r"\sqrt[3]{}"}
_LONE_SIGNS |= {character: f"\\{character}" for character in "#$&_"}
_WORD = re.compile(r"[A-Za-z][A-Za-z0-9_]*")


@lru_cache(maxsize=4096)
def token_latex(token: Token, is_called: bool) -> str:
    token = as_printed(token)
    text = token.text
    if token.kind is Kind.SYMBOL:
        if text in SIGNS:
            return SIGNS[text].latex
        if text in _LONE_SIGNS:
            return _LONE_SIGNS[text]
        return text if text in ("|", ".", "!!", "@", '"', "`") else _text(text)
    if token.kind is Kind.WORD:
        return _text(f" {text}" if text == "otherwise" else f" {text} ")
    if token.kind is Kind.NUMBER:
        mantissa, _, exponent = text.partition("e")
        text = rf"{mantissa} \times 10^{{{exponent.lstrip('+')}}}" if exponent else text
        return text if token.font is Font.USUAL else f"\\{_FONTS[token.font]}{{{text}}}"
    if token.kind is Kind.TEXT or not _WORD.fullmatch(text):
        return _text(text, token.font)
    return _name(text, token.font, is_called)


def _name(text: str, font: Font, is_called: bool) -> str:
    # As the name of a variable, `max` must not take its subscript as a limit.
    is_variable = font is Font.USUAL and text in tables.WORDS_WITH_LIMITS and not is_called
    is_command = text in NAMED_GLYPHS or (font in (Font.USUAL, Font.OPERATOR) and not is_variable)
    spelling = _NAMES[text] if is_command and text in _NAMES else text.replace("_", r"\_")
    if font in (Font.USUAL, Font.OPERATOR):
        if len(text) == 1 or spelling.startswith("\\"):
            return spelling
        return (
            f"\\{'operatorname' if is_called or font is Font.OPERATOR else 'mathrm'}{{{spelling}}}"
        )
    if font is Font.BOLD and text in GREEK and text.islower():
        font = Font.BOLD_ITALIC
    return f"\\{_FONTS[font]}{{{spelling}}}"


def _text(text: str, font: Font = Font.USUAL) -> str:
    escaped = "".join([_ESCAPES.get(c, c) if c.isprintable() else " " for c in text])
    return f"\\{_TEXT_FONTS.get(font, 'text')}{{{escaped}}}"
