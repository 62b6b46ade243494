"""The commands on ideals, each of which is given as a list of generators."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import TYPE_CHECKING

from scarab.engine.algebra.gaussian import DIVISION_BY_ZERO
from scarab.engine.algebra.like_terms import joined
from scarab.engine.clock import attempt
from scarab.engine.domains.base import quoted
from scarab.engine.errors import ScarabError
from scarab.engine.ideals.dimension import dimension
from scarab.engine.ideals.generic import GenericIdeal
from scarab.engine.ideals.ideal import HIGH_DEGREE
from scarab.engine.ideals.orders import GRADED, LEX, REVERSE_GRADED, Block, Polynomial
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.rings.coincidences import Coincidences
from scarab.engine.rings.extensions import grouped
from scarab.engine.rings.placing import entries_of, not_zero, untyped
from scarab.engine.rings.presentation import (
    NO_VARIABLE,
    Presentation,
    coefficients_of,
    variables_of,
)
from scarab.engine.terms import (
    FALSE,
    TRUE,
    ZERO,
    Term,
    call,
    heads,
    list_of,
    multiply,
    number,
    operands_of,
    subtract,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

ORDERS = {"lex": LEX, "grlex": GRADED, "grevlex": REVERSE_GRADED}
ORDERS |= {GRADED: GRADED, REVERSE_GRADED: REVERSE_GRADED}
_LONGEST_PROOF = 200  # characters of a combination that a note shows
_COFACTOR_SECONDS = 2.0  # beyond which membership is proved without writing them out
_COMBINATION = Judgement(Verdict.PROVED, "Its cofactors times the generators were multiplied out.")


@dataclass(frozen=True)
class Setting:
    """The arguments that all these commands share."""

    variables: Term | None
    over: Term | None
    context: Context


def _generators(term: Term) -> list[Term]:
    parts = term.args if term.head in (heads.AND, heads.SET, heads.TUPLE) else entries_of(term)
    for part in parts:
        if part.head in (heads.RELATIONS | heads.CONNECTIVES | {heads.LIST}) - {heads.EQUAL}:
            raise ScarabError("The generators must be a list of polynomials or equations.", part)
    return [subtract(*part.args) if part.head == heads.EQUAL else part for part in parts]


class _Problem:
    """Some lists of polynomials, read into one ring."""

    def __init__(self, lists: Sequence[Term], setting: Setting, spare: int = 0) -> None:
        given = [_generators(each) for each in lists]
        self.context = setting.context
        self.terms, domain = untyped(
            [t for each in given for t in each], setting.over, self.context
        )
        chosen = operands_of(heads.LIST, setting.variables) if setting.variables else ()
        variables = list(chosen) or variables_of(domain)
        self.ring = Presentation(self.terms, coefficients_of(domain), variables, spare=spare)
        self.spare, self.own = range(spare), self.ring.places[spare:]
        fractions = [self.ring.cleared(term) for term in self.terms]
        self.divisors = [bottom for _, bottom in fractions]
        self.zeros = Coincidences(self.ring, self.context.scope)
        if any(map(self.zeros.is_zero, self.divisors)):
            raise ScarabError(DIVISION_BY_ZERO)
        if domain is None and self.ring.variables[spare:] == [NO_VARIABLE]:
            self.context.note("Over a field, any number but 0 generates all. Try over=Integers.")
        tops = iter(top for top, _ in fractions)
        self.lists = [[next(tops) for _ in each] for each in given]

    def ideal(self, generators: Sequence[Polynomial], order: str = "grevlex") -> GenericIdeal:
        if order not in ORDERS:
            raise ScarabError(f"There is no order {order}. Choose lex, grlex or grevlex.")
        blocks = [Block(self.spare, LEX), Block(self.own, ORDERS[order])]
        return GenericIdeal(self.ring, generators, blocks, self.zeros)

    def listed(self, ideal: GenericIdeal, members: Sequence[Polynomial]) -> Outcome:
        written = [self.ring.term(member, ideal.rank) for member in members] or [ZERO]
        return self.outcome(self.ring.in_domain(list_of(written)), ideal)

    def outcome(
        self, term: Term, ideal: GenericIdeal, nonzero: Sequence[Polynomial] = (), note: str = ""
    ) -> Outcome:
        """One that rests on the ideal's basis."""
        conditions = self.conditions([*ideal.nonzero, *nonzero])
        notes, verify = (note,) * bool(note), ideal.ideal.judgement
        return Outcome(
            term, conditions, notes=notes, check=lambda: self.zeros.allowed_for(verify())
        )

    def conditions(self, nonzero: Sequence[Polynomial]) -> tuple[Term, ...]:
        terms = [self.ring.term(p) for p in [*nonzero, *self.divisors] if not p.is_constant()]
        return not_zero(terms, self.ring.over.characteristic, self.context)


