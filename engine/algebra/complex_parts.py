"""Real and imaginary parts, moduli and arguments, worked out from a term's structure.

What cannot be taken apart stays under `re`, `im`, `abs` or `arg`, so every answer is exact.
"""

from fractions import Fraction
from functools import reduce
from math import pi

from scarab.engine.algebra.conversion import converted
from scarab.engine.algebra.identities import as_power
from scarab.engine.algebra.like_terms import (
    from_powers,
    joined,
    plus_first,
    product_of,
    scaled,
    split_powers,
    sum_of,
)
from scarab.engine.algebra.measure import length
from scarab.engine.algebra.radicals import square_radicand
from scarab.engine.algebra.rational import expanded, over_common_denominator
from scarab.engine.algebra.rewriter import Form, Rewriter, spread
from scarab.engine.algebra.trig_forms import shortest_wave_form
from scarab.engine.algebra.trigonometry import TRIGONOMETRIC, inverse_step
from scarab.engine.backends.generators import is_field_element
from scarab.engine.branches.conditions import nonzero_conditions
from scarab.engine.checking.balls import NoValueError, ball_value
from scarab.engine.errors import ScarabError
from scarab.engine.limits import deep_recursion
from scarab.engine.terms import (
    ONE,
    PI,
    TWO,
    ZERO,
    E,
    I,
    Term,
    as_integer,
    as_rational,
    call,
    contains,
    divide,
    free_names,
    heads,
    multiply,
    negate,
    operands_of,
    power,
    split_sign,
    subtract,
)

Pair = tuple[Term, Term]
PARTS = frozenset({"re", "im", "arg", "conj"})
_FINEST_ANGLE = 24  # an argument is recognised as a multiple of π over at most this
_HIGHEST_POWER = 64  # of a sum that is multiplied out


def has_parts(term: Term) -> bool:
    return contains(term, lambda part: part.head in PARTS)


