"""Deciding exactly whether a ball that straddles an axis, a whole number or a jump lies on it.

An algebraic number of degree d and height h (in bits) is zero or at least 2^(−dh) in size: this
is Liouville's inequality. So bounds on d and h are carried along with the balls, for each value
that is algebraic or whose direction or exponential is. A ball below the bound is exactly zero.
"""

from collections.abc import Hashable
from fractions import Fraction
from math import lcm, prod
from typing import Any, NamedTuple

from flint import acb, arb, fmpq

from scarab.engine.algebra.gaussian import UNIT, Gaussian
from scarab.engine.checking.ball_functions import Ball, whole_within
from scarab.engine.terms import PI, E, Term, heads

_CIRCULAR = frozenset({"sin", "cos", "tan", "cot", "sec", "csc"})
_HYPERBOLIC = frozenset(f"{name}h" for name in _CIRCULAR)
_ARCS = frozenset(f"a{name}" for name in _CIRCULAR)
_AREAS = frozenset(f"a{name}" for name in _HYPERBOLIC)
_UNITY = "unity"  # roots of 1 and of i share a field, whatever terms they come from
_MOST_BITS = 40_000


class Size(NamedTuple):
    """Of a number in the field made from i by these roots, each with its degree."""

    roots: frozenset[tuple[Hashable, int]] = frozenset()
    height: float = 0

    @property
    def separation(self) -> float:
        """The bits below which it, or its distance from 1 or −1, must be zero."""
        degree = 2 * prod(degree for _, degree in self.roots)
        return min(degree, 10**9) * (self.height + 1) + 4


Bound = Size | None  # None: not known to be algebraic
_TRIVIAL = Size()


class Part(NamedTuple):
    """Of a real or imaginary part p: the sizes of exp(2p) and of exp(2ip)."""

    growth: Bound = None
    turn: Bound = None


class Facts(NamedTuple):
    value: Bound = None
    ray: Bound = None  # of v / conj v
    real: Part = Part()
    imag: Part = Part()


_NOUGHT = Part(_TRIVIAL, _TRIVIAL)


def _joined(*sizes: Bound, extra: float = 0) -> Bound:
    known = [size for size in sizes if size is not None]
    if len(known) < len(sizes):
        return None
    roots = frozenset[tuple[Hashable, int]]().union(*[size.roots for size in known])
    return Size(roots, sum(size.height for size in known) + extra)


def _raised(size: Bound, exponent: Fraction | int, key: Hashable = None, copies: int = 1) -> Bound:
    """`copies` is 2 for a root whose conjugate may lie outside the field that it makes."""
    if not exponent:
        return _TRIVIAL
    if size is None or abs(exponent.numerator) > 10**9:
        return None
    if not size.height and all(label == _UNITY for label, _ in size.roots):
        order = lcm(*[degree for _, degree in size.roots]) * exponent.denominator
        return Size(frozenset({(_UNITY, order)}))
    root = {(key, exponent.denominator**copies)} if exponent.denominator > 1 else set()
    return Size(size.roots | root, size.height * float(abs(exponent)))


def _scaled(part: Part, factor: Fraction, key: Hashable) -> Part:
    return Part(*[_raised(size, factor, (key, n)) for n, size in enumerate(part)])


def _added(*parts: Part) -> Part:
    return Part(_joined(*[p.growth for p in parts]), _joined(*[p.turn for p in parts]))


def _times(facts: Facts, factor: Gaussian, key: Hashable) -> tuple[Part, Part]:
    a, b = factor.real, factor.imag
    return (
        _added(_scaled(facts.real, a, (key, 0)), _scaled(facts.imag, b, (key, 1))),
        _added(_scaled(facts.real, b, (key, 2)), _scaled(facts.imag, a, (key, 3))),
    )


def exact_ball(value: Gaussian) -> Ball:
    return acb(*[fmpq(*part.as_integer_ratio()) for part in (value.real, value.imag)])


def _ball(value: Any) -> Ball:
    return exact_ball(value) if isinstance(value, Gaussian) else value


def _is_on_an_axis(ball: Ball) -> bool:
    return bool(ball.real.is_zero() or ball.imag.is_zero())