def groebner(generators: Term, order: str, setting: Setting) -> Outcome:
    problem = _Problem([generators], setting)
    ideal = problem.ideal(problem.lists[0], order)
    return problem.listed(ideal, ideal.basis)


def _with_polynomial(polynomial: Term, generators: Term, setting: Setting) -> _Problem:
    problem = _Problem([generators, polynomial], setting)
    if len(problem.lists[1]) != 1:
        raise ScarabError("The first argument must be one polynomial.", polynomial)
    return problem


def normal_form(polynomial: Term, generators: Term, order: str, setting: Setting) -> Outcome:
    problem = _with_polynomial(polynomial, generators, setting)
    ideal, ring = problem.ideal(problem.lists[0], order), problem.ring
    rest, scale = ideal.reduced(problem.lists[1][0])
    written = ring.quotient_term(rest, scale * problem.divisors[-1], ideal.rank)
    return problem.outcome(ring.in_domain(written), ideal)


def _cofactors(
    problem: _Problem, ideal: GenericIdeal, scale: Polynomial
) -> tuple[list[Term], tuple[Term, ...]]:
    """Of a polynomial that is a member once it is multiplied by `scale`, with their conditions."""
    ring, (generators, (wanted,)) = problem.ring, problem.lists
    found = (ideal.cofactors(wanted * scale) or [])[: len(generators)]
    found = [ring.reduced(cofactor) for cofactor in found]
    total = sum(c * generator for c, generator in zip(found, generators, strict=False))
    if not problem.zeros.dropped(ring.reduced(wanted * scale - total)).is_zero():
        raise ScarabError("The cofactors failed their check, so they are withheld.")
    below = scale * problem.divisors[-1]
    written = [
        ring.quotient_term(cofactor * divisor, below, ideal.rank)
        for cofactor, divisor in zip(found, problem.divisors, strict=False)
    ]
    needed = [ring.lowest_terms(cofactor, scale)[1] for cofactor in found if ring.parameters]
    return written, problem.conditions(needed)


def member(polynomial: Term, generators: Term, setting: Setting) -> Outcome:
    problem = _with_polynomial(polynomial, generators, setting)
    ideal, ring = problem.ideal(problem.lists[0]), problem.ring
    rest, scale = ideal.reduced(problem.lists[1][0])
    if not rest.is_zero():
        written = ring.quotient_term(rest, scale * problem.divisors[-1], ideal.rank)
        simplest = min(grouped(rest, ring.places).values(), key=lambda c: c.total_degree())
        return problem.outcome(FALSE, ideal, [simplest], f"It leaves {quoted(written)}, not 0.")
    found = None
    if problem.lists[1][0].total_degree() <= HIGH_DEGREE:
        found = attempt(lambda: _cofactors(problem, ideal, scale), _COFACTOR_SECONDS)
    if found is None:
        return problem.outcome(TRUE, ideal)
    pairs = zip(found[0], problem.terms, strict=False)
    total = joined(multiply(cofactor, given) for cofactor, given in pairs if cofactor is not ZERO)
    proof = call(heads.EQUAL, problem.terms[-1], total)
    is_short = proof.size < _LONGEST_PROOF and len(term_text(proof)) < _LONGEST_PROOF
    note = term_text(proof) if is_short else "cofactors gives the combination that proves it."
    return Outcome(TRUE, found[1], problem.zeros.allowed_for(_COMBINATION), (note,))