class Plane:
    """The parts of terms under one set of assumptions. Conditions go to the rewriter."""

    def __init__(self, rewriter: Rewriter) -> None:
        self.rewriter = rewriter
        self.node = rewriter.node
        self._parts: dict[Term, Pair] = {}

    def parts(self, term: Term) -> Pair:
        if term not in self._parts:
            with deep_recursion():
                x, y = self._new_parts(term)
            self._parts[term] = (x, y) if x is term else (self.tidy(x), self.tidy(y))
        return self._parts[term]

    def tidy(self, term: Term) -> Term:
        if term.head not in heads.ARITHMETIC or not is_field_element(term):
            return term
        digits = self.rewriter.scope.digits
        sums_below = contains(
            term, lambda p: p.head == heads.DIVIDE and contains(p.args[1], _is_sum)
        )
        result = (over_common_denominator if sums_below else expanded)(term, digits)
        return self.rewriter.with_numbers(result)

    def _new_parts(self, term: Term) -> Pair:
        if term is I:
            return ZERO, ONE
        if self.rewriter.is_real(term) and not contains(term, lambda part: part is I):
            return term, ZERO
        whole = as_power(term)
        if whole.head == heads.POWER:
            return self._power(term, *whole.args)
        if term.head in heads.ARITHMETIC:
            return _arithmetic(term.head, [self.parts(operand) for operand in term.args])
        found = self._function(term) if term.args else None
        return found or (call("re", term), call("im", term))

    def _function(self, term: Term) -> Pair | None:
        head, z = term.head, term.args[0]
        if head == "log" and len(term.args) == 1:
            return self.log_modulus(z), self.argument(z)
        if head in ("re", "im", "conj"):
            x, y = self.parts(z)
            return {"re": (x, ZERO), "im": (y, ZERO), "conj": (x, negate(y))}[head]
        if head in ("abs", "arg"):
            return (self.modulus if head == "abs" else self.argument)(z), ZERO
        if head in TRIGONOMETRIC:
            plain = inverse_step(term, Rewriter(self.rewriter.scope, Form.FREE))
            return self.parts(plain) if plain else self._wave(head, *self.parts(z))
        if self.rewriter.is_real(term):
            return term, ZERO
        if head == "log" or (head[1:] in TRIGONOMETRIC and not free_names(term)):
            logarithms = converted(term, "log", self.rewriter)
            return None if logarithms is term else self.parts(logarithms)
        return None

    def _wave(self, head: str, x: Term, y: Term) -> Pair:
        name, kind = head[:3], head[3:]
        if name in ("sec", "csc"):
            return _reciprocal(self._wave(("cos" if name == "sec" else "sin") + kind, x, y))
        if name in ("tan", "cot"):
            x, y = spread(TWO, x), spread(TWO, y)
        other = "" if kind else "h"
        sx, cx = self.node("sin" + kind, x), self.node("cos" + kind, x)
        sy, cy = self.node("sin" + other, y), self.node("cos" + other, y)
        if name == "sin":
            return multiply(sx, cy), multiply(cx, sy)
        if name == "cos":
            return multiply(cx, cy), multiply(sx, sy if kind else negate(sy))
        if name == "tan":
            return divide(sx, joined([cx, cy])), divide(sy, joined([cx, cy]))
        below = subtract(cx, cy) if kind else subtract(cy, cx)
        return divide(sx, below), divide(negate(sy), below)

    def _power(self, term: Term, base: Term, exponent: Term) -> Pair:
        count = as_integer(exponent)
        if count is not None and abs(count) <= _HIGHEST_POWER:
            value = self.parts(base) if count >= 0 else _reciprocal(self.parts(base))
            result: Pair = ONE, ZERO
            for _ in range(abs(count)):
                x, y = _times(result, value)
                result = self.tidy(x), self.tidy(y)
            return result
        if as_rational(exponent) == Fraction(1, 2) and (root := self._square_root(base)):
            return root
        if base is ZERO:
            return call("re", term), call("im", term)
        size, angle = self._polar_power(base, exponent)
        cosine, sine = (self._at(head, angle) for head in ("cos", "sin"))
        return multiply(size, cosine), multiply(size, sine)

    def _at(self, head: str, angle: Term) -> Term:
        value = self.node(head, angle)
        return inverse_step(value, Rewriter(self.rewriter.scope, Form.FREE)) or value

    def _square_root(self, base: Term) -> Pair | None:
        x, y = self.parts(base)
        if y is ZERO:
            is_negative = self.rewriter.holds(call(heads.AT_MOST, x, ZERO))
            return (ZERO, self.node("sqrt", plus_first(negate(x)))) if is_negative else None
        if (is_upper := self.rewriter.holds(call(heads.GREATER, y, ZERO))) is None or (
            not is_upper and not self.rewriter.holds(call(heads.LESS, y, ZERO))
        ):
            return None
        size = self.modulus(base)
        real, imaginary = (
            self.node("sqrt", self.tidy(divide(joined([size, side]), TWO)))
            for side in (x, negate(x))
        )
        return real, imaginary if is_upper else negate(imaginary)

    def _polar_power(self, base: Term, exponent: Term) -> Pair:
        """The modulus of a power, and an angle of it that need not be the principal one."""
        a, b = self.parts(exponent)
        if base is E:
            return self.node(heads.POWER, E, a), b
        angle = self.argument(base)
        size = self._power_modulus(base, exponent)
        turn = multiply(b, self.log_modulus(base)) if b is not ZERO else ZERO
        return size, self.tidy(joined([multiply(a, angle), turn]))

    def _power_modulus(self, base: Term, exponent: Term) -> Term:
        a, b = self.parts(exponent)
        if base is E:
            return self.node(heads.POWER, E, a)
        inner = as_power(self.modulus(base))
        if inner.head == heads.POWER and self.rewriter.is_nonnegative(inner.args[0]):
            base_size, a = inner.args[0], self.tidy(multiply(a, inner.args[1]))
        else:
            base_size = self.modulus(base)
        decay = ZERO if b is ZERO else self.tidy(negate(multiply(b, self.argument(base))))
        if base_size is E:
            return self.node(heads.POWER, E, plus_first(self.tidy(joined([a, decay]))))
        return product_of(self.node(heads.POWER, base_size, a), self.node(heads.POWER, E, decay))

    def log_modulus(self, term: Term) -> Term:
        size = as_power(self.modulus(term))
        if size.head == heads.POWER and self.rewriter.is_nonnegative(size.args[0]):
            return spread(size.args[1], self.node("log", size.args[0]))
        return self.node("log", self.modulus(term))

    def modulus(self, term: Term) -> Term:
        whole = as_power(term)
        if term.head in (heads.NEGATE, "conj"):
            return self.modulus(term.args[0])
        if term.head in (heads.MULTIPLY, heads.DIVIDE):
            sizes = [self.modulus(operand) for operand in term.args]
            return product_of(self.node(term.head, *sizes))
        if whole.head == heads.POWER and whole.args[0] is not ZERO:
            return self._power_modulus(*whole.args)
        x, y = self.parts(term)
        if ZERO in (x, y):
            size = split_sign(y if x is ZERO else x)[1]
            return self._real_modulus(size)
        if has_parts(x) or has_parts(y):
            return call("abs", term)
        squares = joined(product_of(power(part, TWO)) for part in (x, y))
        norm = self.tidy(squares)
        if free_names(norm):
            norm = min(norm, squares, shortest_wave_form(norm, self.rewriter), key=length)
        elif contains(norm, lambda part: part.head in TRIGONOMETRIC):
            norm = shortest_wave_form(norm, self.rewriter)
        return self.node("sqrt", norm)

    def _real_modulus(self, term: Term) -> Term:
        return plus_first(self.rewriter.reduced(call("abs", term)))

    def argument(self, term: Term) -> Term:
        """Undefined at zero, so a factor that is dropped must not vanish."""
        scale, powers = split_powers(term)
        holds = self.rewriter.holds
        positive = [b for b in powers if b is not I and holds(call(heads.GREATER, b, ZERO))]
        if positive or abs(scale) not in (0, 1):
            rest = {base: count for base, count in powers.items() if base not in positive}
            return self.argument(from_powers(Fraction(1 if scale > 0 else -1), rest))
        whole = as_power(term)
        is_root = whole.head == heads.POWER and as_integer(whole.args[1]) is None
        if is_root and (not free_names(term) or whole.args[0] is E):
            return self._principal(self._polar_power(*whole.args)[1])
        x, y = self.parts(term)
        if has_parts(x) or has_parts(y) or (x, y) == (ZERO, ZERO):
            return self._opaque_argument(term)
        if y is ZERO and (holds(call(heads.GREATER, x, ZERO)) or holds(call(heads.LESS, x, ZERO))):
            return ZERO if holds(call(heads.GREATER, x, ZERO)) else PI
        if not free_names(term) and (turns := self._turns(x, y)) is not None:
            return scaled(turns, [PI])
        if holds(call(heads.GREATER, x, ZERO)):
            return self._slope_angle(x, y)
        sides = [holds(call(head, y, ZERO)) for head in (heads.AT_LEAST, heads.LESS)]
        if holds(call(heads.LESS, x, ZERO)) and any(sides):
            return plus_first(sum_of([self._slope_angle(x, y), PI if sides[0] else negate(PI)]))
        self.rewriter.conditions += nonzero_conditions([term], self.rewriter.scope)
        return self._opaque_argument(term) if ZERO in (x, y) else call("atan2", y, x)

    def _opaque_argument(self, term: Term) -> Term:
        if term is ZERO:
            raise ScarabError("The argument of zero is undefined.")
        self.rewriter.conditions += nonzero_conditions([term], self.rewriter.scope)
        return self.rewriter.reduced(call("arg", term))

    def _slope_angle(self, x: Term, y: Term) -> Term:
        return self.node("atan", self.tidy(divide(y, x)))

    def _principal(self, angle: Term) -> Term:
        turns = self.rewriter.reduced(self.node("unwind", spread(I, angle)))
        return plus_first(self.tidy(subtract(angle, multiply(TWO, PI, turns))))

    def _turns(self, x: Term, y: Term) -> Fraction | None:
        """The argument over π, if it is a simple fraction. A ball proposes, and algebra proves."""
        try:
            value = ball_value(joined([x, multiply(I, y)]), {}, 128)
        except NoValueError:
            return None
        if not value.is_finite() or value.contains(0):
            return None
        estimate = float(value.mid().arg()) / pi
        turns = Fraction(estimate).limit_denominator(_FINEST_ANGLE)
        if abs(estimate - turns) > 1e-12:
            return None
        raised: Pair = ONE, ZERO
        for _ in range(turns.denominator):
            real, imaginary = _times(raised, (x, y))
            raised = self.tidy(real), self.tidy(imaginary)
        return (turns if turns != -1 else -turns) if raised[1] is ZERO else None

    def rectangular(self, term: Term) -> Term:
        x, y = self.parts(term)
        return joined([plus_first(x), times_i(plus_first(y))])

    def polar(self, term: Term) -> Term:
        size = self.modulus(term)
        angle = ZERO if size is ZERO else self.argument(term)
        return size if angle is ZERO else multiply(size, power(E, times_i(angle)))


