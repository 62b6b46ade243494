"""Where a formula fits a term. Whether its conditions hold there is for the kernel to decide."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice

from scarab.engine.errors import LimitError
from scarab.engine.knowledge.entries import entry_name
from scarab.engine.knowledge.formulas import Formula, formulas
from scarab.engine.matching import Match, is_wildcard, matches
from scarab.engine.scope import subjects
from scarab.engine.terms import (
    Name,
    Term,
    as_integer,
    contains,
    free_names,
    heads,
    is_packed,
    rewrite,
    subterms,
)
from scarab.engine.terms.binding import bound_variable

CALCULUS = frozenset({"diff", "integrate", "sum", "product", "limit"})
LARGEST_SUBJECT = 400  # nodes
_MOST_WAYS = 6
_POWERS = frozenset({"exp", "power", "sqrt", "root"})  # the matcher takes one for another


@dataclass(frozen=True)
class Use:
    """A formula read in one direction, with wildcards for its variables."""

    formula: Formula
    is_backwards: bool
    pattern: Term
    result: Term
    conditions: tuple[Term, ...]
    needs: frozenset[str]  # what a term must call if it is to fit

    @property
    def is_worth_offering(self) -> bool:
        """Backwards, it must be an identity that shortens a form in its own function."""
        formula = self.formula
        is_own = formula.section == "identities" and _kind(formula.entry) in self.needs
        return not self.is_backwards or (is_own and self.result.size < self.pattern.size)

    def ways(self, part: Term) -> Iterator[Match]:
        # 2x is half of 4x, but nobody looks for a half-angle formula there.
        is_strained = _has_fraction(self.pattern) and not _has_fraction(part)
        if not is_strained and self.needs <= called_in(part):
            try:
                found = list(islice(matches(self.pattern, part, defaults=False), _MOST_WAYS))
            except LimitError:
                return
            yield from filter(self._is_sound, found)

    def parts_that_fit(self, term: Term) -> Iterator[Term]:
        """The largest first. Binders stay shut: a condition could be about their variable."""
        if term.size <= LARGEST_SUBJECT and self.needs <= called_in(term):
            parts = subterms(term, stop=is_shut)
            for part in sorted(parts, key=lambda part: -part.size):
                if part.args and any(self.ways(part)):
                    yield part

    def _is_sound(self, match: Match) -> bool:
        """The variables stand for numbers, and no parameter moves with a derivative's variable."""
        values = match.values
        if any(value.head in _NOT_NUMBERS or _has_list(value) for value in values.values()):
            return False
        for variable in _calculus_variables(self.pattern) | _calculus_variables(self.result):
            value = values.get(variable)
            others = [other for name, other in values.items() if name is not variable]
            if not isinstance(value, Name) or any(value in free_names(o) for o in others):
                return False
        return True

    def variables(self, match: Match) -> list[Term]:
        """Those by which the formula differentiates or integrates here."""
        names = _calculus_variables(self.pattern) | _calculus_variables(self.result)
        return [match.values[name] for name in names]


_NOT_NUMBERS = heads.RELATIONS | heads.CONNECTIVES | {heads.CONVERT, heads.SET}


def _has_fraction(term: Term) -> bool:
    return contains(term, lambda part: part.head == heads.DIVIDE)


def _has_list(value: Term) -> bool:
    parts = subterms(value, open_packed=False, stop=lambda part: part.head == "hyper")
    return any(part.head == heads.LIST for part in parts)


def is_shut(part: Term) -> bool:
    return is_packed(part) or part.head == heads.WHERE or bound_variable(part) is not None


def _calculus_variables(term: Term) -> set[Name]:
    parts = [part for part in subterms(term) if part.head in CALCULUS]
    return {v for part in parts if isinstance(v := part.args[1], Name) and is_wildcard(v)}


def called_in(term: Term) -> frozenset[str]:
    """The entries and the calculus that the term calls, with `power` for any power."""
    parts = subterms(term, open_packed=False)
    names = {part.head if part.head in CALCULUS else entry_name(part) for part in parts}
    return frozenset(_kind(name) for name in names if name)


def _kind(entry: str) -> str:
    return "power" if entry in _POWERS else entry


@cache
def use_of(formula: Formula, backwards: bool = False) -> Use | None:
    """None if it is no equation, or if the side to be matched does not settle the other."""
    if formula.claim.head != heads.EQUAL or formula.is_truncated:
        return None
    source, target = formula.claim.args[::-1] if backwards else formula.claim.args
    variables = free_names(source)
    wanted = free_names(target).union(*map(subjects, formula.conditions))
    if not wanted <= variables or not called_in(source) or (backwards and not variables):
        return None
    if contains(source, lambda part: bound_variable(part) is not None) and backwards:
        return None

    def wild(term: Term) -> Term:
        return rewrite(term, lambda part: Name(f"?{part!r}") if part in variables else part)

    conditions = tuple(map(wild, formula.conditions))
    return Use(formula, backwards, wild(source), wild(target), conditions, called_in(source))


def use_for(formula: Formula, term: Term) -> Use | None:
    """The direction in which the formula fits some part of the term: forwards if both do."""
    uses = [use for backwards in (False, True) if (use := use_of(formula, backwards))]
    return next((use for use in uses if any(use.parts_that_fit(term))), None)


def fitting_uses(part: Term) -> list[Use]:
    """Those that fit the part itself, the closest first."""
    called = called_in(part) if part.size <= LARGEST_SUBJECT else frozenset()
    words = called | _POWERS if "power" in called else called
    is_whole_power = part.head == heads.POWER and as_integer(part.args[1]) is not None
    defined = "" if is_whole_power else entry_name(part)
    found = []
    for formula in formulas().values():
        is_off_topic = formula.section == "definition" and formula.entry != defined
        if is_off_topic or formula.words.isdisjoint(words):
            continue
        for use in filter(None, (use_of(formula), use_of(formula, True))):
            if use.is_worth_offering and use.needs <= called and any(use.ways(part)):
                found.append(use)
    return sorted(found, key=lambda use: (-use.pattern.size, use.result.size))
