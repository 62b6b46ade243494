"""Quick tests of a term's shape, by which commands are offered for a selected part."""

from collections.abc import Callable, Container

from scarab.engine.terms import (
    Apply,
    Decimal,
    E,
    I,
    Integer,
    Name,
    Term,
    as_integer,
    as_rational,
    contains,
    fold,
    free_names,
    heads,
    is_packed,
    operands_of,
    split_sign,
    subterms,
)

_SHORT = 200  # nodes, or degrees, up to which a preview is quick
_CIRCULAR = frozenset({"sin", "cos", "tan", "cot", "sec", "csc"})
TRIGONOMETRIC = _CIRCULAR | {f"{name}h" for name in _CIRCULAR}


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


def has_value(term: Term) -> bool:
    return not heads.is_statement(term.head)


def _sides(term: Term) -> tuple[Term, ...]:
    return term.args if term.head in heads.RELATIONS else (term,)


def is_short_sum(term: Term) -> bool:
    """Whether it, or a side of it, is a sum that is quick to rearrange."""
    return term.size < _SHORT and any(_is_open_sum(side) for side in _sides(term))


def can_collect(term: Term) -> bool:
    return is_short_sum(term) and len(free_names(term)) > 1


def recurs_in(term: Term, variable: Name) -> bool:
    parts = [part for side in _sides(term) for part in operands_of(heads.ADD, side)]
    return sum(variable in free_names(part) for part in parts) > 1


def degree_bound(term: Term, variable: Name) -> int:
    """The degree if nothing cancels, or −1 if it is not written as a polynomial."""

    def combine(part: Term, degrees: list[int]) -> int:
        if variable not in free_names(part):
            return 0
        if part is variable or is_packed(part):
            return 1 if part is variable else part.size
        if -1 in degrees or part.head not in heads.ARITHMETIC | heads.RELATIONS:
            return -1
        if part.head == heads.POWER:
            exponent = as_integer(part.args[1])
            return -1 if exponent is None or exponent < 0 else degrees[0] * exponent
        if part.head == heads.DIVIDE:
            return -1 if degrees[1] else degrees[0]
        return sum(degrees) if part.head == heads.MULTIPLY else max(degrees)

    return fold(term, combine, stop=is_packed)


def is_quadratic_in(term: Term, variable: Name) -> bool:
    return degree_bound(term, variable) == 2 and recurs_in(term, variable)


def is_fraction_in(term: Term, variable: Name) -> bool:
    """Whether it is one quotient of polynomials, with the variable below the bar."""
    quotient = split_sign(term)[1]
    if quotient.head != heads.DIVIDE or term.size > _SHORT:
        return False
    top, bottom = (degree_bound(part, variable) for part in quotient.args)
    return 0 <= top < _SHORT and 0 < bottom < _SHORT


def is_list_of_polynomials(term: Term) -> bool:
    if term.head != heads.LIST or term.size > _SHORT or len(term.args) < 2:
        return False
    return not any(contains(entry, _is_beyond_polynomials) for entry in term.args)


def _is_beyond_polynomials(part: Term) -> bool:
    if part.head == heads.POWER:
        return not 0 <= (as_integer(part.args[1]) or -1) < _SHORT
    operations = (heads.ADD, heads.NEGATE, heads.MULTIPLY)
    return not isinstance(part, Integer | Name) and part.head not in operations


def is_root(term: Term) -> bool:
    """Whether it is a power whose exponent is not a whole number, and whose base is not e."""
    if term.head == heads.POWER:
        return as_integer(term.args[1]) is None and term.args[0] is not E
    return term.head in ("sqrt", "root")


def has_root_below(term: Term) -> bool:
    def is_surd(part: Term) -> bool:
        is_plain = part.head != heads.POWER or as_rational(part.args[1]) is not None
        return part is I or (is_root(part) and is_plain)

    def divides_by_root(part: Term) -> bool:
        if not _is_fraction(part):
            return False
        below = part.args[1] if part.head == heads.DIVIDE else part
        return any(map(is_surd, subterms(below, open_packed=False, stop=_is_call)))

    return is_formula(term) and contains(term, divides_by_root)