def times_i(term: Term) -> Term:
    """As it is usually written: `2i/3`, `pi i`, `i sin(x)`, `i (a + b)`."""
    if term is ZERO:
        return term
    negative, size = split_sign(term)
    top, bottom = size.args if size.head == heads.DIVIDE else (size, ONE)
    factors = operands_of(heads.MULTIPLY, top)
    leading = [f for f in factors if not free_names(f) and (not f.args or square_radicand(f))]
    result = divide(multiply(*leading, I, *[f for f in factors if f not in leading]), bottom)
    return negate(result) if negative else result


def _is_sum(term: Term) -> bool:
    return term.head == heads.ADD


def _product(left: Term, right: Term) -> Term:
    return ZERO if ZERO in (left, right) else multiply(left, right)


def _times(left: Pair, right: Pair) -> Pair:
    (a, b), (c, d) = left, right
    return joined([_product(a, c), negate(_product(b, d))]), joined(
        [_product(a, d), _product(b, c)]
    )


def _reciprocal(value: Pair) -> Pair:
    x, y = value
    if ZERO in value:
        return (divide(ONE, x), ZERO) if y is ZERO else (ZERO, negate(divide(ONE, y)))
    norm = joined([power(x, TWO), power(y, TWO)])
    return divide(x, norm), divide(negate(y), norm)


