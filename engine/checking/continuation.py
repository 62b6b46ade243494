"""Analytic continuation along a path.

Each many-valued call is followed in steps that are short beside the distance from its argument
to a branch point, and takes at each step the branch nearest its last value. The answer is exact:
the principal value at the end, with the correction for the branch that was reached.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from flint import acb, arb, ctx

from scarab.engine.checking.ball_functions import Ball, NoValueError, function_value
from scarab.engine.checking.balls import as_ball, ball_value, settled_values
from scarab.engine.checking.features import stretch_of
from scarab.engine.checking.program import program_for
from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.singularities import singularities_of
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.terms import (
    ONE,
    PI,
    TWO,
    E,
    I,
    Name,
    Term,
    add,
    as_integer,
    call,
    divide,
    fold,
    free_names,
    heads,
    multiply,
    number,
    substitute,
    with_operands,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_BITS = 96
_HALF = number(Fraction(1, 2))
_SHORTEST_STEP = 2.0**-44
_MOST_STEPS = 200_000
# The branches of f are f + 2kp, and −f + (2k + shift)p where there is a shift; p is the unit here.
_FAMILIES: dict[str, tuple[Term, int | None]] = {
    **dict.fromkeys(("log", "loggamma"), (multiply(PI, I), None)),
    **dict.fromkeys(("atanh", "acoth", "ei", "ci", "chi"), (divide(multiply(PI, I), TWO), None)),
    **dict.fromkeys(("atan", "acot"), (divide(PI, TWO), None)),
    **dict.fromkeys(("asin", "acsc"), (PI, 1)),
    **dict.fromkeys(("acos", "asec"), (PI, 0)),
    **dict.fromkeys(("asinh", "acsch"), (multiply(PI, I), 1)),
    **dict.fromkeys(("acosh", "asech"), (multiply(PI, I), 0)),
    "arg": (PI, None),
}
_NOT_ANALYTIC = frozenset({"unwind", "csgn", "floor", "ceiling", "frac", "heaviside", "cases"})
_NOT_FOLLOWED = frozenset({"integrate", "sum", "product", "limit", "elliptic_f", "elliptic_pi"})


@dataclass(frozen=True, slots=True)
class Path:
    position: Term
    parameter: Name
    start: Term
    end: Term


@dataclass
class _Strand:
    """One many-valued call. Its argument is written in the names of the strands inside it."""

    name: Name
    call: Term
    argument: Term
    branch_points: list[Ball]
    place: Ball = None  # the argument's last value
    value: Ball = None
    branch: int = 0  # for Lambert's W

    def nearest(self, place: Ball) -> tuple[Ball, int, int]:
        """The value on the branch nearest the last one, and that branch as a sign and a count."""
        head = self.call.head
        if head == "lambertw":
            options = [(place.lambertw(self.branch + k), 1, self.branch + k) for k in (0, -1, 1)]
        elif head not in _FAMILIES:
            return acb(0), 1, 0
        else:
            principal: Ball = function_value(head, [place])
            unit, shift = ball_value(_FAMILIES[head][0], {}, _BITS), _FAMILIES[head][1]
            options = []
            for sign, start in [(1, 0)] + ([] if shift is None else [(-1, shift)]):
                turns = complex((self.value - sign * principal) / unit).real
                count = 2 * round((turns - start) / 2) + start
                options.append((sign * principal + count * unit, sign, count))
        return min(options, key=lambda option: abs(complex(option[0] - self.value)))

    def clears(self, region: Ball, place: Ball) -> bool:
        """Whether a step through this region to this place keeps well away from branch points."""
        points = self.branch_points
        if self.call.head == "lambertw":
            points = [-acb(-1).exp(), *[acb(0)] * (not abs(self.value) < 0.9)]
        reach = region.rad() + abs(place - self.place)
        return all(3 * reach < abs(self.place - point) for point in points)

    def meets_cut(self, region: Ball) -> bool:
        known = singularities_of(self.call)
        for stretch in map(stretch_of, known.cuts if known else ()):
            turned = region / 1j if stretch.is_vertical else region
            is_aside = turned.real < stretch.low or turned.real > stretch.high
            if turned.imag.contains(0) and not (is_aside or turned.imag.is_zero()):
                return True
        return False


class _Follower:
    def __init__(self, formula: Term, variable: Name, path: Path) -> None:
        self.variable, self.path = variable, path
        self.strands: dict[Term, _Strand] = {}
        self.powers: dict[Term, tuple[Term, Term, Name]] = {}
        self.varying = {variable}
        self._blocked = ""  # a function whose cut stopped the last step
        self.outline = fold(formula, self._outlined)

    def _outlined(self, part: Term, operands: list[Term]) -> Term:
        part = with_operands(part, operands)
        if self.varying.isdisjoint(free_names(part)):
            return part
        if part.head in _NOT_ANALYTIC | _NOT_FOLLOWED:
            raise ScarabError(f"{part.head} cannot be continued along a path.", part)
        if part.head == "log" and len(part.args) == 2:
            return divide(*[self._outlined(call("log", operand), []) for operand in part.args])
        known = singularities_of(part)
        if not (known and known.cuts) or self.varying.isdisjoint(
            free_names(part.args[known.argument])
        ):
            return part
        if part.head in (heads.POWER, "sqrt", "root"):
            exponent = _HALF if part.head == "sqrt" else part.args[1]
            exponent = divide(ONE, exponent) if part.head == "root" else exponent
            logarithm = self._strand(call("log", part.args[0]), part.args[0]).name
            power = call(heads.POWER, E, call(heads.MULTIPLY, exponent, logarithm))
            self.powers[power] = (part.args[0], exponent, logarithm)
            return power
        strand = self._strand(part, part.args[known.argument])
        return strand.name if part.head in _FAMILIES or part.head == "lambertw" else part

    def _strand(self, part: Term, argument: Term) -> _Strand:
        if part not in self.strands:
            if unknown := free_names(argument) - self.varying:
                name = min(unknown, key=repr)
                raise ScarabError(
                    f"The branch points depend on {name.name}: give it a value.", name
                )
            known = singularities_of(part)
            points = [ball_value(p, {}, _BITS) for p in (known.branch_points if known else ())]
            strand = self.strands[part] = _Strand(
                Name(f"?{len(self.strands)}"), part, argument, points
            )
            if part.head == "lambertw" and len(part.args) == 2:
                if (branch := as_integer(part.args[1])) is None:
                    raise ScarabError("The branch of lambertw must be a whole number.", part)
                strand.branch = branch
            self.varying.add(strand.name)
        return self.strands[part]

    def exactly(self, position: Term, is_start: bool) -> Term:
        """The formula at one end: on its principal branches, or on those that were reached."""
        values: dict[Name, Term] = {self.variable: position}
        counts: dict[Name, int] = {}

        def combine(part: Term, operands: list[Term]) -> Term:
            if part not in self.powers:
                return (
                    values.get(part, part)
                    if isinstance(part, Name)
                    else with_operands(part, operands)
                )
            base, exponent, logarithm = self.powers[part]
            base, exponent = filled(base), filled(exponent)
            turn = call(heads.POWER, E, multiply(number(counts[logarithm]), PI, I, exponent))
            is_root = exponent is _HALF
            principal = call("sqrt", base) if is_root else call(heads.POWER, base, exponent)
            return multiply(principal, turn if counts[logarithm] else ONE)

        def filled(term: Term) -> Term:
            return fold(term, combine, stop=self.powers.__contains__)

        for strand in self.strands.values():
            argument, principal = filled(strand.argument), filled(strand.call)
            place = as_ball(list(settled_values([argument], {}, _BITS))[-1][argument], argument)
            if not place.is_finite() or any(
                place.overlaps(point) for point in strand.branch_points
            ):
                raise _through_a_branch_point("starts" if is_start else "ends", position)
            if is_start:
                strand.place, strand.value = place, acb(0)
                if strand.call.head in _FAMILIES or strand.call.head == "lambertw":
                    strand.value = list(settled_values([principal], {}, _BITS))[-1][principal]
                    strand.value = as_ball(strand.value, principal)
                if not strand.value.rad() < 1e-9:
                    raise ScarabError(
                        "It could not be told on which side of a cut the path starts."
                    )
            value, sign, count = strand.nearest(place)
            if not value.rad() < 1e-9:
                raise ScarabError("It could not be told on which side of a cut the path ends.")
            counts[strand.name] = count
            if strand.call.head == "lambertw":
                principal = call("lambertw", argument, *[number(count)] * bool(count))
            elif count or sign < 0:
                shift = [multiply(number(count), _FAMILIES[strand.call.head][0])] * bool(count)
                principal = add(multiply(number(sign), principal), *shift)
            values[strand.name] = principal
        return filled(self.outline)

    def follow(self) -> int:
        """Move every strand to the end of the path, and give the number of steps."""
        start, end = (ball_value(limit, {}, _BITS) for limit in (self.path.start, self.path.end))
        if not (start.is_finite() and end.is_finite()):
            raise ScarabError("The parameter must run between two finite numbers.")
        done, step, count = 0.0, 2.0**-5, 0
        while done < 1:
            step = min(step, 1 - done)
            span = start + (end - start) * arb(done + step / 2, step / 2)
            if self._moved(span, (start + (end - start) * (done + step)).mid()):
                done, step, count = done + step, min(2 * step, 2.0**-5), count + 1
            elif (step := step / 2) < _SHORTEST_STEP:
                raise self._obstacle(span)
            if count > _MOST_STEPS:
                raise ScarabError("The path winds too often to be followed.")
        return count

    def _obstacle(self, span: Ball) -> ScarabError:
        where = f"near {self.path.parameter.name} = {round(float(span.real), 9):.6g}"
        if self._blocked:
            return ScarabError(
                f"The path meets the cut of {self._blocked} {where}, "
                "and its other branches are not known."
            )
        return ScarabError(
            f"The path runs into a branch point {where}, so the value has no one continuation."
        )

    def _moved(self, span: Ball, time: Ball) -> bool:
        position = program_for(self.path.position)
        regions = {self.variable: position.value({self.path.parameter: span})}
        point = {self.variable: position.value({self.path.parameter: time}).mid()}
        moves, self._blocked = [], ""
        for strand in self.strands.values():
            program = program_for(strand.argument)
            region, place = program.value(regions), program.value(point).mid()
            if not (region.is_finite() and strand.clears(region, place)):
                return False
            is_followed = strand.call.head in _FAMILIES or strand.call.head == "lambertw"
            if not is_followed and strand.meets_cut(region):
                self._blocked = strand.call.head
                return False
            value, _, count = strand.nearest(place)
            moves.append((strand, place, value.mid(), count))
            blur = arb(0, abs(value - strand.value).upper())
            point[strand.name], regions[strand.name] = value.mid(), value + acb(blur, blur)
        for strand, place, value, count in moves:
            strand.place, strand.value, strand.branch = place, value, count
        return True


def _through_a_branch_point(verb: str, position: Term) -> ScarabError:
    return ScarabError(f"The path {verb} at {term_text(position)}, which is a branch point.")


def continued(formula: Term, variable: Name, path: Path, context: Context) -> Outcome:
    loose = (
        (free_names(path.position) - {path.parameter})
        | free_names(path.start)
        | free_names(path.end)
    )
    if loose:
        name = min(loose, key=repr)
        raise ScarabError(f"The path depends on {name.name}: give it a value.", name)
    first, last = (
        context.evaluate(substitute(path.position, {path.parameter: limit}))
        for limit in (path.start, path.end)
    )
    with ctx.workprec(_BITS):
        follower = _Follower(formula, variable, path)
        try:
            follower.exactly(first, is_start=True)
            steps = follower.follow()
            value = follower.exactly(last, is_start=False)
        except NoValueError as error:
            raise ScarabError(f"This cannot be followed along the path. {error.message}") from error
    reason = f"Followed in {steps} steps, each short beside the distance to a branch point."
    forms = [context.evaluate(value), context.aside().evaluate(call("expand", value))]
    return Outcome(
        min(forms, key=lambda form: form.size), judgement=Judgement(Verdict.CHECKED, reason)
    )
