"""What the characters that people paste stand for."""

import unicodedata

from scarab.engine.notation.symbols import NAMED_GLYPHS

INVISIBLE = frozenset("\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2064\ufeff\ufe0e\ufe0f")

SIGN_SPELLINGS = {
    **dict.fromkeys("−–—‐‑‒﹣－", "-"),
    **dict.fromkeys("·⋅∙∗•\u2062", "*"),
    **dict.fromkeys("÷⁄∕", "/"),
    **dict.fromkeys("′’ʹ", "'"),
    **dict.fromkeys(("<=", "⩽", "≦"), "≤"),
    **dict.fromkeys((">=", "⩾", "≧"), "≥"),
    **dict.fromkeys(("!=", "<>"), "≠"),
    "**": "^",
    "ˆ": "^",
    "==": "=",
    "->": "→",
    "≔": ":=",
    "∣": "|",
    "∊": "∈",
    "⨯": "×",
    "\u2063": ",",
}
WORD_SIGNS = {"∧": "and", "∨": "or", "¬": "not"}
BIG_OPERATORS = frozenset("∑∏∫")

LETTER_NAMES = {
    **{glyph: name for name, glyph in NAMED_GLYPHS.items()},
    # Pasted text does not tell the two shapes of these letters apart.
    "ε": "epsilon",
    "φ": "phi",
    "µ": "mu",
    "∆": "Delta",
    "\u2126": "Omega",
    "ħ": "hbar",
}

SUPERSCRIPTS = dict(
    zip(
        "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ",
        "0123456789+-=()abcdefghijklmnoprstuvwxyz",
        strict=True,
    )
)
SUBSCRIPTS = dict(
    zip("₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", "0123456789+-=()aehijklmnoprstuvx", strict=True)
)


def plain_form(character: str) -> str:
    """`x` for a mathematical italic 𝑥 or a full-width ｘ. One character stays one character."""
    if character in LETTER_NAMES or character in SUPERSCRIPTS or character in SUBSCRIPTS:
        return character
    plain = unicodedata.normalize("NFKC", character)
    return plain if len(plain) == 1 else character


def vulgar_fraction(character: str) -> tuple[str, str] | None:
    """The digits of ½ and its kin."""
    top, _, bottom = unicodedata.normalize("NFKC", character).partition("⁄")
    return (top, bottom) if top and bottom else None
