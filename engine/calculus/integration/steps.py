"""Steps on an integral that is left undone: a change of variable, and integration by parts."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import product

from flint import ctx

from scarab.engine import terms
from scarab.engine.calculus.integration import antiderivative
from scarab.engine.calculus.integration.angles import WAVES, pythagorean_forms, simplified
from scarab.engine.calculus.integration.curves import inverse_of_mobius
from scarab.engine.calculus.integration.definite_check import check_integral
from scarab.engine.calculus.integration.ends import End, UnboundedError
from scarab.engine.calculus.integration.expressions import (
    POWER,
    ZERO,
    E,
    Expr,
    as_power,
    factors,
    is_arithmetic,
    is_polynomial,
    is_radical,
    parts_of,
    replaced,
    split_constant,
    symbol,
    transformed,
)
from scarab.engine.calculus.integration.fields import factored, shortest
from scarab.engine.calculus.integration.functions import INVERSES, apply, derivative, exp, log, read
from scarab.engine.calculus.integration.indefinite import real
from scarab.engine.calculus.integration.parts import SIMPLIFYING
from scarab.engine.calculus.integration.problem import Problem, parameter_choices
from scarab.engine.calculus.integration.search import BITS, Sample, Search, calls
from scarab.engine.calculus.integration.stretches import Range
from scarab.engine.calculus.integration.substitutions import (
    expressed,
    inner_functions,
    without_perfect_powers,
)
from scarab.engine.calculus.integration.writing import written
from scarab.engine.checking.identity import compare
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Outcome, Verdict
from scarab.engine.terms import INFINITY, Name, Term, call, free_names, heads, substitute

_MOST_OFFERS = 2

Step = Callable[[Term, Term, Context], Outcome]


def _is_integral(part: Term) -> bool:
    return part.head in ("integrate", "integral") and len(part.args) in (2, 4)


def on_the_integral(formula: Term, step: Step, argument: Term, context: Context) -> Outcome:
    """Take a step on the formula's one integral. The rest stays as written."""
    if formula.head == heads.IF:
        context.require(context.evaluate(formula.args[1]))
        formula = formula.args[0]
    found = [part for part in terms.subterms(formula, stop=_is_integral) if _is_integral(part)]
    if len(found) != 1:
        message = "This step needs an integral, as in integrate(f, x), and only one."
        raise ScarabError(message, formula)
    outcome = step(found[0], argument, context)
    whole = terms.rewrite(
        formula, lambda part: outcome.term if part is found[0] else part, stop=_is_integral
    )
    return replace(outcome, term=whole)


def _opened(integral: Term, context: Context) -> tuple[Term, Name, list[Term]]:
    """The evaluated parts of an integral, which itself stays undone."""
    body, variable, *ends = integral.args
    if not isinstance(variable, Name):
        raise ScarabError("The variable of an integral must be a name.", variable)
    inner = context.within(context.scope.without(variable) if ends else context.scope)
    return inner.evaluate(body), variable, [context.evaluate(end) for end in ends]


def _undone(g: Expr, u: Expr, ends: list[Term]) -> Term:
    """With its constant factors in front."""
    if g is ZERO:
        return terms.ZERO
    constant, rest = split_constant(g, u)
    negative, scale = terms.split_sign(written(constant))
    top, bottom = scale.args if scale.head == heads.DIVIDE else (scale, terms.ONE)
    integral = call("integrate", written(rest, u), u.term, *ends)
    return terms.divide(terms.multiply(terms.negate(top) if negative else top, integral), bottom)


def _inverse(g: Expr, x: Expr, value: Expr) -> Expr | None:
    """An x at which g has the value, by undoing one operation after another."""
    if (found := inverse_of_mobius(g, x, value)) is not None:
        return found
    if g.head in ("+", "*"):
        varying = [part for part in g.args if part.has(x)]
        for wave, name in product(calls(g, x, WAVES), ("tan", "tanh")):
            if not (scale := g / apply(name, *wave.args)).has(x):
                return _inverse(wave.args[0], x, apply(f"a{name}", value / scale))
        if len(varying) != 1:
            return None
        return _inverse(
            varying[0], x, value - g + varying[0] if g.head == "+" else value * varying[0] / g
        )
    if g.head == POWER:
        base, count = g.args
        return (
            _inverse(count, x, log(value)) if base is E else _inverse(base, x, value ** (1 / count))
        )
    if g.head == "log" or g.head in INVERSES:
        return _inverse(g.args[0], x, exp(value) if g.head == "log" else apply(g.head[1:], value))
    return _inverse(g.args[0], x, apply(f"a{g.head}", value)) if g.head in WAVES else None


