"""The branch points and cuts of a compound formula.

Each call with a cut gives the places where its argument lies on that cut. Straight pieces are
written as such, and a piece across which the whole formula does not jump is left out.
"""

from __future__ import annotations

import cmath
from collections.abc import Container
from dataclasses import dataclass
from itertools import pairwise
from math import comb, inf
from typing import TYPE_CHECKING

from flint import acb, ctx

from scarab.engine.backends.polynomials import Polynomial, Ring, primitive
from scarab.engine.checking.ball_functions import NoValueError
from scarab.engine.checking.balls import as_ball, ball_value
from scarab.engine.checking.candidates import recognised
from scarab.engine.checking.equations import exact_solutions
from scarab.engine.checking.features import Stretch, plainer_calls, stretch_of
from scarab.engine.checking.preimages import Preimages
from scarab.engine.checking.program import program_for
from scarab.engine.checking.sampling import balls_at, sample_points
from scarab.engine.checking.stand_ins import StandIns
from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.singularities import Cut, singularities_of
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.terms import (
    ZERO,
    Apply,
    Name,
    Term,
    all_of,
    as_integer,
    call,
    contains,
    divide,
    free_names,
    heads,
    list_of,
    subterms,
    subtract,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_NOT_ANALYTIC = frozenset({"re", "im", "conj", "abs", "sign", "csgn", "unwind", "heaviside"})
_NOT_ANALYTIC |= {"floor", "ceiling", "frac", "mod", "min", "max", "cases"}
_NOT_LOOKED_INTO = frozenset({"integrate", "sum", "product", "limit", "elliptic_f", "elliptic_pi"})
_SHARES = (0.0007, 0.003, 0.02, 0.11, 0.23, 0.37, 0.52, 0.66, 0.79, 0.9, 0.97, 0.996, 0.9996)
_BITS, _FINE_BITS = 128, 384
_ORDER = 15


@dataclass(frozen=True, slots=True)
class _Line:
    """re z = offset if it is vertical, and otherwise im z = offset."""

    is_vertical: bool
    offset: float

    def at(self, along: float) -> complex:
        return complex(self.offset, along) if self.is_vertical else complex(along, self.offset)

    def along(self, z: complex) -> float:
        return z.imag if self.is_vertical else z.real

    def has(self, z: complex) -> bool:
        return abs(z - self.at(self.along(z))) <= 1e-7 * abs(z)


def _spread(low: float, high: float, shares: tuple[float, ...]) -> list[float]:
    if (low, high) == (-inf, inf):
        return [(share - 0.5) / (share * (1 - share)) for share in shares]
    if high == inf or low == -inf:
        end, sign = (low, 1) if high == inf else (high, -1)
        return [end + sign * share / (1 - share) for share in shares]
    return [low + (high - low) * share for share in shares]


class _Finder:
    def __init__(self, formula: Term, variable: Name, context: Context) -> None:
        self.variable, self.context = variable, context.aside()
        self.has_parameters = bool(free_names(formula) - {variable})
        self.formula = StandIns([formula], [], context.scope).concrete(formula)
        points = sample_points([formula], context.scope.without(variable), count=3) or [{}]
        self.point = points[-1]
        self.others = balls_at(self.point, _BITS)
        self.solver = Preimages(variable, self.others, searches=200)
        self.places: dict[Term, complex] = {}  # the exact points found so far
        self.touched: set[Term] = set()  # those at which a cut ends
        self.tried = 0

    def value(self, term: Term, z: complex) -> complex:
        with ctx.workprec(_BITS):
            return complex(program_for(term).value({**self.others, self.variable: acb(z)}))

    def jumps_at(self, z: complex) -> bool:
        """The gap across a cut stays as the two sides close in; that across a slope shrinks."""
        self.tried += 1
        step = (0.6 + 0.8j) * (abs(z) or 1)
        try:
            wide, narrow = (
                sum(
                    abs(a - b)
                    for a, b in pairwise(
                        self.value(self.formula, z + k * size * step) for k in (-1, 0, 1)
                    )
                )
                for size in (1e-5, 1e-8)
            )
        except NoValueError:
            return True
        return not narrow <= wide / 10 + 1e-30 or self._jumps_faintly(z, step)

    def _jumps_faintly(self, z: complex, step: complex) -> bool:
        """A steep slope hides a jump, as in z^20 + log(z − 5). High differences lose the slope."""

        def difference(size: float) -> acb:
            places = (acb(z) + (k - _ORDER // 2) * acb(size * step) for k in range(_ORDER + 1))
            values = (program.value({**others, self.variable: place}) for place in places)
            weighted = (
                (-1) ** k * comb(_ORDER, k) * as_ball(value, self.formula)
                for k, value in enumerate(values)
            )
            return sum(weighted, acb(0))

        program, others = program_for(self.formula), balls_at(self.point, _FINE_BITS)
        with ctx.workprec(_FINE_BITS):
            return bool(10 * abs(difference(1e-8)) > abs(difference(1e-5)))

    def lies_on(self, argument: Term, stretch: Stretch, z: complex) -> bool:
        value = self.value(argument, z) / (1j if stretch.is_vertical else 1)
        return (
            abs(value.imag) <= 1e-9 * (abs(value) + 1) and stretch.low < value.real < stretch.high
        )

    def zeros(self, term: Term, with_poles: bool) -> tuple[list[Term], bool]:
        """Equations for them, and whether each gives the variable as an exact number."""
        ring = Ring([term, self.variable])
        found: list[Term] = []
        is_explicit = True
        for polynomial in ring.quotient(term)[: 1 + with_poles]:
            for factor, _ in polynomial.factor()[1]:
                part = ring.term(factor)
                if self.variable not in free_names(part):
                    continue
                if roots := self._linear_root(ring, factor) or exact_solutions(part, self.variable):
                    for root in map(self.context.evaluate, roots):
                        if not free_names(root):
                            self.places[root] = complex(ball_value(root, {}, _BITS))
                        found.append(call(heads.EQUAL, self.variable, root))
                elif self._may_vanish(part):
                    found.append(call(heads.EQUAL, part, ZERO))
                    is_explicit = False
        return found, is_explicit

    def _linear_root(self, ring: Ring, polynomial: Polynomial) -> list[Term]:
        place = ring.index(self.variable)
        slope = polynomial.derivative(place)
        top, bottom = ring.lowest_terms(
            slope * ring.context.gen(place) - polynomial, slope or 1 + slope
        )
        scale = primitive(top)[0].denominator
        root = divide(ring.term(top * scale), ring.term(bottom * scale))
        is_linear = polynomial.degrees()[place] == 1 and self.variable not in free_names(root)
        return [root] if is_linear else []

    def _may_vanish(self, term: Term) -> bool:
        from scarab.engine.branches.reasoning import decide

        scope = self.context.scope.without(self.variable)
        return decide(call(heads.UNEQUAL, term, ZERO), scope) is not True

    def preimages(self, argument: Term, stretch: Stretch) -> tuple[list[complex], bool]:
        """Points of the cut, and whether the equation for them could be solved at all."""
        turn = 1j if stretch.is_vertical else 1
        targets = _spread(stretch.low, stretch.high, _SHARES)
        found = [z for target in targets for z in self.solver.of(argument, target * turn)]
        return [z for z in found if self.lies_on(argument, stretch, z)], bool(found)

    def lines(self, argument: Term, stretch: Stretch, points: list[complex]) -> list[_Line] | None:
        """Straight lines that hold the whole cut, if there are such."""
        endless = Stretch(-inf, inf, stretch.is_vertical)
        found: list[_Line] = []
        for z in points:
            if not any(line.has(z) for line in found):
                exact = complex(ball_value(recognised(z), {}, _BITS))
                for line in (_Line(False, exact.imag), _Line(True, exact.real)):
                    tests = map(line.at, (line.along(z), 0.37, -1.93, 5.21))
                    if all(self.lies_on(argument, endless, test) for test in tests):
                        found.append(line)
                        break
                else:
                    return None
        return found

    def _at(self, place: Term) -> Term:
        return call(heads.EQUAL, self.variable, place)

    def segments(
        self, line: _Line, sources: list[tuple[Term, Stretch]], points: Container[Term]
    ) -> list[Term]:
        name = self.variable
        along = "im" if line.is_vertical else "re"
        ends = {line.along(z): term for term, z in self.places.items() if line.has(z)}
        spans: list[list[float]] = []
        for low, high in pairwise([-inf, *sorted(ends), inf]):
            tests = list(map(line.at, _spread(low, high, (0.31, 0.64))))
            is_cut = any(self.lies_on(*source, z) for source in sources for z in tests)
            if is_cut and any(map(self.jumps_at, tests)):
                if spans and spans[-1][1] == low and self._at(ends[low]) not in points:
                    low = spans.pop()[0]
                spans.append([low, high])
        self.touched.update(self._at(ends[end]) for span in spans for end in span if end in ends)
        is_real_axis = line == _Line(False, 0)
        moving = name if is_real_axis else call(along, name)
        across = "re" if line.is_vertical else "im"
        offsets = [self.context.evaluate(call(across, end)) for end in ends.values()]
        offset = offsets[0] if offsets else recognised(complex(line.offset))
        fixed = [] if is_real_axis else [call(heads.EQUAL, call(across, name), offset)]
        found = []
        for span in spans:
            low_end, high_end = (
                self.context.evaluate(call(along, ends[end])) if end in ends else None
                for end in span
            )
            pieces = [*fixed, *_between(low_end, moving, high_end)]
            whole = pieces[0] if pieces else call(heads.MEMBER, name, Name("Reals"))
            found.append(Apply(heads.AND, pieces) if len(pieces) > 1 else whole)
        return found


def _between(low: Term | None, middle: Term, high: Term | None) -> list[Term]:
    if high is None:
        return [] if low is None else [call(heads.GREATER, middle, low)]
    above = [] if low is None else [call(heads.LESS, low, middle)]
    return [all_of([*above, call(heads.LESS, middle, high)])]


def _implicit(argument: Term, cut: Cut, context: Context) -> Term:
    stretch = stretch_of(cut)
    part = "im" if cut.is_vertical else "re"
    low, high = (
        None if abs(place) == inf else context.evaluate(call(part, end))
        for place, end in ((stretch.low, cut.start), (stretch.high, cut.end))
    )
    if not cut.is_vertical:
        return all_of(_between(low, argument, high))
    on_axis = call(heads.EQUAL, call("re", argument), ZERO)
    return call(heads.AND, on_axis, *_between(low, call("im", argument), high))


def branch_cuts(formula: Term, variable: Name, context: Context) -> Outcome:
    if formula.head in heads.RELATIONS | heads.CONNECTIVES | {heads.LIST}:
        raise ScarabError("cuts needs one formula, not a relation or a list.", formula)
    finder = _Finder(formula, variable, context)
    points: dict[Term, None] = {}
    curves: list[Term] = []
    straight: dict[_Line, list[tuple[Term, Stretch]]] = {}
    for part in (plain for node in subterms(formula) for plain in plainer_calls(node)):
        known = singularities_of(part)
        if known is None or variable not in free_names(argument := part.args[known.argument]):
            continue
        is_endless = any(inf in (-s.low, s.high) for s in map(stretch_of, known.cuts))
        ends = dict.fromkeys([*known.branch_points, *_finite_ends(known.cuts)])
        solved = {end: finder.zeros(subtract(argument, end), is_endless) for end in ends}
        own = [equation for end in known.branch_points for equation in solved[end][0]]
        is_plain = all(explicit for _, explicit in solved.values()) and _is_rational(
            argument, variable
        )
        for cut in known.cuts:
            stretch = stretch_of(cut)
            concrete = StandIns([argument], [], context.scope).concrete(argument)
            samples, is_solved = finder.preimages(concrete, stretch)
            lines = finder.lines(argument, stretch, samples) if is_plain and samples else None
            for line in lines or ():
                straight.setdefault(line, []).append((argument, stretch))
            if lines:
                points.update(dict.fromkeys(own))
            elif not is_solved or finder.has_parameters or any(map(finder.jumps_at, samples)):
                curves.append(_implicit(argument, cut, finder.context))
                points.update(dict.fromkeys(own))
                finder.touched.update(own)
    segments = [
        piece
        for line, sources in straight.items()
        for piece in finder.segments(line, sources, points)
    ]
    kept = [equation for equation in points if equation in finder.touched]

    def place(equation: Term) -> tuple[float, float]:
        z = finder.places.get(equation.args[1]) if equation.args[0] is variable else None
        return (inf, 0) if z is None or not cmath.isfinite(z) else (z.real, z.imag)

    listed = call(heads.EQUAL, Name("points"), Apply(heads.SET, sorted(kept, key=place)))
    answer = list_of([listed, *dict.fromkeys([*segments, *curves])])
    notes = _notes(formula, variable, bool(curves))
    if contains(formula, lambda p: p.head in _NOT_LOOKED_INTO and variable in free_names(p)):
        doubt = "The cuts of an integral, a sum or a limit in this formula are not known."
        return Outcome(answer, judgement=Judgement(Verdict.UNCHECKED, doubt), notes=(*notes, doubt))
    reason = "Found from each function's own cuts"
    if finder.tried:
        reason += f", and tested for a jump at {finder.tried} points"
    judgement = Judgement(Verdict.CHECKED, f"{reason}.", finder.tried, finder.tried)
    return Outcome(answer, judgement=judgement, notes=notes)


def _finite_ends(cuts: tuple[Cut, ...]) -> list[Term]:
    return [
        end
        for cut in cuts
        for end, place in ((cut.start, stretch_of(cut).low), (cut.end, stretch_of(cut).high))
        if abs(place) != inf
    ]


def _is_rational(term: Term, variable: Name) -> bool:
    def is_foreign(part: Term) -> bool:
        if isinstance(part, Name) or not free_names(part):
            return isinstance(part, Name) and part is not variable
        if part.head == heads.POWER:
            return as_integer(part.args[1]) is None
        return part.head not in heads.ARITHMETIC

    return not contains(term, is_foreign)


def _notes(formula: Term, variable: Name, has_curves: bool) -> tuple[str, ...]:
    notes = []
    rough = [
        p.head for p in subterms(formula) if p.head in _NOT_ANALYTIC and variable in free_names(p)
    ]
    if rough:
        notes.append(f"{rough[0]} is not analytic: its own jumps are not listed.")
    if has_curves and sum(singularities_of(part) is not None for part in subterms(formula)) > 1:
        notes.append("A cut that is given through a formula may cancel along a part of its length.")
    return tuple(notes)