def _is_call(term: Term) -> bool:
    return heads.is_function(term.head)


def count_calls(term: Term, names: Container[str]) -> int:
    """How many different calls of these functions it holds; none if it is too long to preview."""
    if not is_formula(term) or term.size > 5 * _SHORT:
        return 0
    return sum(part.head in names for part in subterms(term, open_packed=False))


def _has(term: Term, wanted: Callable[[Term], bool]) -> bool:
    return is_formula(term) and term.size <= 5 * _SHORT and contains(term, wanted)


def _is_power(term: Term) -> bool:
    return term.head in (heads.POWER, "sqrt", "root", "exp")


def _is_compound(term: Term) -> bool:
    size = split_sign(term)[1]
    return size.head in (heads.MULTIPLY, heads.DIVIDE) or _is_power(size)


def has_logarithm_to_expand(term: Term) -> bool:
    def splits(part: Term) -> bool:
        if part.head == "conj":
            return part.args[0].head == "log"
        return part.head == "log" and (_is_compound(part.args[0]) or can_factor(part.args[0]))

    return _has(term, splits)


def has_logarithms_to_combine(term: Term) -> bool:
    logarithms = count_calls(term, {"log"})
    return logarithms > 1 or (logarithms == 1 and split_sign(term)[1].head == heads.MULTIPLY)


def has_power_to_expand(term: Term) -> bool:
    def splits(part: Term) -> bool:
        if part.head == "conj":
            return _is_power(part.args[0])
        has_sum_above = part.head in (heads.POWER, "exp") and part.args[-1].head == heads.ADD
        return has_sum_above or (is_root(part) and _is_compound(part.args[0]))

    return _has(term, splits)


def has_powers_to_combine(term: Term) -> bool:
    def joins(part: Term) -> bool:
        if part.head not in (heads.MULTIPLY, heads.DIVIDE):
            return _is_power(part) and _is_power(part.args[0])
        factors = [factor for side in part.args for factor in operands_of(heads.MULTIPLY, side)]
        return any(_is_power(f) and as_integer(f.args[-1]) is None for f in factors)

    return _has(term, joins)


def has_angle_to_expand(term: Term) -> bool:
    def splits(part: Term) -> bool:
        if part.head in TRIGONOMETRIC:
            inner = part.args[0].head
            return inner in heads.ARITHMETIC or inner[1:] in TRIGONOMETRIC
        return part.head[1:] in TRIGONOMETRIC and part.args[0].head == part.head[1:]

    return _has(term, splits)


def has_waves_to_reduce(term: Term) -> bool:
    def is_wave(part: Term) -> bool:
        return part.head in ("sin", "cos", "sinh", "cosh")

    def multiplies(part: Term) -> bool:
        if part.head == heads.POWER:
            return contains(part.args[0], is_wave) and 1 < (as_integer(part.args[1]) or 0) < 20
        return part.head == heads.MULTIPLY and sum(contains(f, is_wave) for f in part.args) > 1

    return count_calls(term, {"atan"}) > 1 or _has(term, multiplies)


def has_imaginary_exponent(term: Term) -> bool:
    def turns(part: Term) -> bool:
        is_exponential = part.head == "exp" or (part.head == heads.POWER and part.args[0] is E)
        return is_exponential and contains(part.args[-1], lambda leaf: leaf is I)

    return _has(term, turns)


def shows_complex(term: Term) -> bool:
    """Whether it is a short scalar that holds i, or a constant that may not be real."""
    if term.size > _SHORT or term.head == heads.LIST or not is_formula(term):
        return False
    if term.head in heads.RELATIONS | heads.CONNECTIVES:
        return False
    leaves_reals = {"asin", "acos", "acosh", "atanh"}
    return contains(term, lambda part: part is I) or (
        not free_names(term)
        and contains(
            term, lambda p: p.head in leaves_reals or (is_root(p) and split_sign(p.args[0])[0])
        )
    )
