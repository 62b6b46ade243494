"""Functions of normal forms: their plain values, their derivatives, and reading a term."""

from __future__ import annotations

from fractions import Fraction
from functools import cache, lru_cache

from flint import fmpz

from scarab.engine import terms
from scarab.engine.algebra.decimals import decimal_value
from scarab.engine.calculus.integration.expressions import (
    HALF,
    IMAGINARY,
    ONE,
    PI,
    POWER,
    PRODUCT,
    SUM,
    ZERO,
    E,
    Expr,
    Operand,
    add,
    as_expr,
    expanded,
    mul,
    node,
    parts_of,
    power,
    replaced,
    split_number,
    sqrt,
    summands,
    symbol,
    transformed,
)
from scarab.engine.knowledge.derivatives import RULES
from scarab.engine.knowledge.functions import functions
from scarab.engine.reading import read_term
from scarab.engine.terms import Term, heads
from scarab.engine.terms.names import derived_head, split_derived


class UnsupportedError(ArithmeticError):
    """The formula has a part that the search cannot compute with."""


# The powers of the sine and the cosine.
QUOTIENTS = {"tan": (1, -1), "cot": (-1, 1), "sec": (0, -1), "csc": (-1, 0)}
INVERSES = frozenset(f"a{name}{kind}" for name in ("sin", "cos", *QUOTIENTS) for kind in ("", "h"))
_ODD = frozenset({"sin", "sinh", "asin", "atan", "asinh", "atanh", "erf", "erfi", "si", "shi"})
_ODD |= {"fresnels", "fresnelc", "sign"}
_EVEN = frozenset({"cos", "cosh", "abs"})
_STEPS = frozenset({"sign", "floor", "ceiling", "heaviside"})
_SINES = {
    Fraction(0): ZERO,
    Fraction(1, 12): (sqrt(6) - sqrt(2)) / 4,
    Fraction(1, 10): (sqrt(5) - 1) / 4,
    Fraction(1, 6): HALF,
    Fraction(1, 4): sqrt(2) / 2,
    Fraction(3, 10): (sqrt(5) + 1) / 4,
    Fraction(1, 3): sqrt(3) / 2,
    Fraction(5, 12): (sqrt(6) + sqrt(2)) / 4,
    Fraction(1, 2): ONE,
}
_TANGENTS = {
    Fraction(1, 12): 2 - sqrt(3),
    Fraction(1, 8): sqrt(2) - 1,
    Fraction(1, 6): sqrt(3) / 3,
    Fraction(1, 4): ONE,
    Fraction(1, 3): sqrt(3),
    Fraction(3, 8): sqrt(2) + 1,
    Fraction(5, 12): 2 + sqrt(3),
}
_VALUES = {
    **{(name, ZERO): ZERO for name in (*_ODD, "abs")},
    **{("asin", s * value): s * turns * PI for turns, value in _SINES.items() for s in (1, -1)},
    **{("acos", s * v): (HALF - s * turns) * PI for turns, v in _SINES.items() for s in (1, -1)},
    **{("atan", s * value): s * turns * PI for turns, value in _TANGENTS.items() for s in (1, -1)},
    **{(name, ONE): ZERO for name in ("log", "acosh", "asec", "asech")},
    **{(name, ZERO): ONE for name in ("cosh", "erfc")},
    ("log", E): ONE,
    ("gamma", HALF): sqrt(PI),
}
_AT_POLES = {("log", ZERO), ("atanh", ONE), ("ei", ZERO), ("ci", ZERO), ("chi", ZERO)}
# The sine and the cosine, at an inverse function of z.
_Z = symbol(terms.Name("z"))
_AT_INVERSES = {
    "asin": (_Z, sqrt(1 - _Z**2)),
    "acos": (sqrt(1 - _Z**2), _Z),
    "atan": (_Z / sqrt(1 + _Z**2), 1 / sqrt(1 + _Z**2)),
    "asec": (sqrt(1 - _Z**-2), 1 / _Z),
    "acsc": (1 / _Z, sqrt(1 - _Z**-2)),
    "acot": (1 / (_Z * sqrt(1 + _Z**-2)), 1 / sqrt(1 + _Z**-2)),
    "asinh": (_Z, sqrt(1 + _Z**2)),
    "acosh": (sqrt(_Z - 1) * sqrt(_Z + 1), _Z),
    "atanh": (_Z / sqrt(1 - _Z**2), 1 / sqrt(1 - _Z**2)),
}


