"""Every formula: the entries' own, and the derivatives and identities that the kernel applies."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, partial

from scarab.engine.algebra.identities import Identity, identities
from scarab.engine.knowledge.derivatives import RULES
from scarab.engine.knowledge.entries import Entry, entries
from scarab.engine.reading import read_term
from scarab.engine.scope import conjuncts, subjects
from scarab.engine.terms import Term, call, contains, free_names, heads

SECTIONS = {
    "definition": "Definition",
    "values": "Special values",
    "derivative": "Derivative",
    "integral": "Integral",
    "series": "Series",
    "identities": "Identities",
}
_IDENTITY_TITLES = {"addition": "Addition", "compositions": "Of an inverse"}
Statement = tuple[Term, tuple[Term, ...]]


@dataclass(frozen=True, eq=False)
class Formula:
    """Worksheets store its name. Its terms are read when first wanted; `text` is for searching."""

    name: str
    title: str
    entry: str
    section: str
    text: str
    read: Callable[[], Statement]

    @cached_property
    def _statement(self) -> Statement:
        return self.read()

    @property
    def claim(self) -> Term:
        return self._statement[0]

    @property
    def conditions(self) -> tuple[Term, ...]:
        return self._statement[1]

    @cached_property
    def is_truncated(self) -> bool:
        """Whether it ends in an order term, and so holds only as z tends to 0 from the right."""
        return contains(self.claim, lambda part: part.head == "O")

    @cached_property
    def words(self) -> frozenset[str]:
        """The names in it, without reading it."""
        found = set(re.findall(r"[A-Za-z]\w*", self.text))
        signs = {"e^": "exp", "!": "factorial", "^": "power"}
        return frozenset(found | {word for sign, word in signs.items() if sign in self.text})


def _name(*phrases: str) -> str:
    """`sin` and `Double angle` give sinDoubleAngle, which the language reads as one name."""
    text = re.sub(r"(?<= )-", "minus ", " ".join(phrases)).replace("/", " over ").replace("'s", "")
    first, *rest = re.findall(r"[A-Za-z0-9]+", text)
    return str(first) + "".join(word[0].upper() + word[1:] for word in rest)


def _read(text: str, condition: str = "") -> Statement:
    return read_term(text), conjuncts(read_term(condition)) if condition else ()


def _read_derivative(text: str, entry: Entry) -> Statement:
    """An entry's condition may be about an argument that this call of it does not have."""
    claim, conditions = _read(text, entry.fields.get("derivative_needs", ""))
    return claim, tuple(c for c in conditions if subjects(c) <= free_names(claim))


def _own(entry: Entry) -> Iterator[Formula]:
    for section in SECTIONS:
        for title, given in entry.fields.get(section, {}).items():
            texts = [given] if isinstance(given, str) else given
            read = partial(_read, *texts)
            yield Formula(_name(entry.name, title), title, entry.name, section, texts[0], read)


def _derivatives() -> Iterator[Formula]:
    for (function, arity), (names, texts) in RULES.items():
        for variable, result in zip(names, texts, strict=True):
            if result and function in entries():
                title = "Derivative" if arity == 1 else f"Derivative by {variable}"
                text = f"diff({function}({', '.join(names)}), {variable}) = {result}"
                read = partial(_read_derivative, text, entries()[function])
                yield Formula(_name(function, title), title, function, "derivative", text, read)


def _general(identity: Identity) -> Statement:
    return call(heads.EQUAL, identity.left, identity.right), identity.provided


def _textbook(identity: Identity) -> Statement:
    assert identity.textbook is not None
    return call(heads.EQUAL, identity.left, identity.textbook), identity.needs


def _subject(left: str) -> str:
    """The entry that an identity belongs to: that of the first function on its left."""
    words = ["exp" if word == "e" else word for word in re.findall(r"[a-z]\w*", left)]
    return next((word for word in words if word in entries()), "power")


def _identities() -> Iterator[Formula]:
    defining = {entry.defined_by for entry in entries().values()}
    for key, identity in identities().items():
        fields = identity.entry
        subject, name = _subject(fields["left"]), _name(key.replace("-", " "))
        other = _subject(fields["right"]) if identity.targets else ""
        usual = _IDENTITY_TITLES.get(identity.family, f"In terms of {other or 'others'}")
        title = fields.get("title", usual)
        section = "definition" if key in defining else "identities"
        text = f"{fields['left']} = {fields['right']}"
        yield Formula(name, title, subject, section, text, partial(_general, identity))
        if "textbook" in fields:
            text = f"{fields['left']} = {fields['textbook']}"
            title, read = f"{title}, textbook form", partial(_textbook, identity)
            yield Formula(f"{name}Textbook", title, subject, section, text, read)


@cache
def formulas() -> Mapping[str, Formula]:
    own = [formula for entry in entries().values() for formula in _own(entry)]
    found: dict[str, Formula] = {}
    for formula in (*_derivatives(), *own, *_identities()):
        if found.setdefault(formula.name, formula) is not formula:
            raise RuntimeError(f"Two formulas are named {formula.name}.")
    return found


def formulas_of(entry: str) -> list[Formula]:
    return [formula for formula in formulas().values() if formula.entry == entry]