def _in_new_variable(f: Expr, g: Expr, x: Expr, u: Expr, guess: bool = True) -> Expr | None:
    """h, so that f dx is h(u) du for u = g(x)."""
    quotient = f / derivative(g, x)
    for form in (quotient, *pythagorean_forms(quotient)):
        if (found := expressed(form, g, x, u)) is not None:
            return found
    inverse = _inverse(g, x, u) if guess or is_radical(g) else None
    if inverse is None:
        return None
    base, unit = as_power(g)

    def change(part: Expr) -> Expr | None:
        other, count = as_power(part)
        return u ** (count / unit) if other is base and (count / unit).is_whole else None

    found = replaced(transformed(f, change), {x: inverse}) * derivative(inverse, u)
    return shortest(found, factored(found))


def with_new_variable(integral: Term, substitution: Term, context: Context) -> Outcome:
    body, variable, ends = _opened(integral, context)
    old, sides = free_names(body) | {variable}, substitution.args
    new = free_names(substitution) - old if substitution.head == heads.EQUAL else frozenset()
    if sides[:1] and sides[0] in new:
        new = frozenset([name for name in new if name is sides[0]])
    if len(new) != 1 or sides[0] not in (*new, variable):
        text = variable.name
        message = f"Write the substitution as u = g({text}) or as {text} = g(u), with a new name u."
        raise ScarabError(message, substitution)
    (name,) = new
    x, u = symbol(variable), symbol(name)
    try:
        f, given = read(body, variable), read(sides[1], variable if sides[0] is name else name)
        g = given if sides[0] is name else _inverse(given, u, x)
        if g is None or not g.has(x):
            h = None
        elif sides[0] is name:
            h = _in_new_variable(f, g, x, u)
        else:
            h = simplified(replaced(f, {x: given}) * derivative(given, u), u)
        if h is None or g is None:
            raise ScarabError(
                f"The integrand could not be written in {name.name} alone.", substitution
            )
        h = _without_roots(h, u, g, Problem(body, variable, context.scope), ends, context)
        new_ends = [_end_value(g, x, ends, place, context) for place in range(len(ends))]
    except ArithmeticError as error:
        raise ScarabError("This substitution cannot be carried out here.", substitution) from error
    result = _undone(h, u, new_ends)
    if ends:
        return _confirmed(call("integrate", body, variable, *ends), result, context)
    back = terms.multiply(substitute(written(h), {name: written(g)}), written(derivative(g, x)))
    for conditions in ((), (real(variable),), (call(heads.GREATER, variable, terms.ZERO),)):
        judgement = compare(back, body, context.scope, conditions)
        if judgement.verdict is not Verdict.REFUTED:
            binding = call(heads.EQUAL, name, written(g, x))
            return Outcome(call(heads.WHERE, result, binding), conditions, judgement)
    raise ScarabError(f"This substitution does not hold on every branch. {judgement.reason}")


def _without_roots(
    h: Expr, u: Expr, g: Expr, problem: Problem, ends: list[Term], context: Context
) -> Expr:
    """sqrt(cos(u)^2) is cos(u), if it is so wherever u = g(x) goes."""
    if ends:
        points = Range(
            problem,
            (ends[0], ends[1]),
            _typical(problem.integrand, ends, problem.variable, context),
            context,
        ).inner_points()
    else:
        points = problem.real_points()
    meanings = {u: g}
    samples = [Sample(point, meanings) for point in points]
    with ctx.workprec(BITS):
        plainer, steps = without_perfect_powers(h, u, Search((), samples, samples, meanings))
    return h if steps else plainer


