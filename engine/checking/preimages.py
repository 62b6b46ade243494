"""Where a subterm takes a given value, in floating point. It only guides the choice of points."""

import cmath
from collections.abc import Callable, Mapping
from contextlib import suppress
from math import pi

from flint import acb, ctx

from scarab.engine.checking.ball_functions import Ball, NoValueError
from scarab.engine.checking.program import program_for
from scarab.engine.checking.surds import HIGHEST_DEGREE, VARIABLE, Surd, combined
from scarab.engine.terms import Name, Term, as_integer, fold, free_names, heads, subterms

_MOST_ROOTS = 16
_STARTS = (0.4, -0.7, 2.6, -3.3, 11.0, 0.3 + 1.2j, -1.9 - 0.8j)
_FAILURES = (ArithmeticError, ValueError, TypeError, NoValueError)


def _periodic(period: complex, *values: complex) -> list[complex]:
    return [value + turns * period for turns in (0, -1, 1) for value in values]


def _sine(w: complex) -> list[complex]:
    return _periodic(2 * pi, cmath.asin(w), pi - cmath.asin(w))[:4]


def _cosine(w: complex) -> list[complex]:
    return _periodic(2 * pi, cmath.acos(w), -cmath.acos(w))[:5]


def _tangent(w: complex) -> list[complex]:
    return _periodic(pi, cmath.atan(w))


_INVERSES: dict[str, Callable[[complex], list[complex]]] = {
    "exp": lambda w: _periodic(2j * pi, cmath.log(w)),
    "log": lambda w: [cmath.exp(w)],
    "sqrt": lambda w: [w * w],
    "sin": _sine,
    "cos": _cosine,
    "tan": _tangent,
    "csc": lambda w: _sine(1 / w),
    "sec": lambda w: _cosine(1 / w),
    "cot": lambda w: [pi / 2 - z for z in _tangent(w)],
    "sinh": lambda w: [1j * z for z in _sine(w / 1j)],
    "cosh": lambda w: [1j * z for z in _cosine(w)],
    "tanh": lambda w: [1j * z for z in _tangent(w / 1j)],
    "asin": lambda w: [cmath.sin(w)],
    "acos": lambda w: [cmath.cos(w)],
    "atan": lambda w: [cmath.tan(w)],
    "asinh": lambda w: [cmath.sinh(w)],
    "acosh": lambda w: [cmath.cosh(w)],
    "atanh": lambda w: [cmath.tanh(w)],
    "conj": lambda w: [w.conjugate()],
    "re": lambda w: [w.real, w.real + 1.5j, w.real - 0.5j],
    "im": lambda w: [1j * w.real, 1j * w.real - 1.5, 1j * w.real + 0.5],
    "abs": lambda w: [abs(w) * turn for turn in (1, -1, 1j, -0.6 - 0.8j)],
    "arg": lambda w: [size * cmath.exp(1j * w.real) for size in (1, 3)],
}


def _is_rational_operation(term: Term) -> bool:
    if term.head == heads.POWER:
        exponent = as_integer(term.args[1])
        return exponent is not None and abs(exponent) <= HIGHEST_DEGREE
    return term.head in heads.ARITHMETIC


class Preimages:
    """Solves for one name, with the others held at a point. Some answers may be spurious."""

    def __init__(self, name: Name, others: Mapping[Name, Ball], searches: int = 12) -> None:
        self.name, self.others = name, others
        self.searches = searches  # left for equations that must be solved by iteration
        self._forms: dict[Term, tuple[Term, Surd] | None] = {}

    def of(self, term: Term, target: complex) -> list[complex]:
        with suppress(*_FAILURES, RecursionError), ctx.workprec(64):
            return [z for z in self._solved(term, complex(target)) if cmath.isfinite(z)]
        return []

    def _varies(self, term: Term) -> bool:
        return self.name in free_names(term)

    def _at(self, term: Term, z: complex = 0) -> complex:
        return complex(program_for(term).value({**self.others, self.name: acb(z)}))

    def _solved(self, term: Term, target: complex) -> list[complex]:
        if term is self.name:
            return [target]
        if not self._varies(term):
            return []
        if not target and term.head in (heads.MULTIPLY, heads.NEGATE):
            return [z for factor in term.args for z in self.of(factor, 0)]
        if not target and term.head in (heads.DIVIDE, heads.POWER):
            return self.of(term.args[0], 0)
        if _is_rational_operation(term):
            if (form := self._form(term)) is None:
                return self._searched(term, target)
            inner, values = form[0], form[1].solutions(target)
        elif term.head in _INVERSES and len(term.args) == 1:
            inner, values = term.args[0], _INVERSES[term.head](target)
        elif term.head == heads.POWER and not self._varies(term.args[0]):
            scale = cmath.log(self._at(term.args[0]))
            inner, values = term.args[1], [z / scale for z in _INVERSES["exp"](target)]
        elif term.head == heads.POWER and not self._varies(term.args[1]):
            exponent = self._at(term.args[1])
            inner, values = (
                term.args[0],
                [cmath.exp(z / exponent) for z in _INVERSES["exp"](target)],
            )
        else:
            return self._searched(term, target)
        return [z for value in values for z in self.of(inner, value)][:_MOST_ROOTS]

    def _is_leaf(self, part: Term) -> bool:
        return not (self._varies(part) and _is_rational_operation(part))

    def _inner_parts(self, term: Term) -> set[Term]:
        parts = subterms(term, stop=self._is_leaf)
        return {part for part in parts if self._is_leaf(part) and self._varies(part)}

    def _form(self, term: Term) -> tuple[Term, Surd] | None:
        """The term as a rational function of one subterm and perhaps of one square root."""
        if term not in self._forms:
            self._forms[term] = None
            inner = self._inner_parts(term)
            roots = [part for part in inner if part.head == "sqrt"] if len(inner) > 1 else []
            if len(roots) == 1:
                inner = (inner - {roots[0]}) | self._inner_parts(roots[0].args[0])
            if len(inner) == 1 and len(roots) <= 1:
                with suppress(OverflowError):
                    known = {inner.pop(): VARIABLE}
                    known |= {root: self._surd(root.args[0], known).root() for root in roots}
                    self._forms[term] = next(iter(known)), self._surd(term, known)
        return self._forms[term]

    def _surd(self, term: Term, known: dict[Term, Surd]) -> Surd:
        def combine(part: Term, operands: list[Surd]) -> Surd:
            if operands:
                return combined(part, operands)
            return known[part] if part in known else Surd([self._at(part)], [1])

        return fold(term, combine, stop=self._is_leaf)

    def _searched(self, term: Term, target: complex) -> list[complex]:
        if self.searches <= 0:
            return []
        self.searches -= 1
        found = []
        for start in _STARTS:
            with suppress(*_FAILURES):
                found += self._secant(term, target, start)
        return found

    def _secant(self, term: Term, target: complex, start: complex) -> list[complex]:
        previous, z = start, start * 1.05
        before = self._at(term, previous) - target
        for _ in range(16):
            miss = self._at(term, z) - target
            previous, z, before = z, z - miss * (z - previous) / (miss - before), miss
            if not abs(z) < 1e6:
                break
            if abs(z - previous) < 1e-11 * (1 + abs(z)):
                return [z]
        return [z] if abs(z - previous) < 1e-3 else []
