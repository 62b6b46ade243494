"""What follows from a set of assumptions that has no `or` in it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import reduce

from scarab.engine.branches import intervals
from scarab.engine.branches.constant_bounds import constant_bounds
from scarab.engine.branches.ends import NIL, UNIT
from scarab.engine.branches.function_bounds import EULER, function_bounds, has_rule
from scarab.engine.branches.intervals import LINE, NONNEGATIVE, ORIGIN, POSITIVE, Interval, point
from scarab.engine.branches.linear import (
    CONSTANT,
    Constraint,
    Coordinate,
    Form,
    Linear,
    combined,
    confining,
    form_range,
    linear,
    variables,
)
from scarab.engine.branches.polynomial_bounds import polynomial_bounds
from scarab.engine.branches.regions import (
    ANYTHING,
    INTEGERS,
    NONZERO,
    ODDS,
    Bounds,
    Grid,
    exactly,
    real,
    region,
)
from scarab.engine.terms import (
    INFINITY,
    ZERO,
    E,
    Name,
    Term,
    as_rational,
    call,
    contains,
    free_names,
    heads,
    negate,
    subterms,
)

DOMAINS = {
    Name("Complexes"): ANYTHING,
    Name("Reals"): real(),
    Name("Rationals"): region(is_rational=True),
    Name("Integers"): real(LINE, INTEGERS),
    Name("Naturals"): real(NONNEGATIVE, INTEGERS),
}
# Where the left side less the right one lies.
DIFFERENCES = {
    heads.GREATER: POSITIVE,
    heads.AT_LEAST: NONNEGATIVE,
    heads.LESS: -POSITIVE,
    heads.AT_MOST: -NONNEGATIVE,
}
_RISING = frozenset({"exp", "log", "sqrt", "asin", "atan", "sinh", "tanh", "asinh", "acosh", "erf"})
_LARGEST, _DEEPEST = 2_000, 60  # beyond these, nothing is known of a term
_ROUNDS = 4  # of passing bounds from one assumption to the next
_NOT_NUMBERS = (
    heads.RELATIONS
    | heads.CONNECTIVES
    | {heads.LIST, heads.SET, heads.TUPLE, heads.RANGE, heads.CONVERT, heads.MEMBER, "O"}
)


def is_tractable(term: Term) -> bool:
    """Whether it stands for a finite number, and is small enough to reason about."""
    if term.size > _LARGEST or term.depth > _DEEPEST:
        return False
    parts = subterms(term, stop=lambda part: not has_rule(part.head))
    return not any(part is INFINITY or part.head in _NOT_NUMBERS for part in parts)


def difference(left: Term, right: Term) -> Term:
    return left if right is ZERO else call(heads.ADD, left, negate(right))


class Facts:
    """Bounds on single terms, and linear constraints that tie several together."""

    def __init__(self, claims: Iterable[Term]) -> None:
        self.claims = tuple(claims)
        self.is_consistent = True
        self._assumed: dict[Term, Bounds] = {}
        self._constraints: list[Constraint] = []
        self._nonzero: list[Linear] = []
        self._found: dict[Term, Bounds] = {}
        for claim in self.claims:
            self._take(claim)
        for _ in range(_ROUNDS):
            before = dict(self._assumed)
            self._propagate()
            if self._assumed == before or not self.is_consistent:
                break

    def bounds(self, term: Term) -> Bounds:
        """The term must be tractable."""
        if (found := self._found.get(term)) is None:
            if len(self._found) > 20 * _LARGEST:
                self._found.clear()
            found = self._found[term] = self._derived(term)
        return found

    def _derived(self, term: Term) -> Bounds:
        form = linear(term)
        if (value := form.constant) is not None:
            return exactly(*value)
        found = EULER if term is E else self._assumed.get(term, ANYTHING)
        if term.head == heads.POWER and term.args[0] is E:
            return found & self.bounds(call("exp", term.args[1]))
        if has_rule(term.head):
            found &= function_bounds(term.head, [self.bounds(part) for part in term.args])
        if form.atoms != [term]:
            found &= region(self._range(form.re), self._range(form.im), grid=self._grid(form))
        if term.args and not free_names(term):
            found &= constant_bounds(term)
        elif term.head == heads.ADD:
            found &= polynomial_bounds(term, self.bounds) & self._monotone(form)
        if any(form.is_multiple_of(other) for other in self._nonzero):
            found &= NONZERO
        return found

    def _monotone(self, form: Linear) -> Bounds:
        """For f that rises, f(a) − f(b) has the sign of a − b."""
        if len(form.atoms) != 2 or any(len(atom.args) != 1 for atom in form.atoms):
            return ANYTHING
        first, second = form.atoms
        if first.head != second.head or first.head not in _RISING:
            return ANYTHING
        weight = form.re.get((first, "re"), NIL)
        is_real = all(self.bounds(x).is_real for atom in form.atoms for x in (atom, *atom.args))
        gap = linear(difference(first, second))
        if not is_real or form != gap.times(weight):
            return ANYTHING
        rise = self.bounds(difference(first.args[0], second.args[0])).re
        return real(rise.scaled(weight) * POSITIVE) if not rise.is_empty else ANYTHING

    def _box(self, key: Coordinate) -> Interval:
        if key == CONSTANT:
            return point(UNIT)
        atom = self.bounds(key[0])
        return atom.re if key[1] == "re" else atom.im

    def _range(self, form: Form) -> Interval:
        boxes = [self._box(key) for key in form]
        if any(box.is_empty for box in boxes):
            return intervals.EMPTY
        scaled = map(Interval.scaled, boxes, form.values())
        found = reduce(Interval.__add__, scaled, ORIGIN)
        if len(variables(form)) < 2 or not (tied := self._tied_to(variables(form))):
            return found
        limits = [c for key in variables(form) for c in confining({key: UNIT}, self._box(key))]
        return found & form_range(form, [*tied, *limits])

    def _tied_to(self, keys: Iterable[Coordinate]) -> list[Constraint]:
        """The constraints that bear on these coordinates, with the limits of those they add."""
        reached, tied, rest = dict.fromkeys(keys), [], self._constraints
        given = len(reached)
        while near := [c for c in rest if not reached.keys().isdisjoint(c.form)]:
            tied += near
            rest = [c for c in rest if reached.keys().isdisjoint(c.form)]
            reached |= dict.fromkeys(key for c in near for key in variables(c.form))
        for atom, part in list(reached)[given:]:
            box = getattr(self._assumed.get(atom, ANYTHING), part)
            tied += confining({(atom, part): UNIT}, box)
        return tied

    def _grid(self, form: Linear) -> Grid | None:
        if not all(self._box(key).is_zero for key in form.im):
            return None
        total = Grid(NIL, NIL)
        for key, size in form.re.items():
            grid = self.bounds(key[0]).grid
            if self._box(key).is_zero:
                continue
            if grid is None or not isinstance(size, Fraction):
                return None
            total += grid * Grid(size, NIL)
        return total

    def _take(self, claim: Term) -> None:
        if claim.head == heads.MEMBER:
            if claim.args[1] in DOMAINS and is_tractable(claim.args[0]):
                self._confine(claim.args[0], DOMAINS[claim.args[1]])
            return
        if claim.head not in heads.RELATIONS:
            return
        finite = [side for side in claim.args if is_tractable(side)]
        if claim.head in heads.INEQUALITIES:
            for side in finite:
                self._confine(side, real())
        if len(finite) < 2:
            return
        gap = difference(*finite)
        if claim.head == heads.UNEQUAL:
            self._confine(gap, NONZERO)
        else:
            self._confine(gap, real(DIFFERENCES.get(claim.head, ORIGIN)))

    def _confine(self, term: Term, limits: Bounds) -> None:
        form = linear(term)
        for part, interval in ((form.re, limits.re), (form.im, limits.im)):
            if len(variables(part)) > 1:
                self._constraints += [
                    c for c in confining(part, interval) if c not in self._constraints
                ]
            elif keys := variables(part):
                self._narrow(keys[0], form_range({keys[0]: UNIT}, confining(part, interval)))
        if limits.is_nonzero and form not in self._nonzero:
            self._nonzero.append(form)
        for atom in form.atoms:
            self._learn(atom, ANYTHING)
        self._learn(term, limits)
        if len(form.atoms) == 1 and (line := _line(form)) is not None:
            slope, offset = line
            self._learn(form.atoms[0], (limits + -offset) * slope.reciprocal())

    def _narrow(self, key: Coordinate, values: Interval) -> None:
        self._learn(key[0], region(values) if key[1] == "re" else region(im=values))

    def _learn(self, term: Term, limits: Bounds) -> None:
        known = self._assumed.get(term)
        narrowed = limits if known is None else known & limits
        if narrowed != known:
            self._assumed[term] = narrowed
            self._found.clear()
            self.is_consistent &= not narrowed.is_empty

    def _propagate(self) -> None:
        for term, known in [(term, self.bounds(term)) for term in self._assumed]:
            self._learn(term, known)
            if self.is_consistent:
                for operand, limits in self._operand_bounds(term, known):
                    self._confine(operand, limits)
        if not self.is_consistent:
            return
        for key in dict.fromkeys(key for c in self._constraints for key in variables(c.form)):
            self._narrow(key, form_range({key: UNIT}, self._tied_to([key])))
        for form in self._nonzero:
            self._open_ends(form)
        for claim in self.claims:
            if claim.head == heads.NOT and claim.args[0].head == heads.MEMBER:
                self._not_whole(*claim.args[0].args)

    def _open_ends(self, form: Linear) -> None:
        """x ≥ 1 and x ≠ 1 make x > 1."""
        if len(form.atoms) == 1 and (line := _line(form)) is not None:
            known, hole = self.bounds(form.atoms[0]), -line[1] * line[0].reciprocal()
            if known.is_real and hole.is_real and (value := hole.re.value) is not None:
                self._learn(form.atoms[0], real(known.re.without(value)))

    def _not_whole(self, term: Term, domain: Term) -> None:
        """Half a whole number that is not itself whole is half an odd one."""
        half = Grid(UNIT / 2, NIL)
        is_relevant = domain is Name("Integers") and is_tractable(term)
        if is_relevant and self.bounds(term).is_on(INTEGERS * half):
            self._confine(term, real(LINE, ODDS * half))

    def _operand_bounds(self, term: Term, known: Bounds) -> list[tuple[Term, Bounds]]:
        """What a term's bounds say of its operands."""
        head, operands = term.head, term.args
        if not has_rule(head) or contains(term, lambda part: part is INFINITY):
            return []
        first = operands[0]
        if head == heads.MULTIPLY and len(operands) == 2 and known.is_nonzero:
            pairs = (operands, operands[::-1])
            return [(a, function_bounds(heads.DIVIDE, [known, self.bounds(b)])) for a, b in pairs]
        if head == heads.MULTIPLY and known.is_nonzero:
            return [(factor, NONZERO) for factor in operands]
        if head == heads.DIVIDE:
            top, bottom = map(self.bounds, operands)
            other = function_bounds(head, [top, known]) if known.is_nonzero else NONZERO
            return [(first, function_bounds(heads.MULTIPLY, [known, bottom])), (operands[1], other)]
        if head == heads.POWER and (ratio := as_rational(operands[1])):
            if abs(ratio.numerator) == 1:
                return [(first, known.power(1 / ratio))]
            return [(first, region(size=intervals.power(known.abs, 1 / ratio)))]
        if head == "mod" and len(operands) == 2 and known.grid:
            modulus = as_rational(operands[1])
            return [(first, real(LINE, known.grid + Grid(NIL, modulus)))] if modulus else []
        rule = _UNDOING.get(head) if len(operands) == 1 else None
        if head == "exp" and known.is_positive and self.bounds(first).is_real:
            return [(first, function_bounds("log", [known]))]
        if head == "abs":
            self._within_disc(term)
        return [(first, rule(known))] if rule else []

    def _within_disc(self, modulus: Term) -> None:
        """|w| < r bounds the parts of w, also where r is a name."""
        if any(key[0] is modulus for c in self._constraints for key in c.form):
            inner, size = linear(modulus.args[0]), linear(modulus).re
            for part in (inner.re, inner.im):
                for direction in (UNIT, -UNIT):
                    constraint = Constraint(combined((UNIT, size), (direction, part)))
                    if constraint not in self._constraints:
                        self._constraints.append(constraint)


_UNDOING: dict[str, Callable[[Bounds], Bounds]] = {
    "abs": lambda value: region(size=value.re),
    "arg": lambda value: region(size=POSITIVE, arg=value.re),
    "sqrt": lambda value: value.power(2 * UNIT),
    "log": lambda value: function_bounds("exp", [value]),
}


def _line(form: Linear) -> tuple[Bounds, Bounds] | None:
    """The numbers a and b, if the form is a z + b in its one atom z."""
    (atom,) = form.atoms
    slope = [part.get((atom, "re"), NIL) for part in (form.re, form.im)]
    upright = [part.get((atom, "im"), NIL) for part in (form.re, form.im)]
    if upright != [-slope[1], slope[0]]:
        return None
    return exactly(*slope), exactly(form.re.get(CONSTANT, NIL), form.im.get(CONSTANT, NIL))