def _typical(body: Term, ends: list[Term], variable: Name, context: Context) -> dict[Name, Term]:
    return dict(parameter_choices([body, *ends], variable, context.scope)[0])


def _end_value(g: Expr, x: Expr, ends: list[Term], place: int, context: Context) -> Term:
    assert isinstance(x.term, Name)
    point = _typical(written(g), ends, x.term, context)
    span = Range(Problem(written(g), x.term, context.scope), (ends[0], ends[1]), point, context)
    side = span.direction * (-1 if place else 1)
    try:
        return written(End(x, span.low if side > 0 else span.high, side, point, context).value(g))
    except UnboundedError as error:
        if not error.sign:
            raise
        return INFINITY if error.sign > 0 else terms.negate(INFINITY)


def _confirmed(integral: Term, result: Term, context: Context) -> Outcome:
    names = terms.sorted_names(integral)
    for conditions in dict.fromkeys([(), tuple(call(heads.GREATER, n, terms.ZERO) for n in names)]):
        judgement = check_integral(integral, result, conditions, context.scope)
        if judgement.verdict is not Verdict.REFUTED:
            return Outcome(result, conditions, judgement)
    raise ScarabError(
        "That step would change the integral's value: something in it is not smooth, or not "
        "one-to-one, over the whole range. Split the range first."
    )


def integrated_by_parts(integral: Term, factor: Term, context: Context) -> Outcome:
    body, variable, ends = _opened(integral, context)
    x = symbol(variable)
    try:
        u = read(factor, variable)
        rest = read(body, variable) / u
        found = antiderivative(written(rest, x), variable, context)
        if found is None:
            message = (
                f"No antiderivative was found for the other factor, {term_text(written(rest, x))}."
            )
            raise ScarabError(message, factor)
        v = read(found.term, variable)
        remainder = v * derivative(u, x)
        remainder = shortest(remainder, factored(remainder))
        edge = written(u * v, x)
        if ends:
            problem = Problem(body, variable, context.scope)
            span = Range(
                problem, (ends[0], ends[1]), _typical(body, ends, variable, context), context
            )
            edge = written(span.rise(u * v))
    except ArithmeticError as error:
        raise ScarabError(
            "This integral cannot be taken by parts with that factor.", factor
        ) from error
    result = terms.add(edge, _undone(-remainder, x, ends))
    context.findings.conditions += found.conditions
    if ends:
        return _confirmed(call("integrate", body, variable, *ends), result, context)
    rate = terms.subtract(call("diff", edge, variable), written(remainder))
    judgement = compare(rate, body, context.scope, found.conditions)
    if judgement.verdict is Verdict.REFUTED:
        raise ScarabError(f"This step does not hold on every branch. {judgement.reason}")
    return Outcome(result, judgement=judgement)


def likely_substitutions(integral: Term) -> list[Term]:
    """Those after which no x is left, as `u = x^2`."""
    body, variable = integral.args[:2]
    found: list[Term] = []
    with suppress(ArithmeticError):
        if isinstance(variable, Name):
            name = terms.fresh_name("u", free_names(integral) | {variable})
            f, x = read(body, variable), symbol(variable)
            inner = [a for p in parts_of(f, x) if not is_arithmetic(p) for a in (p, *p.args)]
            for g in dict.fromkeys([*inner_functions(f, x), *inner]):
                if g.has(x) and g not in (x, f) and _in_new_variable(f, g, x, symbol(name), False):
                    found.append(call(heads.EQUAL, name, written(g, x)))
    return found[:_MOST_OFFERS]


def likely_parts(integral: Term) -> list[Term]:
    """Logarithms and inverse functions first, then polynomials, then the rest."""
    body, variable = integral.args[:2]
    with suppress(ArithmeticError):
        if isinstance(variable, Name):
            x = symbol(variable)
            parts = [part for part in factors(read(body, variable)) if part.has(x)]
            parts.sort(
                key=lambda p: (as_power(p)[0].head not in SIMPLIFYING, not is_polynomial(p, x))
            )
            if len(parts) > 1 or (parts and as_power(parts[0])[0].head in SIMPLIFYING):
                return [written(part, x) for part in parts[:1]]
    return []
