"""General solutions of c₀(n) a(n) + … + c_d(n) a(n + d) = g(n)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from math import comb

from scarab.engine.algebra.like_terms import joined, product_of, split_powers, summands
from scarab.engine.algebra.rational import expanded
from scarab.engine.branches.conditions import nonzero_conditions
from scarab.engine.evaluation.context import Context
from scarab.engine.matrices.exponential import mirror_image
from scarab.engine.matrices.spectrum import spectrum_of
from scarab.engine.solving.field import coefficients_in, normal, tidy
from scarab.engine.solving.values import put, settle, sign_at
from scarab.engine.terms import (
    ONE,
    ZERO,
    Integer,
    Name,
    Term,
    add,
    call,
    contains,
    divide,
    free_names,
    fresh_name,
    heads,
    list_of,
    multiply,
    negate,
    number,
    power,
    subtract,
)


@dataclass(frozen=True)
class Linear:
    coefficients: list[Term]
    forcing: Term
    index: Name
    first: int  # the least index at which the solution is wanted


@dataclass(frozen=True)
class General:
    basis: list[Term]
    particular: Term


def with_constant_coefficients(problem: Linear, context: Context) -> General | None:
    """For a forcing made of polynomials times powers such as 2ⁿ."""
    coefficients, index = problem.coefficients, problem.index
    if index in free_names(list_of(coefficients)):
        return None
    if (parts := _exponential_parts(problem.forcing, index)) is None:
        return None
    spectrum = spectrum_of(coefficients, context.scope)
    ends = [coefficients[0], coefficients[-1]]
    context.findings.conditions += [*spectrum.conditions, *nonzero_conditions(ends, context.scope)]
    basis = list(_modes(dict(spectrum.values), index, context))
    pieces = [_response(coefficients, base, factor, index) for base, factor in parts.items()]
    return General(basis, joined(pieces))


def _growth(base: Term, index: Name) -> Term:
    return ONE if base is ONE else power(base, index)


def _modes(counts: dict[Term, int], index: Name, context: Context) -> Iterator[Term]:
    while counts:
        value = next(iter(counts))
        count, waves = counts.pop(value), [_growth(value, index)]
        if not free_names(value) and (partner := mirror_image(value, counts)) is not None:
            upper = value if sign_at(call("im", value)) == 1 else partner
            size, angle = (context.evaluate(call(head, upper)) for head in ("abs", "arg"))
            if counts[partner] == count and not contains(angle, lambda part: part.head == "arg"):
                del counts[partner]
                turns = [call(head, product_of(angle, index)) for head in ("cos", "sin")]
                waves = [multiply(_growth(size, index), turn) for turn in turns]
        for k in range(count):
            yield from (multiply(power(index, Integer(k)) if k else ONE, wave) for wave in waves)


def _exponential_parts(forcing: Term, index: Name) -> dict[Term, list[Term]] | None:
    """For each base b, the coefficients of the polynomial that multiplies bⁿ."""
    found: dict[Term, Term] = {}
    for part in summands(expanded(forcing)) if forcing is not ZERO else ():
        coefficient, powers = split_powers(part)
        base: Term = ONE
        factors = [number(coefficient)]
        for factor, count in powers.items():
            whole = power(factor, number(count))
            if factor.head == "exp":
                factor = power(settle(call("exp", ONE)), factor.args[0])
            is_power = factor.head == heads.POWER and index not in free_names(factor.args[0])
            line = coefficients_in(factor.args[1], index) if is_power else None
            if line is not None and len(line) == 2 and count.denominator == 1:
                offset, rate = (power(factor.args[0], product_of(c, number(count))) for c in line)
                base, whole = multiply(base, rate), offset
            factors.append(whole)
        key = normal(settle(base))
        found[key] = add(found.get(key, ZERO), settle(multiply(*factors)))
    polynomials = {base: coefficients_in(factor, index) for base, factor in found.items()}
    if None in polynomials.values():
        return None
    return {base: polynomial for base, polynomial in polynomials.items() if polynomial}


def _response(coefficients: list[Term], base: Term, wanted: list[Term], index: Name) -> Term:
    """u(n) bⁿ, with the polynomial u found from its highest power down."""

    def moment(k: int) -> Term:
        weights = [
            multiply(c, power(base, Integer(j)), Integer(j**k)) for j, c in enumerate(coefficients)
        ]
        return normal(settle(add(*weights)))

    moments = [moment(k) for k in range(len(coefficients) + len(wanted))]
    resonance = next(k for k, value in enumerate(moments) if value is not ZERO)
    found: dict[int, Term] = {}
    for degree in reversed(range(len(wanted))):
        known = [
            multiply(u, Integer(comb(k, degree)), moments[k - degree]) for k, u in found.items()
        ]
        pivot = multiply(Integer(comb(degree + resonance, degree)), moments[resonance])
        found[degree + resonance] = normal(divide(subtract(wanted[degree], add(*known)), pivot))
    polynomial = add(*[multiply(u, power(index, Integer(k))) for k, u in found.items()])
    return settle(multiply(tidy(settle(polynomial)), _growth(base, index)))


def of_first_order(problem: Linear, context: Context) -> General | None:
    """A product, and a sum over it. Either stays undone if it has no closed form."""
    if len(problem.coefficients) != 2:
        return None
    (lower, upper), index = problem.coefficients, problem.index
    taken = {index, *free_names(list_of([lower, upper, problem.forcing]))}
    inner = fresh_name("k", taken)
    ends = (number(problem.first), subtract(index, ONE))
    ratio = put(tidy(negate(divide(lower, upper))), {index: inner})
    scope = context.scope.assuming(call(heads.AT_LEAST, index, ends[0]))
    context = context.within(scope.with_members([index], "Integers"))
    growth = context.evaluate(call("product", ratio, inner, *ends))
    if problem.forcing is ZERO:
        return General([growth], ZERO)
    outer = fresh_name("j", taken) if growth.head == "product" else inner
    step = divide(
        put(divide(problem.forcing, upper), {index: outer}), put(growth, {index: add(outer, ONE)})
    )
    return General([growth], multiply(growth, context.evaluate(call("sum", step, outer, *ends))))


def by_sympy(problem: Linear, context: Context) -> General | None:
    """Polynomial coefficients. It is a candidate, and counts only with a full basis."""
    import sympy

    from scarab.engine.backends.sympy_terms import from_sympy, to_sympy

    index, unknown = to_sympy(problem.index, context.scope), sympy.Function("unknown")
    parts = [
        to_sympy(c, context.scope) * unknown(index + j) for j, c in enumerate(problem.coefficients)
    ]
    try:
        found = sympy.rsolve(sum(parts) - to_sympy(problem.forcing, context.scope), unknown(index))
    except (ValueError, NotImplementedError, TypeError, AttributeError, sympy.PolynomialError):
        return None
    constants = sympy.symbols(f"C0:{len(parts) - 1}")
    if found is None or not found.free_symbols >= set(constants):
        return None
    particular = from_sympy(found.subs(dict.fromkeys(constants, 0)))
    return General([from_sympy(found.diff(constant)) for constant in constants], particular)
