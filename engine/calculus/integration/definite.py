"""Definite integrals.

The work is done at one choice of the parameters, and what it relies on there becomes a condition.
Quadrature then checks the value at other choices that meet the conditions.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from scarab.engine import terms
from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.branches.conditions import reduce_conditions
from scarab.engine.branches.corrections import reduce_corrections
from scarab.engine.branches.reasoning import decide
from scarab.engine.calculus.decimals import exact, rounded_like
from scarab.engine.calculus.integration import recognition
from scarab.engine.calculus.integration.continuity import continuous
from scarab.engine.calculus.integration.definite_check import check_integral
from scarab.engine.calculus.integration.expressions import (
    MINUS_ONE,
    PI,
    ZERO,
    Expr,
    expanded,
    is_polynomial,
    transformed,
)
from scarab.engine.calculus.integration.fields import factored, plain, shortest
from scarab.engine.calculus.integration.functions import read
from scarab.engine.calculus.integration.indefinite import (
    has_dependent,
    parameter_conditions,
    real,
    sympy_candidates,
)
from scarab.engine.calculus.integration.known_integrals import known_values
from scarab.engine.calculus.integration.problem import Problem, parameter_choices
from scarab.engine.calculus.integration.stretches import DivergentError, Range
from scarab.engine.calculus.integration.verification import check_derivative
from scarab.engine.calculus.integration.writing import written
from scarab.engine.checking.balls import NoValueError, Point, ball_value
from scarab.engine.checking.quadrature import integral_value
from scarab.engine.checking.sampling import variables
from scarab.engine.clock import attempt
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.outcome import EXACT, Judgement, Outcome, Verdict
from scarab.engine.scope import Scope
from scarab.engine.terms import INFINITY, Name, Term, call, contains, free_names, heads, substitute

_MOST_CHOICES = 6
_SECONDS_FOR_DIGITS = 4.0
_RECOGNISED = "This closed form was recognised from 50 digits of quadrature; it was not derived."

_UNCONFIRMED = "Quadrature could not confirm this value."

Candidate = tuple[Expr, list[Term]]


def definite_integral(
    integrand: Term, variable: Name, lower: Term, upper: Term, context: Context
) -> Outcome | None:
    """None if no value was found. Raises if it diverges to no one infinity."""
    integral = call("integrate", integrand, variable, lower, upper)
    if longest_decimal(integral):
        found = definite_integral(exact(integrand), variable, exact(lower), exact(upper), context)
        return found and rounded_like(integral, found, context)
    if has_dependent(integrand, variable, context.scope):
        return None
    if lower is upper:
        return Outcome(terms.ZERO, judgement=EXACT)
    inner = terms.fresh_name(variable.name, free_names(integral))
    integrand = substitute(integrand, {variable: inner})
    scope = context.scope.without(inner)
    if _leaves_the_real_line(lower, upper):
        length = terms.subtract(upper, lower)
        along = substitute(integrand, {inner: terms.add(lower, terms.multiply(length, inner))})
        integrand, lower, upper = terms.multiply(length, along), terms.ZERO, terms.ONE
    try:
        problem = Problem(integrand, inner, scope)
    except ArithmeticError:
        return None
    return _Definite(problem, (lower, upper), context.within(scope)).outcome()


def _leaves_the_real_line(*ends: Term) -> bool:
    if any(contains(end, lambda part: part is INFINITY) for end in ends):
        return False
    with suppress(NoValueError):
        return any(not free_names(end) and ball_value(end, {}, 64).imag != 0 for end in ends)
    return False


class _Definite:
    def __init__(self, problem: Problem, ends: tuple[Term, Term], context: Context) -> None:
        self.problem, self.ends, self.context, self.scope = problem, ends, context, context.scope
        self.integral = call("integrate", problem.integrand, problem.variable, *ends)
        self.parameters = sorted(variables(self.integral), key=repr)
        self.antiderivative: Expr | None = None  # the one that the latest candidate came from

    def outcome(self) -> Outcome | None:
        choices = parameter_choices([self.integral], self.problem.variable, self.scope)
        for point in choices[:_MOST_CHOICES]:
            try:
                return self._at(point)
            except DivergentError as divergence:
                if not self.parameters:
                    return _diverging(divergence)
            except ArithmeticError:
                continue
        return None

    def _at(self, point: Point) -> Outcome | None:
        span = Range(self.problem, self.ends, point, self.context)
        span.require_convergence()
        found = self._first_good(self._own_candidates(span), point) or self._recognised()
        return found or self._first_good(self._sympy_candidates(span), point, is_derived=False)

    def _first_good(
        self, candidates: Iterator[Candidate], point: Point, is_derived: bool = True
    ) -> Outcome | None:
        """One of our own that quadrature cannot reach is given as unchecked; SymPy's is not."""
        fallback = None
        for value, needs in candidates:
            found = self._checked(_tidied(value, self.scope), needs, point)
            if found is not None and found.judgement.verdict is not Verdict.UNCHECKED:
                return found
            if found is not None and is_derived and (value is not ZERO or self.antiderivative):
                fallback = fallback or replace(found, notes=(_UNCONFIRMED,))
        return fallback

    def _own_candidates(self, span: Range) -> Iterator[Candidate]:
        problem = self.problem
        own = problem.candidates(() if self.parameters else span.inner_points())
        known = list(known_values(problem.f, problem.x, span.low, span.high))
        known = [(span.direction * value, needs) for value, needs in known]
        # Euler's integrals have exact conditions, and spare the search a special function.
        yield from (each for each in known if each[0] is not ZERO)
        yield from self._rises(span, own)
        yield from (each for each in known if each[0] is ZERO)

    def _sympy_candidates(self, span: Range) -> Iterator[Candidate]:
        from scarab.engine.calculus.integration.sympy_routes import definite_value

        problem = self.problem
        positive = self.scope.assuming(*self._positive())
        if value := definite_value(problem.integrand, problem.variable, self.ends, positive):
            with suppress(ArithmeticError):
                yield read(value), self._positive()
        yield from self._rises(span, sympy_candidates(problem))

    def _rises(self, span: Range, antiderivatives: Iterator[Expr]) -> Iterator[Candidate]:
        f, x = self.problem.f, self.problem.x
        for found in antiderivatives:
            span.conditions.clear()
            if any(free_names(end) for end in self.ends):
                found = continuous(found, f, x, span.point, self.context)
            try:
                value = span.rise(found)
            except DivergentError:
                if self._is_antiderivative(found):
                    raise
            except ArithmeticError:
                pass
            else:
                self.antiderivative = found
                yield value, [*span.conditions, *parameter_conditions(found, f, x, self.scope)]
                self.antiderivative = None

    def _is_antiderivative(self, found: Expr) -> bool:
        integrand, variable = self.problem.integrand, self.problem.variable
        between = [real(name) for name in (variable, *self.parameters)]
        judgement = check_derivative(written(found), integrand, variable, self.scope, between)
        return judgement.verdict in (Verdict.PROVED, Verdict.CHECKED)

    def _positive(self) -> list[Term]:
        claims = [call(heads.GREATER, name, terms.ZERO) for name in self.parameters]
        return [claim for claim in claims if decide(claim, self.scope) is None]

    def _checked(self, value: Expr, needs: list[Term], point: Point) -> Outcome | None:
        """With the first of ever narrower ranges of the parameters in which quadrature agrees."""
        result = self.context.aside().evaluate(written(value))
        result = reduce_corrections(result, self.scope.assuming(*needs))
        problem, found = self.problem, self.antiderivative
        if (
            found is not None
            and is_polynomial(found, problem.x)
            and is_polynomial(problem.f, problem.x)
        ):
            proof = check_derivative(
                written(found), problem.integrand, problem.variable, self.scope
            )
            if proof.verdict is Verdict.PROVED:
                return Outcome(result, judgement=EXACT)
        reals = [real(name) for name in self.parameters]
        singles = [[each] for each in reals] if len(reals) > 1 else []
        for extra in dict.fromkeys(map(tuple, [[], *singles, reals, self._positive()])):
            conditions = reduce_conditions([*needs, *extra], self.scope)
            judgement = check_integral(self.integral, result, conditions, self.scope, point)
            if judgement.verdict is Verdict.UNCHECKED:  # then claim no more than the work assumed
                conditions = reduce_conditions([*needs, *reals], self.scope)
            if judgement.verdict is not Verdict.REFUTED:
                return Outcome(result, conditions, judgement)
            if dict(judgement.counterexample) == point:
                return None
        return None

    def _recognised(self) -> Outcome | None:
        if self.parameters:
            return None
        with suppress(NoValueError):
            value = attempt(
                lambda: integral_value(self.integral, {}, recognition.BITS),
                _SECONDS_FOR_DIGITS,
                0.4,
            )
            if value is not None and (found := recognition.recognised(value)) is not None:
                judgement = Judgement(Verdict.CHECKED, "Quadrature agrees to 50 digits.", 1)
                return Outcome(written(found), judgement=judgement, notes=(_RECOGNISED,))
        return None


def _diverging(divergence: DivergentError) -> Outcome:
    words = f"The integral diverges {divergence.where}"
    if not divergence.sign:
        raise ScarabError(f"{words}, and has no value.")
    reason = f"Its values {divergence.where} grow too fast, or fall too slowly, to add up."
    value = INFINITY if divergence.sign > 0 else terms.negate(INFINITY)
    return Outcome(value, judgement=Judgement(Verdict.CHECKED, reason, 1), notes=(f"{words}.",))


def _tidied(value: Expr, scope: Scope) -> Expr:
    """With sin(n pi) as 0 for a whole n, as Fourier coefficients need."""

    def at_whole_turns(part: Expr) -> Expr | None:
        if part.head not in ("sin", "cos") or not part.symbols:
            return None
        turns = expanded(part.args[0] / PI)
        if not decide(call(heads.MEMBER, written(turns), Name("Integers")), scope):
            return None
        is_even = decide(call(heads.MEMBER, written(turns / 2), Name("Integers")), scope)
        return ZERO if part.head == "sin" else MINUS_ONE ** (ZERO if is_even else turns)

    value = transformed(value, at_whole_turns)
    with suppress(ArithmeticError):
        return shortest(expanded(value), plain(value), factored(value, circles=True), value)
    return value
