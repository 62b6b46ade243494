"""Points at which to test code, with the kernel's values there."""

import random
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product

from scarab.engine.checking.balls import ball_value, truth_value
from scarab.engine.codegen.drivers import Array
from scarab.engine.codegen.form import LOOPS, RECURRENCE
from scarab.engine.codegen.language import Slot
from scarab.engine.codegen.options import Output, Routine
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.terms import (
    ZERO,
    Apply,
    I,
    Name,
    Term,
    add,
    all_of,
    call,
    free_names,
    heads,
    multiply,
    number,
    rewrite,
    substitute,
    subterms,
)
from scarab.engine.terms.names import split_indices

_POINTS = 12
_TRIES = 300
_MOST_STEPS = 8
_LENGTH = 2 * _MOST_STEPS + 2  # of an array whose length the formula does not give


def samples(
    routine: Routine, slots: Sequence[Slot], is_complex: bool
) -> list[tuple[Array, list[complex]]]:
    """Floating point holds these points exactly. Half of the complex ones are on the axes."""
    dice = random.Random(0)
    entries = [term for output in routine.outputs for _, term in output.entries()]
    parts = list(subterms(Apply(heads.LIST, entries)))
    wholes = [c.args[0] for c in routine.conditions if c.head == heads.MEMBER and _counts(c)]
    wholes += [end for part in parts if part.head in LOOPS for end in part.args[2:]]
    wholes += [index for part in parts if part.head == heads.INDEX for index in part.args[1:]]
    counts = free_names(Apply(heads.LIST, wholes))
    recurs = any(part.head == RECURRENCE for part in parts)

    def scalar(attempt: int) -> complex:
        # Later tries look for a narrow domain: positive, then below 1, then far out.
        stage = 4 * attempt // _TRIES
        signs, scale = [1] if stage else [-1, 1], (64, 64, 256, 1)[stage]
        x, y = (dice.choice(signs) * dice.randrange(1, 200, 2) / scale for _ in "xy")
        choices = [complex(x, y), complex(x, y), complex(x), complex(0, y)]
        return dice.choice(choices) if is_complex else complex(x)

    found: list[tuple[Array, list[complex]]] = []
    for attempt in range(_TRIES if routine.arguments else 1):
        point: list[complex | Array] = []
        exact: dict[Name, Term] = {}
        tables: dict[Term, list[tuple[tuple[int, ...], complex]]] = {}
        for name, slot in zip(routine.arguments, slots, strict=True):
            if slot.shape:
                sizes = [size or _LENGTH for size in slot.shape]
                ranges = [range(a, a + size) for a, size in zip(slot.first, sizes, strict=True)]
                tables[name] = [(at, scalar(attempt)) for at in product(*ranges)]
                flat, width = [z for _, z in tables[name]], sizes[-1]
                rows = [flat[start : start + width] for start in range(0, len(flat), width)]
                point.append(rows if sizes[1:] else flat)
            else:
                z = complex(dice.randint(0, _MOST_STEPS)) if name in counts else scalar(attempt)
                point.append(z)
                exact[name] = _exact(z)
        with suppress(ScarabError):
            terms = _by_the_kernel(routine, exact) if recurs else entries
            terms = [_looked_up(term, tables) if tables else term for term in terms]
            if all(truth_value(condition, exact) for condition in routine.conditions):
                balls = [ball_value(term, exact, 192) for term in terms]
                is_sharp = all(b.is_finite() and b.rad() < 1e-20 and abs(b) < 1e30 for b in balls)
                if is_sharp and (is_complex or _stays_real(terms, exact)):
                    values = [0j if ball.contains(0) else complex(ball.mid()) for ball in balls]
                    found.append((point, values))
        if len(found) == _POINTS:
            break
    return found


def _counts(membership: Term) -> bool:
    return repr(membership.args[1]) in ("Integers", "Naturals")


def _by_the_kernel(routine: Routine, point: dict[Name, Term]) -> list[Term]:
    """From the definitions themselves, and not from the loop that was made of them."""
    assert routine.meaning is not None
    scope, terms = routine.meaning
    values = [Context(scope).evaluate(substitute(term, point)) for term in terms]
    return [entry for value in values for _, entry in Output("", value).entries()]


def _looked_up(term: Term, tables: dict[Term, list[tuple[tuple[int, ...], complex]]]) -> Term:
    def entry(part: Term) -> Term:
        is_indexed = part.head == heads.INDEX
        array, indices = (part.args[0], part.args[1:]) if is_indexed else split_indices(part)
        if array not in tables or not indices:
            return part
        branches = []
        for at, value in tables[array]:
            pairs = zip(indices, map(number, at), strict=True)
            is_here = all_of([call(heads.EQUAL, *pair) for pair in pairs])
            branches.append(call(heads.IF, _exact(value), is_here))
        return Apply("cases", branches)

    return rewrite(term, entry)


def _stays_real(entries: list[Term], point: dict[Name, Term]) -> bool:
    """Real code cannot go through a complex value, even to a real result."""

    def is_lazy(part: Term) -> bool:
        return part.head in ("cases", *LOOPS)

    def is_risky(part: Term) -> bool:
        if part.head == heads.POWER:
            return bool(part.args[1].head or free_names(part.args[1]))
        return heads.is_function(part.head)

    parts = filter(is_risky, subterms(Apply(heads.LIST, entries), stop=is_lazy))
    return all(ball_value(part, point, 64).imag.contains(0) for part in parts)


def _exact(z: complex) -> Term:
    return add(number(Fraction(z.real)), multiply(number(Fraction(z.imag)), I) if z.imag else ZERO)
