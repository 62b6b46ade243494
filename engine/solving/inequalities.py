"""Inequalities in one real unknown, with no parameters.

The line is cut at each zero, pole, branch point and corner. Between two cuts nothing can change,
so one point speaks for the whole piece.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cmp_to_key
from itertools import groupby, pairwise
from math import ceil, floor

from scarab.engine.algebra.like_terms import from_powers, split_powers
from scarab.engine.branches.conditions import domain_conditions, unequal
from scarab.engine.outcome import Judgement, Verdict
from scarab.engine.scope import Scope
from scarab.engine.solving.cases import Case, Search, UnsolvedError
from scarab.engine.solving.families import line_in
from scarab.engine.solving.field import by_powers_of, coefficients_in, tidy
from scarab.engine.solving.inverses import at_most, less
from scarab.engine.solving.narrowing import truth_at
from scarab.engine.solving.solver import Found, Problem, solutions_of
from scarab.engine.solving.trigonometric import common_measure
from scarab.engine.solving.values import INTEGERS, REALS, complex_value, equal, is_in, put, sign_at
from scarab.engine.terms import (
    INFINITY,
    ONE,
    PI,
    TWO,
    ZERO,
    E,
    Name,
    Term,
    add,
    all_of,
    as_integer,
    as_rational,
    call,
    contains,
    divide,
    free_names,
    heads,
    multiply,
    negate,
    number,
    operands_of,
    rewrite,
    split_sign,
    subterms,
    subtract,
)

_PERIODIC = frozenset({"sin", "cos", "tan", "cot", "sec", "csc"})
_SMOOTH = frozenset({"sin", "cos", "exp", "sinh", "cosh", "tanh", "sech", "atan", "asinh", "erf"})
_SMOOTH |= {"cases", "re", "conj", heads.IF, heads.ADD, heads.NEGATE, heads.MULTIPLY, heads.MEMBER}
_AT_ZERO = frozenset({"sqrt", "root", "abs", "sign", "heaviside", "coth", "csch", "acot"})
_AT_ONES = frozenset({"asin", "acos", "atanh", "acosh", "acoth", "asec", "acsc"})
_MOST_CUTS = 400


@dataclass(frozen=True, slots=True)
class Interval:
    """An end of None is infinite."""

    low: Term | None
    high: Term | None
    has_low: bool
    has_high: bool


def _edges(part: Term) -> list[Term]:
    """Terms at whose zeros this node may stop being real, or continuous, or true."""
    head, args = part.head, part.args
    if head in heads.RELATIONS:
        return [] if any(split_sign(a)[1] is INFINITY for a in args) else [subtract(*args)]
    if head == heads.MEMBER and args[1] is not REALS:
        raise UnsolvedError
    if head in _SMOOTH or head in heads.CONNECTIVES or not head:
        return []
    if head == heads.DIVIDE:
        return [args[1]]
    if head == heads.POWER:
        return [] if (as_integer(args[1]) or 0) > 0 else [args[0]]
    if head in _AT_ZERO:
        return [args[0]]
    if head == "log":
        return [*args, *[subtract(base, ONE) for base in args[1:]]]
    if head in _AT_ONES:
        return [subtract(args[0], ONE), add(args[0], ONE), args[0]]
    if head in _PERIODIC:
        return [call("cos" if head in ("tan", "sec") else "sin", *args)]
    if head in ("min", "max"):
        return [subtract(a, b) for n, a in enumerate(args) for b in args[:n]]
    if head == "lambertw":
        return [add(args[0], divide(ONE, E)), args[0]]
    if head in ("floor", "ceiling", "frac"):
        return [call("sin", multiply(PI, args[0]))]
    raise UnsolvedError


def _cuts(claim: Term, unknown: Name) -> tuple[list[Term], list[tuple[Term, Term]]]:
    """Single points, and families as a start and a step."""
    points, families = [], []
    parts = [part for part in subterms(claim) if unknown in free_names(part)]
    for edge in dict.fromkeys(edge for part in parts for edge in _edges(part)):
        if unknown not in free_names(edge):
            continue
        problem = Problem((equal(edge),), (is_in(unknown, REALS),), (unknown,), Scope())
        found = solutions_of(problem, exactly=True)
        if found.gaps:
            raise UnsolvedError
        for case in [case for case in found.cases if case.values]:
            value = case.values[0][1]
            if not case.integers:
                points.append(value)
            elif len(case.integers) == 1 and (line := line_in(value, case.integers[0])):
                families.append(line)
            else:
                raise UnsolvedError
    return points, families


def _real(term: Term) -> float:
    value = complex_value(term)
    if value is None or abs(value) > 1e300:
        raise UnsolvedError
    return value.real


def _in_order(points: Sequence[Term]) -> list[Term]:
    def order(a: Term, b: Term) -> int:
        if (sign := sign_at(subtract(a, b))) is None:
            raise UnsolvedError
        return sign

    ordered = sorted(sorted(dict.fromkeys(points), key=lambda p: p.size), key=cmp_to_key(order))
    return [*ordered[:1], *[b for a, b in pairwise(ordered) if order(a, b)]]


def _members(families: Sequence[tuple[Term, Term]], low: Term, high: Term) -> Iterator[Term]:
    for start, step in families:
        ends = sorted((_real(end) - _real(start)) / _real(step) for end in (low, high))
        if ends[1] - ends[0] > _MOST_CUTS:
            raise UnsolvedError
        for n in range(floor(ends[0]), ceil(ends[1]) + 1):
            yield tidy(add(start, multiply(number(n), step)))


def _holds(claim: Term, unknown: Name, value: Term) -> bool:
    if (truth := truth_at(claim, {unknown: value})) is None:
        raise UnsolvedError
    return truth


def _between(low: Term | None, high: Term | None) -> Term:
    if low is not None and high is not None:
        return divide(add(multiply(number(4), low), multiply(number(3), high)), number(7))
    return add(low, ONE) if low is not None else ZERO if high is None else subtract(high, ONE)


def _intervals(claim: Term, unknown: Name, cuts: Sequence[Term]) -> list[Interval]:
    pieces = []
    for low, high in pairwise([None, *_in_order(cuts), None]):
        pieces.append((Interval(low, high, False, False), _between(low, high)))
        if high is not None:
            pieces.append((Interval(high, high, True, True), high))
    found = []
    for holds, group in groupby(pieces, key=lambda piece: _holds(claim, unknown, piece[1])):
        if holds:
            run = [interval for interval, _ in group]
            found.append(replace(run[0], high=run[-1].high, has_high=run[-1].has_high))
    return found


def _period(claim: Term, unknown: Name) -> Term | None:
    """If the unknown stands only in the angles of trigonometric functions."""

    def is_wave(part: Term) -> bool:
        line = coefficients_in(part.args[0], unknown) if part.head in _PERIODIC else None
        return line is not None and len(line) == 2

    parts = list(subterms(claim, stop=is_wave))
    slopes = [(coefficients_in(p.args[0], unknown) or [])[1] for p in parts if is_wave(p)]
    if unknown in parts or (measure := common_measure(slopes)) is None:
        return None
    unit = measure[0] if sign_at(measure[0]) == 1 else negate(measure[0])
    return tidy(divide(multiply(TWO, PI), unit))


def _one_period(claim: Term, unknown: Name, period: Term) -> tuple[list[Interval], Term] | None:
    """The intervals that start within one shortest period. None if it holds everywhere."""
    reach = multiply(TWO, period)
    cuts = _in_order(list(_members(_cuts(claim, unknown)[1], negate(reach), reach)))
    bounded = all_of([claim, at_most(negate(reach), unknown), at_most(unknown, reach)])
    intervals = _intervals(bounded, unknown, [*cuts, tidy(negate(reach)), tidy(reach)])
    size = _real(period)
    spans = [(_real(i.low or ZERO) / size, _real(i.high or ZERO) / size, i) for i in intervals]
    if any(high - low > 3 for low, high, _ in spans):
        return None
    spans = [span for span in spans if -0.5 - 1e-9 < span[0] < 0.5 - 1e-9]
    shapes = {(round(a % 1, 8) % 1, round(b - a, 8), i.has_low, i.has_high) for a, b, i in spans}
    for count in range(len(spans), 0, -1):
        if all(any(_is_shift(s, t, 1 / count) for t in shapes) for s in shapes):
            kept = [i for a, _, i in spans if -0.5 - 1e-9 < a * count < 0.5 - 1e-9]
            return kept, tidy(divide(period, number(count)))
    return [], period


def _is_shift(first: tuple[float, ...], second: tuple[float, ...], shift: float) -> bool:
    gap = (second[0] - first[0] - shift) % 1
    is_alike = abs(first[1] - second[1]) < 1e-7 and first[2:] == second[2:]
    return is_alike and min(gap, 1 - gap) < 1e-7


def _case(interval: Interval, unknown: Name) -> Case:
    low, high = interval.low, interval.high
    if low is not None and low is high:
        return Case(((unknown, low),))
    upper = [] if high is None else [(at_most if interval.has_high else less)(unknown, high)]
    if low is None:
        return Case(conditions=tuple(upper) or (is_in(unknown, REALS),))
    if high is None:
        return Case(
            conditions=(call(heads.AT_LEAST if interval.has_low else heads.GREATER, unknown, low),)
        )
    return Case(conditions=((at_most if interval.has_low else less)(low, unknown), *upper))


def _repeated(claim: Term, unknown: Name, period: Term) -> list[Case]:
    if (found := _one_period(claim, unknown, period)) is None:
        return [Case(conditions=(is_in(unknown, REALS),))]
    intervals, period = found
    integer = Search(Scope(), ()).integer()

    def moved(end: Term | None) -> Term:
        return by_powers_of(add(end or ZERO, multiply(period, integer)), [integer])

    return [_case(replace(i, low=moved(i.low), high=moved(i.high)), unknown) for i in intervals]


def _cases(claim: Term, unknown: Name) -> list[Case]:
    if (period := _period(claim, unknown)) is not None:
        return _repeated(claim, unknown, period)
    if ways := _by_signs(claim, unknown):
        return [case for way in ways for case in _cases(way, unknown)]
    points, families = _cuts(claim, unknown)
    if families:
        parts = operands_of(heads.AND, claim)
        plain = [part for part in parts if not _cuts(part, unknown)[1]]
        room = _intervals(all_of(plain), unknown, _cuts(all_of(plain), unknown)[0])
        if room and (room[0].low is None or room[-1].high is None):
            return _unbounded(all_of(p for p in parts if p not in plain), room, unknown)
        for interval in room:
            points += _members(families, interval.low or ZERO, interval.high or ZERO)
    return [_case(interval, unknown) for interval in _intervals(claim, unknown, points)]


def _by_signs(claim: Term, unknown: Name) -> list[Term]:
    """x sin x > 0 has no period, but each of its factors has a sign that can be solved for."""
    if claim.head not in heads.INEQUALITIES or claim.args[1] is not ZERO:
        return []
    scale, powers = split_powers(claim.args[0])
    waves = {b: n for b, n in powers.items() if _period(b, unknown) is not None}
    rest = from_powers(scale, {b: n for b, n in powers.items() if b not in waves})
    if not waves or unknown not in free_names(rest):
        return []
    if any(count.denominator != 1 for count in powers.values()):
        return []
    wave = from_powers(Fraction(1), waves)
    ways = [
        all_of([less(ZERO, rest), call(claim.head, wave, ZERO)]),
        all_of([less(rest, ZERO), call(claim.head, ZERO, wave)]),
    ]
    if claim.head in (heads.AT_MOST, heads.AT_LEAST):
        ways.append(all_of([equal(rest), at_most(ZERO, call("abs", wave))]))
    return ways


def _without_step(part: Term) -> Term:
    """floor(u) > c says that u is at least the next whole number, and so on."""
    if part.head not in heads.INEQUALITIES or part.args[0].head not in ("floor", "ceiling"):
        return part
    if (bound := as_rational(part.args[1])) is None:
        return part
    # The least whole value on the upper side of the bound.
    least = floor(bound) + 1 if part.head in (heads.GREATER, heads.AT_MOST) else ceil(bound)
    is_upper, (inner,) = part.head in (heads.GREATER, heads.AT_LEAST), part.args[0].args
    if part.args[0].head == "floor":
        return call(heads.AT_LEAST if is_upper else heads.LESS, inner, number(least))
    return call(heads.GREATER if is_upper else heads.AT_MOST, inner, number(least - 1))


def _unbounded(waves: Term, room: list[Interval], unknown: Name) -> list[Case]:
    if (period := _period(waves, unknown)) is None:
        raise UnsolvedError
    cases = []
    for wave in _repeated(waves, unknown, period):
        for interval in room:
            limit = _case(interval, unknown)
            demands = [*limit.conditions, *[equal(*pair) for pair in limit.values]]
            demands = [put(d, dict(wave.values)) for d in demands if d.head != heads.MEMBER]
            cases.append(replace(wave, conditions=(*wave.conditions, *demands)))
    return cases


def judge_region(claim: Term, unknown: Name, cases: Sequence[Case]) -> Judgement:
    """Compare the inequality with its answer, at points that were chosen without its cuts."""
    places = [Fraction(k, 7) for k in range(-30, 31)] + [
        Fraction(k * 31, 11) for k in range(-9, 10)
    ]
    count = 0
    for place in places:
        point = {unknown: number(place)}
        wanted = truth_at(claim, point)
        if wanted is not None and wanted != any(_contains(c, unknown, place) for c in cases):
            return Judgement(Verdict.REFUTED, f"It is wrong at {unknown.name} = {place}.")
        count += wanted is not None
    reason = "Each piece between two cuts was tested, and so were further points."
    return Judgement(Verdict.CHECKED, reason, count)


def _contains(case: Case, unknown: Name, place: Fraction) -> bool:
    claim = all_of([*case.conditions, *[equal(*pair) for pair in case.values]])
    tried = [0]
    for integer in case.integers:
        start, step = next(
            filter(
                None, (line_in(p, integer) for c in operands_of(heads.AND, claim) for p in c.args)
            )
        )
        nearest = floor((float(place) - _real(start)) / _real(step))
        tried = [nearest, nearest - 1, nearest + 1]
    points = ({unknown: number(place), **dict.fromkeys(case.integers, number(n))} for n in tried)
    return any(truth_at(claim, point) for point in points)


def solve_inequality(claim: Term, unknown: Name) -> Found:
    """Any formula of relations in this one name. Raises UnsolvedError."""
    cases = _cases(rewrite(claim, _without_step), unknown)
    judgement = judge_region(claim, unknown, cases)
    if judgement.verdict is Verdict.REFUTED:
        raise UnsolvedError
    return Found(cases, judgement)


def has_order(claim: Term) -> bool:
    return contains(claim, lambda part: part.head in heads.INEQUALITIES)


def _apart_from(case: Case, unknown: Name) -> Term:
    if case.conditions or len(case.values) != 1 or len(case.integers) > 1:
        raise UnsolvedError
    if not case.integers:
        return unequal(*case.values[0])
    if (line := line_in(case.values[0][1], case.integers[0])) is None:
        raise UnsolvedError
    return call(heads.NOT, is_in(tidy(divide(subtract(unknown, line[0]), line[1])), INTEGERS))


def solve_exclusions(claims: Sequence[Term], unknown: Name, scope: Scope) -> Found:
    """Relations with ≠ alone, which hold in the complex plane but at some points."""
    conditions: list[Term] = []
    found = Found([])
    for claim in [*claims, *domain_conditions(all_of(claims))]:
        if claim.head != heads.UNEQUAL:
            raise UnsolvedError
        found = solutions_of(Problem((equal(*claim.args),), (), (unknown,), scope), exactly=True)
        if found.gaps:
            raise UnsolvedError
        conditions += [_apart_from(case, unknown) for case in found.cases]
    return Found([Case(conditions=tuple(dict.fromkeys(conditions)))], found.judgement)
