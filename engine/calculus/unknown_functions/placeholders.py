"""Names that stand in for calls such as `y''(x)`, to solve for one or differentiate by it."""

from collections.abc import Iterable, Mapping

from scarab.engine.knowledge.functions import functions
from scarab.engine.terms import heads
from scarab.engine.terms.term import Name, Term
from scarab.engine.terms.walk import fold, is_packed, rewrite, with_operands


def is_unknown_call(term: Term) -> bool:
    """A call of a function that is neither known nor a command, or of its derivative."""
    from scarab.engine.commands.registry import commands

    is_ours = term.head in functions() or term.head in commands() or term.head in ("cases", "O")
    return heads.is_function(term.head) and bool(term.args) and not is_ours


class Placeholders:
    """A name stands for itself. A call in `own` gets that name, and so what is assumed of it."""

    def __init__(self, parts: Iterable[Term], own: Mapping[Term, Name] | None = None) -> None:
        calls = [part for part in dict.fromkeys(parts) if not isinstance(part, Name)]
        self._names: dict[Term, Name] = {p: Name(f"unknown_{n}_") for n, p in enumerate(calls)}
        self._names |= own or {}
        self._calls: dict[Term, Term] = {name: part for part, name in self._names.items()}

    def name_of(self, part: Term) -> Name:
        return part if isinstance(part, Name) else self._names[part]

    def hidden(self, term: Term) -> Term:
        def combine(part: Term, operands: list[Term]) -> Term:
            return self._names.get(part) or with_operands(part, operands)

        return fold(term, combine, stop=lambda part: part in self._names or is_packed(part))

    def shown(self, term: Term) -> Term:
        return rewrite(term, lambda part: self._calls.get(part, part)) if self._calls else term
