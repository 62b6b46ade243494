"""Differentiation on terms. Nothing is rewritten on the way, so each value keeps its branch."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.algebra.like_terms import product_of, reciprocal, sum_of, summands
from scarab.engine.backends.generators import (
    is_field_element,
    is_packed_polynomial,
    is_polynomial_operation,
    opaque_parts,
)
from scarab.engine.branches.conditions import nonzero_conditions
from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.derivatives import partial_derivative
from scarab.engine.knowledge.functions import functions
from scarab.engine.terms import (
    ONE,
    ZERO,
    Apply,
    E,
    I,
    Name,
    Term,
    as_integer,
    as_rational,
    call,
    contains,
    fold,
    free_names,
    heads,
    is_packed,
    negate,
    number,
    power,
    rewrite,
    sorted_names,
    substitute,
    subterms,
    subtract,
)
from scarab.engine.terms.binding import bound_variable
from scarab.engine.terms.dependence import Dependence
from scarab.engine.terms.names import derived_head, split_derived

if TYPE_CHECKING:
    from scarab.engine.scope import Scope

_LINEAR = frozenset({heads.LIST, heads.TUPLE, heads.EQUAL, heads.PLUS_MINUS})
_STEPS = frozenset({"floor", "ceiling", "frac", "mod"})
_NOT_ANALYTIC = _STEPS | {"re", "im", "conj", "abs", "arg", "sign", "csgn", "unwind"}
_REAL_ON_REALS = frozenset({"sin", "cos", "tan", "exp", "sinh", "cosh", "tanh", "atan", "abs"})
_COMPUTED_APART = frozenset({"diff", "integrate", "sum", "product", "limit", "cases", "O", "hyper"})
_REALS = Name("Reals")


class Differentiator:
    """Derivatives by one variable. `conditions` gathers where they hold.

    `settle` does the arithmetic in a node whose operands are settled, as in `polygamma(1 + 1, x)`.
    """

    def __init__(self, variable: Name, scope: Scope, settle: Callable[[Term], Term]) -> None:
        self.variable, self.scope, self.settle = variable, scope, settle
        self.conditions: list[Term] = []
        self.is_rational = True  # so far nothing but the rules for +, × and whole powers was used
        self.dependence = Dependence.declared_by(scope.statements(heads.DEPENDS))

    def varies(self, term: Term) -> bool:
        return self.variable in free_names(term) or self._has_dependent(free_names(term))

    def _has_dependent(self, names: frozenset[Name]) -> bool:
        """Commands write these as calls first. One that is left has its derivative left undone."""
        behind = self.dependence.behind
        return bool(self.dependence) and any(self.variable in behind(name) for name in names)

    def derivative(self, term: Term, order: int = 1) -> Term:
        return self.derivatives(term, order)[-1]

    def derivatives(self, term: Term, order: int) -> list[Term]:
        """The term, and each derivative up to the order. FLINT takes its steps all at once."""
        if self._suits_flint(term, order):
            from scarab.engine.algebra.rational import rational_derivative

            return [term, rational_derivative(term, self.variable, order, self.scope.digits)]
        chain = [term]
        while len(chain) <= order and chain[-1] is not ZERO:
            chain.append(self._tidied(fold(chain[-1], self._combine, stop=self._is_whole)))
        return chain

    def _suits_flint(self, term: Term, order: int) -> bool:
        """Packed sums do, and a quotient of polynomials, whose derivative is best as one."""
        if not is_packed(term):
            is_quotient = term.head == heads.DIVIDE and all(map(self.varies, term.args))
            if not is_quotient or contains(term, _is_high_power):
                return False
        if self._has_dependent(free_names(term)):
            return False
        parts = [part for part in opaque_parts(term) if self.varies(part)]
        is_plain = all(part is self.variable or is_packed_polynomial(part) for part in parts)
        return order > 0 and is_plain and is_field_element(term)

    def _tidied(self, term: Term) -> Term:
        return rewrite(term, self.settle, stop=is_packed) if longest_decimal(term) else term

    def _is_whole(self, part: Term) -> bool:
        if part.head in _LINEAR:
            return False
        is_apart = part.head in _COMPUTED_APART or bound_variable(part) is not None
        return not self.varies(part) or is_apart or self._is_for_flint(part)

    def _is_for_flint(self, part: Term) -> bool:
        return is_packed_polynomial(part) and not self._has_dependent(free_names(part))

    def _combine(self, term: Term, slopes: list[Term]) -> Term:
        if term.head in _LINEAR:
            return (
                ZERO
                if slopes == [ZERO] and term.head == heads.PLUS_MINUS
                else Apply(term.head, slopes)
            )
        if term.head in heads.RELATIONS or term.head in heads.CONNECTIVES:
            raise ScarabError("An inequality or a condition has no derivative.", term)
        if not self.varies(term):
            return ZERO
        if term is self.variable:
            return ONE
        if self._is_for_flint(term):
            return self.derivative(term)
        if term.head in heads.ARITHMETIC:
            self.is_rational &= is_polynomial_operation(term)
            return self._arithmetic(term, slopes)
        self.is_rational = False
        if term.head in _NOT_ANALYTIC:
            found = self._along_the_reals(term, slopes)
        elif term.head in ("max", "min") and len(slopes) == 2:
            found = self._of_extreme(term, slopes)
        else:
            found = self._chain(term, slopes) if slopes else self._apart(term)
        return self._undone(term) if found is None else found

    def _undone(self, term: Term) -> Term:
        if term.head == "diff" and term.args[1] is self.variable and len(term.args) <= 3:
            order = as_integer(term.args[2]) if len(term.args) == 3 else 1
            if order is not None:
                return call("diff", term.args[0], self.variable, number(order + 1))
        return call("diff", term, self.variable)

    def _arithmetic(self, term: Term, slopes: list[Term]) -> Term:
        if term.head == heads.ADD:
            return sum_of(slopes)
        if term.head == heads.NEGATE:
            return sum_of([negate(slopes[0])])
        if term.head == heads.MULTIPLY:
            return sum_of(
                _spread(slope, factor, *term.args[:place], None, *term.args[place + 1 :])
                for place, (factor, slope) in enumerate(zip(term.args, slopes, strict=True))
            )
        left, right = term.args
        if term.head == heads.DIVIDE:
            inverse = reciprocal(right)
            first = _spread(slopes[0], left, None, inverse)
            return sum_of([first, _spread(slopes[1], right, negate(left), None, inverse, inverse)])
        return sum_of([self._by_base(term, slopes[0]), self._by_exponent(term, slopes[1])])

    def _by_base(self, term: Term, slope: Term) -> Term:
        base, exponent = term.args
        if slope is ZERO:
            return ZERO
        if self.varies(exponent):
            return product_of(term, exponent, slope, reciprocal(base))
        lowered = self.settle(sum_of([exponent, negate(ONE)]))
        return product_of(exponent, slope, self.settle(power(base, lowered)))

    def _by_exponent(self, term: Term, slope: Term) -> Term:
        if slope is ZERO:
            return ZERO
        base = term.args[0]
        return product_of(slope, term, ONE if base is E else self.settle(call("log", base)))

    def _chain(self, term: Term, slopes: list[Term]) -> Term | None:
        pieces: list[Term] = []
        declared = self.scope.operators.get(term.head)
        for index, slope in enumerate(slopes):
            if slope is not ZERO and declared and "linear" in declared.properties:
                operands = [*term.args[:index], slope, *term.args[index + 1 :]]
                pieces.append(self.settle(Apply(term.head, operands)))
            elif slope is not ZERO:
                if (partial := self._partial(term, index)) is None:
                    return None
                pieces += [product_of(slope, part) for part in summands(partial)]
        if term.head in ("acot", "acoth"):  # they jump at zero
            self.conditions += nonzero_conditions(term.args, self.scope)
        return sum_of(pieces)

    def _partial(self, term: Term, index: int) -> Term | None:
        if term.head in functions() and (term.head, len(term.args)) != ("zeta", 1):
            found = partial_derivative(term, index)
            return found and self._filled(found, term.args)
        if not heads.is_function(term.head):
            return None
        name, orders = split_derived(term)
        raised = [order + (place == index) for place, order in enumerate(orders)]
        return Apply(derived_head(name, raised), term.args)

    def _filled(self, rule: Term, arguments: tuple[Term, ...]) -> Term:
        """Do the arithmetic that putting the arguments into a rule left: `(2x)^2`, `2 - 1`."""

        def tidied(part: Term) -> Term:
            if part in arguments or not isinstance(part, Apply):
                return part
            if part.head == heads.POWER and part.args[0] in arguments and as_rational(part.args[1]):
                return product_of(part)
            return self.settle(part) if part.head in heads.ARITHMETIC else part

        return rewrite(rule, tidied, stop=lambda part: part in arguments)

    def _along_the_reals(self, term: Term, slopes: list[Term]) -> Term | None:
        """These have no complex derivative, so a real variable becomes a condition."""
        head, inner, slope = term.head, term.args[0], slopes[0]
        is_real = not contains(inner, _may_be_complex)
        if head in ("re", "im", "conj"):
            self._require_real([self.variable])
            return self.settle(call(head, slope))
        if head in ("abs", "arg") and not is_real:
            self._require_real([self.variable])
            rate = product_of(slope, reciprocal(inner))
            return call("im", rate) if head == "arg" else product_of(term, call("re", rate))
        if not is_real or any(other is not ZERO for other in slopes[1:]):
            return None
        self._require_real(sorted_names(term))
        if head in _STEPS:
            steps = product_of(inner, *map(reciprocal, term.args[1:]))
            self.conditions.append(call(heads.NOT, call(heads.MEMBER, steps, Name("Integers"))))
            return slope if head in ("frac", "mod") else ZERO
        if head != "unwind":
            self.conditions += nonzero_conditions([inner], self.scope)
        return product_of(slope, call("sign", inner)) if head == "abs" else ZERO

    def _of_extreme(self, term: Term, slopes: list[Term]) -> Term:
        """That of the argument which is taken, away from where they are equal."""
        self._require_real(sorted_names(term))
        gaps = [sum_of([a, negate(b)]) for a, b in (term.args, term.args[::-1])]
        self.conditions += nonzero_conditions(gaps[:1], self.scope)
        steps = [call("heaviside", gap) for gap in (gaps if term.head == "max" else gaps[::-1])]
        return sum_of(map(product_of, slopes, steps))

    def _require_real(self, names: list[Name]) -> None:
        self.conditions += [
            call(heads.MEMBER, name, _REALS) for name in names if not self._is_assumed_real(name)
        ]

    def _is_assumed_real(self, name: Name) -> bool:
        return any(
            name in claim.args
            and (claim.head in heads.INEQUALITIES or claim.head == heads.MEMBER)
            and Name("Complexes") not in claim.args
            for claim in self.scope.assumptions
        )

    def _apart(self, term: Term) -> Term | None:
        """Forms whose operands are not plain arguments."""
        if term.head == "cases":
            return self._by_cases(term)
        if term.head == "integrate":
            return self._of_integral(term)
        if term.head == "O":
            return self._of_order(term)
        if term.head == "hyper" and not any(map(self.varies, term.args[:2])):
            upper, lower, point = term.args
            raised = [
                Apply(heads.LIST, [sum_of([entry, ONE]) for entry in side.args])
                for side in (upper, lower)
            ]
            factors = [*upper.args, *map(reciprocal, lower.args), self.derivative(point)]
            return product_of(*factors, call("hyper", *raised, point))
        return None

    def _by_cases(self, term: Term) -> Term:
        """Case by case, away from the borders, where there may be a kink or a jump."""
        branches = []
        for branch in term.args:
            value, guard = branch.args
            branches.append(call(heads.IF, self.derivative(value), guard))
            for part in filter(self.varies, subterms(guard)):
                if part.head in heads.RELATIONS:
                    self.conditions += nonzero_conditions([subtract(*part.args)], self.scope)
                elif part.head == heads.MEMBER:
                    return self._undone(term)
        return Apply("cases", branches)

    def _of_integral(self, term: Term) -> Term | None:
        integrand, variable, *ends = term.args
        if not ends:
            return integrand if variable is self.variable else None
        if not isinstance(variable, Name) or len(ends) != 2:
            return None
        if any(map(self.varies, free_names(integrand) - {variable})):
            return None  # differentiating under the sign needs uniform convergence
        lower, upper = (
            product_of(self.derivative(end), substitute(integrand, {variable: end}))
            if self.varies(end)
            else ZERO
            for end in ends
        )
        return sum_of([upper, negate(lower)])

    def _of_order(self, term: Term) -> Term | None:
        """The remainder of a series loses one order."""
        bound, *place = term.args
        base, exponent = bound.args if bound.head == heads.POWER else (bound, ONE)
        order = as_rational(exponent)
        if order is None or self.derivative(base) is not ONE:
            return None
        return call("O", product_of(power(base, number(order - 1))), *place)


def _spread(slope: Term, source: Term, *factors: Term | None) -> Term:
    """A product with the slope of `source` where None stands. A sum stays whole if it was one."""
    if slope is ZERO:
        return ZERO
    parts = [slope] if source.head == heads.ADD else summands(slope)
    return sum_of(product_of(*[factor or part for factor in factors]) for part in parts)


def _is_high_power(part: Term) -> bool:
    exponent = as_integer(part.args[1]) if part.head == heads.POWER else None
    return abs(exponent or 0) > 6 and not isinstance(part.args[0], Name)


def _may_be_complex(part: Term) -> bool:
    """Whether this node can make a number that is not real out of real ones."""
    if not part.head:
        return part is I
    is_exponential = part.head == heads.POWER and part.args[0] is E
    is_rational = is_polynomial_operation(part) or is_packed_polynomial(part)
    return not (is_rational or is_exponential or part.head in _REAL_ON_REALS)
