"""Formulas in a normal form, for the search: like terms and like factors are always gathered.

Every rewriting here holds on principal branches. The circular and hyperbolic functions are
quotients of sines and cosines, e^z is a power of `E`, and i is (-1)^(1/2).
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from math import floor
from weakref import WeakValueDictionary

from flint import fmpz

from scarab.engine import terms

NUMBER, SYMBOL, SUM, PRODUCT, POWER = "#", "$", "+", "*", "^"
SIGN = "±"  # a symbol that stands for 1 or -1
_LARGEST_BITS = 200_000
_FACTORED_BITS = 100

_interned: WeakValueDictionary[str, Expr] = WeakValueDictionary()


class Expr:
    """Equal formulas are one object. A symbol stands for a term: a name, or an opaque constant."""

    __slots__ = ("__weakref__", "args", "head", "key", "size", "symbols", "term", "value")
    head: str
    key: str
    args: tuple[Expr, ...]
    symbols: frozenset[str]
    size: int
    value: Fraction
    term: terms.Term

    def has(self, symbol: Expr) -> bool:
        return symbol.key in self.symbols

    @property
    def is_number(self) -> bool:
        return self.head == NUMBER

    @property
    def is_whole(self) -> bool:
        return self.head == NUMBER and self.value.denominator == 1

    def __add__(self, other: Operand) -> Expr:
        return add(self, other)

    def __sub__(self, other: Operand) -> Expr:
        return add(self, mul(MINUS_ONE, other))

    def __rsub__(self, other: Operand) -> Expr:
        return add(other, -self)

    def __neg__(self) -> Expr:
        return mul(MINUS_ONE, self)

    def __mul__(self, other: Operand) -> Expr:
        return mul(self, other)

    def __truediv__(self, other: Operand) -> Expr:
        return mul(self, power(other, MINUS_ONE))

    def __rtruediv__(self, other: Operand) -> Expr:
        return mul(other, power(self, MINUS_ONE))

    def __pow__(self, other: Operand) -> Expr:
        return power(self, other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __repr__(self) -> str:
        from scarab.engine.calculus.integration.writing import written
        from scarab.engine.notation.formatter import term_text

        return term_text(written(self))


Operand = Expr | int | Fraction
_NO_VALUE = Fraction(0)


def _made(head: str, key: str, args: tuple[Expr, ...] = ()) -> Expr:
    made = _interned[key] = Expr()
    made.head, made.key, made.args, made.value = head, key, args, _NO_VALUE
    made.symbols = frozenset().union(*[part.symbols for part in args])
    made.size = 1 + sum([part.size for part in args])
    return made


def node(head: str, args: Iterable[Expr]) -> Expr:
    """A formula exactly as given."""
    args = tuple(args)
    key = f"{head}({','.join([part.key for part in args])})"
    return _interned.get(key) or _made(head, key, args)


def as_expr(value: Operand) -> Expr:
    if isinstance(value, Expr):
        return value
    key = f"#{value.numerator:x}/{value.denominator:x}"
    if (found := _interned.get(key)) is None:
        found = _made(NUMBER, key)
        found.value = Fraction(value)
    return found


def symbol(term: terms.Term, head: str = SYMBOL) -> Expr:
    label = f"{term!r}" if term.size <= 200 else f"{id(term)}"
    key = f"{head}{label}{type(term).__name__[0]}"
    if (found := _interned.get(key)) is None:
        found = _made(head, key)
        found.term = term
        found.symbols = frozenset([key] if terms.free_names(term) else [])
    return found


ZERO, ONE, MINUS_ONE, HALF = (as_expr(n) for n in (0, 1, -1, Fraction(1, 2)))
E, PI = symbol(terms.E), symbol(terms.PI)


def summands(e: Expr) -> tuple[Expr, ...]:
    return e.args if e.head == SUM else (e,)


def factors(e: Expr) -> tuple[Expr, ...]:
    return e.args if e.head == PRODUCT else (e,)


def as_power(e: Expr) -> tuple[Expr, Expr]:
    return (e.args[0], e.args[1]) if e.head == POWER else (e, ONE)


def split_number(e: Expr) -> tuple[Fraction, Expr]:
    """The rational coefficient, and the rest."""
    if e.head == NUMBER:
        return e.value, ONE
    if e.head == PRODUCT and e.args[0].head == NUMBER:
        return e.args[0].value, e.args[1] if len(e.args) == 2 else node(PRODUCT, e.args[1:])
    return ONE.value, e


def split_constant(e: Expr, x: Expr) -> tuple[Expr, Expr]:
    """The factors that are free of x, and the others."""
    parts = factors(e)
    return mul(*[p for p in parts if not p.has(x)]), mul(*[p for p in parts if p.has(x)])


def _key(e: Expr) -> str:
    return e.key


def _scaled(coefficient: Fraction, rest: Expr) -> Expr:
    if rest is ONE or coefficient == 1:
        return as_expr(coefficient) if rest is ONE else rest
    return node(PRODUCT, (as_expr(coefficient), *factors(rest)))


def add(*operands: Operand) -> Expr:
    totals: dict[Expr, Fraction] = {}
    for operand in operands:
        for part in summands(as_expr(operand)):
            coefficient, rest = split_number(part)
            totals[rest] = totals[rest] + coefficient if rest in totals else coefficient
    parts = [_scaled(totals[rest], rest) for rest in sorted(totals, key=_key) if totals[rest]]
    return node(SUM, parts) if len(parts) > 1 else parts[0] if parts else ZERO


def mul(*operands: Operand) -> Expr:
    coefficient = ONE.value
    by_base: dict[Expr, list[Expr]] = {}
    for operand in operands:
        for part in factors(as_expr(operand)):
            if part.head == NUMBER:
                coefficient *= part.value
            else:
                by_base.setdefault(as_power(part)[0], []).append(part)
    if not coefficient:
        return ZERO
    parts, is_settled = [], True
    for base, alike in by_base.items():
        part = alike[0]
        if len(alike) > 1:
            part = power(base, add(*[as_power(each)[1] for each in alike]))
            is_settled &= part.head not in (NUMBER, PRODUCT) and as_power(part)[0] is base
        parts.append(part)
    if not is_settled:
        return mul(coefficient, *parts)
    if len(parts) == 1 and parts[0].head == SUM and coefficient != 1:
        return add(*[mul(coefficient, part) for part in parts[0].args])
    parts.sort(key=_key)
    rest = node(PRODUCT, parts) if len(parts) > 1 else parts[0] if parts else ONE
    return _scaled(coefficient, rest)


def power(base: Operand, exponent: Operand) -> Expr:
    base, exponent = as_expr(base), as_expr(exponent)
    if exponent is ZERO or base is ONE:
        return ONE
    if exponent is ONE:
        return base
    if base is E:
        return _exponential(exponent)
    if base.head == NUMBER and exponent.head == NUMBER:
        return _number_power(base.value, exponent.value)
    if base.head == POWER:
        inner, count = base.args
        is_root = count.is_number and abs(count.value) < 1
        is_real = (inner is E or (inner.is_number and inner.value > 0)) and count.is_number
        if exponent.is_whole or is_root or is_real:
            return power(inner, count * exponent)
    if exponent.is_whole and base.head == PRODUCT:
        return mul(*[power(part, exponent) for part in base.args])
    if exponent.is_whole and base.head == SIGN:
        return base if exponent.value % 2 else ONE
    if base.head == PRODUCT and exponent.is_number:
        coefficient, rest = split_number(base)
        if abs(coefficient) != 1 and not base.symbols:
            unit = rest if coefficient > 0 else -rest
            return power(abs(coefficient), exponent) * power(unit, exponent)
    return node(POWER, (base, exponent))


def _exponential(exponent: Expr) -> Expr:
    """Logarithms and quarter turns leave the exponent."""
    outside, inside = [], []
    for part in summands(exponent):
        coefficient, rest = split_number(part)
        if rest.head == "log":
            outside.append(power(rest.args[0], coefficient))
        elif rest is _HALF_TURN and coefficient.denominator <= 2:
            outside.append(power(-1, coefficient))
        else:
            inside.append(part)
    return mul(*outside, power(E, add(*inside))) if outside else node(POWER, (E, exponent))


def _number_power(base: Fraction, exponent: Fraction) -> Expr:
    """A rational times roots of primes, each with an exponent between 0 and 1."""
    bits = max(base.numerator.bit_length(), base.denominator.bit_length())
    if (bits - 1) * abs(exponent) > _LARGEST_BITS:
        raise OverflowError
    if exponent.denominator == 1 or not base:
        return as_expr(base**exponent.numerator)
    counts = [(-1, 1)] if base < 0 else []
    for whole, sign in ((abs(base.numerator), 1), (base.denominator, -1)):
        is_small = whole.bit_length() < _FACTORED_BITS
        primes = fmpz(whole).factor() if is_small else [(whole, 1)]
        counts += [(int(prime), sign * int(count)) for prime, count in primes]
    coefficient, roots = Fraction(1), []
    for prime, count in counts:
        outside = floor(count * exponent)
        coefficient *= Fraction(prime) ** outside
        if inside := count * exponent - outside:
            roots.append(node(POWER, (as_expr(prime), as_expr(inside))))
    roots.sort(key=_key)
    rest = node(PRODUCT, roots) if len(roots) > 1 else roots[0] if roots else ONE
    return _scaled(coefficient, rest)


IMAGINARY = power(-1, HALF)
_HALF_TURN = mul(PI, IMAGINARY)


def sqrt(e: Operand) -> Expr:
    return power(e, HALF)


def parts_of(e: Expr, x: Expr | None = None) -> Iterator[Expr]:
    """Each distinct part, operands first. With x, only those that depend on it."""
    seen: set[Expr] = set()

    def visit(part: Expr) -> Iterator[Expr]:
        if part not in seen and (x is None or part.has(x)):
            seen.add(part)
            for operand in part.args:
                yield from visit(operand)
            yield part

    return visit(e)


def rebuilt(head: str, args: list[Expr]) -> Expr:
    from scarab.engine.calculus.integration.functions import apply

    if head == SUM:
        return add(*args)
    if head == PRODUCT:
        return mul(*args)
    return power(*args) if head == POWER else apply(head, *args)


def transformed(e: Expr, change: Callable[[Expr], Expr | None]) -> Expr:
    """Rebuild from the top down. A part for which `change` gives None is entered."""
    done: dict[Expr, Expr] = {}

    def visit(part: Expr) -> Expr:
        if part not in done:
            found = change(part)
            if found is None:
                args = [visit(operand) for operand in part.args]
                found = part if tuple(args) == part.args else rebuilt(part.head, args)
            done[part] = found
        return done[part]

    return visit(e)


def replaced(e: Expr, values: Mapping[Expr, Expr]) -> Expr:
    return transformed(e, values.get)


def expanded(e: Expr) -> Expr:
    """Products and whole powers of sums multiplied out, outside functions and roots."""
    if e.head == SUM:
        return add(*[expanded(part) for part in e.args])
    result = [ONE]
    for factor in factors(e):
        base, exponent = as_power(factor)
        if base.head == SUM and exponent.is_whole and exponent.value > 0:
            pieces = summands(expanded(base))
            for _ in range(int(exponent.value)):
                result = list(summands(add(*[left * right for left in result for right in pieces])))
        else:
            result = [left * factor for left in result]
    return add(*result)


def is_radical(e: Expr) -> bool:
    return e.head == POWER and e.args[1].is_number and not e.args[1].is_whole and e.args[0] is not E


def is_arithmetic(e: Expr) -> bool:
    return e.head in (SUM, PRODUCT) or (e.head == POWER and e.args[1].is_whole)


def is_rational(e: Expr, x: Expr) -> bool:
    return all(part is x or is_arithmetic(part) for part in parts_of(e, x))


def is_algebraic(e: Expr, x: Expr) -> bool:
    return all(part is x or is_arithmetic(part) or is_radical(part) for part in parts_of(e, x))


def is_polynomial(e: Expr, x: Expr) -> bool:
    powers = [part for part in parts_of(e, x) if part.head == POWER]
    return is_rational(e, x) and all(part.args[1].value > 0 for part in powers)
