"""Unicode's mathematical alphabets: the character that is `x` in italic, bold or script."""

import unicodedata
from functools import lru_cache

from scarab.engine.notation.nodes import Font

_ALPHABETS = {
    Font.ITALIC: "ITALIC",
    Font.BOLD: "BOLD",
    Font.BOLD_ITALIC: "BOLD ITALIC",
    Font.SCRIPT: "SCRIPT",
    Font.FRAKTUR: "FRAKTUR",
    Font.BLACKBOARD: "DOUBLE-STRUCK",
    Font.SANS: "SANS-SERIF",
    Font.MONO: "MONOSPACE",
}


@lru_cache(maxsize=4096)
def styled(character: str, font: Font) -> str:
    """The character in that alphabet, or unchanged if the alphabet lacks it."""
    alphabet = _ALPHABETS.get(font)
    if alphabet is None:
        return character
    if (character, font) == ("h", Font.ITALIC):
        return "\N{PLANCK CONSTANT}"
    if character.isdigit() and font is Font.BOLD_ITALIC:
        alphabet = "BOLD"
    words = unicodedata.name(character, "").split()
    letter = " ".join([w for w in words if w not in ("LATIN", "GREEK", "LETTER", "LUNATE")])
    # A few, such as ℝ and ℭ, were in Unicode before the rest, and have older names.
    older = alphabet.replace("FRAKTUR", "BLACK-LETTER")
    for name in (f"MATHEMATICAL {alphabet} {letter}", f"{older} {letter}"):
        try:
            return unicodedata.lookup(name)
        except KeyError:
            continue
    return character
