"""The check of a Laplace pair: quadrature of its integral, piece by piece between the jumps."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from flint import acb, arb, ctx

from scarab.engine.checking.ball_functions import UNDEFINED, Ball
from scarab.engine.checking.balls import NoValueError, Point, ball_value, truth_value
from scarab.engine.checking.parameter_values import parameter_values, tallied
from scarab.engine.checking.program import program_for
from scarab.engine.checking.terms_of_sums import coefficients_in
from scarab.engine.outcome import Judgement
from scarab.engine.terms import (
    I,
    Name,
    Term,
    add,
    divide,
    free_names,
    heads,
    negate,
    number,
    subterms,
    subtract,
)

_BITS = 160
_STEPS = 32  # nodes to a unit of the double exponential substitution
_FREQUENCIES = [number(4**n) for n in range(1, 9)]
_OFF_THE_AXIS = add(number(3), I)


def _jumps(function: Term, time: Name, point: Point) -> list[Any]:
    """Where a step, a kink or a condition with a linear argument changes."""
    found: dict[float, Any] = {}
    for part in subterms(function):
        if part.head in ("heaviside", "abs", "sign") or part.head in heads.INEQUALITIES:
            level = subtract(*part.args) if part.head in heads.INEQUALITIES else part.args[0]
            sides = coefficients_in(level, time)
            if sides and len(sides[0]) == 2:
                place = ball_value(negate(divide(*sides[0])), point, _BITS)
                if place.imag.is_zero() and place.real > 0:
                    found[float(place.real)] = place.real
    return [found[key] for key in sorted(found)]


def laplace_integral(function: Term, time: Name, frequency: Ball, point: Point) -> Ball:
    """By tanh-sinh rules. The radius is an estimate: the change from halving the step."""
    program = program_for(function)
    others = {name: ball_value(name, point, _BITS) for name in free_names(function) - {time}}
    ends = [arb(0), *_jumps(function, time, point)]
    fine, coarse, edge = acb(0), acb(0), arb(0)
    for low, high in [*pairwise(ends), (ends[-1], None)]:
        reach = 4 * _STEPS
        for n in range(-reach, (reach if high is not None else 2 * _STEPS) + 1):
            u = arb(n) / _STEPS
            growth, rate = (arb.pi() * u.sinh() * 0.7).exp(), arb.pi() * u.cosh() * 0.7
            if high is None:
                offset = growth / frequency.real
                weight = offset * rate
            else:
                offset = (high - low) * growth / (1 + growth)
                weight = offset * rate / (1 + growth)
            t = acb(low + offset).mid()
            value = program.value({**others, time: t}) * (-frequency * t).exp() * weight / _STEPS
            if not value.is_finite():
                return UNDEFINED
            fine, coarse = fine + value, coarse + 2 * value * (n % 2 == 0)
            if n == -reach:
                edge += abs(value)
        edge += abs(value)
    error = arb(0, (8 * abs(fine - coarse) + 1_000 * edge + abs(fine) * 1e-20).upper())
    return fine + acb(error, error)


def judge_pair(
    function: Term, time: Name, image: Term, frequency: Name, claims: Sequence[Term]
) -> Judgement:
    """Whether the image is the function's transform, at frequencies well inside the claims."""
    names = (free_names(function) | free_names(image)) - {time, frequency}
    on_frequency = [claim for claim in claims if frequency in free_names(claim)]
    others = [claim for claim in claims if free_names(claim).isdisjoint({time, frequency})]

    def agrees(point: Point) -> bool | None:
        with suppress(NoValueError), ctx.workprec(_BITS):
            claimed = ball_value(image, point, _BITS)
            found = laplace_integral(function, time, ball_value(frequency, point, _BITS), point)
            if claimed.is_finite() and found.is_finite() and found.rad() <= abs(found) * 1e-7:
                return bool(found.overlaps(claimed))
        return None

    def answers(values: Point) -> list[tuple[Point, bool | None]]:
        # From a low frequency up: too high a one would see nothing but the start.
        points = [{**values, frequency: s} for s in [number(1), _OFF_THE_AXIS, *_FREQUENCIES]]
        found: list[tuple[Point, bool | None]] = []
        for point in points:
            is_allowed = all(truth_value(claim, point) for claim in on_frequency)
            if is_allowed and len(found) < 2 and (answer := agrees(point)) is not None:
                found.append((point, answer))
        return found

    points = parameter_values(names, others, 6)
    return tallied((pair for values in points for pair in answers(values)), "Quadrature")
