"""Undoing one function: what `f(u) = c` says of u, with every period and the range of f."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from scarab.engine.algebra.like_terms import from_powers, product_of, split_powers, summands
from scarab.engine.branches.conditions import unequal
from scarab.engine.solving.cases import Search, Step, UnsolvedError
from scarab.engine.solving.field import normal, tidy
from scarab.engine.solving.values import complex_value, equal, is_zero_at, settle, sign_at
from scarab.engine.terms import (
    ONE,
    PI,
    TWO,
    ZERO,
    E,
    I,
    Name,
    Term,
    add,
    all_of,
    any_of,
    as_rational,
    call,
    divide,
    free_names,
    heads,
    multiply,
    negate,
    number,
    power,
    subtract,
)

_QUARTER_TURN = divide(PI, TWO)
_FORWARD = {f"a{name}": name for name in ("sin", "cos", "tan", "cot", "sec", "csc")}
_FORWARD |= {f"{inverse}h": f"{name}h" for inverse, name in _FORWARD.items()}


def less(left: Term, right: Term) -> Term:
    return call(heads.LESS, left, right)


def at_most(left: Term, right: Term) -> Term:
    return call(heads.AT_MOST, left, right)


def positive(term: Term) -> Term:
    return call(heads.GREATER, term, ZERO)


def not_negative(term: Term) -> Term:
    return call(heads.AT_LEAST, term, ZERO)


def as_fraction(constant: Term, largest: int = 720) -> Fraction | None:
    """The small fraction that a constant equals to a hundred digits, if there is one."""
    if (value := as_rational(constant)) is not None:
        return value
    found = None if free_names(constant) else complex_value(constant)
    if found is None or not abs(found) < 1e9:
        return None
    guess = Fraction(found.real).limit_denominator(largest)
    is_near = abs(found - float(guess)) <= 1e-12 * abs(found) + 1e-30
    return guess if is_near and is_zero_at(subtract(constant, number(guess))) else None


def angle(name: str, *values: Term) -> Term:
    """An inverse function's value, as a multiple of π where it is one."""
    found = settle(call(name, *values))
    turns = as_fraction(divide(found, PI))
    return found if turns is None else product_of(number(turns), PI)


def logarithm(value: Term, base: Term = E) -> Term:
    if (ratio := as_rational(value)) is not None and 0 < ratio < 1:
        return negate(logarithm(number(1 / ratio), base))
    found = settle(
        call("log", value) if base is E else divide(call("log", value), call("log", base))
    )
    plain = as_fraction(found)
    return found if plain is None else number(plain)


def exponential(value: Term) -> Term:
    """e to this power, with e^(a log b) as b^a, which is how powers are defined."""
    factors, rest = [], []
    for part in summands(normal(value)) if normal(value).head == heads.ADD else [tidy(value)]:
        coefficient, powers = split_powers(part)
        logs = [base for base, count in powers.items() if base.head == "log" and count == 1]
        if len(logs) == 1:
            del powers[logs[0]]
            factors.append(power(logs[0].args[0], from_powers(coefficient, powers)))
        else:
            rest.append(part)
    return tidy(multiply(*factors, power(E, add(*rest))))


def in_principal_strip(value: Term, search: Search) -> tuple[Term, ...]:
    """What it takes to be a logarithm."""
    height = call("im", value)
    return () if search.is_real(value) else (less(negate(PI), height), at_most(height, PI))


def in_range_of_root(value: Term, degree: int, search: Search) -> Term:
    coefficient, powers = split_powers(value)  # a positive factor makes no difference
    varying = {b: n for b, n in powers.items() if free_names(b) or sign_at(b) != 1}
    value = from_powers(Fraction((coefficient > 0) - (coefficient < 0)), varying)
    if search.is_real(value):
        return not_negative(value)
    if degree == 2:
        real, imaginary = call("re", value), call("im", value)
        return any_of([positive(real), all_of([equal(real), not_negative(imaginary)])])
    edge, turn = divide(PI, number(degree)), call("arg", value)
    return any_of([equal(value), all_of([less(negate(edge), turn), at_most(turn, edge)])])


