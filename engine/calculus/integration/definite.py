"""Definite integrals.

The work is done at one choice of the parameters, and what it relies on there becomes a condition.
Quadrature then checks the value at other choices that meet the conditions.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice

from scarab.engine import terms
from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.branches.corrections import reduce_corrections
from scarab.engine.branches.reasoning import decide
from scarab.engine.calculus.decimals import exact, rounded_like
from scarab.engine.calculus.integration import recognition
from scarab.engine.calculus.integration.breaks import critical_parts
from scarab.engine.calculus.integration.clearance import clearance
from scarab.engine.calculus.integration.continuity import continuous
from scarab.engine.calculus.integration.contours import by_residues
from scarab.engine.calculus.integration.definite_check import check_integral
from scarab.engine.calculus.integration.ends import positive
from scarab.engine.calculus.integration.expressions import (
    IMAGINARY,
    POWER,
    ZERO,
    Expr,
    as_power,
    factors,
    is_polynomial,
    is_radical,
    parts_of,
)
from scarab.engine.calculus.integration.fields import factored
from scarab.engine.calculus.integration.functions import read
from scarab.engine.calculus.integration.impulses import with_impulses
from scarab.engine.calculus.integration.indefinite import (
    has_dependent,
    parameter_conditions,
    real,
    sympy_candidates,
)
from scarab.engine.calculus.integration.known_integrals import known_values
from scarab.engine.calculus.integration.problem import Problem, parameter_choices
from scarab.engine.calculus.integration.reductions import by_periods, under_the_sign
from scarab.engine.calculus.integration.search import Sample
from scarab.engine.calculus.integration.stretches import DivergentError, Range
from scarab.engine.calculus.integration.values import tidied
from scarab.engine.calculus.integration.verification import check_derivative
from scarab.engine.calculus.integration.widening import (
    as_cases,
    by_symmetry,
    signs_as_cases,
    with_exceptions,
    without_needless,
)
from scarab.engine.calculus.integration.writing import written
from scarab.engine.calculus.parameter_ranges import plainest
from scarab.engine.checking.balls import NoValueError, Point, ball_value, truth_value
from scarab.engine.checking.numeric_form import wants_digits
from scarab.engine.checking.quadrature import integral_value
from scarab.engine.checking.sampling import constraints_on, variables
from scarab.engine.clock import attempt
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.outcome import EXACT, Judgement, Outcome, Verdict
from scarab.engine.terms import INFINITY, Name, Term, call, contains, free_names, heads, substitute

_MOST_CHOICES = 6
_SECONDS_FOR_DIGITS = 4.0
_SECONDS_BEFORE_DIGITS = 0.7  # for a closed form, when only its digits are wanted
_SECONDS_FOR_A_CASE = 2.0
_SECONDS_UNDER_THE_SIGN = 4.0
_SECONDS_FOR_LATER_ROUNDS = 12.0
_ELSEWHERE = (Fraction(3, 7), Fraction(-3, 7), Fraction(-31, 11), Fraction(31, 11))
_FAR = (Fraction(1003, 7), Fraction(-1003, 7))
_RECOGNISED = "This closed form was recognised from 50 digits of quadrature; it was not derived."

_ALL_DIVERGE = "The integral diverges for each value of its parameters that was tried."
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
    if contains(integrand, lambda part: part.head == "diracdelta"):
        return with_impulses(integrand, variable, (lower, upper), context)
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
    work = _Definite(problem, (lower, upper), context.within(scope))
    if wants_digits(context) and not work.parameters:
        found = attempt(work.outcome, _SECONDS_BEFORE_DIGITS)
        with suppress(NoValueError):
            if found or integral_value(work.integral, {}, 56).rel_accuracy_bits() > 50:
                return found
    return work.outcome()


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
        with suppress(ArithmeticError):
            if not self.parameters and (found := by_periods(self.problem, self.ends, self.context)):
                return found
        choices = parameter_choices([self.integral], self.problem.variable, self.scope)
        failures, divergent = 0, 0
        for point in [*choices[:_MOST_CHOICES], *self._far_choices()]:
            try:
                if (found := self._at(point, is_thorough=not failures)) or failures:
                    return found and self._widened(found)
                failures += 1
            except DivergentError as divergence:
                if not self.parameters:
                    return _diverging(divergence)
                divergent += 1
            except ArithmeticError:
                continue
        if divergent and not failures:
            doubt = Judgement(Verdict.UNCHECKED, _ALL_DIVERGE)
            return Outcome(self.integral, judgement=doubt, notes=(_ALL_DIVERGE,))
        return None

    def _far_choices(self) -> list[Point]:
        """For 1/(900 - x^2) from a to infinity, which diverges at every usual value."""
        points: list[Point] = [dict.fromkeys(self.parameters, terms.number(z)) for z in _FAR]
        claims = constraints_on([self.integral], self.scope, ())
        is_alone = len(self.parameters) == 1
        return [p for p in points if is_alone and all(truth_value(claim, p) for claim in claims)]

    def _widened(self, found: Outcome) -> Outcome:
        if found.judgement.verdict is not Verdict.CHECKED:
            return found
        for name in self.parameters:
            found = by_symmetry(found, self.problem, self.ends, name, self.context)
        if len(self.parameters) == 1:
            found = self._with_other_ranges(found, self.parameters[0])
            found = signs_as_cases(found, self.parameters[0], self.context)
        return with_exceptions(found, self.integral, self.context)

    def _with_other_ranges(self, found: Outcome, name: Name) -> Outcome:
        """As cases, if it converges to something else where its conditions fail."""
        outcomes = [found]
        own = [claim for claim in self.scope.assumptions if variables(claim) == {name}]
        for value in _ELSEWHERE:
            point: Point = {name: terms.number(value)}
            covered = terms.any_of(terms.all_of(each.conditions) for each in outcomes)
            if truth_value(covered, point) is False and all(truth_value(c, point) for c in own):
                other = attempt(partial(self._plainly_at, point), _SECONDS_FOR_A_CASE, 0.3)
                if other and other.judgement.verdict is Verdict.CHECKED:
                    outcomes.append(other)
        return as_cases(outcomes, self.scope) if len(outcomes) > 1 else found

    def _plainly_at(self, point: Point) -> Outcome | None:
        with suppress(ArithmeticError):
            span = Range(self.problem, self.ends, point, self.context)
            span.require_convergence()
            rounds = self.problem.rounds(span.inner_points())
            return self._first_good(self._plain_candidates(span, rounds), point)
        return None

    def _at(self, point: Point, is_thorough: bool) -> Outcome | None:
        span = Range(self.problem, self.ends, point, self.context)
        span.require_convergence()
        rounds = self.problem.rounds(span.inner_points())
        later = partial(self._first_good, self._rises(span, filter(None, rounds)), point)
        return (
            self._first_good(self._plain_candidates(span, rounds), point)
            or self._recognised()
            or attempt(self._under_the_sign, _SECONDS_UNDER_THE_SIGN, 0.6)
            or attempt(later, _SECONDS_FOR_LATER_ROUNDS, 0.7)
            or self._first_good(
                self._sympy_candidates(span) if is_thorough else (), point, is_derived=False
            )
        )

    def _under_the_sign(self) -> Outcome | None:
        found = under_the_sign(self.problem, self.ends, self.parameters, self.context)
        for value, needs in found:
            scope = self.scope.assuming(*needs)
            point = parameter_choices([self.integral], self.problem.variable, scope)[0]
            return self._first_good([(value, needs)], point, is_derived=False)
        return None

    def _first_good(
        self, candidates: Iterable[Candidate], point: Point, is_derived: bool = True
    ) -> Outcome | None:
        """One of our own that quadrature cannot reach is given as unchecked; SymPy's is not."""
        fallback = None
        for value, needs in candidates:
            found = self._checked(value, needs, point)
            if found is not None and found.judgement.verdict is not Verdict.UNCHECKED:
                return found
            source = self.antiderivative
            is_sound = value is not ZERO if source is None else self._is_antiderivative(source)
            if found is not None and is_derived and is_sound:
                fallback = fallback or replace(found, notes=(_UNCONFIRMED,))
        return fallback

    def _plain_candidates(self, span: Range, rounds: Iterator[Expr | None]) -> Iterator[Candidate]:
        problem = self.problem
        known = list(known_values(problem.f, problem.x, span.low, span.high, span.sample))
        if self.parameters or IMAGINARY in parts_of(problem.f):
            with suppress(ArithmeticError):
                found = by_residues(problem.f, problem.x, span.low, span.high, span.sample)
                if found is not None:
                    yield span.direction * found[0], found[1]
        known = [(span.direction * value, needs) for value, needs in known]
        # Euler's integrals have exact conditions, and spare the search a special function.
        yield from (each for each in known if each[0] is not ZERO)
        yield from self._rises(span, filter(None, islice(rounds, 1)))
        for value, needs in known:
            with suppress(ArithmeticError):
                if value is ZERO:
                    yield value, needs or self._convergent(span)

    def _convergent(self, span: Range) -> list[Term]:
        """For a value that came with no account of where the integral exists."""
        if not self.parameters:
            return []
        return [*span.convergence_conditions(), *self._clear_of_singularities(span, ZERO)]

    def _sympy_candidates(self, span: Range) -> Iterator[Candidate]:
        from scarab.engine.calculus.integration.sympy_routes import definite_value

        problem, self.antiderivative = self.problem, None
        positive = self.scope.assuming(*self._positive())
        if value := definite_value(problem.integrand, problem.variable, self.ends, positive):
            needs = self._positive()
            with suppress(ArithmeticError):
                needs += self._convergent(span)
            with suppress(ArithmeticError):
                yield read(value), needs
        yield from self._rises(span, sympy_candidates(problem))

    def _rises(self, span: Range, antiderivatives: Iterator[Expr]) -> Iterator[Candidate]:
        f, x = self.problem.f, self.problem.x
        for found in antiderivatives:
            span.conditions.clear()
            if self.parameters:
                mended = partial(continuous, found, f, x, span.point, self.context)
                found = attempt(mended, _SECONDS_FOR_A_CASE, 0.3) or found
            try:
                value = span.rise(found)
                span.conditions += self._clear_of_singularities(span, found)
            except DivergentError:
                if self._is_antiderivative(found):
                    raise
            except ArithmeticError:
                pass
            else:
                self.antiderivative = found
                yield value, [*span.conditions, *parameter_conditions(found, f, x, self.scope)]
                self.antiderivative = None

    def _clear_of_singularities(self, span: Range, found: Expr) -> list[Term]:
        """The breaks were sought on the real line, so the ends must stay on it."""
        if not self.parameters or not critical_parts(found + self.problem.f, self.problem.x):
            return []
        return [*[real(name) for name in terms.sorted_names(*self.ends)], *clearance(span)]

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
        raw, value = value, tidied(value, self.scope.assuming(*needs))
        result = self._shown(value, needs)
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
        needs = without_needless(needs, self.integral, result, point, self.scope)
        for extra in dict.fromkeys(map(tuple, self._ranges(value, point))):
            conditions = plainest([*needs, *extra], self.scope)
            if any(truth_value(condition, point) is False for condition in conditions):
                continue  # they must at least hold where the work was done
            if extra:
                result = self._shown(tidied(raw, self.scope.assuming(*conditions)), conditions)
            judgement = check_integral(self.integral, result, conditions, self.scope, point)
            if judgement.verdict is Verdict.UNCHECKED:  # then claim no more than the work assumed
                conditions = plainest([*needs, *reals, *extra], self.scope)
            if judgement.verdict is not Verdict.REFUTED:
                return Outcome(result, conditions, judgement)
            if dict(judgement.counterexample) == point:
                return None
        return None

    def _shown(self, value: Expr, conditions: Iterable[Term]) -> Term:
        result = self.context.aside().evaluate(written(value))
        return reduce_corrections(result, self.scope.assuming(*conditions))

    def _ranges(self, value: Expr, point: Point) -> list[list[Term]]:
        """Ever narrower ranges of the parameters."""
        reals, x = [real(name) for name in self.parameters], self.problem.x
        sample = Sample(point, {})
        inner = [p.args[0] for p in parts_of(value) if is_radical(p) or p.head == "log"]
        sizes = {e: sample.value(e) for e in inner if e.symbols}
        roots = [positive(e) for e, z in sizes.items() if z.real > 0 and z.imag.contains(0)]
        signs = [*reals, *roots, *self._signs_kept(value, sample)]
        narrow = [[*reals, *roots], signs, [*self._positive(), *roots], [*self._positive(), *signs]]
        moving = [e for e in critical_parts(self.problem.f, x) if e.symbols != x.symbols]
        is_odd = value is ZERO and IMAGINARY not in parts_of(self.problem.f)
        if moving and (self.antiderivative is not None or is_odd):
            return narrow  # elsewhere, a singularity may move onto the range
        return [[], *[[each] for each in reals], reals, *narrow]

    def _signs_kept(self, value: Expr, sample: Sample) -> list[Term]:
        """That each factor of a divisor or a radicand keeps the sign that it has at the sample."""
        powers = [part.args for part in parts_of(value) if part.head == POWER]
        bases = [base for base, count in powers if count.value < 0 or not count.is_whole]
        found = [as_power(part)[0] for base in bases for part in factors(factored(base))]
        values = {part: sample.value(part) for part in found if part.symbols}
        return [positive(e if z.real > 0 else -e) for e, z in values.items() if z.imag.is_zero()]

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
