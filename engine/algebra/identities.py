"""The table of identities in resources/knowledge/identities.toml. Imports no backend."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files
from typing import Any

from scarab.engine.terms import ONE, TWO, E, Name, Term, call, heads, is_packed, rewrite, substitute

Values = dict[Name, Term]
Z, W, A, B = map(Name, "zwab")


@dataclass(frozen=True)
class Identity:
    """Its formulas are read when first wanted. The file's opening comment explains the fields."""

    name: str
    family: str
    entry: Mapping[str, Any]

    @property
    def title(self) -> str:
        return str(self.entry.get("title", self.entry["left"]))

    @property
    def command(self) -> str:
        return str(self.entry.get("command", ""))

    @property
    def targets(self) -> tuple[str, ...]:
        return tuple(self.entry.get("to", ()))

    @cached_property
    def left(self) -> Term:
        return _read(self.entry["left"])

    @cached_property
    def right(self) -> Term:
        return _read(self.entry["right"])

    @cached_property
    def provided(self) -> tuple[Term, ...]:
        return tuple(map(_read, self.entry.get("provided", ())))

    @cached_property
    def textbook(self) -> Term | None:
        return _read(self.entry["textbook"]) if "textbook" in self.entry else None

    @cached_property
    def needs(self) -> tuple[Term, ...]:
        return tuple(map(_read, self.entry.get("needs", ())))

    def match(self, term: Term) -> Values | None:
        """The variables' values, if the term has the left side's shape, operand for operand."""
        values: Values = {}
        waiting = [(self.left, term)]
        while waiting:
            pattern, part = waiting.pop()
            part = as_power(part) if pattern.head == heads.POWER else part
            if isinstance(pattern, Name):
                if values.setdefault(pattern, part) is not part:
                    return None
            elif not pattern.args or is_packed(part):
                if pattern is not part:
                    return None
            elif pattern.head == part.head and len(pattern.args) == len(part.args):
                waiting += zip(pattern.args, part.args, strict=True)
            else:
                return None
        return values


def as_power(term: Term) -> Term:
    """`exp`, `sqrt` and `root` as the powers that they are; anything else as it is."""
    if term.head == "exp":
        return call(heads.POWER, E, term.args[0])
    if term.head in ("sqrt", "root"):
        degree = term.args[1] if term.head == "root" else TWO
        return call(heads.POWER, term.args[0], call(heads.DIVIDE, ONE, degree))
    return term


@cache
def _table() -> dict[str, dict[str, Any]]:
    text = (files("scarab.resources") / "knowledge" / "identities.toml").read_text("utf-8")
    return tomllib.loads(text)


@cache
def identities() -> Mapping[str, Identity]:
    return {
        name: Identity(name, family, entry)
        for family, entries in _table().items()
        if family != "abbreviations"
        for name, entry in entries.items()
    }


@cache
def identities_for(head: str) -> tuple[Identity, ...]:
    """Those whose left side is a call of this function; `exp` has those of e^z."""
    opening = "e^" if head == "exp" else f"{head}("
    return tuple(one for one in identities().values() if one.entry["left"].startswith(opening))


@cache
def _read(text: str) -> Term:
    from scarab.engine.reading import read_term

    def spelled_out(part: Term) -> Term:
        if (meaning := _table()["abbreviations"].get(part.head)) is None:
            return part
        return substitute(_read(meaning), {Z: part.args[0]})

    return rewrite(read_term(text), spelled_out)
