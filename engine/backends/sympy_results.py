"""SymPy's expressions as terms, tidied as a mathematician would write them."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.functions import functions
from scarab.engine.terms import (
    CATALAN,
    EULER_GAMMA,
    FALSE,
    INFINITY,
    PI,
    TRUE,
    Apply,
    Decimal,
    E,
    I,
    Integer,
    Name,
    Term,
    add,
    all_of,
    any_of,
    call,
    divide,
    heads,
    list_of,
    matrix,
    multiply,
    negate,
    number,
    power,
    split_sign,
    substitute,
)
from scarab.engine.terms.names import derived_head, slot, subscripted

# Opaque to SymPy, which would otherwise take its ceiling apart.
unwind = sp.Function("unwind", integer=True)

_ATOMS = {
    sp.E: E,
    sp.I: I,
    sp.pi: PI,
    sp.oo: INFINITY,
    -sp.oo: negate(INFINITY),
    sp.true: TRUE,
    sp.false: FALSE,
    sp.EulerGamma: EULER_GAMMA,
    sp.Catalan: CATALAN,
    sp.S.Naturals0: Name("Naturals"),
    sp.S.Integers: Name("Integers"),
    sp.S.Rationals: Name("Rationals"),
    sp.S.Reals: Name("Reals"),
    sp.S.Complexes: Name("Complexes"),
}
_RELATIONS = {"==": "=", "!=": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥"}


@cache
def _function_names() -> dict[str, str]:
    return {function.sympy: name for name, function in functions().items() if function.sympy}


def from_sympy(expression: Any) -> Term:
    """Raises ScarabError for what the language has no form of."""
    return _Reader().read(expression)


class _Reader:
    def __init__(self) -> None:
        self._done: dict[Any, Term] = {}

    def read(self, value: Any) -> Term:
        if isinstance(value, sp.MatrixBase):
            return matrix([self._all(row) for row in value.tolist()])
        if isinstance(value, list | tuple | sp.Tuple):
            return list_of(self._all(value))
        if not isinstance(value, sp.Basic):
            value = sp.sympify(value, strict=True)  # numbers and booleans; never text
        if value not in self._done:
            self._done[value] = _ATOMS.get(value) or self._read(value)
        return self._done[value]

    def _all(self, values: Any) -> list[Term]:
        return [self.read(value) for value in values]

    def _read(self, value: Any) -> Term:
        for kind, reader in _READERS:
            if isinstance(value, kind):
                return reader(self, value)
        if value in (sp.zoo, sp.nan):
            raise ScarabError("This has no value: it is at a pole, or divides by zero.")
        if value is sp.GoldenRatio:
            return self.read(value.rewrite(sp.sqrt))
        name = type(value).__name__
        if name not in _function_names():
            raise ScarabError(f"The answer needs {name}, which Scarab has no form of.")
        return Apply(_function_names()[name], self._all(value.args))

    def rational(self, value: Any) -> Term:
        return number(Fraction(int(value.p), int(value.q)))

    def decimal(self, value: Any) -> Term:
        magnitude = Decimal(sp.sstr(abs(value), full_prec=False).replace("e+", "e"))
        return negate(magnitude) if value < 0 else magnitude

    def symbol(self, value: Any) -> Term:
        return Name(value.name.lstrip("_"))

    def sum(self, value: Any) -> Term:
        terms = self._all(value.as_ordered_terms())
        signs = [split_sign(term)[0] for term in terms]
        if signs == [True, False] and not value.has(sp.I, sp.Order):
            terms.reverse()  # 1 - x, not -x + 1
        return add(*terms)

    def product(self, value: Any) -> Term:
        coefficient, rest = value.as_coeff_Mul(rational=True)
        above: list[Term] = [number(int(coefficient.p))]
        below: list[Term] = [number(int(coefficient.q))]
        for factor in rest.as_ordered_factors():
            if factor.is_Pow and factor.exp.could_extract_minus_sign() and factor.exp.is_Rational:
                below.append(self._raised(factor.base, -factor.exp))
            else:
                above.append(self.read(factor))
        return divide(multiply(*above), multiply(*below))

    def power(self, value: Any) -> Term:
        if value.exp.is_Rational and value.exp < 0:
            return self.product(value)
        return self._raised(value.base, value.exp)

    def _raised(self, base: Any, exponent: Any) -> Term:
        if exponent is sp.S.Half:
            return call("sqrt", self.read(base))
        return power(self.read(base), self.read(exponent))

    def exponential(self, value: Any) -> Term:
        return power(E, self.read(value.args[0]))

    def relation(self, value: Any) -> Term:
        return Apply(_RELATIONS[value.rel_op], self._all(value.args))

    def piecewise(self, value: Any) -> Term:
        return Apply("cases", [Apply(heads.IF, self._all(branch.args)) for branch in value.args])

    def unknown(self, value: Any) -> Term:
        operands = self._all(value.args)
        is_label = value.name == heads.SUBSCRIPT and isinstance(operands[1], Integer)
        return subscripted(*operands) if is_label else Apply(value.name, operands)

    def derivative(self, value: Any) -> Term:
        function, counts = value.expr, dict(value.variable_count)
        is_by_position = (
            (
                isinstance(function, AppliedUndef)
                or (function.func is sp.zeta and len(function.args) == 1)
            )
            and all(count.is_Integer for count in counts.values())
            and all(
                sum(a.has(v) for a in function.args) == 1 and v in function.args for v in counts
            )
        )
        if is_by_position:
            orders = [int(counts.get(argument, 0)) for argument in function.args]
            return Apply(derived_head(function.func.__name__, orders), self._all(function.args))
        parts = [part for v, n in counts.items() for part in ((v,) if n == 1 else (v, n))]
        return call("diff", *self._all([function, *parts]))

    def substitution(self, value: Any) -> Term:
        slots = [sp.Symbol(slot(n).name) for n in range(len(value.variables))]
        body = self.read(value.expr.xreplace(dict(zip(value.variables, slots, strict=True))))
        points = zip(slots, self._all(value.point), strict=True)
        return substitute(body, {Name(each.name): point for each, point in points})

    def over_limits(self, value: Any) -> Term:
        head = {sp.Sum: "sum", sp.Product: "product"}.get(type(value), "integrate")
        term = self.read(value.function)
        for limits in value.limits:
            if len(limits) == 2:
                raise ScarabError("The answer needs an integral with one limit only.")
            term = call(head, term, *self._all(limits))
        return term

    def limit(self, value: Any) -> Term:
        side = {"+": "right", "-": "left"}.get(str(value.args[3]))
        options = [call(heads.EQUAL, Name("side"), Name(side))] if side else []
        return call("limit", *self._all(value.args[:3]), *options * bool(value.args[2].is_finite))

    def order(self, value: Any) -> Term:
        about = [*value.variables, *value.point] if any(value.point) else []
        return call("O", *self._all([value.expr, *about]))

    def root(self, value: Any) -> Term:
        x = sp.Symbol("x")
        return call("root_of", *self._all([value.poly.as_expr(x), x, value.index + 1]))

    def step(self, value: Any) -> Term:
        if value.args[1:] not in ((), (sp.S.Half,)):
            return self.read(value.rewrite(sp.Piecewise))
        return call("heaviside", self.read(value.args[0]))


def _headed(head: str) -> Callable[[_Reader, Any], Term]:
    return lambda reader, value: Apply(head, [reader.read(part) for part in value.args])


_READERS: list[tuple[Any, Callable[[_Reader, Any], Term]]] = [
    (sp.Rational, _Reader.rational),
    (sp.Float, _Reader.decimal),
    (sp.Symbol, _Reader.symbol),
    (sp.Add, _Reader.sum),
    (sp.Mul, _Reader.product),
    (sp.Pow, _Reader.power),
    (sp.exp, _Reader.exponential),
    (sp.Rel, _Reader.relation),
    (sp.And, lambda reader, value: all_of(map(reader.read, value.args))),
    (sp.Or, lambda reader, value: any_of(map(reader.read, value.args))),
    (sp.Not, _headed(heads.NOT)),
    (sp.Contains, _headed(heads.MEMBER)),
    (sp.FiniteSet, _headed(heads.SET)),
    (sp.Piecewise, _Reader.piecewise),
    (AppliedUndef, _Reader.unknown),
    (sp.Derivative, _Reader.derivative),
    (sp.Subs, _Reader.substitution),
    ((sp.Integral, sp.Sum, sp.Product), _Reader.over_limits),
    (sp.Limit, _Reader.limit),
    (sp.Order, _Reader.order),
    (sp.CRootOf, _Reader.root),
    (sp.Heaviside, _Reader.step),
]
