"""Faults at single points that no sample can hit: (eˣ − 5)² > 0 fails only at x = log 5."""

from collections.abc import Iterator
from itertools import islice

from flint import acb, arb, ctx

from scarab.engine import clock
from scarab.engine.checking.candidates import recognised
from scarab.engine.checking.preimages import Preimages
from scarab.engine.checking.program import Program
from scarab.engine.checking.sampling import (
    REAL,
    WHOLE,
    Sampler,
    balls_at,
    constraints_on,
    variables,
)
from scarab.engine.errors import ScarabError
from scarab.engine.scope import Scope
from scarab.engine.solving.newton import bits_for, newton
from scarab.engine.terms import ZERO, Name, Term, call, heads, rewrite, subtract

_DIGITS = 30
_MOST_FEATURES = 6
_MOST_ROOTS = 6


def touching_fault(claim: Term, scope: Scope, given: list[Term]) -> dict[Name, complex] | None:
    """Roughly where the claim fails, if a root that was found numerically is a true one."""
    sampler = Sampler([claim], constraints_on([claim], scope, given))
    base = next(sampler.points(), None)
    found = [(part, shape) for part, shape in sampler.features if shape.breaks and part.args]
    for part, shape in found[:_MOST_FEATURES] if base else ():
        for target in map(recognised, shape.points[:2]):
            at_root = Program(_pinned(claim, part, target), *sampler.constraints)
            for name in sampler.names:
                if name in variables(part) and sampler.kinds[name] != WHOLE:
                    with ctx.workprec(bits_for(_DIGITS)):
                        others = balls_at(base or {}, ctx.prec)
                        is_real = sampler.kinds[name] == REAL
                        for root in _roots(subtract(part, target), name, others, is_real):
                            if _fails(at_root, point := {**others, name: root}):
                                return {key: complex(value) for key, value in point.items()}
    return None


def _pinned(claim: Term, part: Term, target: Term) -> Term:
    def is_pinned(node: Term) -> bool:
        return node is part or (node.head in heads.RELATIONS and subtract(*node.args) is part)

    def pin(node: Term) -> Term:
        if not is_pinned(node):
            return node
        return target if node is part else call(node.head, target, ZERO)

    return rewrite(claim, pin, stop=is_pinned)


def _roots(gap: Term, name: Name, others: dict[Name, acb], is_real: bool) -> Iterator[acb]:
    """As balls, so that whatever else changes at the root stays undecided."""
    program = Program(gap)

    def function(point: list[acb]) -> list[acb] | None:
        try:
            value = program.value({**others, name: point[0]})
        except ScarabError:
            return None
        return [value] if isinstance(value, acb) and value.is_finite() else None

    guesses = Preimages(name, others).of(gap, 0)
    starts = [z.real if is_real else z for z in guesses if not is_real or abs(z.imag) < 1e-3]
    for start in islice(dict.fromkeys(starts), _MOST_ROOTS):
        if clock.seconds_left() > 1 and (root := newton(function, [start], _DIGITS, steps=12)):
            spread = arb(0, (abs(root[0]) + 1) * arb(10) ** (5 - _DIGITS))
            if root[0].imag.is_zero() or not is_real:
                yield root[0] + (acb(spread) if root[0].imag.is_zero() else acb(spread, spread))


def _fails(program: Program, point: dict[Name, acb]) -> bool:
    try:
        values = program.values(point)
    except ScarabError:
        return False
    claim, *constraints = program.terms
    return values[claim] is False and all(values[c] is True for c in constraints)
