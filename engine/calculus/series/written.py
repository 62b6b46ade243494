"""A series as its coefficients, and as a term in rising powers."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from scarab.engine.calculus.series.order_terms import Centre, unflattened
from scarab.engine.terms import (
    ONE,
    PACK_ABOVE,
    ZERO,
    Integer,
    Name,
    Packed,
    Term,
    call,
    divide,
    free_names,
    heads,
    multiply,
    negate,
    operands_of,
    power,
    split_sign,
)


@dataclass(frozen=True)
class Expansion:
    """`terms` has FLINT's rationals if `is_rational`, and otherwise SymPy's expressions."""

    centre: Centre
    terms: dict[Fraction, Any]
    order: Fraction | float
    is_rational: bool = True
    is_directional: bool = False  # it was found for a positive offset, and may need that
    is_proved: bool = False
    conditions: tuple[Term, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def has_logarithms(self) -> bool:
        return any(map(self._degree_in_logarithm, self.terms))

    def _degree_in_logarithm(self, exponent: Fraction) -> int:
        if self.is_rational or exponent not in self.terms:
            return 0
        from scarab.engine.calculus.series.general import LOG

        value = self.terms[exponent]
        if not value.has(LOG):
            return 0
        top, bottom = (part.as_poly(LOG) for part in value.as_numer_denom())
        if top is None or bottom is None:
            raised = [abs(p.exp) for p in value.atoms(type(LOG**2)) if p.exp.is_Rational]
            return int(max(raised, default=0)) + 1
        return max(int(top.degree() - bottom.degree()), 0)

    def coefficient(self, exponent: Fraction) -> Term:
        if exponent not in self.terms:
            return ZERO
        value = self.terms[exponent]
        if self.is_rational:
            top = Integer(abs(int(value.p)))
            return divide(negate(top) if value < 0 else top, Integer(int(value.q)))
        import sympy

        from scarab.engine.backends.sympy_terms import from_sympy, to_sympy
        from scarab.engine.calculus.series.general import LOG

        logarithm = sympy.log(to_sympy(self.centre.base), evaluate=False)
        value = value.xreplace({LOG: -logarithm if self.centre.is_infinite else logarithm})
        if value.is_Add or not value.as_numer_denom()[1].is_Atom:
            is_short = exponent and sympy.count_ops(value) < 200 and value.is_rational_function()
            value = min([sympy.factor(value)] * bool(is_short) + [value], key=_preference)
        return from_sympy(sympy.factor_terms(value) if exponent else value)

    def bound(self, order: Fraction) -> Term:
        centre = self.centre
        plain = centre.order_term(order)
        if not (degree := self._degree_in_logarithm(order)):
            return plain
        size = _times(power(call("log", centre.base), Integer(degree)), centre, order)
        return centre.bound(size)


def _preference(value: Any) -> tuple[bool, int]:
    return value.is_Add, value.count_ops()


def _times(coefficient: Term, centre: Centre, exponent: Fraction) -> Term:
    if not exponent:
        return coefficient
    negative, magnitude = split_sign(coefficient)
    top, bottom = magnitude.args if magnitude.head == heads.DIVIDE else (magnitude, ONE)
    above, below = centre.sides(exponent)
    factors = operands_of(heads.MULTIPLY, top)
    logarithms = [factor for factor in factors if centre.variable in free_names(factor)]
    plain = [factor for factor in factors if factor not in logarithms]
    product = divide(multiply(*plain, *above, *logarithms), multiply(bottom, *below))
    return negate(product) if negative else product


def written(found: Expansion, order: Fraction) -> Term:
    exponents = [exponent for exponent in found.terms if exponent < order]
    if len(exponents) > PACK_ABOVE and _can_pack(found, order):
        return _packed(found, exponents, order)
    parts: list[Term] = []
    for exponent in exponents:
        monomial = _times(found.coefficient(exponent), found.centre, exponent)
        parts += [monomial] if exponent else operands_of(heads.ADD, monomial)
    return unflattened([*parts, found.bound(order)])


def _can_pack(found: Expansion, order: Fraction) -> bool:
    name = found.centre.variable.name
    is_plain = found.centre == Centre(Name(name)) and name.isascii() and name[0].isalpha()
    is_taylor = all(n.denominator == 1 and n >= 0 for n in (*found.terms, order))
    return found.is_rational and is_plain and is_taylor


def _packed(found: Expansion, exponents: list[Fraction], order: Fraction) -> Term:
    variable: Name = found.centre.variable
    pieces = []
    for exponent in exponents:
        value = found.terms[exponent]
        raised = variable.name if exponent == 1 else f"{variable.name}^{exponent}"
        factors = [abs(value.p).str()] * (abs(value.p) != 1 or not exponent)
        text = "*".join(factors + [raised] * bool(exponent))
        pieces.append(("- " if value < 0 else "+ ") + text + f"/{value.q}" * (value.q != 1))
    joined = " ".join([*pieces, f"+ O({variable.name}^{order})"])
    text = joined[2:] if joined[0] == "+" else "-" + joined[2:]
    return Packed(heads.ADD, len(pieces) + 1, text, [variable])
