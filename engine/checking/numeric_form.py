"""A formula with each of its constants as a decimal: the work of `N`."""

from __future__ import annotations

from dataclasses import dataclass, field

from scarab.engine.algebra.constant_terms import is_constant
from scarab.engine.algebra.like_terms import joined
from scarab.engine.checking.approximation import (
    Approximation,
    NoDigitsError,
    approximate,
    is_estimated,
)
from scarab.engine.checking.balls import NoValueError, is_undone
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.knowledge.functions import functions
from scarab.engine.limits import MAX_PRECISION
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.scope import Declaration
from scarab.engine.terms import (
    ONE,
    Apply,
    E,
    I,
    Integer,
    Name,
    Term,
    as_integer,
    as_rational,
    call,
    contains,
    divide,
    fold,
    free_names,
    heads,
    multiply,
    operands_of,
    rewrite,
    split_sign,
    subterms,
    with_operands,
)
from scarab.engine.terms.binding import bound_variable

_GUARD_DIGITS = 20  # for decimals met on the way, whose arithmetic is rounded
_MOST_ADDED_DIGITS = 200
_STRICT = frozenset({heads.LESS, heads.GREATER, heads.UNEQUAL})
_CERTAIN = Judgement(Verdict.PROVED, "Ball arithmetic bounds the error: each digit is correct.")
_STAYING_EXACT = frozenset({"O", "root_of", heads.SUBSCRIPT, heads.INDEX, heads.CONVERT})
_ESTIMATED = Judgement(
    Verdict.CHECKED, "It was computed numerically, with its error bounded or estimated."
)


