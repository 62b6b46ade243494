"""Any text as LaTeX that prints it, with what a bare TeX installation has."""

import unicodedata

from scarab.engine.notation import sign_names
from scarab.engine.notation.latex import tables
from scarab.engine.notation.symbols import GREEK, SIGNS

_IN_MATHEMATICS = {
    **{sign: entry.latex for sign, entry in SIGNS.items() if not sign.isascii()},
    **{glyph: f"\\{name}" for name, glyph in GREEK.items()},
    **{sign: f"\\{name}" for name, sign in sign_names.BIG_OPERATORS.items()},
    **{glyph: f"\\mathbb{{{letter}}}" for glyph, letter in zip("ℕℤℚℝℂ", "NZQRC", strict=True)},
    **{glyph: f"^{{{sign}}}" for glyph, sign in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "0123456789+-n", strict=True)},
    **{glyph: f"_{digit}" for digit, glyph in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", (f"\\mathrm{c:>2}" for c in "ABEZHIKMNOPTX"), strict=True)),
    "ο": "o", "−": "-", "∞": r"\infty", "√": r"\surd", "°": r"^\circ", "µ": r"\mu", "′": "'",
    "·": r"\cdot", "«": r"\ll", "»": r"\gg", "ħ": r"\hbar", "ℓ": r"\ell", "✓": r"\checkmark",
}  # fmt: skip
_SPELLINGS = {
    **{c: f"\\ensuremath{{{latex}}}" for c, latex in _IN_MATHEMATICS.items() if len(c) == 1},
    **{
        character: f"\\{command}" + "{}" * command.isalpha()
        for command, character in reversed((tables.TEXT_ESCAPES | sign_names.TEXT_LETTERS).items())
    },
    '"': r"\texttt{\char34}", "`": r"\textasciigrave{}", "[": "{[}", "]": "{]}", "*": "{*}",
    "“": "``", "”": "''", "‘": "{`}", "’": "{'}", "„": ",,", "–": "--{}", "—": "---{}",
    "…": r"\dots{}", "\u00a0": "~", "\u202f": r"\,", "\u2009": r"\,", "\u00ad": r"\-",
    "€": r"\texteuro{}", "£": r"\pounds{}", "¥": r"\textyen{}", "§": r"\S{}", "¶": r"\P{}",
    "¿": r"\textquestiondown{}", "¡": r"\textexclamdown{}", "®": r"\textregistered{}",
    "™": r"\texttrademark{}", "½": r"\textonehalf{}", "¼": r"\textonequarter{}",
    "¾": r"\textthreequarters{}", "•": r"\textbullet{}", "▸": r"\ensuremath{\triangleright}",
    "\u200b": "", "\ufeff": "",
}  # fmt: skip
# The ogonek needs a font encoding that a bare installation has no outlines for.
_ACCENTS = {mark: command for command, mark in tables.TEXT_ACCENTS.items() if command != "k"}


def escaped(text: str) -> str:
    """Characters beyond ASCII stay as they are: see `declarations`."""
    spelt = "".join([_SPELLINGS.get(c, c) if c.isascii() else c for c in text])
    for pair in ("--", "''"):  # TeX would join them into one sign
        spelt = spelt.replace(pair, f"{pair[0]}{{}}{pair[1]}").replace(pair, "{}".join(pair))
    return spelt.replace("\n", "\\newline\n")


def declarations(document: str) -> tuple[list[str], list[str]]:
    """Lines that teach pdflatex the document's characters, and those that it has no shape for."""
    lines, lacking = [], []
    for character in sorted({c for c in document if not c.isascii()}):
        if (spelling := _spelling(character)) is None:
            spelling = f"\\missing{{{ord(character):04X}}}"
            lacking.append(character)
        lines.append(f"\\DeclareUnicodeCharacter{{{ord(character):04X}}}{{{spelling}}}")
    return lines, lacking


def _spelling(character: str) -> str | None:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if character.isspace():
        return r"\ "
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if not (letter.isascii() and letter.isalpha() and all(mark in _ACCENTS for mark in marks)):
        return None
    spelling = r"\i" if letter == "i" and unicodedata.combining(marks[0]) == 230 else letter
    for mark in marks:
        spelling = f"\\{_ACCENTS[mark]}{{{spelling}}}"
    return spelling
