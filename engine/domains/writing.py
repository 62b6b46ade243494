"""Representatives that are sums of monomials."""

from collections.abc import Iterable

from scarab.engine.terms import (
    ONE,
    ZERO,
    Integer,
    Term,
    add,
    divide,
    heads,
    multiply,
    negate,
    power,
    split_sign,
)


def monomial(names: Iterable[Term], exponents: Iterable[int]) -> Term:
    pairs = zip(names, exponents, strict=True)
    return multiply(*[power(name, Integer(n)) for name, n in pairs if n])


def combination(pairs: Iterable[tuple[Term, Term]]) -> Term:
    """The sum of each coefficient times its monomial."""
    return add(*[_scaled(*pair) for pair in pairs if pair[0] is not ZERO])


def _scaled(coefficient: Term, factor: Term) -> Term:
    if factor is ONE:
        return coefficient
    negative, magnitude = split_sign(coefficient)
    if magnitude.head == heads.DIVIDE:
        product = divide(multiply(magnitude.args[0], factor), magnitude.args[1])
    else:
        product = multiply(magnitude, factor)
    return negate(product) if negative else product
