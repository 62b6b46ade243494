"""The partial derivatives of the known functions, from resources/knowledge/derivatives.toml."""

from functools import cache

from scarab.engine.knowledge.tables import table
from scarab.engine.reading import read_term
from scarab.engine.terms import Name, Term, substitute

# By name and number of arguments: the arguments' names, and the derivative by each.
RULES: dict[tuple[str, int], tuple[list[str], tuple[str, ...]]] = {
    (key.split()[0], len(texts)): (key.split()[1:], tuple(texts))
    for key, texts in table("derivatives.toml").items()
}

_read = cache(read_term)


def partial_derivative(call: Term, index: int) -> Term | None:
    """A known function's derivative by one of its arguments, at those arguments."""
    names, texts = RULES.get((call.head, len(call.args)), ([], ()))
    if not texts or not texts[index]:
        return None
    return substitute(_read(texts[index]), dict(zip(map(Name, names), call.args, strict=True)))
