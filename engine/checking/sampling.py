"""Exact, seeded points that meet the assumptions, chosen where an identity is likeliest to fail."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache, reduce
from itertools import chain, combinations, islice
from random import Random
from typing import TYPE_CHECKING

from flint import acb, ctx

from scarab.engine.algebra.gaussian import as_gaussian
from scarab.engine.checking.approximation import is_estimated
from scarab.engine.checking.ball_functions import Ball, NoValueError
from scarab.engine.checking.balls import ball_value, truth_value
from scarab.engine.checking.candidates import recognised, special_values
from scarab.engine.checking.equations import exact_solutions, tidy
from scarab.engine.checking.features import Feature, features, interleaved
from scarab.engine.checking.preimages import Preimages
from scarab.engine.checking.program import FIELD_OPERATIONS, program_for
from scarab.engine.terms import (
    I,
    Integer,
    Name,
    Term,
    add,
    call,
    divide,
    free_names,
    heads,
    multiply,
    number,
    operands_of,
    substitute,
    subterms,
    subtract,
)

if TYPE_CHECKING:
    from scarab.engine.scope import Scope

Sample = dict[Name, Term]

WHOLE, REAL, COMPLEX = range(3)
_KINDS = {"Integers": WHOLE, "Naturals": WHOLE, "Reals": REAL, "Rationals": REAL}
_SETS = frozenset(map(Name, [*_KINDS, "Complexes"]))
_POSITIVE = (2, 3, 0.75, 1.25, 5, 0.375, 7)
_NEGATIVE = (-2, -3, -0.75, -1.25, -5, -0.375, -7)
_GENERIC = (-1 + 2j, 0.75 + 1.5j, -0.5 - 1.75j, 2.25 - 0.5j, -2.5 + 4.25j, 0.375 - 0.25j)
_IMAGINARY = (2j, -3j, 0.75j, -0.5j, 5j, -1.25j)
_PLAIN = (-1, 1, 0, 1j, -1j, 0.5, -0.5)
_EXTREME = (37.5, -21.25, 1 / 64, -3 / 128, 9 - 26j, -17 + 11j, 1 / 32 + 1j / 64, 300.5, -700.25)
# Arguments that add up fast, while each number stays in the right half-plane.
_RISING = (0.25 + 3j, 0.125 + 1j, 0.5 + 5j, 0.0625 + 0.75j)
_FALLING = tuple(z.conjugate() for z in _RISING)
_FAMILIES = (_POSITIVE, _NEGATIVE, _GENERIC, _IMAGINARY, _PLAIN, _EXTREME, _RISING, _FALLING)
_WHOLE_NUMBERS = (2, 3, 1, 0, -1, 4, 5, -2, 7, -3, 6, 12, -8, 9, 25, 10, -13, 41)
_MOST_MISSES = 12  # fruitless tries in a row, after which the region counts as exhausted


@lru_cache(maxsize=1024)
def variables(term: Term) -> frozenset[Name]:
    """Its free names, but for those of number sets."""
    return free_names(term) - _SETS


def _in_order(names: Iterable[Name]) -> list[Name]:
    return sorted(names, key=lambda name: name.name)


@lru_cache(maxsize=8192)
def ball_of(value: Term, bits: int) -> Ball:
    with ctx.workprec(bits):
        return _quick_ball(value)


def _quick_ball(value: Term) -> Ball:
    """Most points are short literals, which need none of the evaluator's care."""
    if isinstance(value, Integer):
        return acb(value.value)
    if value is I:
        return acb(0, 1)
    if value.head == heads.NEGATE:
        return -_quick_ball(value.args[0])
    if value.head in FIELD_OPERATIONS and value.size < 20:
        return reduce(FIELD_OPERATIONS[value.head], map(_quick_ball, value.args))
    return ball_value(value, {}, ctx.prec)


def balls_at(point: Sample, bits: int) -> dict[Name, Ball]:
    return {name: ball_of(value, bits) for name, value in point.items()}


@cache
def _stock(kind: int, family: int | None = None) -> tuple[Term, ...]:
    """Everyday values, from one family or from all."""
    if kind == WHOLE:
        return tuple(map(number, _WHOLE_NUMBERS[: None if family is None else 10]))
    values = list(interleaved(_FAMILIES)) if family is None else _FAMILIES[family]
    if kind == REAL:
        values = [z.real or z.imag for z in values]
    return tuple(dict.fromkeys(recognised(complex(z)) for z in values))


def relevant(terms: Iterable[Term], claims: Iterable[Term]) -> list[Term]:
    """The claims that bear on the terms' names, at first hand or through one another."""
    names = {name for term in terms for name in variables(term)}
    waiting, kept = list(claims), []
    while linked := [claim for claim in waiting if not names.isdisjoint(variables(claim))]:
        kept += linked
        names.update(*map(variables, linked))
        waiting = [claim for claim in waiting if claim not in linked]
    return kept


