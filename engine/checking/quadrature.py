"""The value of a definite integral, as a ball.

Where the integrand is analytic, Arb's integrator bounds the error rigorously, and so misses no
peak however narrow. Next to a singular end, and far out towards infinity, the error is estimated
by `quadrature_rules`.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, partial
from itertools import pairwise

from flint import acb, arb, ctx

from scarab.engine.checking.ball_functions import UNDEFINED, Ball, NoValueError
from scarab.engine.checking.balls import Point, as_ball, ball_value, is_whole_node
from scarab.engine.checking.program import Program
from scarab.engine.checking.quadrature_rules import towards_an_end, under_windows
from scarab.engine.clock import attempt
from scarab.engine.knowledge.singularities import Cut, singularities_of
from scarab.engine.terms import (
    INFINITY,
    ONE,
    Decimal,
    E,
    Integer,
    Name,
    Term,
    add,
    contains,
    divide,
    free_names,
    fresh_name,
    multiply,
    split_sign,
    substitute,
    subterms,
)

_MOST_BITS = 1_100
_SECONDS = 20.0
_EVALUATIONS_PER_BIT = 150
_NEVER_ANALYTIC = frozenset({"abs", "re", "im", "conj", "arg", "sign", "csgn", "unwind", "cases"})
_NEVER_ANALYTIC |= {"floor", "ceiling", "frac", "mod", "min", "max", "heaviside", "atan2"}
_FINE = 16  # times the precision, for the ends: a node may lie very close to one


def integral_value(term: Term, point: Point, bits: int) -> Ball:
    """Not finite if the integral diverges, or if no value was found in time."""
    found = timely_integral_value(term, point, bits)
    return UNDEFINED if found is None else found


def timely_integral_value(term: Term, point: Point, bits: int) -> Ball | None:
    """None if time ran out, which says nothing against the integral."""
    if contains(term, lambda part: part.head == "diracdelta"):
        raise NoValueError(term)
    given = tuple((name, point[name]) for name in free_names(term) if name in point)
    is_exact = all(isinstance(value, Term) for _, value in given)
    compute = _remembered if is_exact else _integral
    return attempt(lambda: compute(term, given, min(bits, _MOST_BITS)), _SECONDS)


def _integral(term: Term, given: tuple[tuple[Name, Term], ...], bits: int) -> Ball:
    body, variable, *limits = term.args
    assert isinstance(variable, Name)
    point = dict(given)
    with ctx.workprec(_FINE * bits):
        integrand = Integrand(body, variable, point, bits)
        low, high = (_end(limit, point) for limit in limits)
        if not (low.imag.is_zero() and high.imag.is_zero()):
            return _along_a_segment(integrand, low, high)
        sign = -1 if high.real < low.real else 1
        low, high = (high.real, low.real) if sign < 0 else (low.real, high.real)
        places = [low, *integrand.breaks(low, high), high]
        if not (low.is_finite() or high.is_finite() or len(places) > 2):
            places.insert(1, arb(0))
        total = acb(0)
        for a, b in pairwise(places):
            total += integrand.between(a, b) if total.is_finite() and not a.overlaps(b) else 0
        return sign * total


_remembered = lru_cache(maxsize=64)(_integral)


def _end(limit: Term, point: Point) -> Ball:
    negative, magnitude = split_sign(limit)
    if magnitude is INFINITY:
        return acb(arb.neg_inf() if negative else arb.pos_inf())
    return ball_value(limit, point, ctx.prec)


def _breaks(body: Term, variable: Name, point: Point, low: arb, high: arb) -> list[arb]:
    """A break that is missed makes the quadrature fail to converge; it cannot make it wrong."""
    from scarab.engine.calculus.integration.breaks import numeric_breaks

    with suppress(ArithmeticError):
        return numeric_breaks(body, variable, point, low, high)
    return []


def _by_arb(f: Callable[[Ball, bool], Ball], a: arb, b: arb, **options: object) -> Ball:
    """An interruption that strikes inside Arb's callback comes out wrapped in a SystemError."""
    try:
        return acb.integral(f, a, b, **options)
    except SystemError as error:
        cause: BaseException = error
        while isinstance(cause, SystemError) and cause.__cause__ is not None:
            cause = cause.__cause__
        raise cause from None


