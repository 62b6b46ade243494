"""Signs and letters: how each is drawn, spaced, typed in ASCII and written in LaTeX."""

from dataclasses import dataclass
from enum import Enum

from scarab.engine.notation import sign_names
from scarab.engine.notation.nodes import Font


class Atom(Enum):
    """TeX's classes, which decide the space between neighbours."""

    ORDINARY = "ord"
    OPERATOR = "op"
    BINARY = "bin"
    RELATION = "rel"
    OPEN = "open"
    CLOSE = "close"
    PUNCTUATION = "punct"
    INNER = "inner"


@dataclass(frozen=True, slots=True)
class Sign:
    atom: Atom
    glyph: str
    ascii: str
    latex: str


def _signs(atom: Atom, *rows: str) -> dict[str, Sign]:
    """Each row is a token's text, its glyph, its ASCII and its LaTeX."""
    return {text: Sign(atom, *rest) for text, *rest in map(str.split, rows)}


def _named(atom: Atom, characters: dict[str, str]) -> dict[str, Sign]:
    return {c: Sign(atom, c, c, f"\\{command}") for command, c in reversed(characters.items())}


# Keyed by the text of a SYMBOL token. One that is not here is ordinary, and is drawn as it is.
SIGNS = {
    **_named(Atom.BINARY, sign_names.BINARY),
    **_named(Atom.RELATION, sign_names.RELATIONS),
    **_named(Atom.ORDINARY, sign_names.ORDINARY),
    **_named(Atom.INNER, sign_names.DOTS),
    **_named(Atom.OPEN, sign_names.OPENING),
    **_named(Atom.CLOSE, sign_names.CLOSING),
    **_signs(Atom.OPEN, "( ( ( (", "[ [ [ [", r"{ { { \{"),
    **_signs(Atom.CLOSE, ") ) ) )", "] ] ] ]", r"} } } \}"),
    **_signs(
        Atom.BINARY,
        "+ + + +",
        "- − - -",
        r"· ⋅ · \cdot",  # pasted, where it may be a dot product
        r"* ⋅ * \cdot",
        r"× × × \times",
        r"± ± ± \pm",
        r"∓ ∓ ∓ \mp",
        r"mod mod mod \bmod",
    ),
    **_signs(
        Atom.RELATION,
        "= = = =",
        "< < < <",
        "> > > >",
        r"≤ ≤ <= \le",
        r"≥ ≥ >= \ge",
        r"≠ ≠ != \ne",
        r"∈ ∈ in \in",
        r"→ → -> \to",
        ":= ≔ := :=",
        ":: ∷ :: ::",
        "∶ ∶ : :",
    ),
    **_signs(Atom.PUNCTUATION, ", , , ,", "; ; ; ;", r": : : \colon"),
    **_signs(Atom.CLOSE, "! ! ! !"),
    **_signs(Atom.INNER, ".. ‥ .. .."),
    **_signs(
        Atom.ORDINARY,
        "/ / / /",
        "' ′ ' '",
        "? ? ? ?",
        r"% % % \%",
        r"％ % ％ \%",  # per cent, where % is the previous result
        r"‖ ‖ ‖ \|",
        r"∂ ∂ ∂ \partial",
        r"∇ ∇ ∇ \nabla",
    ),
}

_LOWER_GREEK = (
    "alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι "
    "kappa κ lambda λ mu μ nu ν xi ξ pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς tau τ "
    "upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω"
)
_UPPER_GREEK = "Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω"
_words = f"{_LOWER_GREEK} {_UPPER_GREEK}".split()
GREEK = dict(zip(_words[::2], _words[1::2], strict=True))

NUMBER_SETS = {"Naturals": "ℕ", "Integers": "ℤ", "Rationals": "ℚ", "Reals": "ℝ", "Complexes": "ℂ"}

# Names that are drawn as one glyph.
NAMED_GLYPHS = {**GREEK, **NUMBER_SETS, "inf": "∞", "hbar": "ℏ", "ell": "ℓ"}

BRACKETS = {"(": ")", "[": "]", "{": "}", "|": "|", "⌊": "⌋", "⌈": "⌉", "⟨": "⟩", "‖": "‖"}

# Keywords anywhere in a statement, and those that are keywords only at its start.
KEYWORDS = frozenset({"and", "or", "not", "in", "if", "otherwise", "for", "where"})
STATEMENT_WORDS = frozenset({"assume", "depends", "rule", "forget", "reset", "set"})
STATEMENT_WORDS |= {"operator", "noncommuting"}

# A name such as `v_bold` is its letter in another font.
FONT_WORDS = {"bold": Font.BOLD, "cal": Font.SCRIPT, "frak": Font.FRAKTUR, "bb": Font.BLACKBOARD}

INTEGRALS = frozenset("∫∬∭⨌∮∯∰∱∲∳")
SPACED_WORDS = {"limsup": "lim sup", "liminf": "lim inf", "argmax": "arg max", "argmin": "arg min"}

# The combining character of each accent, and the sign of each mark that spans its base.
ACCENT_CHARACTERS = {
    "grave": "\u0300",
    "acute": "\u0301",
    "hat": "\u0302",
    "tilde": "\u0303",
    "bar": "\u0304",
    "breve": "\u0306",
    "dot": "\u0307",
    "ddot": "\u0308",
    "mathring": "\u030a",
    "check": "\u030c",
    "vec": "\u20d7",
    "dddot": "\u20db",
    "ddddot": "\u20dc",
    "widehat": "\u0302",
    "widetilde": "\u0303",
    "widecheck": "\u030c",
}