def _arithmetic(head: str, values: list[Pair]) -> Pair:
    if head == heads.ADD:
        return joined(x for x, _ in values), joined(y for _, y in values)
    if head == heads.NEGATE:
        return negate(values[0][0]), negate(values[0][1])
    if head == heads.DIVIDE:
        return _times(values[0], _reciprocal(values[1]))
    return reduce(_times, values)


def conjugated(term: Term, rewriter: Rewriter) -> Term:
    """The conjugate, moved inwards wherever no cut is in the way."""
    if term is I:
        return negate(I)
    if term.head == "conj":
        return term.args[0]
    if rewriter.is_real(term):
        return term
    whole = as_power(term)
    if whole.head == heads.POWER:
        base, exponent = whole.args
        passes = as_integer(exponent) is not None or rewriter.holds(call(heads.GREATER, base, ZERO))
    else:
        passes = term.head in heads.ARITHMETIC | TRIGONOMETRIC | {"gamma", "erf"}
    if passes:
        with deep_recursion():
            operands = [conjugated(operand, rewriter) for operand in term.args]
        if term.head == heads.MULTIPLY:
            return multiply(*operands)
        return rewriter.node(term.head, *operands)
    if whole.head in (heads.POWER, "log") and not free_names(term):
        x, y = Plane(rewriter).parts(term)
        return joined([x, times_i(negate(y))])
    inner = call("conj", term)
    free = Rewriter(rewriter.scope, Form.FREE, rewriter.conditions)
    value = free.by_table(inner, lambda identity: True)
    if value is None:
        return inner
    return free.throughout(
        value, lambda p: conjugated(p.args[0], free) if p.head == "conj" else None
    )