def undo(kernel: Term, value: Term, unknown: Name, search: Search) -> list[Step]:
    """The kernel is a generator: a base and its exponent."""
    base, exponent = kernel.args
    if unknown in free_names(exponent):
        if unknown not in free_names(base):
            return undo_exponential(base, exponent, value, search)
        if not search.holds(positive(base)):
            raise UnsolvedError
        return undo_exponential(E, multiply(exponent, call("log", base)), value, search)
    if exponent is not ONE:
        return _undo_power(base, exponent, value, search)
    if len(base.args) != 1:
        raise UnsolvedError
    if base.head in _FORWARD:
        return _undo_inverse(base, value, search)
    if base.head not in _RULES:
        raise UnsolvedError
    inner = base.args[0]
    options, conditions = _RULES[base.head](value, search.is_real(inner), search)
    return [Step(subtract(inner, option), conditions) for option in options]


def undo_exponential(base: Term, exponent: Term, value: Term, search: Search) -> list[Step]:
    steps = []
    is_real = search.is_real(exponent) and (base is E or bool(search.holds(positive(base))))
    conditions = [positive(value) if is_real else unequal(value)]
    if free_names(base):
        at_zero = equal(base), equal(value), positive(call("re", exponent))
        steps = [Step(ZERO, (equal(base, ONE), equal(value, ONE))), Step(ZERO, at_zero)]
        conditions += [unequal(base), unequal(base, ONE)]
    if value is ZERO:
        return steps
    turns = ZERO if is_real else multiply(TWO, PI, I, search.integer())
    period = turns if base is E or is_real else divide(turns, call("log", base))
    return [
        Step(subtract(exponent, add(logarithm(value, base), period)), tuple(conditions)),
        *steps,
    ]


def _undo_power(base: Term, exponent: Term, value: Term, search: Search) -> list[Step]:
    fraction = as_rational(exponent)
    if fraction is not None and fraction.numerator == 1:
        condition = in_range_of_root(value, fraction.denominator, search)
        return [Step(subtract(base, power(value, number(fraction.denominator))), (condition,))]
    at_zero = Step(base, (equal(value), positive(call("re", exponent))))
    if value is ZERO:
        return [at_zero]
    if search.holds(equal(exponent)) is not False:
        search.gaps.append("The case in which the exponent is 0 is not covered.")
    root = power(value, tidy(divide(ONE, exponent)))
    if search.holds(positive(base)) and search.is_real(exponent):
        return [Step(subtract(base, root), (positive(value), unequal(exponent)))]
    turns = multiply(TWO, PI, I, search.integer())
    strip = in_principal_strip(divide(add(call("log", value), turns), exponent), search)
    rest = subtract(base, multiply(root, power(E, divide(turns, exponent))))
    return [Step(rest, (unequal(value), unequal(exponent), *strip)), at_zero]


def real_range(name: str, real_part: Term) -> tuple[Term, ...]:
    """Bounds on the real part of an inverse function's values."""
    if name in ("asin", "atan"):
        return at_most(negate(_QUARTER_TURN), real_part), at_most(real_part, _QUARTER_TURN)
    return (at_most(ZERO, real_part), at_most(real_part, PI)) if name == "acos" else ()


def _undo_inverse(function: Term, value: Term, search: Search) -> list[Step]:
    rest = subtract(function.args[0], call(_FORWARD[function.head], value))
    low, high = negate(_QUARTER_TURN), _QUARTER_TURN
    ranges = {
        "asin": (at_most(low, value), at_most(value, high)),
        "acos": (at_most(ZERO, value), at_most(value, PI)),
        "atan": (less(low, value), less(value, high)),
        "acosh": (not_negative(value),),
        "asinh": (),
        "atanh": (),
    }
    if function.head in ranges and search.is_real(value):
        return [Step(rest, ranges[function.head])]
    search.may_invent = True
    return [Step(rest)]


