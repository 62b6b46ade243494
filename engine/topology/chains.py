"""Oriented simplices, their sums, and the boundary operator."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import TYPE_CHECKING, TypeVar

from scarab.engine.algebra.like_terms import joined, product_of, sum_of
from scarab.engine.errors import ScarabError
from scarab.engine.terms import (
    ONE,
    ZERO,
    Apply,
    Constant,
    Name,
    Term,
    all_of,
    any_of,
    as_integer,
    call,
    divide,
    heads,
    is_packed,
    multiply,
    negate,
    split_sign,
    subterms,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

T = TypeVar("T")
SIMPLEX = "simplex"
COLLECTIONS = frozenset({heads.LIST, heads.SET, heads.TUPLE})
Simplex = tuple[Term, ...]  # its vertices, in order
Chain = list[tuple[Term, Simplex]]  # each with its coefficient


def is_vertex(term: Term) -> bool:
    return isinstance(term, Name | Constant) or as_integer(term) is not None


def vertex_place(vertex: Term) -> tuple[str, int]:
    """Numbers rise, and then names, with v2 before v10."""
    if isinstance(vertex, Name | Constant):
        stem = vertex.name.rstrip("0123456789")
        return stem, int("1" + vertex.name[len(stem) :][:18])
    if (value := as_integer(vertex)) is None:
        raise ScarabError("A vertex is a whole number or a name.", vertex)
    return "", value


def oriented(vertices: Sequence[Term]) -> Chain:
    """Exchanging two vertices changes the sign, so a repeated one gives nothing."""
    if not vertices:
        raise ScarabError("A simplex needs a vertex.")
    places = list(map(vertex_place, vertices))
    if len(set(vertices)) < len(vertices):
        return []
    exchanges = sum(a > b for a, b in combinations(places, 2))
    return [(negate(ONE) if exchanges % 2 else ONE, tuple(sorted(vertices, key=vertex_place)))]


def facets(simplex: tuple[T, ...]) -> Iterator[tuple[int, tuple[T, ...]]]:
    """Each face of one dimension less, with its sign in the boundary."""
    for place in range(len(simplex) if len(simplex) > 1 else 0):
        yield -1 if place % 2 else 1, simplex[:place] + simplex[place + 1 :]


def has_simplex(term: Term) -> bool:
    """Whether one stands in its arithmetic."""
    parts = subterms(term, open_packed=False, stop=lambda part: part.head not in heads.ARITHMETIC)
    return any(part.head == SIMPLEX for part in parts)


def chain_of(term: Term) -> Chain:
    """A list of vertices is a simplex, and a list of simplices their sum."""
    if term is ZERO:
        return []
    if term.head == SIMPLEX or (term.head in COLLECTIONS and all(map(is_vertex, term.args))):
        return oriented(term.args)
    if term.head == heads.ADD or term.head in COLLECTIONS:
        return [entry for part in term.args for entry in chain_of(part)]
    if term.head == heads.NEGATE:
        return _scaled(negate(ONE), chain_of(term.args[0]))
    chains = [part for part in term.args if has_simplex(part)]
    scales = [part for part in term.args if not has_simplex(part)]
    if term.head == heads.MULTIPLY and len(chains) == 1:
        return _scaled(multiply(*scales), chain_of(chains[0]))
    if term.head == heads.DIVIDE and scales == [term.args[1]] and chains:
        return _scaled(divide(ONE, scales[0]), chain_of(chains[0]))
    raise ScarabError(
        "A chain is a sum of multiples of simplices, such as 2 simplex(1, 2) - simplex(2, 3).", term
    )


def _scaled(scale: Term, chain: Chain) -> Chain:
    return [(product_of(scale, coefficient), simplex) for coefficient, simplex in chain]


def chain_term(chain: Iterable[tuple[Term, Simplex]]) -> Term:
    """With like simplices collected, in order."""
    coefficients: dict[Simplex, list[Term]] = {}
    for coefficient, simplex in chain:
        coefficients.setdefault(simplex, []).append(coefficient)
    order = sorted(coefficients, key=lambda simplex: (-len(simplex), *map(vertex_place, simplex)))
    totals = [(sum_of(coefficients[simplex]), call(SIMPLEX, *simplex)) for simplex in order]
    return joined(multiply(total, part) for total, part in totals if split_sign(total)[1] != ZERO)


def coefficientwise(claim: Term) -> Term:
    """An equation between chains, as what it says of their coefficients."""
    if claim.head not in (heads.EQUAL, heads.UNEQUAL) or not any(map(is_chain, claim.args)):
        return claim
    left, right = map(chain_of, claim.args)
    claims = [
        Apply(claim.head, [sum_of([c for c, s in side if s == face]) for side in (left, right)])
        for face in dict.fromkeys(face for _, face in (*left, *right))
    ]
    return all_of(claims) if claim.head == heads.EQUAL else any_of(claims)


def boundary_of(chain: Chain) -> Chain:
    return [
        (coefficient if sign > 0 else negate(coefficient), face)
        for coefficient, simplex in chain
        for sign, face in facets(simplex)
    ]


def chain_arithmetic(term: Apply, context: Context) -> Term | None:
    """The reducer that collects chains. Its operands are collected, so a look at each is enough."""
    if term.head not in heads.ARITHMETIC or is_packed(term) or not any(map(is_chain, term.args)):
        return None
    if context.scope.vocabulary.is_users(SIMPLEX) or any(p.head == heads.LIST for p in term.args):
        return None
    return chain_term(chain_of(term))


def is_chain(term: Term) -> bool:
    """Whether it ends in a simplex, as a collected chain does."""
    for head in (heads.ADD, heads.NEGATE, heads.MULTIPLY):
        if term.head == head and not is_packed(term):
            term = term.args[-1]
    return term.head == SIMPLEX
