"""Calls: with brackets, without them as in `sin x`, or in a notation of their own."""

from scarab.engine.notation.formatter.leaves import dressed
from scarab.engine.notation.formatter.pieces import (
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
    Accent,
    Font,
    Fraction,
    Grid,
    Kind,
    Node,
    Radical,
    Scripts,
    Token,
    digits,
    name,
    symbol,
    word,
)
from scarab.engine.notation.operators import Level
from scarab.engine.notation.printed import PRINTED
from scarab.engine.terms import (
    HOLE,
    TRUE,
    Apply,
    Constant,
    Integer,
    Name,
    Term,
    heads,
    split_sign,
)
from scarab.engine.terms.names import split_derived, split_indices
from scarab.engine.terms.vector_forms import is_written_vector

# Other spellings, which the parser knows too, that are the usual ones in print.
_PRINTED = {"gamma": "Gamma", "re": "Re", "im": "Im", "ei": "Ei", "si": "Si", "ci": "Ci"}
_PRINTED |= {"shi": "Shi", "chi": "Chi", "sign": "sgn"}
_INVERSES = {f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan", "cot", "sec", "csc")}
_INVERSES |= {f"a{name}": f"ar{name}" for name in ("sinh", "cosh", "tanh")}


def plain_call(term: Term, writing: Writing) -> Piece:
    function, orders = split_derived(term)
    arguments = writing.parts(term)
    if len(term.args) == 1:
        is_single = len(term.args[0].args) <= 2  # several clauses of a `where` need brackets
        arguments = writing.parts(term, level=Level.WHERE if is_single else Level.GUARD)
    head = term.head
    if len(orders) > 1 and any(orders):
        counts = separated([Piece((digits(str(order)),)) for order in orders])
        if not writing.linear:
            marked = raised(Piece(dressed(function)), fenced(counts))
            return sequence(marked, fenced(separated(arguments)))
        counts = fenced(counts, "[", "]")
        head, arguments = "derivative", [Piece((name(function),)), counts, *arguments]
    elif writing.linear and not _reads_as_call(term, writing):
        head, arguments = "call", [Piece((name(head),)), *arguments]
    is_ours = head in writing.vocabulary.builtin_functions and not writing.vocabulary.is_users(head)
    if writing.linear or (is_ours and head not in _PRINTED) or head.count("_") > 1:
        spelling = Piece((name(head),))
    else:
        spelling = Piece(dressed(_PRINTED[head] if is_ours else head))
    return sequence(spelling, fenced(separated(arguments)))


def _reads_as_call(term: Term, writing: Writing) -> bool:
    if writing.vocabulary.function(term.head) or "'" in term.head or len(term.args) != 1:
        return True
    negative, argument = split_sign(term.args[0])
    return not isinstance(argument, Apply) and not (
        negative and isinstance(argument, Name | Constant)
    )


def _call_in(term: Term) -> Term:
    """The call that a term such as `sin(x)^2` raises, or else the term."""
    match term:
        case Apply(heads.POWER, (base, Integer(value))) if value > 1:
            return base
    return term


def is_bare(term: Term, writing: Writing) -> bool:
    """Whether it is written `sin x`, `sin² x` or `sin²(x + 1)`."""
    call = _call_in(term)
    is_known = writing.vocabulary.is_bare(call.head) and call.head != "exp"
    return not writing.linear and is_known and len(call.args) == 1


def bare_call(term: Term, writing: Writing, brackets: bool) -> Piece:
    call = _call_in(term)
    items: list[Node | Piece] = [name(_bare_spelling(call.head, writing))]
    path: tuple[int, ...] = (0,)
    if call is not term:
        exponent = writing.part(term, 1)
        items.append(structure(Scripts(superscript=exponent.row), exponent))
        path = (0, 0)
    argument = writing.part(term, *path)
    is_short = isinstance(call.args[0], Name | Constant | Integer) and call.args[0] is not HOLE
    if is_short and not brackets:
        return sequence(*items, argument, level=STACKED)
    return sequence(*items, fenced(argument), level=Level.ATOM if call is term else Level.POWER)


def _bare_spelling(function: str, writing: Writing) -> str:
    spelling = _INVERSES.get(function, function)
    return function if writing.vocabulary.is_users(spelling) else spelling


def closed(term: Term, writing: Writing) -> Piece | None:
    """`sin(x)` for `sin x`, for use where what follows would run into the argument."""
    return bare_call(term, writing, brackets=True) if is_bare(term, writing) else None


def _as_in_books(term: Term, writing: Writing) -> Piece | None:
    """J₂(x), unless the formula has a J of its own."""
    form = PRINTED[term.head]
    is_taken = form.font is not Font.SCRIPT and form.letter in writing.letters
    if len(term.args) not in form.arities or is_taken:
        return None
    arguments = writing.parts(term)
    items: list[Node | Piece] = [Token(Kind.NAME, term.head, Font.PRINTED)]
    if form.lowered is not None and form.lowered < len(arguments):
        index = arguments.pop(form.lowered)
        items.append(structure(Scripts(index.row), index))
    return sequence(*items, fenced(separated(arguments)))


def _root(term: Term, writing: Writing) -> Piece | None:
    if len(term.args) != (1 if term.head == "sqrt" else 2):
        return None
    radicand, *index = writing.parts(term)
    node = Radical(radicand.row, index[0].row if index else None)
    return structure(node, *index, radicand, level=STACKED)


def _enclosed(left: str, right: str) -> Form:
    def form(term: Term, writing: Writing) -> Piece | None:
        return fenced(writing.part(term, 0), left, right) if len(term.args) == 1 else None

    return form


def _absolute(term: Term, writing: Writing) -> Piece | None:
    """Bars round a vector would be read as its length."""
    is_of_vector = any(is_written_vector(part, writing.vocabulary.vectors) for part in term.args)
    return None if is_of_vector else _enclosed("|", "|")(term, writing)


def _conjugate(term: Term, writing: Writing) -> Piece | None:
    if len(term.args) != 1:
        return None
    base = writing.part(term, 0)
    return structure(Accent("overline", base.row), base)


def _transpose(term: Term, writing: Writing) -> Piece | None:
    if len(term.args) != 1:
        return None
    base = placed(closed(term.args[0], writing) or writing.done[term.args[0]], (0,), Level.ATOM)
    return raised(base, Piece((Token(Kind.NAME, "T", Font.SANS),)))


def _binomial(term: Term, writing: Writing) -> Piece | None:
    if len(term.args) != 2:
        return None
    top, bottom = writing.parts(term)
    return fenced(structure(Fraction(top.row, bottom.row, bar=False), top, bottom))


def _logarithm(term: Term, writing: Writing) -> Piece | None:
    if len(term.args) != 2 or not isinstance(term.args[1], Integer):
        return None
    argument, base = writing.parts(term)
    return sequence(name("log"), structure(Scripts(base.row), base), fenced(argument))


def _order(term: Term, writing: Writing) -> Piece | None:
    """O((x − 1)², x → 1)."""
    if len(term.args) != 3:
        return None
    size, variable, point = writing.parts(term, level=Level.OR)
    return sequence(name("O"), fenced(separated([size, sequence(variable, symbol("→"), point)])))


def _cases(term: Term, writing: Writing) -> Piece | None:
    if not term.args or any(branch.head != heads.IF for branch in term.args):
        return None
    cells = []
    for index, branch in enumerate(term.args):
        condition = sequence(word("if"), writing.part(term, index, 1, level=Level.OR))
        cells.append(writing.part(term, index, 0, level=Level.ARROW))
        cells.append(sequence(word("otherwise")) if branch.args[1] is TRUE else condition)
    rows = [cell.row for cell in cells]
    grid = Grid(tuple(zip(rows[::2], rows[1::2], strict=True)), "cases")
    return fenced(structure(grid, *cells), "{", "")._replace(level=Level.SIGN)


def indexed_call(term: Term, writing: Writing) -> Piece | None:
    if len(term.args) < 2:
        return None
    is_member = repr(split_indices(term.args[0])[0]) in writing.vocabulary.families
    if not is_member and not _reads_as_call(Apply("?", term.args[1:]), writing):
        return None
    function = placed(writing.done[term.args[0]], (0,), Level.ATOM)
    return sequence(function, fenced(separated(writing.parts(term, 1))))


# Forms for two dimensions only.
FORMS: dict[str, Form] = {
    **dict.fromkeys(PRINTED, _as_in_books),
    "sqrt": _root,
    "root": _root,
    "abs": _absolute,
    "norm": _enclosed("‖", "‖"),
    "floor": _enclosed("⌊", "⌋"),
    "ceiling": _enclosed("⌈", "⌉"),
    "conj": _conjugate,
    "binomial": _binomial,
    "log": _logarithm,
    "cases": _cases,
    "O": _order,
    "transpose": _transpose,
}