Options = tuple[list[Term], tuple[Term, ...]]


def _periodic(starts: list[Term], period: Term, search: Search) -> list[Term]:
    return [add(start, multiply(period, search.integer())) for start in dict.fromkeys(starts)]


def direction(cosine: Term, sine: Term, search: Search) -> Term:
    """Every angle that has this cosine and this sine."""
    if search.is_real(cosine) and search.is_real(sine):
        first = angle("atan2", sine, cosine)
    else:
        first = multiply(negate(I), call("log", tidy(add(cosine, multiply(I, sine)))))
    return _periodic([first], multiply(TWO, PI), search)[0]


def _within_one(value: Term, is_real: bool) -> tuple[Term, ...]:
    return (at_most(negate(ONE), value), at_most(value, ONE)) if is_real else ()


def _sin(value: Term, is_real: bool, search: Search) -> Options:
    if value is ZERO:
        return _periodic([ZERO], PI, search), ()
    first = angle("asin", value)
    starts = [first, tidy(subtract(PI, first))]
    return _periodic(starts, multiply(TWO, PI), search), _within_one(value, is_real)


def _cos(value: Term, is_real: bool, search: Search) -> Options:
    if value is ZERO:
        return _periodic([_QUARTER_TURN], PI, search), ()
    first = angle("acos", value)
    return _periodic([first, negate(first)], multiply(TWO, PI), search), _within_one(value, is_real)


def _tan(value: Term, is_real: bool, search: Search) -> Options:
    gap = normal(add(power(value, TWO), ONE))
    return [] if gap is ZERO else _periodic([angle("atan", value)], PI, search), (unequal(gap),)


def _cot(value: Term, is_real: bool, search: Search) -> Options:
    options, conditions = _tan(negate(value), is_real, search)
    return [add(_QUARTER_TURN, option) for option in options], conditions


def _sinh(value: Term, is_real: bool, search: Search) -> Options:
    first = call("asinh", value)
    starts = [first, subtract(multiply(PI, I), first)]
    return [first] if is_real else _periodic(starts, multiply(TWO, PI, I), search), ()


def _cosh(value: Term, is_real: bool, search: Search) -> Options:
    starts: list[Term] = [call("acosh", value), negate(call("acosh", value))]
    if is_real:
        return starts, (call(heads.AT_LEAST, value, ONE),)
    return _periodic(starts, multiply(TWO, PI, I), search), ()


def _tanh(value: Term, is_real: bool, search: Search) -> Options:
    if normal(subtract(power(value, TWO), ONE)) is ZERO:
        return [], ()
    if is_real:
        return [call("atanh", value)], (less(negate(ONE), value), less(value, ONE))
    options = _periodic([call("atanh", value)], multiply(PI, I), search)
    return options, (unequal(value, ONE), unequal(value, negate(ONE)))


def _log(value: Term, is_real: bool, search: Search) -> Options:
    return [exponential(value)], in_principal_strip(value, search)


def _lambertw(value: Term, is_real: bool, search: Search) -> Options:
    search.may_invent = True
    return [multiply(value, power(E, value))], ()


def _never_zero(value: Term, is_real: bool, search: Search) -> Options:
    if value is not ZERO:
        raise UnsolvedError
    return [], ()


_RULES: dict[str, Callable[[Term, bool, Search], Options]] = {
    "sin": _sin,
    "cos": _cos,
    "tan": _tan,
    "cot": _cot,
    "sinh": _sinh,
    "cosh": _cosh,
    "tanh": _tanh,
    "log": _log,
    "lambertw": _lambertw,
    "gamma": _never_zero,
    "factorial": _never_zero,
}
