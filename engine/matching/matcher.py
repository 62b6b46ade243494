"""Matching with backtracking, where sums and products commute and associate."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations

from scarab.engine.errors import LimitError
from scarab.engine.matching import linear
from scarab.engine.matching.forms import (
    NEUTRAL,
    UNIT,
    Forms,
    Rational,
    inverse,
    is_divisor,
    joined,
    split_number,
    split_quotient,
)
from scarab.engine.terms import (
    Name,
    Term,
    add,
    divide,
    heads,
    multiply,
    negate,
    operands_of,
    split_sign,
    substitute,
    subterms,
)

MAX_MATCHING_STEPS = 50_000
_REST, _REST_BELOW = Name("?_rest"), Name("?_below")


@dataclass(frozen=True)
class Match:
    """`rest` is what the pattern left of a sum or a product, whose head is `among`."""

    values: Mapping[Name, Term]
    among: str = ""
    rest: Term | None = None
    rest_leads: bool = False
    around: tuple[Term, Term] | None = None  # the factors before and after, if order matters

    def leaving(self, rest: Term) -> "Match":
        return replace(self, rest=rest)

    def instance(self, template: Term) -> Term:
        return substitute(template, self.values)

    def replaced_by(self, value: Term) -> Term:
        """The subject, with this in place of the part that matched."""
        if self.around is not None:
            return multiply(self.around[0], value, self.around[1])
        if self.rest is None:
            return value
        if self.among == heads.ADD:
            return add(self.rest, value) if self.rest_leads else add(value, self.rest)
        negative, rest = split_sign(self.rest)
        if rest.head == heads.DIVIDE:
            quotient = divide(multiply(rest.args[0], value), rest.args[1])
            return negate(quotient) if negative else quotient
        return multiply(self.rest, value)


def is_wildcard(term: Term) -> bool:
    return isinstance(term, Name) and term.name.startswith("?")


def matches(
    pattern: Term, subject: Term, *, among: bool = True, defaults: bool = True
) -> Iterator[Match]:
    """Each way in which the subject fits the pattern, the most literal first.

    among:    a sum or a product may match some of the subject's operands only.
    defaults: beside something fixed, a wildcard may be an absent 0 or 1: `?a x + ?b` matches `x`.
    """
    forms = Forms()
    target, wanted = forms.of(subject), forms.of(pattern)
    search = _Search(forms, defaults)
    seen = set()
    for widened in _widenings(wanted, target) if among else [wanted]:
        for state in search.match(widened, target, _State()):
            if (values := search.completed(state)) is None:
                continue
            if (key := frozenset(values.items())) not in seen:
                seen.add(key)
                yield _as_match(values, target, forms)


def _widenings(pattern: Term, subject: Term) -> list[Term]:
    """The pattern; then the pattern with wildcards for whatever else the subject holds."""
    if pattern.head == subject.head == heads.ADD:
        return [pattern, joined(heads.ADD, [pattern, _REST])]
    if pattern.head == subject.head == heads.MULTIPLY:
        wider = joined(heads.MULTIPLY, [pattern, _REST])
        divided = [joined(heads.MULTIPLY, [p, inverse(_REST_BELOW)]) for p in (pattern, wider)]
        return [pattern, wider, *(divided if any(map(is_divisor, pattern.args)) else [])]
    return [pattern]


def _as_match(values: dict[Name, Term], subject: Term, forms: Forms) -> Match:
    rest = values.pop(_REST, None)
    if _REST_BELOW in values:
        rest = joined(heads.MULTIPLY, [rest or UNIT, inverse(values.pop(_REST_BELOW))])
    terms = {name: forms.term(value) for name, value in values.items()}
    if rest is None:
        return Match(terms)
    return Match(
        terms, subject.head, forms.term(rest), subject.args[0] in operands_of(heads.ADD, rest)
    )


@dataclass(frozen=True)
class _State:
    values: Mapping[Name, Term] = field(default_factory=dict)
    equations: tuple[tuple[Term, Term], ...] = ()  # put off until the rest has matched


def _wildcards(form: Term) -> list[Name]:
    return sorted(filter(is_wildcard, _names(form)), key=lambda name: name.name)


def _names(form: Term) -> list[Name]:
    """Bound ones too: a pattern may stand for a sum's index."""
    return [part for part in subterms(form) if isinstance(part, Name)]


