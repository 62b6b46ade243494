"""Quick tests of a term's shape, by which commands are offered for a selected part."""

from scarab.engine.terms import (
    Apply,
    Decimal,
    I,
    Integer,
    Term,
    as_integer,
    contains,
    free_names,
    heads,
    is_packed,
    split_sign,
)


def is_formula(term: Term) -> bool:
    """Whether it is more than a leaf, and has a value."""
    return isinstance(term, Apply) and not heads.is_statement(term.head)


def has_variable(term: Term) -> bool:
    return bool(free_names(term)) and not heads.is_statement(term.head)


def is_differentiable(term: Term) -> bool:
    is_condition = term.head in heads.RELATIONS | heads.CONNECTIVES | {heads.MEMBER}
    return has_variable(term) and (term.head == heads.EQUAL or not is_condition)


def _is_fraction(term: Term) -> bool:
    is_reciprocal = term.head == heads.POWER and term.args[1].head == heads.NEGATE
    return term.head == heads.DIVIDE or is_reciprocal


def _is_open_sum(term: Term) -> bool:
    return term.head == heads.ADD and not is_packed(term)


def can_expand(term: Term) -> bool:
    """Whether a sum or a product stands in a product, a quotient, a power or a negative."""

    def holds_brackets(part: Term) -> bool:
        if part.head not in heads.ARITHMETIC or part.head == heads.ADD:
            return False
        inner = (heads.ADD, heads.MULTIPLY) if part.head == heads.POWER else (heads.ADD,)
        return any(split_sign(operand)[1].head in inner for operand in part.args)

    return is_formula(term) and contains(term, holds_brackets)


def can_factor(term: Term) -> bool:
    if (whole := as_integer(term)) is not None:
        return 3 < abs(whole) < 10**40  # a longer one may take too long for a preview
    return is_formula(term) and contains(term, lambda part: part.head == heads.ADD)


def has_fraction(term: Term) -> bool:
    """Whether something other than a plain number is divided by."""

    def divides(part: Term) -> bool:
        return _is_fraction(part) and not isinstance(part.args[1], Integer)

    return is_formula(term) and contains(term, divides)


def has_sum_of_fractions(term: Term) -> bool:
    def holds_fraction(part: Term) -> bool:
        magnitude = split_sign(part)[1]
        factors = magnitude.args if magnitude.head == heads.MULTIPLY else (magnitude,)
        return any(map(_is_fraction, factors))

    def is_such_a_sum(part: Term) -> bool:
        return _is_open_sum(part) and any(map(holds_fraction, part.args))

    return is_formula(term) and contains(term, is_such_a_sum)


def is_algebraic_number(term: Term) -> bool:
    return term is I or (term.head == "sqrt" and not free_names(term))


def has_inexact_value(term: Term) -> bool:
    """Whether it is a constant, or a list of them, that a decimal would say more about."""
    is_plain = isinstance(split_sign(term)[1], Integer | Decimal)
    return not is_plain and not free_names(term) and not heads.is_statement(term.head)
