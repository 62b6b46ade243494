"""Arranging a polynomial by a variable, taking it apart, and dividing."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from scarab.engine.commands import shapes
from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.commands.parameters import likely_variables
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import AS_WRITTEN, EXACT, Outcome
from scarab.engine.terms import (
    ONE,
    Integer,
    Name,
    Term,
    as_integer,
    as_rational,
    call,
    free_names,
    heads,
    number,
    operands_of,
    sorted_names,
    subtract,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

_GROUP = "Polynomials"


def _exactly(
    work: Callable[[int], Term], inputs: Sequence[Term], context: Context, *, equal: bool = False
) -> Outcome:
    """Polynomial arithmetic as an outcome. With `equal`, the result rewrites the first input."""
    from scarab.engine.algebra.ordering import in_order
    from scarab.engine.algebra.outcomes import changed_conditions, polynomial_judgement

    with in_order(context.scope):
        result = work(context.scope.digits)
    conditions = changed_conditions(inputs[0], result, context) if equal else ()
    return Outcome(result, conditions, polynomial_judgement(call(heads.LIST, *inputs), context))


def _in_variables(
    name: str, title: str, wanted: Callable[[Term, Name], bool]
) -> Callable[[Term, Scope], list[Action]]:
    def offers(part: Term, scope: Scope) -> list[Action]:
        variables = [variable for variable in likely_variables(part)[:3] if wanted(part, variable)]
        return [Action(name, (v,), f"{title} in {v.name}") for v in variables[:2]]

    return offers


@command(
    menu=Menu.ALGEBRA,
    title="Collect",
    applies=shapes.can_collect,
    offers=_in_variables("collect", "Collect", shapes.recurs_in),
    rank=32,
    aliases=("Collect", "facsum"),
)
def collect(formula: Term, variable: Term, *, context: Context) -> Outcome:
    """Gather the terms that have the same power of a variable, or of a part such as sin(x).

    >>> collect(a x + b x + x^2 + 1, x)
    x^2 + (a + b)*x + 1
    """
    from scarab.engine.algebra.in_a_variable import collected
    from scarab.engine.algebra.outcomes import unchanged
    from scarab.engine.calculus.series.order_terms import is_series

    if is_series(formula):
        return unchanged(formula)
    if as_rational(variable) is not None or variable.head in (heads.ADD, heads.LIST):
        raise ScarabError("Collect by a name, or by a part such as sin(x).", variable)
    return _exactly(lambda n: collected(formula, variable, n), [formula], context, equal=True)


@command(
    menu=Menu.ALGEBRA,
    title="Partial fractions",
    applies=shapes.has_fraction,
    offers=_in_variables("apart", "Partial fractions", shapes.is_fraction_in),
    rank=22,
    aliases=("Apart", "partfrac", "parfrac"),
)
def apart(fraction: Term, variable: Name, *, context: Context) -> Outcome:
    """Split a fraction into a polynomial and a fraction for each factor of its denominator.

    >>> apart(1/(x^2 - 1), x)
    1/(2*(x - 1)) - 1/(2*(x + 1))
    """
    from scarab.engine.algebra.denominators import partial_fractions

    return _exactly(
        lambda n: partial_fractions(fraction, variable, n), [fraction], context, equal=True
    )


@command(
    menu=Menu.ALGEBRA,
    title="Rationalize the denominator",
    applies=shapes.has_root_below,
    rank=14,
    aliases=("radsimp", "rationalise"),
)
def rationalize(fraction: Term, *, context: Context) -> Outcome:
    """Clear roots and i from denominators.

    >>> rationalize(1/(1 + sqrt(2)))
    sqrt(2) - 1
    """
    from scarab.engine.algebra.denominators import rationalized
    from scarab.engine.algebra.outcomes import changed_conditions, rewritten, unchanged
    from scarab.engine.algebra.rewriter import Rewriter

    outcome = rewritten(fraction, rationalized, context)
    if outcome.term is fraction and shapes.has_root_below(fraction):
        return unchanged(fraction, "No conjugate clears this denominator without making it zero.")
    result = Rewriter(context.scope).with_numbers(outcome.term)
    return replace(outcome, term=result, conditions=changed_conditions(fraction, result, context))


@command(
    menu=Menu.ALGEBRA,
    title="Complete the square",
    applies=shapes.is_short_sum,
    offers=_in_variables("complete_square", "Complete the square", shapes.is_quadratic_in),
    rank=24,
    aliases=("CompleteSquare", "completesquare"),
)
def complete_square(quadratic: Term, variable: Name, *, context: Context) -> Outcome:
    """Write a quadratic as a square plus a constant.

    >>> complete_square(x^2 + 6x + 1, x)
    (x + 3)^2 - 8
    """
    from scarab.engine.algebra.in_a_variable import completed_square

    return _exactly(
        lambda n: completed_square(quadratic, variable, n), [quadratic], context, equal=True
    )


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Horner form",
    applies=shapes.is_short_sum,
    offers=_in_variables("horner", "Horner form", lambda p, v: shapes.degree_bound(p, v) > 2),
    rank=70,
    aliases=("HornerForm",),
)
def horner(polynomial: Term, variable: Name, *, context: Context) -> Outcome:
    """Nest a polynomial, so that it takes the fewest multiplications.

    >>> horner(2x^3 + 3x^2 + 4x + 5, x)
    x*(x*(2*x + 3) + 4) + 5
    """
    from scarab.engine.algebra.in_a_variable import horner_form

    return _exactly(
        lambda n: horner_form(polynomial, variable, n), [polynomial], context, equal=True
    )


def _linear_coefficient(part: Term, scope: Scope) -> list[Action]:
    variables = likely_variables(part)[:1] if shapes.can_collect(part) else []
    return [Action("coeff", (v,), f"Coefficient of {v.name}") for v in variables]


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Coefficient",
    applies=shapes.has_variable,
    offers=_linear_coefficient,
    rewrites=False,
    rank=85,
    aliases=("Coefficient", "ratcoef"),
)
def coeff(formula: Term, variable: Name, power: Term = ONE, *, context: Context) -> Outcome:
    """The coefficient of a power of the variable, in a polynomial or a series.

    >>> coeff((x + y)^4, x, 2)
    6*y^2
    """
    from scarab.engine.algebra.in_a_variable import coefficient_of
    from scarab.engine.calculus.series.order_terms import is_series

    if is_series(formula):
        from scarab.engine.calculus.series.arithmetic import series_coefficient

        return series_coefficient(formula, variable, power, context)
    return _exactly(lambda n: coefficient_of(formula, variable, power, n), [formula], context)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Degree",
    applies=shapes.is_short_sum,
    offers=_in_variables("degree", "Degree", lambda p, v: shapes.degree_bound(p, v) > 2),
    rewrites=False,
    rank=90,
    aliases=("Exponent", "hipow"),
)
def degree(polynomial: Term, variable: Name | None = None, *, context: Context) -> Outcome:
    """The highest power of the variable; with none named, the total degree.

    >>> degree((x^2 + 1)^3, x)
    6
    """
    from scarab.engine.algebra.in_a_variable import degree_of
    from scarab.engine.branches.conditions import nonzero_conditions

    highest, leading = degree_of(polynomial, variable)
    return Outcome(Integer(highest), nonzero_conditions([leading], context.scope), EXACT)


def _common(name: str, given: Sequence[Term], over: Term | None, context: Context) -> Outcome:
    from scarab.engine.algebra.divisibility import common_number, common_polynomial
    from scarab.engine.algebra.outcomes import undone

    terms = [term for operand in given for term in operands_of(heads.LIST, operand)]
    if len(terms) < 2:
        raise ScarabError(f"{name} needs two or more numbers or polynomials.")
    if over is not None:
        elements = [call("compute_over", term, over) for term in terms]
        return Outcome(context.evaluate(call(name, *elements)), judgement=AS_WRITTEN)
    greatest = name == "gcd"
    values = [value for term in terms if (value := as_rational(term)) is not None]
    if len(values) == len(terms):
        return Outcome(number(common_number(values, greatest=greatest)), judgement=EXACT)
    if _has_integer(terms, context):
        return undone(call(name, *terms), f"This {name} depends on the integers' values.")
    return _exactly(lambda n: common_polynomial(terms, n, greatest=greatest), terms, context)


def _has_integer(terms: Sequence[Term], context: Context) -> bool:
    """Whether a name stands for a whole number, and so is no polynomial's variable."""
    if not context.scope.assumptions:
        return False
    from scarab.engine.branches.reasoning import decide

    claims = [call(heads.MEMBER, name, Name("Integers")) for name in sorted_names(*terms)]
    return any(decide(claim, context.scope) for claim in claims)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Greatest common divisor",
    applies=shapes.is_list_of_polynomials,
    rewrites=False,
    maps=False,
    rank=60,
    aliases=("GCD", "PolynomialGCD", "hcf"),
)
def gcd(first: Term, *others: Term, over: Term | None = None, context: Context) -> Outcome:
    """The greatest common divisor of numbers or polynomials, or of a list of them.

    `over` gives the domain of the coefficients.

    >>> gcd(x^2 - 1, x^2 + 2x + 1)
    x + 1
    """
    return _common("gcd", [first, *others], over, context)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Least common multiple",
    applies=shapes.is_list_of_polynomials,
    rewrites=False,
    maps=False,
    rank=61,
    aliases=("LCM", "PolynomialLCM"),
)
def lcm(first: Term, *others: Term, over: Term | None = None, context: Context) -> Outcome:
    """The least common multiple of numbers or polynomials, or of a list of them.

    >>> lcm(4, 6, 10)
    60
    """
    return _common("lcm", [first, *others], over, context)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Resultant",
    applies=shapes.has_variable,
    rewrites=False,
    maps=False,
    aliases=("Resultant",),
)
def resultant(first: Term, second: Term, variable: Name, *, context: Context) -> Outcome:
    """A polynomial in the coefficients that is zero when the two have a root in common.

    >>> resultant(x^2 + y^2 - 1, x - y, x)
    2*y^2 - 1
    """
    from scarab.engine.algebra.divisibility import resultant_of

    return _exactly(lambda n: resultant_of(first, second, variable, n), [first, second], context)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Discriminant",
    applies=shapes.is_short_sum,
    offers=_in_variables(
        "discriminant", "Discriminant", lambda p, v: 2 <= shapes.degree_bound(p, v) <= 4
    ),
    rewrites=False,
    maps=False,
    rank=94,
    aliases=("Discriminant", "discrim"),
)
def discriminant(polynomial: Term, variable: Name, *, context: Context) -> Outcome:
    """A polynomial in the coefficients that is zero when a root is repeated.

    >>> discriminant(a x^2 + b x + c, x)
    b^2 - 4*a*c
    """
    from scarab.engine.algebra.divisibility import discriminant_of

    if polynomial.head == heads.EQUAL:
        polynomial = subtract(*polynomial.args)
    return _exactly(lambda n: discriminant_of(polynomial, variable, n), [polynomial], context)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Remainder",
    applies=shapes.has_value,
    rewrites=False,
    maps=False,
    holds=True,
    aliases=("Mod", "rem", "PolynomialRemainder", "PowerMod"),
)
def mod(dividend: Term, divisor: Term, *, context: Context) -> Outcome:
    """The remainder of numbers, which has the divisor's sign, or of polynomials in one variable.

    >>> mod(x^3 + 2, x^2 + 1)
    -x + 2
    >>> mod(2^(10^30), 7)
    2
    """
    from scarab.engine.algebra.outcomes import unchanged

    if dividend.head == heads.POWER and (modulus := as_integer(divisor)):
        base, exponent = (as_integer(context.evaluate(part)) for part in dividend.args)
        if base is not None and exponent is not None and exponent > 0:
            return Outcome(number(pow(base, exponent, modulus)), judgement=EXACT)
    dividend = context.evaluate(dividend)
    both = [dividend, divisor]
    shared = [name for name in likely_variables(divisor) if name in free_names(dividend)]
    is_polynomial = shared and all(shapes.degree_bound(term, shared[0]) > 0 for term in both)
    if not is_polynomial or _has_integer(both, context):
        return unchanged(context.reduce("mod", dividend, divisor))
    from scarab.engine.algebra.divisibility import remainder

    outcome = _exactly(lambda n: remainder(dividend, divisor, shared[0], n), both, context)
    return replace(outcome, notes=(f"This is the remainder of polynomials in {shared[0].name}.",))
