"""Undone calculus in two dimensions: ∫, ∑, ∏, lim, d/dx and ∇."""

from scarab.engine.notation.formatter import functions
from scarab.engine.notation.formatter.pieces import (
    OPEN_ENDED,
    STACKED,
    Form,
    Piece,
    Writing,
    fenced,
    placed,
    raised,
    sequence,
    structure,
)
from scarab.engine.notation.nodes import (
    BigOperator,
    Font,
    Fraction,
    Kind,
    Node,
    Scripts,
    Space,
    Token,
    digits,
    symbol,
)
from scarab.engine.notation.operators import Level
from scarab.engine.terms import Apply, Integer, Name, Term, call, free_names, heads

_D = Token(Kind.NAME, "d", Font.UPRIGHT)
_SIDES: dict[Term, str] = {
    call(heads.EQUAL, Name("side"), Name("left")): "-",
    call(heads.EQUAL, Name("side"), Name("right")): "+",
}


def _has_variable(term: Term, *counts: int) -> bool:
    return len(term.args) in counts and isinstance(term.args[1], Name)


def _operand(term: Term, writing: Writing) -> Piece:
    return writing.part(term, 0, level=OPEN_ENDED)


def _integral(term: Term, writing: Writing) -> Piece | None:
    if not _has_variable(term, 2, 4):
        return None
    _, variable, *limits = writing.parts(term)
    lower, upper = [limit.row for limit in limits] or (None, None)
    sign = structure(BigOperator("∫", lower, upper), *limits)
    return sequence(sign, _operand(term, writing), Space(), _D, variable, level=OPEN_ENDED)


def _counted(term: Term, writing: Writing) -> Piece | None:
    if not _has_variable(term, 4):
        return None
    _, index, first, last = writing.parts(term)
    lower = sequence(index, symbol("="), first)
    sign = BigOperator("∑" if term.head == "sum" else "∏", lower.row, last.row)
    return sequence(structure(sign, lower, last), _operand(term, writing), level=OPEN_ENDED)


def _limit(term: Term, writing: Writing) -> Piece | None:
    if not _has_variable(term, 3, 4) or any(side not in _SIDES for side in term.args[3:]):
        return None
    sides = [Scripts(superscript=(symbol(_SIDES[side]),)) for side in term.args[3:]]
    point = writing.part(term, 2, level=Level.SIGN if sides else Level.SUM)
    lower = sequence(writing.part(term, 1), symbol("→"), point, *sides)
    sign = structure(BigOperator("lim", lower.row), lower)
    return sequence(sign, _operand(term, writing), level=OPEN_ENDED)


def _derivative(term: Term, writing: Writing) -> Piece | None:
    if len(term.args) < 2 or not isinstance(term.args[1], Name):
        return None
    function = term.args[0]
    is_partial = len(free_names(function) | {a for a in term.args[1:] if isinstance(a, Name)}) > 1
    is_ordinary = isinstance(function, Name) and len(term.args) <= 3
    d = symbol("∂") if is_partial and not is_ordinary else _D
    below: list[Node | Piece] = []
    order = 0
    for index, argument in enumerate(term.args[1:], 1):
        part = writing.part(term, index)
        if isinstance(argument, Name):
            below += [Space(), d, part] if below else [d, part]
            order += 1
        elif (
            isinstance(argument, Integer)
            and argument.value > 1
            and isinstance(term.args[index - 1], Name)
        ):
            below[-1] = raised(writing.part(term, index - 1), part)
            order += argument.value - 1
        else:
            return None
    top = sequence(d, *[Scripts(superscript=(digits(str(order)),))] * (order > 1))
    bottom = sequence(*below)
    if isinstance(function, Name):
        top = sequence(top, writing.part(term, 0))
        return structure(Fraction(top.row, bottom.row), top, bottom, level=STACKED)
    sign = structure(Fraction(top.row, bottom.row), top, bottom)
    return sequence(sign, writing.part(term, 0, level=STACKED), level=OPEN_ENDED)


def _field(term: Term, index: int, writing: Writing) -> Piece:
    field = term.args[index]
    return placed(functions.closed(field, writing) or writing.done[field], (index,), Level.POWER)


def _nabla(*signs: Node) -> Form:
    def form(term: Term, writing: Writing) -> Piece | None:
        if len(term.args) != 1:
            return None
        return sequence(symbol("∇"), *signs, _field(term, 0, writing), level=OPEN_ENDED)

    return form


def _advection(term: Term, writing: Writing) -> Piece | None:
    match term:
        case Apply(_, (_, _)):
            velocity = writing.part(term, 0, level=Level.POWER)
            operator = fenced(sequence(velocity, symbol("*"), symbol("∇")))
            return sequence(operator, _field(term, 1, writing), level=OPEN_ENDED)
    return None


FORMS: dict[str, Form] = {
    "integrate": _integral,
    "sum": _counted,
    "product": _counted,
    "limit": _limit,
    "diff": _derivative,
    "grad": _nabla(),
    "div": _nabla(symbol("*")),
    "curl": _nabla(symbol("×")),
    "laplacian": _nabla(Scripts(superscript=(digits("2"),))),
    "advect": _advection,
}
