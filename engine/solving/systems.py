"""Several equations: by elimination if they are linear, by Gröbner bases, or one at a time."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product

from scarab.engine.backends.generators import generator, is_algebraic
from scarab.engine.backends.polynomials import Polynomial
from scarab.engine.branches.conditions import unequal
from scarab.engine.clock import attempt
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.matrices.elimination import echelon
from scarab.engine.solving.cases import NOT_COVERED, Case, Search, UnsolvedError
from scarab.engine.solving.equation import joined_cases, kernels_of, solve_equation, standard_form
from scarab.engine.solving.field import Field
from scarab.engine.solving.ideals import finite_points, groebner_basis, reordered, restored
from scarab.engine.solving.inverses import direction
from scarab.engine.solving.pieces import replaced
from scarab.engine.solving.values import is_zero_at, put, settle
from scarab.engine.terms import ONE, TWO, Name, Term, add, call, free_names, power, subtract

_BASIS_SECONDS = 3.0  # for a basis that only helps; one that gives the answer has more
_POINTS_SECONDS = 40.0
_DEEPEST = 200


def solve_system(
    terms: Sequence[Term],
    unknowns: Sequence[Name],
    search: Search,
    depth: int = 0,
    *,
    is_basis: bool = False,
) -> list[Case]:
    """Each term is zero. What remains of them without unknowns is in the cases' `equations`."""
    if depth > _DEEPEST:
        raise UnsolvedError
    terms = [settle(standard_form(term)) for term in terms]
    field = Field([*terms, *unknowns], search.scope)
    tops = [top for term in terms if not field.is_zero(top := field.quotient(term).top)]
    if any(map(field.is_number, tops)):
        return []
    system = _System(field, tops, unknowns, search, depth)
    idle = tuple(field.ring.term(top) for top in tops if not system.present(top))
    system.tops = [top for top in tops if system.present(top)]
    cases = system.cases(is_basis) if system.tops else [Case()]
    return [replace(case, equations=(*idle, *case.equations)) for case in cases]


