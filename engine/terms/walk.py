"""Walks over terms. Each visits a shared subterm once, and none recurses."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from scarab.engine.terms.packed import Packed
from scarab.engine.terms.term import Apply, Term

T = TypeVar("T")


def subterms(
    term: Term, *, open_packed: bool = True, stop: Callable[[Term], bool] | None = None
) -> Iterator[Term]:
    """Each distinct subterm, operands first. One that `stop` accepts is given but not entered."""
    seen: set[Term] = set()
    stack: list[tuple[Term, Iterator[Term]]] = []  # each open term, and what comes after it
    waiting: Iterator[Term] = iter((term,))
    while True:
        for part in waiting:
            if part not in seen:
                seen.add(part)
                closed = not open_packed and isinstance(part, Packed)
                if closed or (stop is not None and stop(part)) or not part.args:
                    yield part
                else:
                    stack.append((part, waiting))
                    waiting = iter(part.args)
                    break
        else:
            if not stack:
                return
            part, waiting = stack.pop()
            yield part


def fold(
    term: Term,
    combine: Callable[[Term, list[T]], T],
    *,
    stop: Callable[[Term], bool] | None = None,
) -> T:
    """Compute bottom-up: `combine` gets a subterm and its operands' values.

    It gets no values for a subterm that `stop` accepts.
    """
    values: dict[Term, T] = {}
    for part in subterms(term, stop=stop):
        whole = stop is not None and stop(part)
        values[part] = combine(part, [] if whole else [values[operand] for operand in part.args])
    return values[term]


def with_operands(term: Term, operands: list[Term]) -> Term:
    """The same head over other operands. With none, or the same ones, the term itself."""
    if not operands or tuple(operands) == term.args:
        return term
    return Apply(term.head, operands)


def rewrite(
    term: Term, change: Callable[[Term], Term], *, stop: Callable[[Term], bool] | None = None
) -> Term:
    """Rebuild bottom-up, passing every subterm through `change`. It knows nothing of binding."""
    return fold(term, lambda part, operands: change(with_operands(part, operands)), stop=stop)


def is_packed(term: Term) -> bool:
    return isinstance(term, Packed)


def contains(term: Term, wanted: Callable[[Term], bool]) -> bool:
    """Whether some subterm is wanted. Packed terms, being plain polynomials, are not entered."""
    return any(map(wanted, subterms(term, open_packed=False)))