def numeric_form(term: Term, digits: int, context: Context) -> Outcome:
    """`term` is not yet evaluated. A plain constant never is, since exact work may cost more."""
    if digits < 1:
        raise ScarabError("The number of digits must be at least 1.")
    if digits > MAX_PRECISION:
        raise LimitError(f"Too many digits: the limit is {MAX_PRECISION:,}.")
    scope = context.scope
    writer = _Writer(digits, keep_zeros=digits > scope.digits)
    if is_constant(term, scope.definitions) and scope.setting("branches") is not Name("all"):
        try:
            result = writer.written(term)
        except NoDigitsError:
            pass  # exact values may settle it, or else say what is undefined
        else:
            if not writer.notes:
                return Outcome(result, judgement=_CERTAIN)
            writer.notes.clear()
    working = Integer(min(digits + _GUARD_DIGITS, MAX_PRECISION))
    finer = scope.after(Declaration(call(heads.SETTING, Name("digits"), working)))
    inner = _Patient(finer, context.findings)
    value = inner.evaluate(term)
    result = writer.written(value)
    while _has_lost_its_gap(value, result) and writer.digits < digits + _MOST_ADDED_DIGITS:
        writer.digits += max((writer.digits - digits) // 4, 1)
        result = writer.written(value)
    if _has_lost_its_gap(value, result):
        result = value
        writer.notes.append("Its sides are equal to very many digits, so it was left as it is.")
    elif writer.digits > digits:
        context.note(f"The sides are told apart by {writer.digits} digits.")
    if contains(result, _is_undone_number):
        for outcome in inner.undone:
            context.record(outcome)
    if not writer.notes and contains(result, _is_undone_number):
        writer.notes.append("An integral, sum or limit was left as it is: N cannot evaluate it.")
    if writer.notes:
        doubt = Judgement(Verdict.UNCHECKED, writer.notes[0])
        return Outcome(result, judgement=doubt, notes=tuple(writer.notes))
    return Outcome(result, judgement=_ESTIMATED if writer.has_estimates else _CERTAIN)


def _has_lost_its_gap(exact: Term, rounded: Term) -> bool:
    """Whether rounding has made an inequality false, as in 3.14 < 3.14."""

    def closed(term: Term) -> int:
        return sum(p.head in _STRICT and p.args[0] is p.args[1] for p in subterms(term))

    return closed(rounded) > closed(exact)


def _is_undone_number(part: Term) -> bool:
    """An integral, a sum or a limit with no parameter, or a derivative at a number."""
    if part.head == heads.WHERE:
        given = {clause.args[0] for clause in part.args[1:] if clause.head == heads.EQUAL}
        return free_names(part) <= given
    return is_undone(part) and not free_names(part)


@dataclass(frozen=True)
class _Patient(Context):
    """Holds back a command's excuse for finding no closed form, since digits may yet be found."""

    undone: list[Outcome] = field(default_factory=list)

    def record(self, outcome: Outcome) -> Term:
        if _is_undone_number(outcome.term) and not outcome.conditions:
            self.undone.append(outcome)
            return outcome.term
        return super().record(outcome)


def wants_digits(context: Context) -> bool:
    """Whether this is inside `N`, where a long search for a closed form is wasted."""
    return isinstance(context, _Patient)


class _Writer:
    """Beside names, whole numbers and exponents stay exact: `x^2/3 + 2x` is `0.333 x^2 + 2x`."""

    def __init__(self, digits: int, keep_zeros: bool) -> None:
        self.digits, self.keep_zeros = digits, keep_zeros
        self.notes: list[str] = []
        self.constants: set[Term] = set()
        self.has_estimates = False

    def written(self, term: Term) -> Term:
        if is_constant(term):
            return self._decimal(term)
        self._find_constants(term)
        if term in self.constants:
            return self._decimal(term)
        return fold(term, self._combine, stop=self._is_closed)

    def _find_constants(self, term: Term) -> None:
        for part in subterms(term, stop=lambda part: part.head in _STAYING_EXACT):
            is_call = part.head in heads.ARITHMETIC or part.head in functions()
            if is_call and part.head not in ("root_of", "hyper", "O", "cases"):
                is_number = all(operand in self.constants for operand in part.args)
            else:
                is_number = part.head != heads.LIST and (
                    is_constant(part) or _is_undone_number(part)
                )
            if is_number:
                self.constants.add(part)

    def _is_closed(self, part: Term) -> bool:
        is_binder = bound_variable(part) is not None or part.head == "diff"
        return part in self.constants or part.head in _STAYING_EXACT or is_binder

    def _decimal(self, constant: Term) -> Term:
        self.has_estimates |= is_estimated(constant)
        try:
            found = approximate(constant, self.digits, keep_zeros=self.keep_zeros)
            found = found or self._extrapolated(constant)
        except NoDigitsError:
            if not is_estimated(constant):
                raise
            self.notes.append("No digit of this could be made certain: it may diverge.")
            return constant
        if found is None:
            self.notes.append("A part that has no numerical value was left as it is.")
            return constant
        self.notes += found.notes
        return found.term

    def _extrapolated(self, constant: Term) -> Approximation | None:
        """For endless sums and products whose tails have no known bound."""
        parts = subterms(constant, stop=is_undone)
        endless = [p for p in parts if p.head in ("sum", "product") and _is_undone_number(p)]
        if not endless:
            return None
        from scarab.engine.checking.summation import estimated_value

        names = {part: Name(f"?{n}") for n, part in enumerate(endless)}
        try:
            point = {
                names[part]: estimated_value(part, {}, 4 * self.digits + 32) for part in endless
            }
        except NoValueError:
            return None
        outline = rewrite(constant, lambda part: names.get(part, part), stop=names.__contains__)
        return approximate(outline, self.digits, keep_zeros=self.keep_zeros, point=point)

    def _beside_names(self, part: Term) -> Term:
        stays = part not in self.constants or part is I or as_integer(part) is not None
        return part if stays else self._decimal(part)

    def _combine(self, part: Term, operands: list[Term]) -> Term:
        if not operands:
            return part
        if part.head == heads.LIST:
            entries = [self._decimal(e) if e in self.constants else e for e in operands]
            return Apply(part.head, entries)
        if part.head == heads.ADD:
            return self._sum(operands)
        if part.head in (heads.MULTIPLY, heads.DIVIDE):
            return self._product(part, operands)
        if part.head == heads.POWER:
            base, exponent = operands
            exponent = (
                exponent if as_rational(exponent) is not None else self._beside_names(exponent)
            )
            return call(heads.POWER, base if base is E else self._beside_names(base), exponent)
        return with_operands(part, [self._beside_names(operand) for operand in operands])

    def _gathered(self, constant: Term) -> Term:
        self.constants.add(constant)
        return self._beside_names(constant)

    def _sum(self, operands: list[Term]) -> Term:
        constants = [part for part in operands if part in self.constants]
        others = [part for part in operands if part not in self.constants]
        place = operands.index(constants[0]) if constants else 0
        return joined([*others[:place], self._gathered(joined(constants)), *others[place:]])

    def _product(self, term: Term, operands: list[Term]) -> Term:
        """The constants above and below the bar make one number, which is rounded once."""
        sides = [operands, []] if term.head == heads.MULTIPLY else [operands[:1], operands[1:]]
        if term.head == heads.DIVIDE:
            sides = [self._factors(old, new) for old, new in zip(term.args, operands, strict=True)]
        numbers = [multiply(*[f for f in side if f in self.constants]) for side in sides]
        above, below = (multiply(*[f for f in side if f not in self.constants]) for side in sides)
        return divide(multiply(self._gathered(divide(*numbers)), above), below)

    def _factors(self, old: Term, new: Term) -> list[Term]:
        negative, magnitude = split_sign(old)
        if old in self.constants or magnitude.head != heads.MULTIPLY:
            return [new]
        sign = call(heads.NEGATE, ONE) if negative else ONE
        self.constants.add(sign)
        factors = operands_of(heads.MULTIPLY, magnitude)
        return [sign, *[fold(factor, self._combine, stop=self._is_closed) for factor in factors]]
