"""The state of one search for an antiderivative: its effort, and what its new variables mean."""

from __future__ import annotations

from cmath import phase
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from math import pi, prod

from flint import acb, ctx, fmpq
from flint.utils.flint_exceptions import DomainError

from scarab.engine.calculus.integration.expressions import (
    NUMBER,
    ONE,
    POWER,
    PRODUCT,
    SUM,
    SYMBOL,
    E,
    Expr,
    add,
    mul,
    parts_of,
    power,
    replaced,
    split_constant,
    split_number,
    summands,
    symbol,
)
from scarab.engine.calculus.integration.functions import apply, derivative, log
from scarab.engine.checking import ball_functions
from scarab.engine.checking.ball_functions import UNDEFINED, Ball
from scarab.engine.checking.balls import NoValueError, Point, ball_value
from scarab.engine.terms import Name

BITS = 128
_DEEPEST = 12
_LARGEST_SIZE = 3_000

Method = Callable[[Expr, Expr, "Search"], Expr | None]


class HopelessError(Exception):
    """The methods that are left cannot succeed on this integrand."""


class Sample:
    """The values of formulas at one point."""

    def __init__(self, point: Point, meanings: dict[Expr, Expr]) -> None:
        self.point, self.meanings = point, meanings
        self._values: dict[Expr, Ball] = {}

    def moved(self, x: Expr, place: Ball) -> Sample:
        """With the same parameters, at another value of the variable."""
        there = Sample(self.point, self.meanings)
        there._values = {e: value for e, value in self._values.items() if not e.has(x)}
        there._values[x] = place
        return there

    def value(self, e: Expr) -> Ball:
        if e not in self._values:
            self._values[e] = self._value(e)
        return self._values[e]

    def _value(self, e: Expr) -> Ball:
        if e.head == NUMBER:
            return acb(fmpq(e.value.numerator, e.value.denominator))
        if e in self.meanings:
            return self.value(self.meanings[e])
        if e.head == SYMBOL:
            try:
                return ball_value(e.term, self.point, ctx.prec)
            except NoValueError:
                return UNDEFINED
        if e.head == "hyper":
            lists = [[self.value(entry) for entry in side.args] for side in e.args[:2]]
            found = ball_functions.function_value(e.head, [*lists, self.value(e.args[2])])
            return UNDEFINED if found is None else found
        values = [self.value(part) for part in e.args]
        if e.head in (SUM, PRODUCT):
            return sum(values) if e.head == SUM else prod(values)
        if e.head == POWER:
            return values[1].exp() if e.args[0] is E else ball_functions.power(*values)
        found = ball_functions.function_value(e.head, values) if values else None
        return UNDEFINED if found is None else found


