"""The domain in which a term lies as it is written. Nothing is evaluated."""

from dataclasses import dataclass
from functools import reduce

from scarab.engine.knowledge.functions import functions
from scarab.engine.knowledge.types import constructor_of
from scarab.engine.scope import Scope
from scarab.engine.terms import (
    CATALAN,
    EULER_GAMMA,
    PI,
    Decimal,
    E,
    I,
    Integer,
    Name,
    Term,
    as_integer,
    call,
    fold,
    heads,
    is_packed,
    matrix_shape,
    number,
)
from scarab.engine.terms.domain_names import NAMED_DOMAINS

_TOWER = tuple(map(Name, ("Integers", "Rationals", "Reals", "Complexes")))
_INTEGERS, _RATIONALS, _REALS, _COMPLEXES = range(4)
_LARGEST = 5_000  # nodes
_MOST_VARIABLES = 8
_REAL_VALUED = frozenset({"re", "im", "abs", "arg"})
_WHOLE_VALUED = frozenset({"unwind", "csgn"})
_REAL_FOR_REAL = frozenset({"sin", "cos", "tan", "exp", "sinh", "cosh", "tanh", "atan", "erf"})


@dataclass(frozen=True)
class _Shape:
    """Numbers of a level of the tower, with variables adjoined, and perhaps divided by."""

    level: int
    variables: frozenset[Name] = frozenset()
    is_fraction: bool = False
    series_in: Name | None = None
    is_value: bool = False  # a variable is inside a function, so the whole is no polynomial

    def __or__(self, other: "_Shape") -> "_Shape":
        return _Shape(
            max(self.level, other.level),
            self.variables | other.variables,
            self.is_fraction or other.is_fraction,
            self.series_in or other.series_in,
            self.is_value or other.is_value,
        )

    def inverse(self) -> "_Shape":
        return self | (_Shape(0, is_fraction=True) if self.variables else _Shape(_RATIONALS))

    def level_of_values(self, scope: Scope) -> int:
        levels = [_assumed_level(name, scope) for name in self.variables]
        return max([self.level, _RATIONALS * self.is_fraction, *levels])

    def domain(self, scope: Scope) -> Term:
        variables = sorted(self.variables - {self.series_in}, key=lambda name: name.name)
        found: Term = _TOWER[self.level]
        if self.is_value or len(variables) > _MOST_VARIABLES:
            return _TOWER[self.level_of_values(scope)]
        if variables:
            found = call("Polynomials", found, *variables)
            found = call("Fractions", found) if self.is_fraction else found
        return call("Series", found, self.series_in) if self.series_in else found


def domain_of(term: Term, scope: Scope) -> Term | None:
    """None for what is no element of a domain, such as an equation, or cannot be told at sight."""
    if term.head == heads.CONVERT:
        return term.args[1] if constructor_of(term.args[1]) else None
    if term.size > _LARGEST or is_packed(term) or constructor_of(term) is not None:
        return None
    if isinstance(term, Name) and term.name not in scope.definitions:
        return _TOWER[_assumed_level(term, scope)]
    size = matrix_shape(term)
    rows = term.args if size else [term]
    entries = [entry for row in rows for entry in row.args] if term.head == heads.LIST else [term]
    shapes = [_shape(entry, scope, frozenset()) for entry in entries]
    if not shapes or None in shapes:
        return None
    inner = reduce(_Shape.__or__, filter(None, shapes)).domain(scope)
    if term.head != heads.LIST:
        return inner
    return call("Matrices" if size else "Vectors", inner, *map(number, size or [len(entries)]))


def _assumed_level(name: Name, scope: Scope) -> int:
    levels = [_COMPLEXES]
    for claim in scope.assumptions:
        if claim.head == heads.MEMBER and claim.args[0] is name:
            among = _TOWER[0] if claim.args[1] is Name("Naturals") else claim.args[1]
            levels += [level for level, domain in enumerate(_TOWER) if domain is among]
        elif claim.head in heads.INEQUALITIES and name in claim.args:
            levels.append(_REALS)
    return min(levels)


def _shape(term: Term, scope: Scope, opened: frozenset[Name]) -> _Shape | None:
    def combine(part: Term, shapes: list[_Shape | None]) -> _Shape | None:
        if part in NAMED_DOMAINS:
            return None
        if isinstance(part, Name):
            if not (clauses := scope.definitions.get(part.name)):
                return _Shape(_INTEGERS, frozenset({part}))
            is_plain = len(clauses) == 1 and part not in opened and len(opened) < 4
            return (
                _shape(clauses[0].statement.args[1], scope, opened | {part}) if is_plain else None
            )
        if None in shapes or is_packed(part):
            return None
        return _of_node(part, list(filter(None, shapes)), scope)

    return fold(term, combine, stop=is_packed)


def _of_node(part: Term, shapes: list[_Shape], scope: Scope) -> _Shape | None:
    if isinstance(part, Integer):
        return _Shape(_INTEGERS)
    if isinstance(part, Decimal) or part in (E, PI, EULER_GAMMA, CATALAN):
        return _Shape(_REALS)
    if not shapes:
        return _Shape(_COMPLEXES) if part is I else None
    if part.head in (heads.ADD, heads.NEGATE, heads.MULTIPLY):
        return reduce(_Shape.__or__, shapes)
    if part.head == heads.DIVIDE:
        return shapes[0] | shapes[1].inverse()
    if part.head == heads.POWER and (exponent := as_integer(part.args[1])) is not None:
        return shapes[0] if exponent >= 0 else shapes[0].inverse()
    if part.head == "O":
        variables = shapes[0].variables
        return _Shape(_INTEGERS, series_in=min(variables, key=repr)) if variables else None
    return _of_function(part, shapes, scope)


def _of_function(part: Term, shapes: list[_Shape], scope: Scope) -> _Shape | None:
    is_number = part.head == heads.POWER or part.head in functions()
    if not is_number or scope.vocabulary.is_users(part.head):
        return None
    joined = reduce(_Shape.__or__, shapes)
    level = joined.level_of_values(scope)
    keeps_real = part.head in _REAL_FOR_REAL or (part.head == heads.POWER and part.args[0] is E)
    keeps_real |= part.head in ("sqrt", "log") and all(isinstance(a, Integer) for a in part.args)
    is_real = part.head in _REAL_VALUED or (keeps_real and level <= _REALS)
    level = _INTEGERS if part.head in _WHOLE_VALUED else _REALS if is_real else _COMPLEXES
    return _Shape(level, is_value=joined.is_value or bool(joined.variables))