class _Search:
    def __init__(self, forms: Forms, defaults: bool) -> None:
        self._forms, self._defaults = forms, defaults
        self._steps = 0

    def completed(self, state: _State) -> dict[Name, Term] | None:
        values = dict(state.values)
        if not state.equations:
            return values
        equations = [*state.equations, *values.items()]
        unknowns = list(dict.fromkeys(w for pattern, _ in equations for w in _wildcards(pattern)))
        solved = linear.solve(equations, unknowns, self._forms)
        return None if solved is None else solved | values

    def match(self, pattern: Term, subject: Term, state: _State) -> Iterator[_State]:
        self._steps += 1
        if self._steps > MAX_MATCHING_STEPS:
            raise LimitError(
                f"Matching this pattern went past the limit of {MAX_MATCHING_STEPS:,} steps."
            )
        if isinstance(pattern, Name) and is_wildcard(pattern):
            if pattern not in state.values:
                yield _State({**state.values, pattern: subject}, state.equations)
            elif self._same(state.values[pattern], subject):
                yield state
        elif pattern.head == heads.ADD:
            yield from self._flat(heads.ADD, pattern, subject, state)
            if self._is_linear_system(pattern):
                yield _State(state.values, (*state.equations, (pattern, subject)))
        elif pattern.head == heads.MULTIPLY or is_divisor(pattern):
            yield from self._product(pattern, subject, state)
        elif not pattern.args:
            yield from [state] * (pattern is subject)
        else:
            if pattern.head == subject.head and len(pattern.args) == len(subject.args):
                yield from self._in_order(pattern.args, subject.args, state)
            is_optional = pattern.head == heads.POWER and not is_wildcard(pattern.args[0])
            if self._defaults and is_optional and is_wildcard(pattern.args[1]):
                yield from self._in_order(pattern.args, (subject, UNIT), state)

    def _same(self, first: Term, second: Term) -> bool:
        return first is second or self._forms.key(first) is self._forms.key(second)

    def _is_linear_system(self, pattern: Term) -> bool:
        monomials = [m for m in linear.combination(pattern, self._forms) if _wildcards(m)]
        return len(monomials) > 1 and all(map(is_wildcard, monomials)) and _REST not in monomials

    def _in_order(
        self, patterns: Sequence[Term], subjects: Sequence[Term], state: _State
    ) -> Iterator[_State]:
        if not patterns:
            yield state
            return
        for later in self.match(patterns[0], subjects[0], state):
            yield from self._in_order(patterns[1:], subjects[1:], later)

    def _product(self, pattern: Term, subject: Term, state: _State) -> Iterator[_State]:
        divisors = filter(is_divisor, operands_of(heads.MULTIPLY, pattern))
        if not any(_wildcards(divisor) for divisor in divisors):
            if pattern.head == heads.MULTIPLY:
                yield from self._flat(heads.MULTIPLY, pattern, subject, state)
            elif self._same(pattern, subject):
                yield state
        elif (halves := split_quotient(subject))[1] is not UNIT:
            yield from self._in_order(split_quotient(pattern), halves, state)

    def _flat(self, head: str, pattern: Term, subject: Term, state: _State) -> Iterator[_State]:
        wanted, parts = split_number(head, pattern)
        present, operands = split_number(head, subject)
        fixed = [part for part in parts if not is_wildcard(part)]
        free = [part for part in parts if is_wildcard(part)]
        spare = _number_left(head, wanted, present, is_alone=not operands)
        if spare is not None:
            operands = list(operands_of(head, joined(head, [*operands, Rational(spare)])))
            operands = [operand for operand in operands if operand is not NEUTRAL[head]]
            is_used_up = not operands and len(free) == 1  # `?n + 1` fits 1
            may_be_absent = is_used_up or (self._defaults and bool(fixed))
            yield from self._place(head, fixed, free, operands, state, may_be_absent)

    def _place(
        self,
        head: str,
        fixed: list[Term],
        free: list[Term],
        operands: list[Term],
        state: _State,
        may_be_absent: bool,
    ) -> Iterator[_State]:
        """Give each fixed part one operand, and share out the others among the free wildcards."""
        if fixed:
            for index, operand in enumerate(operands):
                for later in self.match(fixed[0], operand, state):
                    others = operands[:index] + operands[index + 1 :]
                    yield from self._place(head, fixed[1:], free, others, later, may_be_absent)
            return
        if not free:
            yield from [state] * (not operands)
            return
        sizes = [len(operands)] if len(free) == 1 else [*range(1, len(operands) + 1), 0]
        for size in sizes:
            if not size and (not may_be_absent or free[0] is _REST):
                continue
            for chosen in combinations(range(len(operands)), size):
                share = joined(head, [operands[index] for index in chosen])
                others = [part for index, part in enumerate(operands) if index not in chosen]
                for later in self.match(free[0], share, state):
                    yield from self._place(head, [], free[1:], others, later, may_be_absent)


def _number_left(head: str, wanted: Fraction, present: Fraction, is_alone: bool) -> Fraction | None:
    """The subject's number once the pattern has taken its own; None if it is not there to take.

    `2?x` fits 6 and 4y, but not y: else `sin(2?x)` would fit every sine, without end.
    """
    if head == heads.ADD:
        return present - wanted if present or is_alone or not wanted else None
    if wanted == 1:
        return present
    ratio = present / wanted if wanted else None
    if ratio is None or (wanted < 0 and ratio <= 0):
        return None
    is_visible = abs(wanted) == 1 or (ratio.denominator == 1 and abs(present) != 1)
    return ratio if is_visible or is_alone else None
