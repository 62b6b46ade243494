"""Terms as linear forms in the real and imaginary parts of their atoms, and systems of those."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import inf

from scarab.engine.algebra.decimals import decimal_value
from scarab.engine.branches import ends
from scarab.engine.branches.ends import NIL, UNIT, Exact, sign
from scarab.engine.branches.intervals import EMPTY, LINE, Interval, point
from scarab.engine.terms import (
    ONE,
    PI,
    Decimal,
    E,
    I,
    Integer,
    Term,
    as_integer,
    call,
    divide,
    heads,
    multiply,
    operands_of,
)

Coordinate = tuple[Term, str]  # an atom, and "re" or "im"
Form = Mapping[Coordinate, Exact]  # with no zero coefficient
CONSTANT: Coordinate = (ONE, "re")
_TARGET: Coordinate = (ONE, "im")
_MOST_CONSTRAINTS = 200  # elimination can square their number; dropping some only loses strength


def combined(*parts: tuple[Exact, Form]) -> Form:
    total: dict[Coordinate, Exact] = {}
    for factor, form in parts:
        if factor != 0:
            for key, size in form.items():
                total[key] = total[key] + factor * size if key in total else factor * size
    return {key: size for key, size in total.items() if size != 0}


def variables(form: Form) -> list[Coordinate]:
    return [key for key in form if key != CONSTANT]


@dataclass(frozen=True, slots=True)
class Linear:
    re: Form
    im: Form

    @property
    def constant(self) -> tuple[Exact, Exact] | None:
        if variables(self.re) or variables(self.im):
            return None
        return self.re.get(CONSTANT, NIL), self.im.get(CONSTANT, NIL)

    @property
    def atoms(self) -> list[Term]:
        return list(dict.fromkeys(key[0] for key in variables({**self.re, **self.im})))

    def times(self, re: Exact, im: Exact = NIL) -> Linear:
        return Linear(
            combined((re, self.re), (-im, self.im)), combined((im, self.re), (re, self.im))
        )

    def is_multiple_of(self, other: Linear) -> bool:
        """Whether the two are in a constant ratio that is not zero."""
        if not (keys := variables(self.re)):
            return False
        mine, theirs = ((x.re.get(keys[0], NIL), x.im.get(keys[0], NIL)) for x in (self, other))
        return theirs != (NIL, NIL) and self.times(*theirs) == other.times(*mine)


def _number(re: Exact, im: Exact = NIL) -> Linear:
    return Linear({CONSTANT: UNIT}, {}).times(re, im)


def _atom(term: Term) -> Linear:
    return Linear({(term, "re"): UNIT}, {(term, "im"): UNIT})


@lru_cache(maxsize=4_096)
def linear(term: Term) -> Linear:
    """It recurses, so the term must be shallow."""
    if isinstance(term, Integer):
        return _number(Fraction(term.value))
    if isinstance(term, Decimal) and (value := decimal_value(term)) is not None:
        return _number(value)
    if term in (PI, I):
        return _number(ends.times_pi(1)) if term is PI else _number(NIL, UNIT)
    if term.head == heads.ADD:
        parts = [linear(part) for part in term.args]
        return Linear(
            combined(*[(UNIT, part.re) for part in parts]),
            combined(*[(UNIT, part.im) for part in parts]),
        )
    if term.head in (heads.NEGATE, heads.MULTIPLY, heads.DIVIDE):
        return _product(term)
    if term.head in ("re", "im", "conj") and len(term.args) == 1:
        inner = linear(term.args[0])
        if term.head == "conj":
            return Linear(inner.re, combined((-UNIT, inner.im)))
        return Linear(inner.re if term.head == "re" else inner.im, {})
    if term.head == heads.POWER and term.args[0] is PI and as_integer(term.args[1]) == 2:
        return linear(multiply(PI, PI))
    if term.head == heads.POWER and term.args[0] is E:
        return _atom(call("exp", term.args[1]))
    return _atom(term)


def _product(term: Term) -> Linear:
    """Its numbers times one atom, in which the other factors stand in a fixed order."""
    scale = _number(UNIT)
    above: list[Term] = []
    below: list[Term] = []
    waiting = [(term, False)]
    while waiting:
        part, is_below = waiting.pop()
        if part.head == heads.NEGATE:
            scale = scale.times(-UNIT)
            waiting.append((part.args[0], is_below))
        elif part.head == heads.MULTIPLY:
            waiting += [(factor, is_below) for factor in operands_of(heads.MULTIPLY, part)]
        elif part.head == heads.DIVIDE:
            waiting += [(part.args[0], is_below), (part.args[1], not is_below)]
        elif (value := linear(part).constant) is not None and not is_below:
            scale = scale.times(*value)
        elif value and (shrink := ends.inverse(value[0] * value[0] + value[1] * value[1])):
            scale = scale.times(value[0] * shrink, -value[1] * shrink)
        else:
            (below if is_below else above).append(part)
    if len(above) <= 1 and not below:
        rest = linear(multiply(*above))
    else:
        rest = _atom(divide(*[multiply(*sorted(side, key=repr)) for side in (above, below)]))
    return rest.times(scale.re.get(CONSTANT, NIL), scale.im.get(CONSTANT, NIL))


@dataclass(frozen=True, slots=True)
class Constraint:
    """The form is positive, or zero too unless it is strict."""

    form: Form
    strict: bool = False
    sources: frozenset[int] = frozenset()  # during elimination, the given ones that it combines


def confining(form: Form, interval: Interval) -> list[Constraint]:
    sides = ((UNIT, interval.low, interval.low_open), (-UNIT, interval.high, interval.high_open))
    return [
        Constraint(combined((direction, form), (-direction, {CONSTANT: end})), is_open)
        for direction, end, is_open in sides
        if not isinstance(end, float)
    ]


def form_range(form: Form, constraints: Iterable[Constraint]) -> Interval:
    """The values that the form takes under the constraints, by Fourier–Motzkin elimination."""
    given = [*confining({**form, _TARGET: -UNIT}, point(NIL)), *constraints]
    system = [Constraint(c.form, c.strict, frozenset([n])) for n, c in enumerate(given)]
    eliminated = 0
    while keys := [key for c in system for key in variables(c.form) if key != _TARGET]:
        eliminated += 1
        system = _eliminated(system, min(dict.fromkeys(keys), key=keys.count), eliminated + 1)
    found = LINE
    for constraint in system:
        slope, rest = (constraint.form.get(key, NIL) for key in (_TARGET, CONSTANT))
        if slope == 0:
            if sign(rest) < constraint.strict:
                return EMPTY
        elif (run := ends.inverse(slope)) is not None:
            found &= Interval(-rest, inf, constraint.strict).scaled(run)
    return found


def _eliminated(system: list[Constraint], key: Coordinate, most: int) -> list[Constraint]:
    """One that combines more than `most` of the given ones follows from others (Chernikov)."""
    sides: dict[int, list[Constraint]] = {-1: [], 0: [], 1: []}
    for constraint in system:
        sides[sign(constraint.form.get(key, NIL))].append(constraint)
    joined = [
        Constraint(
            combined((-b.form[key], a.form), (a.form[key], b.form)), a.strict or b.strict, sources
        )
        for a in sides[1]
        for b in sides[-1]
        if len(sources := a.sources | b.sources) <= most
    ]
    distinct = {(frozenset(c.form.items()), c.strict): c for c in [*joined, *sides[0]]}
    return sorted(distinct.values(), key=lambda c: len(c.form))[:_MOST_CONSTRAINTS]