def cofactors(polynomial: Term, generators: Term, setting: Setting) -> Outcome:
    problem = _with_polynomial(polynomial, generators, setting)
    ideal, ring = problem.ideal(problem.lists[0]), problem.ring
    rest, scale = ideal.reduced(problem.lists[1][0])
    if not rest.is_zero():
        written = ring.quotient_term(rest, scale * problem.divisors[-1], ideal.rank)
        raise ScarabError(f"This is not in the ideal: it leaves {quoted(written)}.", polynomial)
    found, conditions = _cofactors(problem, ideal, scale)
    judgement = problem.zeros.allowed_for(_COMBINATION)
    return Outcome(ring.in_domain(list_of(found)), conditions, judgement)


def ideal_sum(first: Term, second: Term, setting: Setting) -> Outcome:
    problem = _Problem([first, second], setting)
    ideal = problem.ideal([*problem.lists[0], *problem.lists[1]])
    return problem.listed(ideal, ideal.basis)


def ideal_product(first: Term, second: Term, setting: Setting) -> Outcome:
    problem = _Problem([first, second], setting)
    ideal = problem.ideal([f * g for f in problem.lists[0] for g in problem.lists[1]])
    return problem.listed(ideal, ideal.basis)


def _without(problem: _Problem, ideal: GenericIdeal, places: Sequence[int]) -> Outcome:
    kept = [p for p in ideal.basis if not any(p.degrees()[place] for place in places)]
    return problem.listed(ideal, kept)


def ideal_intersection(first: Term, second: Term, setting: Setting) -> Outcome:
    """What t·I + (1 − t)·J holds without t."""
    problem = _Problem([first, second], setting, spare=1)
    t, (left, right) = problem.ring.context.gen(0), problem.lists
    ideal = problem.ideal([*[t * f for f in left], *[(1 - t) * g for g in right]])
    return _without(problem, ideal, problem.spare)


def ideal_saturation(first: Term, second: Term, setting: Setting) -> Outcome:
    """What I + (1 − Σ tⱼgⱼ) holds without the tⱼ."""
    problem = _Problem([first, second], setting, spare=len(_generators(second)))
    total = sum(t * g for t, g in zip(problem.ring.context.gens(), problem.lists[1], strict=False))
    ideal = problem.ideal([*problem.lists[0], problem.ring.context.constant(1) - total])
    return _without(problem, ideal, problem.spare)


def ideal_quotient(first: Term, second: Term, setting: Setting) -> Outcome:
    """With tⱼ and u as unit vectors, h·u is in the module of the tⱼ·I and u + Σ tⱼgⱼ just when
    each h·gⱼ is in I. That needs no division, so it holds with zero divisors too.
    """
    count = len(_generators(second))
    problem = _Problem([first, second], setting, spare=count + 1)
    *units, u = problem.ring.context.gens()[: count + 1]
    ideal = problem.ideal(
        [
            *[t * f for t in units for f in problem.lists[0]],
            u + sum(t * g for t, g in zip(units, problem.lists[1], strict=True)),
            *[a * b for a, b in combinations_with_replacement([*units, u], 2)],
        ]
    )
    wanted = [0] * count + [1]
    return problem.listed(
        ideal, [p / u for p in ideal.basis if [*p.degrees()[: count + 1]] == wanted]
    )


def ideal_elimination(generators: Term, going: Term, setting: Setting) -> Outcome:
    problem = _Problem([generators], setting)
    ring, names = problem.ring, operands_of(heads.LIST, going)
    if strangers := [name for name in names if name in ring.parameters]:
        raise ScarabError(f"{quoted(strangers[0])} is not among the variables.", strangers[0])
    places = [place for place in ring.places if ring.variables[place] in names]
    blocks = [Block(places), Block([place for place in ring.places if place not in places])]
    return _without(problem, GenericIdeal(ring, problem.lists[0], blocks, problem.zeros), places)


def ideal_dimension(generators: Term, setting: Setting) -> Outcome:
    problem = _Problem([generators], setting)
    ideal = problem.ideal(problem.lists[0])
    found = dimension(ideal)
    note = "The ideal is the whole ring, so the equations have no solution." if found < 0 else ""
    found -= found >= 0 and problem.ring.variables == [NO_VARIABLE]
    return problem.outcome(number(found), ideal, note=note)
