"""Undone calculus in two dimensions: ∫, ∑, ∏, lim, d/dx and ∇."""

from scarab.engine.notation.formatter import functions
from scarab.engine.notation.formatter.leaves import dressed
from scarab.engine.notation.formatter.pieces import (
    OPEN_ENDED,
    STACKED,
    Form,
    Piece,
    Writing,
    fenced,
    placed,
    raised,
    separated,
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
from scarab.engine.notation.partial_signs import is_unknown, may_differ
from scarab.engine.terms import Apply, Integer, Name, Term, call, free_names, heads
from scarab.engine.terms.names import split_derived
from scarab.engine.terms.vector_forms import is_written_vector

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
    def is_variable(part: Term) -> bool:
        is_call = len(part.args) == 1 and is_unknown(part, writing.vocabulary)
        return isinstance(part, Name) or (is_call and term.head == "partial")

    if len(term.args) < 2 or not is_variable(term.args[1]):
        return None
    function = term.args[0]
    d = symbol("∂") if _is_partial(term, writing) else _D
    below: list[Node | Piece] = []
    order = 0
    for index, argument in enumerate(term.args[1:], 1):
        part = writing.part(term, index)
        if is_variable(argument):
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
    if isinstance(function, Name) or _is_at_names(function, writing):
        top = sequence(top, writing.part(term, 0))
        return structure(Fraction(top.row, bottom.row), top, bottom, level=STACKED)
    sign = structure(Fraction(top.row, bottom.row), top, bottom)
    return sequence(sign, writing.part(term, 0, level=STACKED), level=OPEN_ENDED)


def _is_at_names(term: Term, writing: Writing) -> bool:
    return is_unknown(term, writing.vocabulary) and len(free_names(term) & {*term.args}) == len(
        term.args
    )


def _is_partial(term: Term, writing: Writing) -> bool:
    """A total derivative has ∂ only where it cannot differ from the partial one."""
    function, variables = term.args[0], [a for a in term.args[1:] if isinstance(a, Name)]
    if term.head == "partial" or may_differ(function, variables, writing.vocabulary):
        return term.head == "partial"
    if isinstance(function, Name):
        behind = writing.vocabulary.dependence.behind(function)
        return len({*variables, *(behind or writing.variables)}) > 1
    return len(free_names(function) | {*variables}) > 1


def by_position(term: Term, writing: Writing) -> Piece | None:
    """A derivative of u(x, t) by its arguments, as ∂²u(x, t)/∂x∂t. It reads back as a `diff`."""
    if len(term.args) < 2 or "'" not in term.head or not _is_at_names(term, writing):
        return None
    function, orders = split_derived(term)
    below: list[Node | Piece] = []
    for argument, order in zip(term.args, orders, strict=True):
        if order:
            variable = Piece(writing.done[argument].row)
            power = raised(variable, Piece((digits(str(order)),))) if order > 1 else variable
            below += [*[Space()] * bool(below), symbol("∂"), power]
    total = [Scripts(superscript=(digits(str(sum(orders))),))] * (sum(orders) > 1)
    arguments = fenced(separated(writing.parts(term)))
    top, bottom = (
        sequence(symbol("∂"), *total, Piece(dressed(function)), arguments),
        sequence(*below),
    )
    return structure(Fraction(top.row, bottom.row), top, bottom, level=STACKED)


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


def _vector_product(sign: str) -> Form:
    def form(term: Term, writing: Writing) -> Piece | None:
        """Between anything but vectors, the sign would read back as a plain product."""
        shown = [is_written_vector(part, writing.vocabulary.vectors) for part in term.args]
        if shown != [True, True] or term.args[1].head == "grad":
            return None
        left, right = writing.parts(term, level=Level.PRODUCT + 1)
        return sequence(left, symbol(sign), right, level=OPEN_ENDED)

    return form


FORMS: dict[str, Form] = {
    "integrate": _integral,
    "sum": _counted,
    "product": _counted,
    "limit": _limit,
    "diff": _derivative,
    "partial": _derivative,
    "grad": _nabla(),
    "div": _nabla(symbol("*")),
    "curl": _nabla(symbol("×")),
    "laplacian": _nabla(Scripts(superscript=(digits("2"),))),
    "advect": _advection,
    "dot": _vector_product("·"),
    "cross": _vector_product("×"),
}
