"""Linear equations: of the first order, with constant coefficients, of Euler's kind; systems."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from scarab.engine.algebra.like_terms import joined, product_of, summands
from scarab.engine.algebra.rational import expanded
from scarab.engine.branches.conditions import nonzero_conditions
from scarab.engine.matrices.exponential import flow, mirror_image, rate_and_frequency
from scarab.engine.matrices.operations import inverse
from scarab.engine.matrices.shapes import rows_of
from scarab.engine.matrices.spectrum import spectrum_of
from scarab.engine.solving.cases import Search
from scarab.engine.solving.differential.problem import Differential, Family, jet, split_jet
from scarab.engine.solving.differential.variable_coefficients import by_reduction_of_order
from scarab.engine.solving.field import Field, coefficients_in, normal, tidy
from scarab.engine.solving.inverses import exponential
from scarab.engine.solving.kernels import monomials_of
from scarab.engine.solving.roots import UNKNOWN
from scarab.engine.solving.systems import solve_system
from scarab.engine.solving.values import names_in, put, settle
from scarab.engine.terms import (
    ONE,
    ZERO,
    E,
    Integer,
    Name,
    Term,
    add,
    call,
    divide,
    free_names,
    heads,
    matrix,
    multiply,
    negate,
    operands_of,
    power,
    split_sign,
    subtract,
)

_MOST_SHAPES = 30


def linear_parts(term: Term, names: Sequence[Name]) -> tuple[list[Term], Term] | None:
    """The coefficient of each name, and the rest, if the term is linear in them."""
    coefficients = []
    for name in names:
        parts = coefficients_in(term, name)
        if parts is None or len(parts) > 2:
            return None
        term = parts[0]
        coefficients.append(add(*parts[1:]))
    return None if any(map(split_jet, names_in(*coefficients, term))) else (coefficients, term)


def by_shape(term: Term, variable: Name) -> dict[Term, Term]:
    """A sum as its different functions of the variable, each with its constant coefficient."""
    found: dict[Term, Term] = {}
    for part in summands(expanded(settle(term))):
        negative, size = split_sign(part)
        top, bottom = size.args if size.head == heads.DIVIDE else (size, ONE)
        factors = [
            *operands_of(heads.MULTIPLY, top),
            *[divide(ONE, factor) for factor in operands_of(heads.MULTIPLY, bottom)],
        ]
        shape = product_of(ONE, *[f for f in factors if variable in free_names(f)])
        scale = multiply(*[f for f in factors if variable not in free_names(f)])
        found[shape] = add(found.get(shape, ZERO), negate(scale) if negative else scale)
    return {shape: tidy(scale) for shape, scale in found.items()}


def gathered(term: Term, variable: Name) -> Term:
    parts = by_shape(term, variable).items()
    return settle(joined(product_of(scale, shape) for shape, scale in parts))


def solve_linear(problem: Differential) -> Family | None:
    """None if the equation is not linear, or not of a kind that has a method here."""
    if len(problem.functions) > 1:
        return _system(problem)
    x = problem.variable
    if (parts := linear_parts(problem.terms[0], [*problem.states, *problem.highest])) is None:
        return None
    leading = parts[0][-1]
    coefficients = [normal(divide(part, leading)) for part in parts[0]]
    force = tidy(divide(negate(parts[1]), leading))
    conditions = [c for c in nonzero_conditions([leading], problem.scope) if x not in free_names(c)]
    is_constant = x not in names_in(*coefficients)
    if (basis := _basis(problem, coefficients, conditions)) is None:
        return None
    particular: Term | None = ZERO if force is ZERO else None
    if particular is None and is_constant:
        particular = _by_trial(problem, coefficients, force, conditions)
    if particular is None:
        particular = _by_variation(problem, basis, force, conditions)
    constants = tuple(islice(problem.constants(), len(basis)))
    general = joined([*map(product_of, constants, basis), particular])
    return Family((settle(general),), constants, tuple(conditions))


def _basis(
    problem: Differential, coefficients: list[Term], conditions: list[Term]
) -> list[Term] | None:
    x, order = problem.variable, len(coefficients) - 1
    if x not in names_in(*coefficients):
        return _waves(problem, coefficients, x, conditions)
    if order == 1:
        exponent, needed = problem.integral(tidy(negate(coefficients[0])))
        conditions += needed
        return [exponential(exponent)]
    scaled = [normal(multiply(c, power(x, Integer(order - k)))) for k, c in enumerate(coefficients)]
    if x in names_in(*scaled):
        return by_reduction_of_order(problem, *coefficients[:2]) if order == 2 else None
    falling = [
        multiply(*[subtract(UNKNOWN, Integer(j)) for j in range(k)]) for k in range(order + 1)
    ]
    indicial = coefficients_in(add(*map(multiply, scaled, falling)), UNKNOWN)
    return _waves(problem, indicial or [], call("log", x), conditions)


def _waves(
    problem: Differential, polynomial: list[Term], time: Term, conditions: list[Term]
) -> list[Term]:
    spectrum = spectrum_of(polynomial, problem.scope)
    counts, values = dict(spectrum.values), list(spectrum.values)
    gaps = [
        normal(power(subtract(a, b), Integer(2))) for n, a in enumerate(values) for b in values[:n]
    ]
    conditions += [*spectrum.conditions, *nonzero_conditions(gaps, problem.scope)]
    basis = []
    while counts:
        rate = next(iter(counts))
        count = counts.pop(rate)
        shapes: list[Term] = [ONE]
        if (partner := mirror_image(rate, counts)) is not None and counts[partner] == count:
            del counts[partner]
            rate, frequency = rate_and_frequency(rate, partner)
            shapes = [call(name, product_of(frequency, time)) for name in ("cos", "sin")]
        is_power = time.head == "log"
        growth = power(time.args[0], rate) if is_power else power(E, product_of(rate, time))
        growth = ONE if rate is ZERO else growth
        basis += [
            settle(product_of(power(time, Integer(k)) if k else ONE, growth, shape))
            for k in range(count)
            for shape in shapes
        ]
    return basis


def _is_wave(shape: Term, variable: Name) -> bool:
    """A product of powers, exponentials, sines and cosines: its derivatives are like it."""
    if variable not in free_names(shape) or shape is variable:
        return True
    if shape.head == heads.MULTIPLY:
        return all(_is_wave(factor, variable) for factor in shape.args)
    if shape.head == heads.POWER and isinstance(shape.args[1], Integer):
        return _is_wave(shape.args[0], variable)
    is_exponential = shape.head == heads.POWER and variable not in free_names(shape.args[0])
    if not is_exponential and shape.head not in ("exp", "sin", "cos", "sinh", "cosh"):
        return False
    return len(coefficients_in(shape.args[-1], variable) or ()) == 2


def _by_trial(
    problem: Differential, coefficients: list[Term], force: Term, conditions: list[Term]
) -> Term | None:
    """Undetermined coefficients, with higher powers of x until the equations can be met."""
    x = problem.variable
    shapes = list(by_shape(force, x))
    for shape in shapes:
        if not _is_wave(shape, x) or len(shapes) > _MOST_SHAPES:
            return None
        slopes = by_shape(problem.derivative(shape), x)
        shapes += [new for new, scale in slopes.items() if new not in shapes and scale is not ZERO]
    for _ in coefficients:
        weights = [Name(f"?w{n}") for n in range(len(shapes))]
        trial = add(*map(multiply, weights, shapes))
        images = [multiply(c, problem.derivative(trial, k)) for k, c in enumerate(coefficients)]
        residual = subtract(add(*images), force)
        field = Field([residual], problem.scope)
        varying = [part for part in field.ring.generators if x in free_names(part)]
        equations = [part for _, part in monomials_of(field, field.quotient(residual).top, varying)]
        for case in solve_system(equations, weights, Search(problem.scope, tuple(weights), True)):
            if not case.equations:
                conditions += case.conditions
                return gathered(put(put(trial, dict(case.values)), dict.fromkeys(weights, ZERO)), x)
        shapes = list(dict.fromkeys([*shapes, *[product_of(x, shape) for shape in shapes]]))
    return None


def _by_variation(
    problem: Differential, basis: list[Term], force: Term, conditions: list[Term]
) -> Term:
    wronskian = matrix([[problem.derivative(f, k) for f in basis] for k in range(len(basis))])
    parts = []
    for function, row in zip(basis, inverse(wronskian, problem.scope).term.args, strict=True):
        weight, needed = problem.integral(tidy(multiply(row.args[-1], force)))
        conditions += needed
        parts.append(multiply(weight, function))
    shapes = by_shape(tidy(add(*parts)), problem.variable)
    return settle(joined(product_of(c, shape) for shape, c in shapes.items() if shape not in basis))


def explicit_forms(problem: Differential) -> list[tuple[list[Term], tuple[Term, ...]]]:
    """Each way to solve for the highest derivatives, as the derivative of each state."""
    highest, ways = problem.highest, []
    search = Search(problem.scope, tuple(highest), generic=True)
    for case in solve_system(problem.terms, highest, search):
        values = dict(case.values)
        if len(values) == len(highest) and not case.equations and not case.integers:
            following = [jet(f, k + 1) for f, k in filter(None, map(split_jet, problem.states))]
            conditions = [
                condition
                for condition in case.conditions
                if not any(split_jet(n) or n is problem.variable for n in names_in(condition))
            ]
            ways.append(([values.get(name, name) for name in following], tuple(conditions)))
    return ways


def _system(problem: Differential) -> Family | None:
    x, states, ways = problem.variable, problem.states, explicit_forms(problem)
    if len(ways) != 1 or not all(map(problem.order_of, problem.functions)):
        return None
    parts = [found for slope in ways[0][0] if (found := linear_parts(slope, states))]
    rows, forces = [row for row, _ in parts], [force for _, force in parts]
    if len(parts) < len(states) or x in names_in(matrix(rows)):
        return None
    forward = rows_of(flow(rows, x, problem.scope))
    constants = tuple(islice(problem.constants(), len(states)))
    weights: list[Term] = list(constants)
    conditions = list(ways[0][1])
    if any(force is not ZERO for force in forces):
        for n, row in enumerate(rows_of(flow(rows, negate(x), problem.scope))):
            weight, needed = problem.integral(gathered(add(*map(multiply, row, forces)), x))
            weights[n] = add(weights[n], weight)
            conditions += needed
    chosen = [forward[states.index(jet(function, 0))] for function in problem.functions]
    values = [gathered(normal(add(*map(multiply, row, weights))), x) for row in chosen]
    return Family(tuple(values), constants, tuple(conditions))
