"""Fewer and plainer cases: without repeats, and with evenly spaced families made one."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from math import ceil

from scarab.engine.errors import ScarabError
from scarab.engine.solving.cases import Case, Search
from scarab.engine.solving.field import by_powers_of, coefficients_in, normal, tidy
from scarab.engine.solving.inverses import as_fraction
from scarab.engine.solving.narrowing import simplified
from scarab.engine.solving.roots import reading_order
from scarab.engine.solving.values import complex_value, is_zero_at, names_in, put
from scarab.engine.terms import (
    TRUE,
    ZERO,
    Name,
    Term,
    add,
    divide,
    free_names,
    multiply,
    negate,
    number,
    split_sign,
    substitute,
    subtract,
)

_MOST_COMPARED = 60
_OFF_AXES = 0.7316 + 0.2741j  # few different roots are equally far from it


def line_in(value: Term, integer: Name) -> tuple[Term, Term] | None:
    """The start and the step, if the value is linear in the integer."""
    parts = coefficients_in(value, integer) if integer in free_names(value) else None
    return (parts[0], parts[1]) if parts and len(parts) == 2 else None


def _renumbered(case: Case, integer: Name, value: Term) -> Case:
    values = [(name, put(old, {integer: value})) for name, old in case.values]
    return replace(case, values=tuple((n, by_powers_of(v, case.integers)) for n, v in values))


def _centred(case: Case) -> Case:
    """Each step is positive, and each start as near to 0 as it can be."""
    for integer in case.integers:
        if integer in names_in(*case.conditions):
            continue
        line = next(filter(None, (line_in(value, integer) for _, value in case.values)), None)
        if line is None:
            continue
        start, step = line
        if split_sign(step)[0]:
            case, step = _renumbered(case, integer, negate(integer)), negate(step)
        if (place := as_fraction(tidy(divide(start, step)))) is not None:
            shift = number(-ceil(place - Fraction(1, 2)))
            case = _renumbered(case, integer, add(integer, shift))
    return case


def covers(general: Case, special: Case, search: Search) -> bool:
    """Whether every solution in the special case is known to be in the general one."""
    theirs = dict(special.values)
    if not all(name in theirs for name, _ in general.values):
        return False
    own = {integer: search.integer() for integer in general.integers}
    values = [(name, substitute(value, own)) for name, value in general.values]
    point = {name: value for name, value in theirs.items() if name not in dict(values)}
    try:
        for integer in own.values():
            for name, value in values:
                if (line := line_in(put(value, point), integer)) is not None:
                    point[integer] = normal(divide(subtract(theirs[name], line[0]), line[1]))
                    break
            else:  # it may be the same family, under another name
                point[integer] = special.integers[0] if special.integers else ZERO
            if not _is_whole(point[integer], special.integers):
                return False
        if any(normal(subtract(put(v, point), theirs[name])) is not ZERO for name, v in values):
            return False
    except ScarabError:
        return False
    left = [substitute(substitute(c, own), point | theirs) for c in general.conditions]
    return all(simplified(claim, search) in (TRUE, *special.conditions) for claim in left)


def _is_whole(term: Term, integers: list[Name]) -> bool:
    if not integers:
        value = as_fraction(term)
        return value is not None and value.denominator == 1
    parts = coefficients_in(term, integers[0])
    return parts is not None and all(_is_whole(part, integers[1:]) for part in parts)


def _is_point(case: Case, search: Search) -> bool:
    is_fixed = dict(case.values).keys() == set(search.unknowns)
    return is_fixed and not case.conditions and not names_in(*case.terms)


def _distinct_points(cases: list[Case]) -> list[Case]:
    kept: dict[tuple[object, ...], list[Case]] = {}
    for case in cases:
        values = dict(case.values)
        near = [(name.name, complex_value(value)) for name, value in values.items()]
        key = tuple(sorted((name, f"{abs((value or 0) + _OFF_AXES):.8e}") for name, value in near))
        alike = kept.setdefault(key, [])
        if not any(all(_same(values[name], v) for name, v in other.values) for other in alike):
            alike.append(case)
    return [case for alike in kept.values() for case in alike]


def _same(first: Term, second: Term) -> bool:
    return first is second or bool(is_zero_at(subtract(first, second)))


def _merged(cases: list[Case]) -> list[Case] | None:
    """One merger, if some families together have a shorter step."""
    lines = {
        case: line
        for case in cases
        if len(case.values) == len(case.integers) == 1
        and case.integers[0] not in names_in(*case.conditions)
        and (line := line_in(case.values[0][1], case.integers[0]))
    }
    for case, (start, step) in lines.items():
        places: dict[Fraction, Case] = {}
        for other, line in lines.items():
            is_alike = (
                other.conditions == case.conditions and other.values[0][0] is case.values[0][0]
            )
            if is_alike and line[1] is step:
                place = as_fraction(tidy(divide(subtract(line[0], start), step)))
                if place is not None:
                    places[place % 1] = other
        for count in range(len(places), 1, -1):
            run = [places.get(Fraction(k, count)) for k in range(count)]
            if None not in run:
                value = add(start, divide(multiply(step, case.integers[0]), number(count)))
                whole = replace(
                    case, values=((case.values[0][0], by_powers_of(value, case.integers)),)
                )
                return [_centred(whole), *[other for other in cases if other not in run]]
    return None


def condensed(cases: list[Case], search: Search) -> list[Case]:
    points = _distinct_points([case for case in cases if _is_point(case, search)])
    others = list(dict.fromkeys(_centred(case) for case in cases if not _is_point(case, search)))
    if len(others) <= _MOST_COMPARED:
        while (fewer := _merged(others)) is not None:
            others = fewer
        for case in others[::-1]:
            if any(covers(other, case, search) for other in others if other is not case):
                others.remove(case)
        points = [p for p in points if not any(covers(other, p, search) for other in others)]
    return sorted([*points, *others], key=lambda case: _order(case, search))


def _order(case: Case, search: Search) -> tuple[object, ...]:
    """The general cases first. Among them numbers rise, and formulas stay as they were found."""
    values, point = dict(case.values), dict.fromkeys(case.integers, ZERO)
    special = [name for name in values if name not in search.unknowns]
    places = [
        reading_order(values[n], dict(point)) if n in values else (3,) for n in search.unknowns
    ]
    is_free = not any(name in values for name in search.unknowns)
    return is_free, len(special), any(place[0] == 1 for place in places), places