def apply(name: str, *operands: Operand) -> Expr:
    args = [as_expr(operand) for operand in operands]
    if name in ("polylog", "hyper") and args[-1] is ZERO:
        return ZERO if name == "polylog" else ONE
    if name in ("elliptic_e", "elliptic_f") and len(args) == 2:
        quarters = 2 * args[0] / PI
        if quarters.is_whole:
            return quarters * node(name.replace("_f", "_k"), args[1:])
    if len(args) != 1:
        return node(name, args)
    (z,) = args
    if (quotient := QUOTIENTS.get(name.removesuffix("h"))) is not None:
        kind = name[3:]
        return apply(f"sin{kind}", z) ** quotient[0] * apply(f"cos{kind}", z) ** quotient[1]
    if (name, z) in _VALUES:
        return _VALUES[name, z]
    if (name, z) in _AT_POLES:
        raise ZeroDivisionError
    if (name in _ODD or name in _EVEN) and looks_negated(z):
        return -apply(name, -z) if name in _ODD else apply(name, -z)
    if name in ("sin", "cos", "sinh", "cosh"):
        return _sine_or_cosine(name, z) or node(name, args)
    if name == "ei" and z.head == "log":
        return node("li", z.args)
    if name == "log":
        return _logarithm(z) or node(name, args)
    if z.is_number and name in ("sign", "abs", "floor"):
        return {"sign": ONE, "abs": z, "floor": as_expr(z.value // 1)}[name]
    return node(name, args)


def looks_negated(z: Expr) -> bool:
    """True of exactly one of z and -z."""
    leading = max(summands(z), key=lambda part: len(part.symbols))
    return split_number(leading)[0] < 0


def _sine_or_cosine(name: str, z: Expr) -> Expr | None:
    is_hyperbolic = name.endswith("h")
    if z.head in _AT_INVERSES and z.head.endswith("h") == is_hyperbolic:
        return replaced(_AT_INVERSES[z.head][name.startswith("cos")], {_Z: z.args[0]})
    if is_hyperbolic:
        sign = 1 if name == "cosh" else -1
        return (z.args[0] + sign / z.args[0]) / 2 if z.head == "log" else None
    turns = sum((c for c, rest in map(split_number, summands(z)) if rest is PI), Fraction(0))
    rest = z - turns * PI
    if rest is ZERO:
        turns += Fraction(1, 2) if name == "cos" else 0
        acute, sign = min(turns % 1, -turns % 1), 1 if turns % 2 < 1 else -1
        if acute in _SINES:
            return sign * _SINES[acute]
        is_low = acute <= Fraction(1, 4)
        return sign * node("sin" if is_low else "cos", [(acute if is_low else HALF - acute) * PI])
    if turns and turns.denominator <= 2:
        quarter = (int(2 * turns) + (name == "cos")) % 4
        return (1 if quarter < 2 else -1) * apply("cos" if quarter % 2 else "sin", rest)
    return None


def _logarithm(z: Expr) -> Expr | None:
    if z.head == POWER and z.args[1].is_number:
        base = z.args[0]
        if base is E or (base.is_number and base.value > 0):
            return z.args[1] * log(base)
    if not z.is_number:
        return None
    if z.value < 0:
        return log(-z) + PI * IMAGINARY
    if z.value < 1:
        return -log(1 / z)
    if z.is_whole and z.value < 2**64:
        primes = fmpz(int(z.value)).factor()
        if len(primes) == 1 and primes[0][1] > 1:
            return int(primes[0][1]) * log(int(primes[0][0]))
    return None


def with_independent_logarithms(e: Expr) -> Expr:
    """Lest a method divide by log(2) + log(3) - log(6), numbers that share a prime are split."""
    primes = {
        part: [
            (int(prime), sign * int(count))
            for whole, sign in ((z.value.numerator, 1), (z.value.denominator, -1))
            for prime, count in fmpz(whole).factor()
        ]
        for part in parts_of(e)
        if part.head == "log" and (z := part.args[0]).is_number and z.value < 2**64
        if z.value.denominator < 2**64
    }
    used = [prime for own in primes.values() for prime, _ in own]
    if len(used) == len(set(used)):
        return e
    sums = {part: add(*[k * log(prime) for prime, k in own]) for part, own in primes.items()}

    def change(part: Expr) -> Expr | None:
        is_exponential = part.head == POWER and part.args[0] is E
        return exp(expanded(replaced(part.args[1], sums))) if is_exponential else sums.get(part)

    return transformed(e, change)


def log(z: Operand) -> Expr:
    return apply("log", z)


def exp(z: Operand) -> Expr:
    return power(E, z)


def read(term: Term, variable: Term | None = None) -> Expr:
    """The normal form. A part that is free of the variable, and has no other form, is a symbol."""

    def is_opaque(part: Term) -> bool:
        if part.head in heads.ARITHMETIC or part.head == heads.LIST:
            return False
        is_call = part.head in functions() or part.head.rstrip("'").isidentifier()
        return not is_call or part.head in _HELD

    def combine(part: Term, args: list[Expr]) -> Expr:
        if isinstance(part, terms.Integer):
            return as_expr(part.value)
        if isinstance(part, terms.Decimal) and (value := decimal_value(part)) is not None:
            return as_expr(value)
        if part is terms.I:
            return IMAGINARY
        if part is terms.INFINITY or (
            part.head and not args and variable in terms.free_names(part)
        ):
            raise UnsupportedError
        if not args:
            return node(heads.LIST, []) if part.head == heads.LIST else symbol(part)
        if part.head == heads.POWER and variable in terms.free_names(part.args[1]):
            return exp(args[1] * log(args[0]))
        return _combined(part.head, args)

    return terms.fold(term, combine, stop=is_opaque)


_HELD = frozenset({"cases", "integrate", "diff", "sum", "product", "limit", "root_of", "O"})


def _combined(head: str, args: list[Expr]) -> Expr:
    match head, args:
        case heads.ADD, _:
            return add(*args)
        case heads.MULTIPLY, _:
            return mul(*args)
        case heads.NEGATE, [z]:
            return -z
        case heads.DIVIDE, [top, bottom]:
            return top / bottom
        case heads.POWER, [base, exponent]:
            return base**exponent
        case "sqrt", [z]:
            return sqrt(z)
        case "root", [z, degree]:
            return z ** (1 / degree)
        case "exp", [z]:
            return exp(z)
        case "log", [z, base]:
            return log(z) / log(base)
        case "sinc", [z]:
            return apply("sin", z) / z
        case heads.LIST, _:
            return node(head, args)
    return apply(head, *args)


@cache
def formula(text: str) -> Expr:
    """One of our own formulas, written in the language."""
    return read(read_term(text))


def named(name: str) -> Expr:
    return symbol(terms.Name(name))


@lru_cache(maxsize=4096)
def derivative(e: Expr, x: Expr) -> Expr:
    """Along the real line where that matters, and away from the jumps of step functions."""
    if not e.has(x) or e.head in _STEPS:
        return ZERO
    if e is x:
        return ONE
    if e.head == SUM:
        return add(*[derivative(part, x) for part in e.args])
    if e.head == PRODUCT:
        places = [(n, part) for n, part in enumerate(e.args) if part.has(x)]
        return add(*[mul(*e.args[:n], derivative(p, x), *e.args[n + 1 :]) for n, p in places])
    if e.head == POWER:
        base, exponent = e.args
        by_base = exponent * base ** (exponent - 1) * derivative(base, x)
        return by_base + (e * log(base) * derivative(exponent, x) if exponent.has(x) else ZERO)
    places = [(n, part) for n, part in enumerate(e.args) if part.has(x)]
    return add(*[_partial(e, n) * derivative(part, x) for n, part in places])


def _partial(e: Expr, place: int) -> Expr:
    if e.head == "abs":
        return apply("sign", e.args[0])
    if e.head == "hyper" and place == 2:
        upper, lower, z = e.args
        raised = [node(heads.LIST, [entry + 1 for entry in side.args]) for side in (upper, lower)]
        return mul(*upper.args) / mul(*lower.args) * node("hyper", [*raised, z])
    if e.head == "polylog" and place == 1 and e.args[0] is as_expr(2):
        return -log(1 - e.args[1]) / e.args[1]
    if e.head not in functions() and heads.is_function(e.head):
        name, orders = split_derived(terms.Apply(e.head, [terms.ZERO] * len(e.args)))
        return node(derived_head(name, [k + (n == place) for n, k in enumerate(orders)]), e.args)
    names, texts = RULES.get((e.head, len(e.args)), ([], ()))
    if not texts or not texts[place]:
        raise UnsupportedError
    return replaced(formula(texts[place]), dict(zip(map(named, names), e.args, strict=True)))


def slope(e: Expr, x: Expr) -> Expr | None:
    """The a of a x + b."""
    rate = derivative(e, x) if _is_linear(e, x) else ZERO
    return None if rate is ZERO or rate.has(x) else rate


def _is_linear(e: Expr, x: Expr) -> bool:
    if e is x or not e.has(x):
        return True
    return e.head in (SUM, PRODUCT) and all(_is_linear(part, x) for part in e.args)
