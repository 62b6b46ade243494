"""What LaTeX's commands stand for. Names are without their backslash."""

from scarab.engine.notation import sign_names
from scarab.engine.notation.nodes import Font
from scarab.engine.notation.symbols import GREEK, SIGNS


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


LETTERS = {
    **{name: name for name in (*GREEK, "hbar", "ell")},
    **{f"var{name}": name for name in GREEK if name[0].isupper()},
    **{f"up{name}": name for name in GREEK},
    "infty": "inf",
    "infin": "inf",
    "hslash": "hbar",
    "omicron": "o",
}
SET_LETTERS = {"R": "R", "N": "N", "Z": "Z", "Q": "Q", "C": "C", "Reals": "R", "Complex": "C"}
SIGN_COMMANDS = {
    **sign_names.TEXT_LETTERS,
    **{s.latex[1:]: text for text, s in SIGNS.items() if s.latex[0] == "\\" and text != "％"},
    **sign_names.BINARY,
    **sign_names.RELATIONS,
    **sign_names.ORDINARY,
    **sign_names.DOTS,
    **dict.fromkeys(("leq", "leqslant", "leqq"), "≤"),
    **dict.fromkeys(("geq", "geqslant", "geqq"), "≥"),
    **dict.fromkeys(("vert", "lvert", "rvert", "arrowvert"), "|"),
    **dict.fromkeys(("Vert", "lVert", "rVert", "Arrowvert"), "‖"),
    **dict.fromkeys(("cdotp", "centerdot", "sdot"), "*"),
    **dict.fromkeys(("coloneqq", "coloneq"), ":="),
    "neq": "≠",
    "lt": "<",
    "gt": ">",
    "rightarrow": "→",
    "prime": "'",
    "slash": "/",
    "lbrace": "{",
    "rbrace": "}",
    "lbrack": "[",
    "rbrack": "]",
    "lparen": "(",
    "rparen": ")",
    "lgroup": "(",
    "rgroup": ")",
    "llbracket": "⟦",
    "rrbracket": "⟧",
    "ldotp": ".",
    "degree": "°",
    "textdegree": "°",
    "empty": "∅",
    "mod": "mod",
    "hdots": "…",
    "vline": "|",
    "relbar": "-",
    "Relbar": "=",
    "lq": "`",
    "rq": "'",
    "textendash": "-",
    "exist": "∃",
    "isin": "∈",
    "sub": "⊂",
    "plusmn": "±",
    "lang": "⟨",
    "rang": "⟩",
    "larr": "←",
    "rarr": "→",
    "Rarr": "⇒",
    "harr": "↔",
    "alef": "ℵ",
    "bull": "∙",
    "part": "∂",
    **{character: character for character in "#$&_"},
}
NEGATED = {"=": "≠", "∈": "∉", "<": "≮", ">": "≯", "≤": "≰", "≥": "≱", "∣": "∤", "∼": "≁"}
LOGIC_WORDS = {"land": "and", "lor": "or", "lnot": "not", "neg": "not", "and": "and", "or": "or"}

OPERATOR_WORDS = _words(
    "sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan log ln lg exp det arg gcd "
    "min max deg dim hom ker Pr"
)
# Not LaTeX's own, but so often defined that web pages take them for granted.
CUSTOMARY_WORDS = _words("Re Im sgn arccot arcsec arccsc sech csch tr Tr erf rank lcm")
LIMIT_WORDS = _words("lim limsup liminf sup inf")
WORDS_WITH_LIMITS = _words("min max det gcd Pr argmin argmax")

SPACES = {",": 3, ":": 4, ">": 4, ";": 5, "!": -3, "quad": 18, "qquad": 36, "enspace": 9}
SPACES |= {"thinspace": 3, "medspace": 4, "thickspace": 5, "negthinspace": -3, "enskip": 9}
SPACES |= {"negmedspace": -4, "negthickspace": -5, "hfill": 18, "hfil": 18}
SPACES |= dict.fromkeys((" ", "\n", "\t", "\r", "space", "nobreakspace"), 6)
LENGTH_SPACES = _words("hspace mspace kern mkern hskip mskip")