def constraints_on(terms: Sequence[Term], scope: Scope, conditions: Iterable[Term]) -> list[Term]:
    stated = [part for condition in conditions for part in operands_of(heads.AND, condition)]
    return list(dict.fromkeys([*relevant([*terms, *stated], scope.assumptions), *stated]))


def sample_points(
    terms: Iterable[Term], scope: Scope, conditions: Iterable[Term] = (), count: int = 40
) -> list[Sample]:
    """Up to `count` points, plain ones first. The terms may be undefined at some of them."""
    terms = list(terms)
    return list(islice(Sampler(terms, constraints_on(terms, scope, conditions)).points(), count))


class Sampler:
    def __init__(self, terms: Sequence[Term], constraints: Sequence[Term]) -> None:
        self.constraints = constraints = _with_consequences(constraints)
        self.kinds = _kinds(terms, constraints)
        self.names = list(self.kinds)
        self.limits = features(constraints)
        self.features = features(terms)
        self.breaks = any(shape.breaks for _, shape in self.features)
        # For a point that was solved for, the subterm that it puts on a cut, with its value.
        self.pinned: dict[tuple[Term, ...], dict[Term, Term]] = {}
        self._dice = Random(0)
        self._truths: dict[tuple[Term, ...], bool] = {}

    def points(self) -> Iterator[Sample]:
        if not all(self._holds(claim, {}) for claim in self.constraints if not variables(claim)):
            return
        if not self.names:
            yield {}
            return
        seen = set()
        everyday = self._everyday()
        bases = list(islice(everyday, 4))
        special = self._special(bases) if self.breaks or self.limits else iter(())
        for point in chain(bases, interleaved([special, special, everyday])):
            key = tuple(point[name] for name in self.names)
            if key not in seen:
                seen.add(key)
                yield {name: point[name] for name in self.names}

    def admits(self, point: Sample) -> bool:
        return all(self._holds(claim, point) for claim in self.constraints)

    def _everyday(self) -> Iterator[Sample]:
        """All names from one family, for each family; then mixtures."""
        misses = 0
        is_alone = len(self.names) == 1
        for turn in range(len(_stock(COMPLEX)) if is_alone else 72):
            wishes = {}
            for place, name in enumerate(self.names):
                if is_alone or turn >= 2 * len(_FAMILIES):
                    stock = _stock(self.kinds[name])
                    wishes[name] = (
                        stock[turn % len(stock)] if is_alone else self._dice.choice(stock)
                    )
                else:
                    stock = _stock(self.kinds[name], turn % len(_FAMILIES))
                    shift = (
                        turn if self.kinds[name] == WHOLE else turn // len(_FAMILIES) * (place + 2)
                    )
                    wishes[name] = stock[(place + shift) % len(stock)]
                    if place >= len(stock):  # or else names would share their values
                        wishes[name] = tidy(add(wishes[name], number(8 * (place // len(stock)))))
            if misses > 1 and not is_alone:  # the region may be much smaller or larger
                scale = number(Fraction(8) ** (misses if misses % 4 == 3 else -misses))
                wishes = {name: tidy(multiply(value, scale)) for name, value in wishes.items()}
            order = self._dice.sample(self.names, len(self.names)) if misses else self.names
            if (point := self._completed({}, wishes, order)) is not None:
                misses = 0
                yield point
            elif (misses := misses + 1) > _MOST_MISSES:
                return

    def _special(self, bases: list[Sample]) -> Iterator[Sample]:
        """One name moves over its special values, while the others stay at a base point."""
        found = [*self.features, *self.limits]
        groups = []
        for name in self.names:
            own = [feature for feature in found if name in variables(feature[0])]
            is_coupled = any(len(variables(u)) > 1 for u, _ in own)
            if own:
                chosen = bases if is_coupled else bases[2:3] or bases[:1]
                groups += [self._moved(name, own, base) for base in chosen]
                if self.kinds[name] == COMPLEX:
                    groups += [self._on_odd_cuts(name, own, base) for base in chosen[-2:]]
        return interleaved(groups)

    def _moved(self, name: Name, own: list[Feature], base: Sample) -> Iterator[Sample]:
        alone = [claim for claim in self.constraints if variables(claim) == {name}]
        for value in self._values(name, own, base):
            if all(self._holds(claim, {name: value}) for claim in alone):
                point = self._completed({name: value}, base, self.names)
                if point is not None:
                    yield point

    def _on_odd_cuts(self, name: Name, own: list[Feature], base: Sample) -> Iterator[Sample]:
        """Points on cuts that are curved or lie at an irrational place, which rounding misses."""
        others = {other: value for other, value in base.items() if other is not name}
        for argument, shape in own:
            if argument is name or not shape.stretches or is_estimated(argument):
                continue
            for target in map(recognised, shape.edges[:2]):
                equation = substitute(subtract(argument, target), others)
                for root in exact_solutions(equation, name):
                    if as_gaussian(root) is not None:
                        break
                    point = self._completed({**others, name: root}, base, self.names)
                    if point and self.admits(point):
                        self.pinned[tuple(point[n] for n in self.names)] = {argument: target}
                        yield point

    def _values(self, name: Name, own: list[Feature], point: Sample) -> Iterator[Term]:
        solver = Preimages(name, balls_at(point, 64))
        for value in special_values(own, solver, self.kinds[name] != COMPLEX):
            if self.kinds[name] != WHOLE:
                yield value
            elif abs(middle := complex(ball_of(value, 64)).real) < 1e15:
                yield from (number(round(middle) + step) for step in (0, 1, -1))

    def _completed(self, fixed: Sample, wishes: Sample, order: list[Name]) -> Sample | None:
        """Give the other names values in turn: the wished one, if the constraints allow it."""
        point = dict(fixed)
        for name in order:
            if name in point:
                continue
            due = [
                claim
                for claim in self.constraints
                if name in variables(claim) and variables(claim) <= {name, *point}
            ]
            for value in chain([wishes[name]], self._alternatives(name, due, point)):
                if all(self._holds(claim, {**point, name: value}) for claim in due):
                    point[name] = value
                    break
            else:
                return None
        return point

    def _alternatives(self, name: Name, due: list[Term], point: Sample) -> Iterator[Term]:
        relations = [p for claim in due for p in subterms(claim) if p.head in heads.RELATIONS]
        equations = [claim for claim in due if claim.head == heads.EQUAL]

        def boundaries(claims: list[Term]) -> list[Term]:
            differences = [substitute(subtract(*claim.args), point) for claim in claims]
            return [root for part in differences for root in exact_solutions(part, name)]

        if equations:
            roots = boundaries(equations[:1])
            yield from self._dice.sample(roots, len(roots))
        else:
            stock = (*_stock(self.kinds[name]), *_stock(WHOLE))
            yield from self._dice.sample(stock, len(stock))
        values = list(islice(self._values(name, features(due), point), 60))
        yield from self._dice.sample(values, len(values))
        if not equations:  # a region too narrow for floating point
            ends = boundaries(relations)[:6]
            for low, high in combinations(ends, 2):
                share = divide(subtract(high, low), number(self._dice.randrange(2, 9)))
                yield tidy(
                    add(*self._dice.choice([(low, share), (high, call(heads.NEGATE, share))]))
                )
            for end in ends:
                step = self._dice.randrange(1, 30)
                yield from (tidy(add(end, number(sign * step))) for sign in (1, -1))
            yield from ends

    def _holds(self, claim: Term, point: Sample) -> bool:
        own = {name: point[name] for name in _in_order(variables(claim))}
        key = (claim, *own.values())
        if key not in self._truths:
            try:
                with ctx.workprec(64):
                    truth = program_for(claim).value(balls_at(own, 64))
            except NoValueError:
                truth = False
            self._truths[key] = bool(
                truth_value(claim, own, 256) if truth is None else truth is True
            )
        return self._truths[key]


def _with_consequences(constraints: Sequence[Term]) -> list[Term]:
    """From a < b and b < c comes a ≤ c, which guides the choice of a before b has a value."""
    pairs = [
        claim.args if claim.head in (heads.LESS, heads.AT_MOST) else claim.args[::-1]
        for claim in constraints
        if claim.head in heads.INEQUALITIES
    ]
    stated = len(pairs)
    for low, middle in pairs:
        for start, high in pairs[:stated]:
            if start is middle and variables(middle) and (low, high) not in pairs:
                pairs.append((low, high))
    derived = [call(heads.AT_MOST, *pair) for pair in pairs[stated:]]
    return [*constraints, *filter(variables, derived)]


def _kinds(terms: Sequence[Term], constraints: Sequence[Term]) -> dict[Name, int]:
    """How narrow a range each name is known to have. The constraints still have the last word."""
    names = {name for term in (*terms, *constraints) for name in variables(term)}
    kinds = dict.fromkeys(_in_order(names), COMPLEX)

    def narrow(part: Term, kind: int) -> None:
        if isinstance(part, Name) and part in kinds:
            kinds[part] = min(kinds[part], kind)

    for claim in constraints:
        if claim.head == heads.MEMBER:
            narrow(claim.args[0], _KINDS.get(repr(claim.args[1]), COMPLEX))
        elif claim.head in heads.INEQUALITIES:
            for side in claim.args:
                narrow(side, REAL)
    for part in (p for term in terms for p in _parts(term, "sum", "product")):
        for name in (name for limit in part.args[2:] for name in variables(limit)):
            narrow(name, WHOLE)
    return kinds


def _parts(term: Term, *wanted: str) -> list[Term]:
    return [part for part in subterms(term, open_packed=False) if part.head in wanted]
