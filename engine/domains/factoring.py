"""Irreducible factors of polynomials that FLINT does not factor, by way of `factor(…, over=)`."""

from scarab.engine.domains.base import Value
from scarab.engine.domains.construction import polynomials_over
from scarab.engine.domains.polynomials import Polynomials
from scarab.engine.domains.quotients import Fractions
from scarab.engine.domains.reading import read
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.terms import (
    Integer,
    Name,
    Term,
    as_integer,
    call,
    heads,
    operands_of,
    split_sign,
)


def irreducibles(ring: Polynomials, value: Value) -> list[tuple[Value, int]]:
    if isinstance(ring.base, Polynomials | Fractions):
        return _with_variables_joined(ring, value)
    if ring.base.parts:
        raise ScarabError(f"Scarab cannot factor polynomials over {ring.base.name}.")
    if ring.degree(value) < 2:
        return [(value, 1)] * ring.degree(value)
    base = ring.base
    numbers = call(base.constructor, Integer(base.digits)) if base.digits else base.term
    over = call(heads.EQUAL, Name("over"), numbers)
    written = Context().evaluate(call("factor", ring.write(ring.standard(value)), over))
    product = written.args[0] if written.head == heads.CONVERT else written
    found = [(read(ring, factor), count) for factor, count in _powers(product)]
    return [(factor, count) for factor, count in found if ring.degree(factor) > 0]


def _powers(product: Term) -> list[tuple[Term, int]]:
    product = split_sign(product)[1]
    if product.head == heads.DIVIDE:
        return _powers(product.args[0])
    return [
        (part.args[0], count)
        if part.head == heads.POWER and (count := as_integer(part.args[1])) and count > 0
        else (part, 1)
        for part in operands_of(heads.MULTIPLY, product)
    ]


def _with_variables_joined(ring: Polynomials, value: Value) -> list[tuple[Value, int]]:
    """By Gauss's lemma, once denominators are cleared."""
    inner = ring.base
    if isinstance(inner, Fractions):
        bottom = inner.base.product(c[1] for c in ring.terms(value).values())
        value, inner = ring.multiply(value, ring.scalar(inner.scalar(bottom))), inner.base
    if not isinstance(inner, Polynomials):
        raise ScarabError(f"Scarab cannot factor polynomials over {ring.base.name}.")
    joined = polynomials_over(inner.base, (*inner.variables, *ring.variables))
    _, found = joined.factors(read(joined, ring.write(value)))
    back = [(read(ring, joined.write(factor)), count) for factor, count in found]
    return [(factor, count) for factor, count in back if ring.reciprocal(factor) is None]
