"""Notes on input that is valid, but is probably not what was meant."""

from difflib import get_close_matches

from scarab.engine.notation.symbols import GREEK
from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.terms import PI, Decimal, Integer, Name, Term, heads, subterms

_E, _I = Name("E"), Name("I")

# What other systems and books name differently. Commands list their other names themselves.
_ELSEWHERE = {
    "binomial": "choose ncr comb nchoosek",
    "factorial": "fact",
    "re": "real realpart",
    "im": "imag imagpart",
    "csc": "cosec",
    "tan": "tg",
    "cot": "ctg",
    "atan2": "arctan2",
    "a^b": "pow power",
    "log(x, 10)": "log10 lg",
    "log(x, 2)": "log2",
    "root(x, 3)": "cbrt",
    "root(x, n)": "nthroot",
    "floor(x + 1/2)": "round",
    "“… where x = 2”": "subs subst",
}
_OURS = {theirs: ours for ours, names in _ELSEWHERE.items() for theirs in names.split()}
_SPELT_OUT = {
    "lim": "limit(f, x, a)",
    "sum": "sum(f, k, 1, n)",
    "prod": "product(f, k, 1, n)",
    "int": "integrate(f, x, a, b)",
}


def is_word(spelling: str) -> bool:
    """Whether it is more likely to be meant as a function than as a factor."""
    is_spelt = len(spelling) > 2 and "_" not in spelling[:2] and spelling[:3].isalpha()
    return is_spelt and spelling.partition("_")[0].rstrip("0123456789") not in GREEK


def near_miss(spelling: str, vocabulary: Vocabulary) -> str | None:
    """The known function that an unknown one resembles."""
    lowered = spelling.lower()
    if ours := _OURS.get(lowered) or (is_word(spelling) and vocabulary.foreign_names.get(lowered)):
        return ours
    if not 3 <= len(spelling) <= 30 or spelling in GREEK or spelling[1] == "_":
        return None
    known = [name for name in vocabulary.builtin_functions if len(name) > 1]
    known += vocabulary.user_functions
    if spelling.lower() in known:
        return spelling.lower()
    swapped = [name for name in known if sorted(name) == sorted(spelling)]
    slipped = [name for name in known if len(name) == 3 and name[:2] == spelling[:2]]
    # A doubled letter is likelier than another function: sinn is sin, not sinh.
    doubled = [name for name in known if spelling == name + name[-1]]
    close = doubled or swapped or get_close_matches(spelling.lower(), known, n=1, cutoff=0.75)
    return next(iter(close or (slipped if len(spelling) == 3 else [])), None)


def hints(term: Term, vocabulary: Vocabulary) -> list[str]:
    found: list[str] = []
    for part in subterms(term) if term.head != heads.OPERATOR else ():  # its words are options
        if _looks_like_euler(part) and not vocabulary.is_users("E"):
            found.append("E is an ordinary name here. Euler's number is e.")
        if _looks_imaginary(part) and not vocabulary.is_users("I"):
            found.append("I is an ordinary name here. The imaginary unit is i.")
        if _looks_transposed(part, vocabulary):
            found.append("T is an exponent here. For the transpose, write transpose(A).")
        if isinstance(part, Name) and not vocabulary.is_users(part.name):
            found += _misspelt(part.name, vocabulary)
    return found


def _looks_like_euler(term: Term) -> bool:
    is_raised = term.head == heads.POWER and not isinstance(term.args[1], Integer)
    return (is_raised or term.head == "log") and term.args[:1] == (_E,)


def _looks_imaginary(term: Term) -> bool:
    if term.head == heads.MULTIPLY and _I in term.args:
        others = [factor for factor in term.args if factor is not _I]
        return PI in others or all(isinstance(factor, Integer | Decimal) for factor in others)
    if term.head in (heads.POWER, "exp") and term.args:
        return term.args[-1].head == heads.MULTIPLY and _I in term.args[-1].args
    return term.head == heads.ADD and _I in term.args and isinstance(term.args[0], Integer)


def _looks_transposed(term: Term, vocabulary: Vocabulary) -> bool:
    if term.head != heads.POWER or term.args[1] is not Name("T") or vocabulary.is_users("T"):
        return False
    base = term.args[0]
    return base.head == heads.LIST or (isinstance(base, Name) and base.name[0].isupper())


def _misspelt(name: str, vocabulary: Vocabulary) -> list[str]:
    meant = {"Pi": "pi", "PI": "pi", "oo": "inf", "infinity": "inf", "Infinity": "inf"}.get(name)
    meant = meant or _SPELT_OUT.get(name.partition("_")[0])
    if name[-1] in "xyzt" and vocabulary.is_bare(name[:-1]) and name != "cost":
        meant = f"{name[:-1]}({name[-1]})"
    return [f"{name} is an ordinary name here. Did you mean {meant}?"] if meant else []