class _System:
    def __init__(
        self,
        field: Field,
        tops: list[Polynomial],
        unknowns: Sequence[Name],
        search: Search,
        depth: int,
    ) -> None:
        self.field, self.tops, self.search, self.depth = field, tops, search, depth
        self.unknowns = list(unknowns)

    def present(self, *tops: Polynomial) -> list[Name]:
        names = {name for top in tops for g in self.field.used(top) for name in free_names(g)}
        return [name for name in self.unknowns if name in names]

    def again(self, tops: Sequence[Polynomial], *, is_basis: bool = False) -> list[Case]:
        terms = [self.field.ring.term(top) for top in tops]
        return solve_system(terms, self.unknowns, self.search, self.depth + 1, is_basis=is_basis)

    def cases(self, is_basis: bool) -> list[Case]:
        if len(self.tops) == 1 and len(self.present(*self.tops)) == 1:
            return self.one_at_a_time()
        if (found := self.linear()) is not None or (found := self.finite()) is not None:
            return found
        with suppress(UnsolvedError):
            return self.on_circles()
        for place, top in enumerate(self.tops):
            factors = [f for f in self.field.factors(top) if not self.field.is_number(f)]
            if len(factors) > 1 or factors[0].total_degree() < top.total_degree():
                others = [*self.tops[:place], *self.tops[place + 1 :]]
                return [case for factor in factors for case in self.again([factor, *others])]
        is_easy = not self.choices()[0][0][0]
        if not is_basis and not is_easy and len(self.tops) > 1:
            basis = attempt(self.triangular, _BASIS_SECONDS, 0.3)
            if basis is not None:
                return self.again(basis, is_basis=True)
        return self.one_at_a_time(in_order=is_basis)

    def _is_polynomial(self) -> bool:
        parts = {part for top in self.tops for part in self.field.used(top)}
        plain = set(map(generator, self.unknowns))
        return all(part in plain or free_names(part).isdisjoint(self.unknowns) for part in parts)

    def linear(self) -> list[Case] | None:
        field, names = self.field, self.present(*self.tops)
        places = [field.ring.index(name) for name in names]
        if not self._is_polynomial() or any(
            sum(powers[place] for place in places) > 1
            for top in self.tops
            for powers in top.monoms()
        ):
            return None
        at_zero = dict.fromkeys(places, 0)
        table = [[*map(top.derivative, places), top.subs(at_zero)] for top in self.tops]
        form = echelon(field, table, len(names), in_order=all(map(field.is_plain, self.tops)))
        variables = [*[field.variables[generator(name)] for name in names], field.one]
        free = [n for n in range(len(variables)) if n not in form.columns]
        values = tuple(
            (names[column], field.term(-sum(row[n] * variables[n] for n in free), form.pivot))
            for row, column in zip(form.rows, form.columns, strict=False)
        )
        left = [row[-1] for row in form.rows[len(values) :] if not field.is_zero(row[-1])]
        pivots = [f for f in field.factors(form.pivot) if not field.is_number(f)]
        conditions = tuple(unequal(field.ring.term(pivot)) for pivot in pivots)
        cases = [Case(values, conditions, tuple(map(field.ring.term, left)))]
        if any(map(field.is_number, left)):
            cases = []
        for pivot, condition in zip(pivots, conditions, strict=True):
            if not self.search.holds(condition):
                cases += self._singular(pivot)
        return cases

    def _singular(self, pivot: Polynomial) -> list[Case]:
        """The system again, at the values of a parameter for which this pivot is zero."""
        field, search = self.field, self.search
        names = [g.args[0] for g in field.used(pivot) if free_names(g)]
        simple = [
            name
            for name in names
            if isinstance(name, Name)
            and kernels_of(field, pivot, name) == [generator(name)]
            and field.is_number(field.coefficients(pivot, generator(name))[-1])
        ]
        if search.generic or not simple:
            search.gaps.append(NOT_COVERED)
            return []
        cases = []
        for special in solve_equation(field.ring.term(pivot), simple[0], search):
            values = dict(special.values)
            terms = [put(field.ring.term(top), values) for top in self.tops]
            demands = tuple(subtract(name, value) for name, value in special.values)
            later = solve_system(terms, self.unknowns, search, self.depth + 1)
            cases += joined_cases(Case((), special.conditions, demands), later)
        return cases

    def on_circles(self) -> list[Case]:
        """An angle that occurs only as its sine and cosine is a point on the unit circle."""
        search, circles = self.search, {}
        for name in self.present(*self.tops):
            kernels = {k for top in self.tops for k in kernels_of(self.field, top, name)}
            if kernels == {generator(call(function, name)) for function in ("sin", "cos")}:
                circles[name] = search.variable(), search.variable()
        if not circles or len(self.tops) < 2:
            raise UnsolvedError
        terms = [self.field.ring.term(top) for top in self.tops]
        for name, (c, s) in circles.items():
            terms = [
                replaced(replaced(t, call("cos", name), c), call("sin", name), s) for t in terms
            ]
            terms.append(subtract(add(power(c, TWO), power(s, TWO)), ONE))
        points = [coordinate for pair in circles.values() for coordinate in pair]
        unknowns = [*points, *[name for name in self.unknowns if name not in circles]]
        before, search.unknowns = search.unknowns, (*search.unknowns, *points)
        try:
            found = solve_system(terms, unknowns, search, self.depth + 1)
        finally:
            search.unknowns = before
        cases = []
        for case in found:
            values = dict(case.values)
            if not all(point in values for point in points):
                raise UnsolvedError
            angles = [(n, direction(values[c], values[s], search)) for n, (c, s) in circles.items()]
            others = [pair for pair in case.values if pair[0] not in points]
            cases.append(replace(case, values=(*others, *angles)))
        return cases

    def _relations(self, parts: Sequence[Term]) -> list[Polynomial]:
        ring = self.field.ring
        return [m - value for m, value in ring.relations if self.field.used(m)[0] in parts]

    def _with_relations(self) -> tuple[list[Polynomial], list[Term]]:
        """The equations, with those that define their roots, and the generators of all."""
        parts: list[Term] = []
        while True:
            polynomials = [*self.tops, *self._relations(parts)]
            found = list(dict.fromkeys(g for p in polynomials for g in self.field.used(p)))
            if len(found) == len(parts):
                return polynomials, parts
            parts = found

    def finite(self) -> list[Case] | None:
        """Algebraic numbers are unknowns too, and the points with their conjugates are dropped."""
        names = self.present(*self.tops)
        polynomials, parts = self._with_relations()
        plain = list(map(generator, names))
        numbers = [part for part in parts if part not in plain]
        if len(self.tops) < len(names) or not self._is_polynomial():
            return None
        if not all(is_algebraic(part) or part.args[0].head == "root_of" for part in numbers):
            return None
        places = [self.field.ring.generators.index(part) for part in [*plain, *numbers]]
        ordered = reordered(polynomials, places, "degrevlex")
        points = attempt(lambda: finite_points(ordered), _POINTS_SECONDS)
        if points is None:
            return None
        actual = [self.field.ring.term(self.field.variables[part]) for part in numbers]
        return [
            Case(tuple(zip(names, point, strict=False)))
            for point in points
            if all(map(is_zero_at, map(subtract, actual, point[len(names) :])))
        ]

    def triangular(self) -> list[Polynomial]:
        """An equivalent system in which the later unknowns stand alone."""
        field = self.field
        polynomials, parts = self._with_relations()
        polynomials += [c for c in field.circles() if set(field.used(c)) <= set(parts)]

        def place(part: Term) -> tuple[bool, bool, int]:
            held = [n for n, name in enumerate(self.unknowns) if name in free_names(part)]
            is_plain = isinstance(part.args[0], Name) and part.args[1] is ONE
            return not held, is_plain, min(held, default=0)

        places = [field.ring.generators.index(part) for part in sorted(parts, key=place)]
        basis = groebner_basis(reordered(polynomials, places, "lex"))
        return [restored(polynomial, places, field.ring.context) for polynomial in basis]

    def choices(self) -> list[tuple[tuple[int, ...], int, Name]]:
        """Each equation and unknown, the easiest to solve first."""
        found = []
        for (place, top), name in product(enumerate(self.tops), self.unknowns):
            if kernels := kernels_of(self.field, top, name):
                parts = self.field.coefficients(top, kernels[0])
                is_plain = kernels == [generator(name)]
                is_safe = self.field.is_number(parts[-1])
                cost = (
                    not (is_plain and is_safe and len(parts) == 2),
                    len(self.present(top)),
                    len(kernels),
                    not is_plain,
                    len(parts),
                    not is_safe,
                )
                found.append((tuple(map(int, cost)), place, name))
        return sorted(found, key=lambda choice: choice[0])

    def one_at_a_time(self, *, in_order: bool = False) -> list[Case]:
        """`in_order` starts with the fewest unknowns, even if another equation is linear."""
        for _, place, name in sorted(self.choices(), key=lambda c: c[0][in_order:])[:4]:
            try:
                return self._starting_with(place, name)
            except UnsolvedError:
                continue
        raise UnsolvedError

    def _starting_with(self, place: int, name: Name) -> list[Case]:
        terms = [self.field.ring.term(top) for top in self.tops]
        cases = []
        for first in solve_equation(terms.pop(place), name, self.search):
            values = dict(first.values)
            try:
                rest = [*first.equations, *[put(term, values) for term in terms]]
                left = [unknown for unknown in self.unknowns if unknown not in values]
                later = solve_system(rest, left, self.search, self.depth + 1)
            except LimitError:
                raise
            except ScarabError:  # another equation is undefined there
                continue
            cases += joined_cases(replace(first, equations=()), later)
        return cases
