"""`set branches = all`: a statement with every value of its many-valued functions written in.

Each function's values are its principal one and integers, so the rest of the kernel works with
principal values alone. Equal calls in one statement are on the same branch.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from scarab.engine.algebra.decimals import decimal_value
from scarab.engine.algebra.like_terms import joined
from scarab.engine.branches.integers import merged, period, phase
from scarab.engine.commands.registry import commands
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.calls import is_command_call
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.truth import truth
from scarab.engine.knowledge.functions import functions
from scarab.engine.scope import mentioned_names
from scarab.engine.terms import (
    ONE,
    PI,
    TWO,
    ZERO,
    Decimal,
    E,
    I,
    Name,
    Term,
    add,
    as_rational,
    call,
    contains,
    divide,
    fold,
    free_names,
    heads,
    is_packed,
    multiply,
    number,
    power,
    rewrite,
    split_sign,
    substitute,
    subterms,
    with_operands,
)
from scarab.engine.terms.binding import bound_variable

_HALF = Fraction(1, 2)
# What is added for each step of the integer.
_PERIODS: dict[str, tuple[Term, ...]] = {
    **dict.fromkeys(("log", "acosh", "asech"), (TWO, PI, I)),
    **dict.fromkeys(("atanh", "acoth", "asinh", "acsch"), (PI, I)),
    **dict.fromkeys(("arg", "atan2", "acos", "asec"), (TWO, PI)),
    **dict.fromkeys(("atan", "acot", "asin", "acsc"), (PI,)),
}
_ALTERNATING = frozenset({"asin", "acsc", "asinh", "acsch"})
_TWO_SIGNED = frozenset({"acos", "asec", "acosh", "asech"})
_POINTWISE = frozenset({"N", "diff"})  # commands that do not rewrite, yet act on each branch
_DEEPEST_DEFINITION = 20


class Branching:
    """The integers of one statement."""

    def __init__(self, statement: Term, earlier: Iterable[Term], context: Context) -> None:
        self._context = context
        self._periods: dict[Name, int | None] = {}
        # In `log(z) where n_1 = 1`, n_1 is meant to be the integer.
        picked = {
            clause.args[0]
            for part in subterms(statement, open_packed=False)
            for clause in (part.args[1:] if part.head == heads.WHERE else ())
            if clause.head == heads.EQUAL and clause.args[0] not in free_names(part.args[0])
        }
        self._taken = (free_names(statement) - picked).union(*map(free_names, earlier))
        self._values: dict[Term, Term] = {}
        self.statement = self._opened(statement, 0)

    def finished(self, value: Term) -> Term:
        """The value with its integers merged and numbered in turn. Ranges become conditions."""
        findings = self._context.findings
        value = merged(value, free_integers(self._context))
        kept = [name for name in self._periods if name in free_names(value)]
        bound = {name for condition in findings.conditions for name in free_names(condition)}
        spare = [name for name in self._periods if name not in bound]
        renaming = dict(zip([name for name in kept if name in spare], spare, strict=False))
        for name in kept:
            if count := period(value, name) or self._periods[name]:
                shown = renaming.get(name, name)
                self._context.require(call(heads.AT_MOST, ZERO, shown))
                self._context.require(call(heads.AT_MOST, shown, number(count - 1)))
        return rewrite(substitute(value, renaming), self._flattened, stop=is_packed)

    def _flattened(self, term: Term) -> Term:
        """The brackets round a value and its period were not the user's."""
        if term.head != heads.ADD or is_packed(term) or free_names(term).isdisjoint(self._periods):
            return term
        return joined(term.args)

    def _opened(self, term: Term, depth: int) -> Term:
        def combine(part: Term, operands: list[Term]) -> Term:
            if self._is_closed(part):
                self._note_principal(part)
                return part
            rebuilt = with_operands(part, operands)
            if rebuilt not in self._values:
                defined = self._is_defined(part)
                new = self._unfolded(rebuilt, depth) if defined else self._every_value(rebuilt)
                self._values[rebuilt] = new
            return self._values[rebuilt]

        return fold(term, combine, stop=self._is_closed)

    def _is_closed(self, term: Term) -> bool:
        if is_packed(term) or bound_variable(term) is not None:
            return True
        if not is_command_call(term) or term.head in functions() or self._is_defined(term):
            return False
        is_principal = term.head in ("integrate", "series", "limit", "rewrite_as")
        return is_principal or not (commands()[term.head].rewrites or term.head in _POINTWISE)

    def _is_defined(self, term: Term) -> bool:
        name = term.name if isinstance(term, Name) else term.head
        return name in self._context.scope.definitions

    def _note_principal(self, term: Term) -> None:
        if contains(term, _may_have_branches):
            place = term.head if heads.is_function(term.head) else "a table"
            self._context.note(f"Principal values were taken inside {place}.")

    def _unfolded(self, term: Term, depth: int) -> Term:
        """A defined name's body in its place, if that has branches."""
        name = term.name if isinstance(term, Name) else term.head
        clause, *others = self._context.scope.definitions[name]
        target, body = clause.statement.args
        is_plain = all(isinstance(part, Name) for part in target.args) and body.head != heads.IF
        is_recursive = Name(name) in mentioned_names(body) or depth > _DEEPEST_DEFINITION
        if clause.references or len(target.args) != len(term.args):
            return term
        if others or is_recursive or not is_plain:
            if any(contains(c.statement.args[1], _may_have_branches) for c in (clause, *others)):
                self._context.note(f"Principal values were taken inside the definition of {name}.")
            return term
        # Each call has integers of its own, and its arguments have theirs already.
        outer, self._values = self._values, {}
        opened, self._values = self._opened(body, depth + 1), outer
        if opened is body:
            return term
        pairs = zip(target.args, term.args, strict=True)
        return substitute(opened, {key: value for key, value in pairs if isinstance(key, Name)})

    def _integer(self, count: int | None = None) -> Name:
        name = self._context.new_integer(*self._taken)
        self._periods[name] = count
        return name

    def _every_value(self, term: Term) -> Term:
        head = term.head
        if not _may_have_branches(term):
            return term
        if head == "lambertw":
            return call(head, term.args[0], self._integer())
        if head == "log" and len(term.args) == 2:
            return divide(self._every_value(call(head, term.args[0])), call(head, term.args[1]))
        if head not in _PERIODS:
            return self._every_power(term)
        sign = phase(_HALF, self._integer(2)) if head in _TWO_SIGNED else ONE
        integer = self._integer()
        sign = phase(_HALF, integer) if head in _ALTERNATING else sign
        return add(multiply(sign, term), multiply(*_PERIODS[head], integer))

    def _every_power(self, term: Term) -> Term:
        exponent = number(_HALF) if term.head == "sqrt" else term.args[-1]
        exponent = divide(ONE, exponent) if term.head == "root" else exponent
        aside = self._context.aside()
        try:
            value = aside.evaluate(exponent)
        except ScarabError:
            return term  # the error is met again, with its place, when the statement runs
        if truth(call(heads.MEMBER, value, Name("Integers")), aside):
            return term
        size = split_sign(value)[1]
        ratio = decimal_value(size) if isinstance(size, Decimal) else as_rational(size)
        if ratio is None:
            return multiply(term, power(E, multiply(TWO, PI, I, exponent, self._integer())))
        turn = phase(Fraction(1, ratio.denominator), self._integer(ratio.denominator))
        return multiply(turn, term) if ratio.denominator == 2 else multiply(term, turn)


def _may_have_branches(term: Term) -> bool:
    if term.head == heads.POWER:
        ratio = as_rational(term.args[1])
        return term.args[0] is not E and (ratio is None or ratio.denominator > 1)
    if term.head == "lambertw":
        return len(term.args) == 1
    return bool(term.args) and (term.head in _PERIODS or term.head in ("sqrt", "root"))


def free_integers(context: Context) -> Sequence[Name]:
    """The generated integers that no condition restricts, which are those that may merge."""
    conditions = [c for c in context.findings.conditions if c.head != heads.MEMBER]
    restricted = {name for condition in conditions for name in free_names(condition)}
    return [name for name in dict.fromkeys(context.findings.integers) if name not in restricted]