class Settler:
    """Follows one evaluation at one point. `wanted` is a precision that would settle more."""

    def __init__(self) -> None:
        self.wanted = 0
        self._facts: dict[Term, Facts] = {}

    def alias(self, name: Term, value: Term) -> None:
        self._facts[name] = self._facts.get(value, Facts())

    def refined(self, term: Term, operands: list[Any], value: Any) -> Any:
        """The value of a node, with every part that is provably a whole number made one."""
        if isinstance(value, acb) and value.is_finite():
            if all(isinstance(operand, Gaussian | acb) for operand in operands):
                facts = self._deduced(term, operands, value)
                value = self._snapped(self._at_jump(term, operands, value), facts)
            else:
                facts = Facts()
        elif isinstance(value, Gaussian):
            scale = lcm(value.real.denominator, value.imag.denominator)
            largest = max(abs(value.real) * scale + abs(value.imag) * scale, Fraction(scale))
            facts = Facts(Size(height=(int(largest) - 1).bit_length()))
        else:
            return value
        ball = _ball(value)
        self._facts[term] = Facts(
            facts.value,
            _TRIVIAL if _is_on_an_axis(ball) else facts.ray or _raised(facts.value, 2),
            _NOUGHT if ball.real.is_zero() else facts.real,
            _NOUGHT if ball.imag.is_zero() else facts.imag,
        )
        return value

    def difference(self, relation: Term, left: Any, right: Any) -> Any:
        facts = self._sum([self._facts.get(side, Facts()) for side in relation.args])
        return self._snapped(_ball(left) - _ball(right), facts)

    def _vanishes(self, small: Any, *sizes: Bound) -> bool:
        bits = min((size.separation for size in sizes if size is not None), default=_MOST_BITS)
        if bits >= _MOST_BITS or not small.contains(0):
            return False
        if abs(small) < arb(2) ** -int(bits + 1):
            return True
        self.wanted = max(self.wanted, int(bits) + 1)
        return False

    def _snapped(self, ball: Ball, facts: Facts) -> Any:
        parts = []
        for part, known in ((ball.real, facts.real), (ball.imag, facts.imag)):
            whole = None if part.is_exact() else whole_within(part)
            if whole is not None:
                size = _joined(facts.value, facts.value, extra=whole.bit_length() + 3)
                if self._vanishes(part - whole, size) or (
                    whole == 0
                    and (
                        self._vanishes(part, *known) or self._vanishes(part / abs(ball), facts.ray)
                    )
                ):
                    part = arb(whole)
            parts.append(part)
        if all(part.is_integer() and abs(part) < 2**64 for part in parts):
            return Gaussian(*[Fraction(int(part.unique_fmpz())) for part in parts])
        return acb(*parts)

    def _at_jump(self, term: Term, operands: list[Any], value: Ball) -> Ball:
        known = [self._facts.get(operand, Facts()) for operand in term.args] if operands else []
        if term.head == "unwind" and not value.is_exact():
            height = _ball(operands[0]).imag
            whole = whole_within(height / (2 * arb.pi()) - 0.5)
            if whole is not None:
                excess = height - (2 * whole + 1) * arb.pi()
                return acb(whole) if self._vanishes(excess, known[0].imag.turn) else value
        if term.head == heads.DIVIDE and not value.is_exact():
            # As in (x + π/2)/π or log 8 / log 2, which may be about to be rounded.
            doubled = whole_within(2 * value.real)
            if doubled is not None and value.imag.contains(0):
                multiple = _times(known[1], Gaussian.of(int(doubled)), term)
                twice = _times(known[0], Gaussian.of(2), term)
                rest = 2 * _ball(operands[0]) - doubled * _ball(operands[1])
                real, imag = map(_added, twice, multiple)
                if self._vanishes(rest.real, *real) and self._vanishes(rest.imag, *imag):
                    return acb(doubled) / 2
        return value

    def _sum(self, known: list[Facts]) -> Facts:
        return Facts(
            _joined(*[facts.value for facts in known], extra=(len(known) - 1).bit_length()),
            None,
            _added(*[facts.real for facts in known]),
            _added(*[facts.imag for facts in known]),
        )

    def _deduced(self, term: Term, operands: list[Any], value: Ball) -> Facts:
        if term is PI:
            return Facts(real=Part(turn=_TRIVIAL))
        if term.head == "root_of":
            return _root_facts(term, value)
        if not operands:
            return Facts()
        head, known = term.head, [self._facts.get(operand, Facts()) for operand in term.args]
        if head == heads.ADD:
            return self._sum(known)
        if head in (heads.MULTIPLY, heads.DIVIDE):
            return _product(term, operands, known)
        if head == heads.POWER and term.args[0] is E:
            return self._function("exp", term, _ball(operands[1]), known[1], value)
        if head in (heads.POWER, "sqrt", "root"):
            exponent = Gaussian(Fraction(1, 2)) if head == "sqrt" else operands[1]
            if not isinstance(exponent, Gaussian) or exponent.imag or not exponent:
                return Facts()
            power = 1 / exponent.real if head == "root" else exponent.real
            key = (term.args[0], power.denominator)
            copies = 1 if _is_on_an_axis(value) and abs(power.numerator) == 1 else 2
            return Facts(
                _raised(known[0].value, power, key, copies),
                _raised(known[0].ray, power, (key, "ray")),
            )
        if len(operands) > 1:
            return Facts()
        return self._function(head, term, _ball(operands[0]), known[0], value)

    def _function(self, name: str, term: Term, argument: Ball, inner: Facts, value: Ball) -> Facts:
        norm = _raised(inner.value, 2)
        source = term.args[-1]
        if name in (heads.NEGATE, "conj"):
            return inner
        if name in ("re", "im"):
            return Facts(_joined(norm, extra=2), real=inner.real if name == "re" else inner.imag)
        if name == "abs" and argument.imag.is_zero():
            return inner
        if name in ("abs", "sign"):
            modulus = _raised(norm, Fraction(1, 2), (source, "abs"))
            return Facts(modulus) if name == "abs" else Facts(_raised(modulus, 2), inner.ray)
        if name == "arg":
            return Facts(real=Part(turn=inner.ray))
        if name == "log":
            return Facts(real=Part(growth=norm), imag=Part(turn=inner.ray))
        if name == "exp" or name in _HYPERBOLIC | _CIRCULAR:
            is_circular = name in _CIRCULAR
            along, across = (inner.real, inner.imag) if is_circular else (inner.imag, inner.real)
            square = _joined(along.turn, across.growth)
            copies = 1 if _is_on_an_axis(argument) else 2
            exponential = _raised(square, Fraction(1, 2), (source, is_circular), copies)
            if name == "exp":
                return Facts(exponential, along.turn)
            # Where the angle is a multiple of π/2, each of these is real or imaginary.
            angle = argument.real if is_circular else argument.imag
            is_square = self._vanishes((2 * angle).sin(), _raised(along.turn, 2))
            return Facts(_joined(_raised(exponential, 4), extra=3), _TRIVIAL if is_square else None)
        if name in _ARCS | _AREAS:
            # Its exponential is u ± √(u² ± 1), or the root of a quotient such as (1 + u)/(1 − u).
            size = _joined(_raised(inner.value, 4), extra=5)
            degree = (1 if name[1:4] in ("tan", "cot") else 2) * (
                1 if _is_on_an_axis(argument) else 2
            )
            if size is not None:
                size = Size(size.roots | {(term, degree)}, size.height)
            turn, growth = Part(turn=size), Part(growth=size)
            return Facts(None, None, *((turn, growth) if name in _ARCS else (growth, turn)))
        return Facts()


def _product(term: Term, operands: list[Any], known: list[Facts]) -> Facts:
    facts = Facts(_joined(*[f.value for f in known]), _joined(*[f.ray for f in known]))
    inexact = [n for n, operand in enumerate(operands) if not isinstance(operand, Gaussian)]
    if len(inexact) != 1 or (term.head == heads.DIVIDE and inexact != [0]):
        return facts
    factor = prod([operand for operand in operands if isinstance(operand, Gaussian)], start=UNIT)
    factor = factor.reciprocal() if term.head == heads.DIVIDE else factor
    real, imag = _times(known[inexact[0]], factor, term)
    return facts._replace(real=real, imag=imag)


def _root_facts(term: Term, value: Ball) -> Facts:
    from scarab.engine.checking.roots import polynomial_of

    polynomial = polynomial_of(term).numer()
    degree = polynomial.degree()
    height = polynomial.height_bits() + degree.bit_length()
    return Facts(Size(frozenset({(term, degree if value.imag.is_zero() else degree**2)}), height))