def _along_a_segment(integrand: Integrand, start: Ball, end: Ball) -> Ball:
    if not (start.is_finite() and end.is_finite()):
        return UNDEFINED
    integrand.path = lambda t: start + (end - start) * t
    return (end - start) * integrand.between(arb(0), arb(1))


class Integrand:
    def __init__(self, body: Term, variable: Name, point: Point, bits: int) -> None:
        self.body, self.variable, self.bits = body, variable, bits
        self.path: Callable[[Ball], Ball] = acb
        self.breaks = partial(_breaks, body, variable, point)
        self.program = Program(body)
        names = free_names(body) - {variable}
        self.given = {name: ball_value(name, point, ctx.prec) for name in names}
        parts = [p for p in subterms(body, stop=is_whole_node) if variable in free_names(p)]
        self.is_analytic = not any(p.head in _NEVER_ANALYTIC or is_whole_node(p) for p in parts)
        shapes = [(p, singularities_of(p)) for p in parts if p.args[:1] != (E,)]
        self.cuts = [
            (part.args[shape.argument], _stretch(cut))
            for part, shape in shapes
            if shape is not None and variable in free_names(part.args[shape.argument])
            for cut in shape.cuts
        ]
        self.angles = [part.args[0] for part in parts if part.head in ("sin", "cos", "sinc")]
        self.angles += [part.args[1] for part in parts if part.head in ("besselj", "bessely")]
        self.turns = [p.args[-1] for p in parts if p.head == "exp" or p.args[:1] == (E,)]
        constants = [p for p in subterms(body) if isinstance(p, Integer | Decimal) or p in names]
        sizes = [abs(ball_value(part, point, 32)) for part in constants]
        self.reach = max([1.0, *[min(float(size), 1e12) for size in sizes]])

    def _values(self, x: Ball) -> dict[Term, Ball]:
        return self.program.values({**self.given, self.variable: self.path(x)})

    def enclosure(self, x: Ball, must_be_analytic: bool) -> Ball:
        values = self._values(x)
        if must_be_analytic and any(touches(values[part]) for part, touches in self.cuts):
            return UNDEFINED
        return as_ball(values[self.body], self.body)

    def at(self, place: Callable[[], arb]) -> Ball:
        """At one point, with as much precision as cancellation calls for."""
        for scale in (2, 5, _FINE):
            with ctx.workprec(scale * self.bits):
                value = as_ball(self._values(place())[self.body], self.body)
            if value.is_finite() and (value.rel_accuracy_bits() > self.bits or value.is_zero()):
                break
        return value

    def between(self, a: arb, b: arb) -> Ball:
        """The integral over a stretch that has no break inside."""
        if not a.is_finite():
            return self._outwards(b, -1)
        if not b.is_finite():
            return self._outwards(a, 1)
        margin = ((b - a) / 64).mid()
        total, inner = acb(0), [a, b]
        for place, side in ((0, 1), (1, -1)):
            end = inner[place]
            with ctx.workprec(self.bits):
                is_regular = self.enclosure(
                    acb(end) + acb(*[arb(0, margin / 2**20)] * 2), True
                ).is_finite()
            if not is_regular:
                rule = self._inverted if self._whirls(end, side * margin) else self._from_an_end
                total += rule(end, side * margin)
                inner[place] = end + side * margin
        return total + self._inside(*inner) if total.is_finite() else UNDEFINED

    def _whirls(self, end: arb, length: arb) -> bool:
        """Whether it oscillates without end there, as sin(1/x) does at 0."""
        near, nearer = (self._values(end + length / 2**bits) for bits in (20, 40))
        return self.path is acb and any(abs(nearer[a] - near[a]) > 1_000 for a in self.angles)

    def _inverted(self, end: arb, length: arb) -> Ball:
        """By x = end + 1/t, which moves the oscillation to infinity."""
        t, place = self.variable, fresh_name("c", free_names(self.body))
        body = divide(substitute(self.body, {t: add(place, divide(ONE, t))}), multiply(t, t))
        far = Integrand(body, t, {**self.given, place: acb(end)}, self.bits)
        return far._outwards(1 / length, 1 if length > 0 else -1)

    def _from_an_end(self, end: arb, length: arb) -> Ball:
        depth = 3_000 if end.is_zero() else _FINE - 3
        found = towards_an_end(lambda t: self.at(lambda: end + length * t), self.bits, depth)
        return found * abs(length)

    def _inside(self, a: arb, b: arb) -> Ball:
        with ctx.workprec(self.bits + 24):
            samples = [abs(self.enclosure(acb(a + (b - a) * k / 17), False)) for k in range(1, 17)]
            if not all(size.is_finite() for size in samples):
                return UNDEFINED
            tolerance = arb(2) ** -(self.bits + 4)
            floor = max(size.upper() for size in samples) * (b - a) * tolerance / 64
            if self.is_analytic and self.enclosure(acb(a + (b - a) * 0.41), True).is_finite():
                found = _by_arb(
                    self.enclosure,
                    a,
                    b,
                    rel_tol=tolerance,
                    abs_tol=floor.upper(),
                    eval_limit=_EVALUATIONS_PER_BIT * (self.bits + 64),
                    use_heap=True,
                )
                if (
                    found.is_finite()
                    and found.rad() < (found.abs_lower() + floor / tolerance) / 2**12
                ):
                    return found
        return self._estimated(a, b, floor * 2**12, 5)

    def _estimated(self, a: arb, b: arb, tolerance: arb, halvings: int) -> Ball:
        half = (b - a) / 2
        found = self._from_an_end(a, half) + self._from_an_end(b, -half)
        if not halvings or not found.is_finite() or found.rad() <= tolerance:
            return found
        halves = ((a, a + half), (a + half, b))
        return sum(self._estimated(*ends, tolerance, halvings - 1) for ends in halves)

    def _outwards(self, start: arb, direction: int) -> Ball:
        """To infinity. Beyond a few times the integrand's largest constant, x is taken for 1/t."""
        edge = direction * max(4 * self.reach, 8, 2 * abs(float(start)))
        power = self._chirp(edge)
        rates = self._rates(edge, power)
        is_damped = abs(self.at(lambda: arb(edge) * 64)) < arb(2) ** (-2 * self.bits)
        if rates and not is_damped:
            far = arb(2) ** 90
            if not abs(self.at(lambda: edge * far)) * far ** (1 - power) < 2**-12:
                return UNDEFINED

            def evened(y: arb) -> Ball:
                """In a variable in which the waves are of one length."""
                stretch = (1 + y / abs(edge)) ** (1 / arb(power))
                return self.enclosure(acb(edge * stretch), False) * stretch ** (1 - power) / power

            with ctx.workprec(2 * self.bits):
                tail = under_windows(evened, rates, abs(edge), self.bits)
        else:
            edge *= 8
            tail = abs(edge) * towards_an_end(
                lambda t: self.at(lambda: edge / t) / t / t, self.bits, 40
            )
        if not tail.is_finite():
            return UNDEFINED
        low, high = sorted([start, arb(edge)], key=float)
        steps = [low, *(self.breaks(low, high) or [start + direction]), high]
        return sum((self.between(a, b) for a, b in pairwise(steps)), tail)

    def _rises(self, start: float, end: float) -> list[float]:
        """How far each of its angles turns between two places."""
        near, far = self._values(arb(start)), self._values(arb(end))
        rises = [(far[angle] - near[angle]).real for angle in self.angles]
        rises += [(far[turn] - near[turn]).imag for turn in self.turns]
        return [abs(float(rise)) for rise in rises]

    def _chirp(self, edge: float) -> int:
        """The power of x that its fastest angle grows like, if that is small and whole; else 1."""
        first, second = (max(self._rises(k * edge, 2 * k * edge), default=0) for k in (512, 1024))
        return next((n for n in range(2, 7) if abs(second - first * 2**n) < second / 16), 1)

    def _rates(self, edge: float, power: int) -> list[float]:
        """The frequencies of its oscillations far out, against that power of x."""
        rises = self._rises(*[edge * k ** (1 / power) for k in (4, 8)])
        rates = [rise / abs(4 * edge) for rise in rises]
        return [rate for rate in rates if rate * abs(edge) > 0.001]


def _stretch(cut: Cut) -> Callable[[Ball], bool]:
    """A test of whether a ball may touch the cut."""

    def place(end: Term, otherwise: float) -> float:
        if contains(end, lambda part: part is INFINITY):
            return otherwise
        value = ball_value(end, {}, 64)
        return float(value.imag if cut.is_vertical else value.real)

    low, high = place(cut.start, -float("inf")), place(cut.end, float("inf"))

    def touches(z: Ball) -> bool:
        along, across = (z.imag, z.real) if cut.is_vertical else (z.real, z.imag)
        return bool(across.contains(0) and not (along < low or along > high))

    return touches
