"""Products that are a series only once a factor such as x^a, e^x or n^n is taken out."""

from dataclasses import replace
from fractions import Fraction

from scarab.engine.algebra.like_terms import split_powers
from scarab.engine.calculus.series.order_terms import known_part
from scarab.engine.calculus.series.written import Expansion, written
from scarab.engine.terms import (
    ONE,
    ZERO,
    Term,
    add,
    call,
    divide,
    heads,
    multiply,
    number,
    subtract,
)

GAMMA_LIKE = frozenset({"gamma", "factorial", "binomial"})


def logarithm_of(term: Term) -> Term:
    """A logarithm of a product, term by term, in which Stirling's series can be used."""
    coefficient, powers = split_powers(term)
    parts: list[Term] = [call("log", number(coefficient))]
    for base, count in powers.items():
        if base.head == "binomial":
            n, k = base.args
            top, *below = (call("factorial", part) for part in (n, k, subtract(n, k)))
            value = logarithm_of(divide(top, multiply(*below)))
        elif base.head in GAMMA_LIKE:
            value = call("loggamma", add(base.args[0], ONE if base.head == "factorial" else ZERO))
        elif base.head == heads.POWER:
            value = multiply(base.args[1], logarithm_of(base.args[0]))
        else:
            value = base.args[0] if base.head == "exp" else call("log", base)
        parts.append(multiply(number(count), value))
    return add(*parts)


def split_off(logarithm: Expansion) -> tuple[Term, Term]:
    """The part of a logarithm that does not tend to zero, and its exponential."""
    import sympy

    from scarab.engine.backends.sympy_terms import from_sympy, to_sympy

    large = replace(logarithm, terms={n: c for n, c in logarithm.terms.items() if n <= 0})
    exponent = known_part(written(large, Fraction(1)))
    factor = sympy.S.One
    for part in sympy.Add.make_args(sympy.expand_mul(to_sympy(exponent))):
        inner = next((f for f in sympy.Mul.make_args(part) if isinstance(f, sympy.log)), None)
        factor *= sympy.exp(part) if inner is None else inner.args[0] ** (part / inner)
    return exponent, from_sympy(sympy.powsimp(factor, combine="exp"))