FONT_COMMANDS = {
    **dict.fromkeys(("mathrm", "mathup"), Font.UPRIGHT),
    **dict.fromkeys(("boldsymbol", "bm", "pmb", "mathbfit"), Font.BOLD_ITALIC),
    **dict.fromkeys(("mathbf", "bold"), Font.BOLD),
    **dict.fromkeys(("mathcal", "mathscr"), Font.SCRIPT),
    **dict.fromkeys(("mathfrak", "frak"), Font.FRAKTUR),
    **dict.fromkeys(("mathbb", "Bbb", "mathds", "mathbbm"), Font.BLACKBOARD),
    "mathit": Font.ITALIC,
    "mathsf": Font.SANS,
    "mathtt": Font.MONO,
    "mathnormal": Font.USUAL,
}
FONT_SWITCHES = {
    **dict.fromkeys(("rm", "sc", "rmfamily", "upshape", "normalfont"), Font.UPRIGHT),
    **dict.fromkeys(("it", "sl", "em", "itshape"), Font.ITALIC),
    **dict.fromkeys(("bf", "bfseries"), Font.BOLD),
    **dict.fromkeys(("mit", "unboldmath"), Font.USUAL),
    "cal": Font.SCRIPT,
    "sf": Font.SANS,
    "tt": Font.MONO,
    "boldmath": Font.BOLD_ITALIC,
}
TEXT_COMMANDS = {
    **dict.fromkeys(_words("text textrm textup textnormal textsc textmd mbox hbox"), Font.USUAL),
    **dict.fromkeys(("textit", "textsl", "emph"), Font.ITALIC),
    "textbf": Font.BOLD,
    "textsf": Font.SANS,
    "texttt": Font.MONO,
}
TEXT_ESCAPES = {
    **{character: character for character in "_%#&${}"},
    "textbackslash": "\\",
    "textless": "<",
    "textgreater": ">",
    "textbar": "|",
    "textasciitilde": "~",
    "textasciicircum": "^",
    "textunderscore": "_",
}
TEXT_ACCENTS = {
    "`": "\u0300",
    "'": "\u0301",
    "^": "\u0302",
    "~": "\u0303",
    "=": "\u0304",
    "u": "\u0306",
    ".": "\u0307",
    '"': "\u0308",
    "H": "\u030b",
    "v": "\u030c",
    "c": "\u0327",
}

ACCENTS = {
    **{
        mark: mark
        for mark in _words(
            "grave acute hat tilde bar breve dot ddot dddot ddddot mathring check vec widehat "
            "widetilde overline underline overbrace underbrace overrightarrow overleftarrow "
            "overleftrightarrow underrightarrow underleftarrow underleftrightarrow boxed cancel "
            "phantom hphantom vphantom"
        )
    },
    "widecheck": "check",
    "widebar": "overline",
    "bcancel": "cancel",
    "xcancel": "cancel",
    "slashed": "not",
    "b": "underline",
    "'": "acute",
    "`": "grave",
    "^": "hat",
    "~": "tilde",
    '"': "ddot",
    ".": "dot",
    "=": "bar",
    "v": "check",
    "u": "breve",
    "Hat": "hat",
}

# These set size, colour, numbering or page breaks, and say nothing of the formula.
IGNORED = _words(
    "displaystyle textstyle scriptstyle scriptscriptstyle tiny scriptsize footnotesize small "
    "normalsize large Large LARGE huge Huge nonumber notag protect relax allowbreak nobreak "
    "smallskip medskip bigskip noindent mathstrut strut limits nolimits displaylimits vfill "
    "centering qedhere displaybreak nolinebreak linebreak null hss joinrel / - * @"
)
IGNORED_WITH_ARGUMENT = _words("label tag vspace color noalign cline skew mathversion")
TRANSPARENT = _words(
    "mathord mathbin mathrel mathopen mathclose mathpunct mathinner smash ensuremath mathclap "
    "mathllap mathrlap lefteqn vcenter rlap llap shoveleft shoveright"
)
SIZES = frozenset(
    size + side for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")
)
