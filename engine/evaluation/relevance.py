"""Which actions are worth a place in the list. All can still be run from the menus."""

from collections.abc import Container

from scarab.engine.calculus.unknown_functions.placeholders import is_unknown_call
from scarab.engine.commands import shapes
from scarab.engine.outcome import Outcome, Verdict
from scarab.engine.terms import (
    FALSE,
    TRUE,
    WHOLE,
    ZERO,
    I,
    Integer,
    Name,
    Selection,
    Term,
    contains,
    free_names,
    heads,
    matrix_shape,
    operands_of,
    split_sign,
    subterms,
)
from scarab.engine.terms.domain_names import is_domain
from scarab.engine.topology.chains import is_chain

_ON_DOMAINS = frozenset({"order", "elements"})
_ON_CHAINS = frozenset({"boundary", "faces", "euler_characteristic", "homology"})
_NO_VALUES = heads.RELATIONS | heads.CONNECTIVES | {heads.LIST}
_WHOLE_ARITHMETIC = (heads.ADD, heads.NEGATE, heads.MULTIPLY, heads.LIST)


def is_worth_trying(command: str, part: Term, selection: Selection, given: Container[str]) -> bool:
    """`given` holds the commands that have been offered already."""
    if any(map(is_domain, operands_of(heads.LIST, part))):
        return command in _ON_DOMAINS and part.head != heads.LIST
    if is_chain(part):
        return command in _ON_CHAINS
    match command:
        case "diff" | "integrate":
            # x^2 = 4 holds at two points only, so 2x = 0 does not follow from it.
            has_equation = any(p.head == heads.EQUAL for p in operands_of(heads.LIST, part))
            return not has_equation or contains(part, is_unknown_call)
        case "stationary_points":
            return selection == WHOLE and part.head not in _NO_VALUES
        case "coeff":
            return part.head not in _NO_VALUES
        case "plot_map":
            return selection == WHOLE and len(free_names(part)) == 1
        case "nsolve":
            return "solve" not in given
        case "make_rule":  # `x = 1` is substituted
            return selection == WHOLE and not isinstance(part.args[0], Name)
        case "compute_over":
            is_polynomial = part.head in (heads.ADD, heads.POWER) and contains(part, _is_power)
            return selection == WHOLE and (is_polynomial or matrix_shape(part) is not None)
        case "cancel":
            return contains(part, lambda p: p.head == heads.DIVIDE)
        case "N":
            return not all(map(_is_whole, subterms(part, open_packed=False)))
    return True


def _is_factored(old: Term, new: Term) -> bool:
    """A sum that has no factors comes back multiplied out, which is "Expand" misnamed."""
    is_sum = split_sign(new)[1].head == heads.ADD
    return old is not new and not (is_sum and _count_sums(new) == 1)


def _count_sums(term: Term) -> int:
    return sum(part.head == heads.ADD for part in subterms(term, open_packed=False))


def _is_power(part: Term) -> bool:
    return part.head == heads.POWER and isinstance(part.args[1], Integer)


def _is_whole(part: Term) -> bool:
    return isinstance(part, Integer) or part is I or part.head in _WHOLE_ARITHMETIC


def is_worth_showing(command: str, before: Term, preview: Outcome) -> bool:
    after = preview.term
    match command:
        case "cancel":  # or it is "Common denominator" under another name
            return bool(preview.conditions) or not shapes.has_sum_of_fractions(before)
        case "solve":  # it has only brought everything to the left
            is_gathered = after.head == heads.EQUAL and after.args[1] is ZERO
            return not (is_gathered and after.args[0].head == heads.ADD)
        case "check":  # sin(x) = 1/2 was never meant as an identity
            is_to_solve = len({bool(free_names(side)) for side in before.args}) > 1
            return not (is_to_solve and preview.judgement.verdict is Verdict.REFUTED)
        case "stationary_points":
            return after not in (TRUE, FALSE)
        case "apply":
            return "No rule applies." not in preview.notes
        case "move_term":
            return not (ZERO in before.args and ZERO in after.args)
        case "factor" if before.head == after.head and after.head in heads.RELATIONS:
            sides = zip(before.args, after.args, strict=True)
            return any(_is_factored(old, new) and free_names(old) for old, new in sides)
        case "factor":
            return _is_factored(before, after)
    return True
