"""A relation put to the test at sample points."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from flint import acb, arb, ctx

from scarab.engine import clock
from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.algebra.gaussian import Gaussian
from scarab.engine.checking.approximation import is_estimated, is_slow
from scarab.engine.checking.ball_functions import Ball, NoValueError
from scarab.engine.checking.balls import Value, as_ball, is_undone, settled_values
from scarab.engine.checking.program import Program
from scarab.engine.checking.sampling import Sample, Sampler, balls_at, constraints_on
from scarab.engine.checking.stand_ins import StandIns
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Judgement, Verdict
from scarab.engine.terms import INFINITY, Term, contains, heads, subterms

if TYPE_CHECKING:
    from scarab.engine.scope import Scope

_RESERVE_SECONDS = 0.5
_BITS = 160
_QUADRATURE_BITS = 64
_FINE_BITS = 1_200  # for one point, to catch what is false by a hair
_CONSTANT_BITS = 12_000
_SLACK_DIGITS = 2  # that rounded arithmetic may have lost
_FEWEST_POINTS = 3


class Trial:
    """`run` may be called again, to go on with further points."""

    def __init__(self, claim: Term, scope: Scope, conditions: Iterable[Term]) -> None:
        constraints = constraints_on([claim], scope, conditions)
        self.stand_ins = StandIns([claim], constraints, scope)
        self.claim = self.stand_ins.concrete(claim)
        self.is_equation = claim.head == heads.EQUAL
        self.terms = self.claim.args if self.is_equation else (self.claim,)
        self.sampler = Sampler(self.terms, [self.stand_ins.concrete(c) for c in constraints])
        slack = min(_SLACK_DIGITS, scope.digits // 3)
        self.digits = scope.digits - slack if longest_decimal(claim) else 0
        self.program = Program(*self.terms, digits=self.digits if self.is_equation else 0)
        parts = list(subterms(self.claim))
        self.size = len(parts)
        self.is_slow = any(is_slow(part) or is_undone(part) for part in parts)
        self.is_costly = any(map(_is_costly, parts))
        self.bits = _QUADRATURE_BITS if self.is_costly else _BITS
        self.agreed = self.on_cuts = self.tried = self.undecided = self.one_sided = 0
        self.refutation: Judgement | None = None
        self.obstacle = ""
        self._points: Iterator[Sample] = self.sampler.points()

    def budget(self, quick: bool) -> int:
        """An identity between analytic functions holds everywhere if it holds anywhere."""
        if self.is_costly:
            return 4 if quick else 8
        is_piecewise = self.sampler.breaks or not self.is_equation
        count = (24 if quick else 260) if is_piecewise else (6 if quick else 20)
        return max(min(count, (8_000 if self.is_slow else 40_000) // self.size), 4)

    def run(self, count: int) -> None:
        self.run_at(islice(self._points, max(count - self.tried, 0)))

    def run_at(self, points: Iterable[Sample]) -> None:
        reserve = min(_RESERVE_SECONDS, clock.seconds_left() / 4)  # to hand in the result
        try:
            for point in points:
                if clock.seconds_left() <= reserve:
                    self.obstacle = "There was no time left to check it."
                if self.refutation or self.obstacle:
                    return
                self._try(point)
        except NoValueError as error:
            self.obstacle = f"It could not be evaluated: {error.message}"

    def _try(self, point: Sample) -> None:
        self.tried += 1
        holds, values = None, {}
        with ctx.workprec(2 * _BITS):
            for values in self._evaluations(point):
                if (holds := self._verdict(values)) is not None:
                    break
        if holds is False and self._is_defined(values):
            self.refutation = self._refuted(point, values)
        elif holds:
            self.agreed += 1
            self.on_cuts += self._is_on_a_cut(values)
        elif self._is_defined(values):
            self.undecided += 1
        elif self.is_equation and any(_is_finite(values[side]) for side in self.terms):
            self.one_sided += 1

    def _evaluations(self, point: Sample) -> Iterator[dict[Term, Value]]:
        """From the quickest to the most searching."""
        bits = self.bits
        if not self.is_costly and not (self.agreed or self.digits):
            bits = (_FINE_BITS if point else _CONSTANT_BITS) // (4 if self.is_slow else 1)
        with ctx.workprec(bits):
            values = self.program.values(balls_at(point, bits))
        yield values
        if self.is_costly or (self.digits and self.is_equation):
            return
        known: dict[Term, Term] = dict(point.items())
        if not is_estimated(self.claim):  # under a binder, the same subterm has other values
            known |= self.sampler.pinned.get(tuple(point.values()), {})
        for values in settled_values(self.terms, known, 2 * self.bits):
            yield values
        if not self.is_slow and self._is_defined(values):  # much may have cancelled
            yield next(settled_values(self.terms, known, _FINE_BITS * 2))

    def _is_defined(self, values: dict[Term, Value]) -> bool:
        if self.is_equation or self.claim.head in heads.RELATIONS:
            return all(
                side not in values or _is_finite(values[side]) or _is_endless(side)
                for side in self.claim.args
            )
        return True

    def _verdict(self, values: dict[Term, Value]) -> bool | None:
        if not self.is_equation:
            truth = values[self.claim]
            if not (truth is None or isinstance(truth, bool)):
                raise NoValueError(self.claim)
            return truth
        sides = [values[side] for side in self.terms]
        if all(isinstance(side, Gaussian) for side in sides):
            return bool(sides[0] == sides[1])
        left, right = (as_ball(values[side], side) for side in self.terms)
        if not (left.is_finite() and right.is_finite()):
            return None
        if not left.overlaps(right):
            return False
        size, gap = left.abs_lower(), left.rad() + right.rad()
        wanted = self.digits * 3 // 2 if self.digits else 30 if self.is_costly else self.bits // 2
        return bool(gap * arb(2) ** wanted < (size if size > 0 else 1)) or None

    def _is_on_a_cut(self, values: dict[Term, Value]) -> bool:
        for argument, shape in self.sampler.features:
            value = values.get(argument) if shape.stretches else None
            if isinstance(value, Gaussian | acb):
                ball = as_ball(value, argument)
                if any(stretch.holds(ball) for stretch in shape.stretches):
                    return True
        return False

    def _refuted(self, point: Sample, values: dict[Term, Value]) -> Judgement:
        place = ", ".join(f"{name.name} = {term_text(value)}" for name, value in point.items())
        sides = [values.get(side) for side in self.claim.args]
        reason = "it does not hold"
        if self.claim.head in heads.RELATIONS and all(map(_is_finite, sides)):
            with ctx.workprec(_FINE_BITS):
                balls = [as_ball(side, self.claim) for side in sides]
            reason = _contrast(balls)
            if self.claim.head in heads.INEQUALITIES and any(ball.imag != 0 for ball in balls):
                reason += "; only real numbers have an order"
        reason = f"At {place}, {reason}." if place else f"{reason[0].upper()}{reason[1:]}."
        if chosen := self.stand_ins.definitions():
            reason += f" Here {' and '.join(map(term_text, chosen))}."
        on_cuts = self.on_cuts + self._is_on_a_cut(values)
        return Judgement(Verdict.REFUTED, reason, self.agreed + 1, on_cuts, tuple(point.items()))

    def judgement(self) -> Judgement:
        if self.refutation is not None:
            return self.refutation
        if doubt := self.obstacle or self._doubt():
            return Judgement(Verdict.UNCHECKED, doubt)
        verb = "The two sides agree" if self.is_equation else "It holds"
        if not self.sampler.names:
            reason = f"{verb} as far as ball arithmetic can tell"
        else:
            points = "the one point" if self.agreed == 1 else f"all {self.agreed} points"
            reason = f"{verb} at {points} that gave values"
            if any(shape.stretches for _, shape in self.sampler.features):
                reason += f", {self.on_cuts or 'none'} of them on branch cuts"
        if self.digits and self.is_equation:
            reason += ", to within the rounding of decimals"
        if self.stand_ins.used:
            reason += ", with test functions for the unknown ones"
        return Judgement(Verdict.CHECKED, f"{reason}.", self.agreed, self.on_cuts)

    def _doubt(self) -> str:
        if not self.tried:
            return "No point was found that meets the assumptions and conditions."
        if self.one_sided > 2 * self.agreed:
            return "At most of the points tried, only one side has a finite value."
        if (
            self.agreed < min(_FEWEST_POINTS, (self.tried + 1) // 2)
            or self.undecided > 2 * self.agreed
        ):
            return "Too few points gave values that are defined and sharp enough to compare."
        return ""


def _is_costly(part: Term) -> bool:
    if part.head in ("sum", "product"):
        return any(map(_is_endless, part.args[2:]))
    return part.head in ("integrate", "limit")


def _is_endless(term: Term) -> bool:
    return term is INFINITY or (term.head == heads.NEGATE and contains(term, _is_infinity))


def _is_infinity(part: Term) -> bool:
    return part is INFINITY


def _is_finite(value: Value) -> bool:
    return isinstance(value, Gaussian) or (isinstance(value, acb) and bool(value.is_finite()))


def _contrast(sides: Sequence[Ball]) -> str:
    left, right = map(_in_brief, sides)
    if left != right:
        return f"the left side is {left} and the right side is {right}"
    with ctx.workprec(64):
        gap = sides[0] - sides[1]
    if gap.contains(0):
        return f"both sides are {left}"
    return f"the sides differ by {_in_brief(gap)}"


def _in_brief(ball: Ball) -> str:
    def written(part: arb) -> str:
        if part.contains(0):
            return ""
        mantissa, mark, exponent = str(part.mid().str(6, radius=False)).partition("e")
        return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + mark + exponent

    real, imag = written(ball.real), written(ball.imag)
    imag = {"": "", "1": "i", "-1": "-i"}.get(imag, f"{imag}i")
    return " + ".join(filter(None, (real, imag))).replace("+ -", "- ") or "0"