@dataclass
class Search:
    """The answer must hold at `samples`, and should look real at `natural` ones.

    The samples only guide the search. What it finds is verified afterwards.
    """

    methods: Sequence[Method]
    samples: list[Sample]
    natural: list[Sample]
    meanings: dict[Expr, Expr]
    special: bool = False  # whether to resort to polylogarithms and hypergeometric functions
    most_steps: int = 1_500
    _under_way: list[tuple[Expr, Expr]] = field(default_factory=list)
    _found: dict[tuple[Expr, Expr], Expr | None] = field(default_factory=dict)
    _steps: int = 0

    @property
    def depth(self) -> int:
        return len(self._under_way)

    @property
    def is_spent(self) -> bool:
        return self._steps > self.most_steps

    def integrate(self, f: Expr, x: Expr) -> Expr | None:
        constant, f = split_constant(f, x)
        if f is ONE:
            return constant * x
        key = f, x
        if key not in self._found:
            self._steps += 1
            is_too_much = self.is_spent or self.depth > _DEEPEST or f.size > _LARGEST_SIZE
            if is_too_much or key in self._under_way:
                return None
            self._under_way.append(key)
            try:
                self._found[key] = self._by_terms(f, x) if f.head == SUM else self._whole(f, x)
            finally:
                self._under_way.pop()
        found = self._found[key]
        return found and spread(constant, found)

    def _by_terms(self, f: Expr, x: Expr) -> Expr | None:
        """Terms that fail alone may succeed together."""
        found = {part: self.integrate(part, x) for part in f.args}
        left = [part for part, result in found.items() if result is None]
        done = add(*[result for result in found.values() if result is not None])
        if not left:
            return done
        rest = self._whole(add(*left), x) if len(left) > 1 else None
        return rest and done + rest

    def _whole(self, f: Expr, x: Expr) -> Expr | None:
        for method in self.methods:
            try:
                if (found := method(f, x, self)) is not None:
                    return found
            except HopelessError:
                break
            except (ArithmeticError, DomainError):
                continue  # a degenerate case of this method, or a size that it refuses
        return None

    @contextmanager
    def elementary(self) -> Iterator[None]:
        special, self.special = self.special, False
        try:
            yield
        finally:
            self.special = special

    def fresh(self, meaning: Expr, head: str = SYMBOL) -> Expr:
        """A new symbol that stands for a formula."""
        made = symbol(Name(f"?{len(self.meanings)}"), head)
        self.meanings[made] = meaning
        return made

    def substituted(self, integrand: Expr, u: Expr) -> Expr | None:
        """The integral by a fresh variable, with the variable's meaning put back."""
        found = self.integrate(integrand, u)
        return found and replaced(found, {u: self.meanings[u]})

    def simplest(self, step: Expr) -> Expr:
        """A locally constant formula, as a number if it is one root of unity at every sample."""
        values = [value for sample in self.samples if (value := sample.value(step)).is_finite()]
        if not values or not all(value.overlaps(values[0]) for value in values):
            return step
        turns = Fraction(phase(complex(values[0])) / pi)
        unit = power(-1, turns.limit_denominator(24))
        return unit if self.samples[0].value(unit).overlaps(values[0]) else step

    def holds(self, found: Expr, f: Expr, x: Expr) -> bool:
        """Whether no sample speaks against an antiderivative."""
        rate = derivative(found, x)
        pairs = [(sample.value(rate), sample.value(f)) for sample in self.samples]
        return all(a.overlaps(b) for a, b in pairs if a.is_finite() and b.is_finite())

    def signs(self, e: Expr) -> set[int]:
        """The signs at the natural samples; 0 stands for a value that is not real."""
        values = [value for sample in self.natural if (value := sample.value(e)).is_finite()]
        return {_sign(value) for value in values if not value.contains(0)}

    def looks_negative(self, constant: Expr) -> bool:
        """At the first sample, whose parameters are positive if they may be."""
        value = (self.natural or self.samples)[0].value(constant)
        if not value.is_finite() or value.contains(0):
            return split_number(summands(constant)[-1])[0] < 0
        return _sign(value) < 0

    def is_positive(self, constant: Expr) -> bool:
        """Whatever values the parameters may take."""
        samples = self.samples if constant.symbols else self.samples[:1]
        return all(_sign(sample.value(constant)) > 0 for sample in samples)

    def log(self, z: Expr) -> Expr:
        """An antiderivative of z'/z, real if that can be."""
        return log(-z if self.signs(z) == {-1} else z)

    def atanh(self, z: Expr) -> Expr:
        """An antiderivative of z'/(1 - z^2), real if that can be."""
        return apply("atanh", 1 / z if self.signs(z * z - 1) == {1} else z)


def _sign(value: Ball) -> int:
    if not value.imag.contains(0):
        return 0
    return 1 if value.real > 0 else -1 if value.real < 0 else 0


def spread(factor: Expr, e: Expr) -> Expr:
    """A factor times each term of a sum."""
    return add(*[mul(factor, part) for part in summands(e)])


def calls(e: Expr, x: Expr, names: frozenset[str] | set[str]) -> list[Expr]:
    """The calls of these functions that depend on x, inner ones first."""
    return [part for part in parts_of(e, x) if part.head in names]
