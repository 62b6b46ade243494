"""Operators, brackets and statements. A form gives None where it does not apply."""

from dataclasses import replace
from itertools import pairwise

from scarab.engine.notation.folding import Folded
from scarab.engine.notation.formatter import functions
from scarab.engine.notation.formatter.declared import (
    named_operation,
    operator_statement,
    sign_token,
)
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
    Accent,
    Elision,
    Fence,
    Fraction,
    Grid,
    Kind,
    Node,
    Row,
    Scripts,
    Space,
    Token,
    is_token,
    symbol,
    word,
)
from scarab.engine.notation.operators import Level, Operator
from scarab.engine.notation.symbols import NAMED_GLYPHS
from scarab.engine.terms import (
    TRUE,
    Apply,
    Integer,
    Name,
    Term,
    heads,
    split_sign,
    subterm_at,
)

_CHAINED = ({heads.LESS, heads.AT_MOST}, {heads.GREATER, heads.AT_LEAST}, {heads.EQUAL})
_LONGEST_COLUMN = 8
_SHORTEST_IN_COLUMN = 12  # nodes to an entry


def by_table(term: Term, writing: Writing) -> Piece | None:
    """Any operator that needs no more than the table says."""
    count = len(term.args)
    for operator in writing.vocabulary.operators:
        fits = count >= 2 if operator.form == "flat" else count == 1 + operator.is_infix
        if operator.head == term.head and fits:
            return (named_operation if operator.glyph else _operation)(term, operator, writing)
    return None


def _operation(term: Term, operator: Operator, writing: Writing) -> Piece:
    sign, level = sign_token(operator.sign), operator.level
    if operator.form == "prefix":
        return sequence(sign, writing.part(term, 0, level=level + 1), level=level)
    if operator.form == "postfix":
        return sequence(writing.part(term, 0, level=Level.ATOM), sign, level=level)
    if not writing.linear and term.head == heads.OR:
        level = Level.AND + 1  # few readers know that `and` binds first
        return separated(writing.parts(term, level=level), sign)._replace(level=Level.OR)
    if term.head == heads.MEMBER and term.args[1].head in (heads.LIST, heads.TUPLE):
        sign = word("in")  # x ∈ [0, 1] would be an interval
    is_triple = (term.head, term.args[0].head) == (heads.CROSS, heads.DOT)  # u·v×w is u·(v×w)
    first = writing.part(term, 0, level=level + (operator.form != "left" or is_triple))
    rest = writing.parts(term, 1, level=level + (operator.form != "right"))
    if term.head == heads.DOT and term.args[1].head == "grad":  # v·∇w
        return separated([first, writing.part(term, 1)], sign)._replace(level=OPEN_ENDED)
    return separated([first, *rest], sign)._replace(level=level)


def _sum(term: Term, writing: Writing) -> Piece:
    items: list[Node | Piece] = []
    for index, operand in enumerate(term.args):
        if index and operand.head not in (heads.NEGATE, heads.PLUS_MINUS):
            items.append(symbol("+"))
        items.append(writing.part(term, index, level=Level.SIGN))
    return sequence(*items, level=Level.SUM)


def _product(term: Term, writing: Writing) -> Piece:
    last = len(term.args) - 1
    factors = []
    for index, factor in enumerate(term.args):
        leads = index == 0 and factor.head not in (heads.MULTIPLY, heads.CROSS)
        level = Level.PRODUCT if leads else Level.PRODUCT + 1
        piece = writing.done[factor]
        if index < last and not functions.is_bare(term.args[index + 1], writing):
            piece = functions.closed(factor, writing) or piece
        stays_open = index == last and piece.level == OPEN_ENDED and factor.head != heads.MULTIPLY
        factors.append(placed(piece, (index,), OPEN_ENDED if stays_open else level))
    items: list[Node | Piece] = [factors[0]]
    for index, (left, right) in enumerate(pairwise(factors), 1):
        items += [*_between(left.row, right.row, term.args[index], writing), right]
    return sequence(*items, level=min(Level.PRODUCT, factors[-1].level))


def _between(left: Row, right: Row, factor: Term, writing: Writing) -> list[Node]:
    """Nothing, where factors can stand side by side and still be read as they are meant."""
    dot: list[Node] = [symbol("*")]
    first = right[0]
    ending = next((n for n in reversed(left) if not isinstance(n, Scripts)), left[-1])
    if writing.linear or is_token(first, Kind.NUMBER) or is_token(ending, Kind.SYMBOL, "%", "?"):
        return dot
    if is_token(first, Kind.SYMBOL, "%"):
        return dot  # p% would be per cent
    if isinstance(first, Fraction) and is_token(ending, Kind.NUMBER):
        return dot
    if isinstance(first, Fence) and _would_attach(ending, first, factor, writing):
        return [Space()] if first.left == "[" else dot  # a dot between vectors is their dot product
    if is_token(ending, Kind.NAME, "d") and ending is left[-1] and not isinstance(first, Fence):
        return dot  # d x would be a differential
    if isinstance(ending, Token) and _is_word(ending):
        return dot if ending.text in writing.vocabulary.builtin_functions else [Space()]
    base = factor.args[0] if factor.head == heads.POWER else factor
    is_raised = base is not factor and not heads.is_function(base.head)
    is_variable = isinstance(factor, Name) or is_raised
    return (
        [Space()]
        if is_variable and _is_word(first) and not functions.is_bare(factor, writing)
        else []
    )


def _is_word(node: Node) -> bool:
    is_name = isinstance(node, Token) and node.kind is Kind.NAME
    return (
        is_name and isinstance(node, Token) and len(node.text) > 1 and node.text not in NAMED_GLYPHS
    )


def _would_attach(ending: Node, fence: Fence, factor: Term, writing: Writing) -> bool:
    """Whether brackets after this would be read as a call or an index."""
    if fence.left == "[":
        return not is_token(ending, Kind.NUMBER)
    while isinstance(ending, Accent) and ending.base:
        ending = ending.base[0]
    if fence.left != "(" or not isinstance(ending, Token) or ending.kind is Kind.NUMBER:
        return False
    while factor.head in (heads.POWER, "factorial", "factorial2") and factor.args:
        factor = factor.args[0]
    is_lone = not isinstance(split_sign(factor)[1], Apply) or factor.head == heads.TUPLE
    is_lone = is_lone or factor.head in heads.RELATIONS
    is_function = writing.vocabulary.function(ending.text) or ending.text in writing.called
    return is_lone or bool(is_function) or ending.text == "'"


def _quotient(term: Term, writing: Writing) -> Piece | None:
    if writing.linear:
        return None
    top, bottom = writing.parts(term)
    return structure(Fraction(top.row, bottom.row), top, bottom, level=STACKED)


def _power(term: Term, writing: Writing) -> Piece:
    if writing.linear:
        base = writing.part(term, 0, level=Level.POSTFIX)
        exponent = writing.part(term, 1, level=Level.POSTFIX)
        return sequence(base, symbol("^"), exponent, level=Level.POWER)
    if functions.is_bare(term, writing):
        return functions.bare_call(term, writing, brackets=False)
    base = functions.closed(term.args[0], writing) or writing.done[term.args[0]]
    return raised(placed(base, (0,), Level.ATOM), writing.part(term, 1))


def _conjunction(term: Term, writing: Writing) -> Piece | None:
    runs = [[0]]
    for index, (left, right) in enumerate(pairwise(term.args), 1):
        is_one_way = any({left.head, right.head} <= kind for kind in _CHAINED)
        if is_one_way and left.args[1] == right.args[0]:
            runs[-1].append(index)
        else:
            runs.append([index])
    if len(runs) == len(term.args) or (writing.linear and len(runs) > 1):
        return None  # a chain among other claims would read back as one claim
    level = Level.RELATION if len(runs) == 1 else Level.AND
    chains = [_chain(term, run, writing) for run in runs]
    return separated(chains, word("and"))._replace(level=level)


def _chain(term: Term, run: list[int], writing: Writing) -> Piece:
    if len(run) == 1:
        return writing.part(term, run[0], level=Level.AND + 1)
    items: list[Node | Piece] = [writing.part(term, run[0], 0, level=Level.RELATION + 1)]
    for index in run:
        side = writing.part(term, index, 1, level=Level.RELATION + 1)
        items += [symbol(term.args[index].head), side]
    return sequence(*items, level=Level.RELATION)


def _list(term: Term, writing: Writing) -> Piece:
    lines = [] if writing.linear else [line for line in term.args if not isinstance(line, Folded)]
    widths = {len(line.args) if line.head == heads.LIST else 0 for line in lines}
    if len(widths) != 1 or max(widths) < 1:
        return fenced(separated(writing.parts(term)), "[", "]")
    cells = [
        _folded_line(line.elision, lines[0], len(lines))
        if isinstance(line, Folded)
        else [writing.part(term, m, n) for n in range(len(line.args))]
        for m, line in enumerate(term.args)
    ]
    return _matrix(cells, "c" if widths == {1} else "")


def _matrix(lines: list[list[Piece]], columns: str = "") -> Piece:
    grid = Grid(tuple([tuple([cell.row for cell in line]) for line in lines]), columns=columns)
    return fenced(structure(grid, *[cell for line in lines for cell in line]), "[", "]")


def _folded_line(elision: Elision, model: Term, shown: int) -> list[Piece]:
    """Dots down each column. The count stands where they cross the folded columns, or first."""
    cells = [replace(elision, noun="", dots="⋮") for _ in model.args]
    cells[0] = replace(elision, dots="⋮")
    for place, entry in enumerate(model.args):
        if isinstance(entry, Folded) and not entry.elision.noun:
            width = len(model.args) - 1
            hidden = (shown + elision.count) * (width + entry.elision.count) - shown * width
            cells[0] = replace(cells[0], noun="")
            cells[place] = replace(elision, count=hidden, noun="entries", dots="⋱")
    return [Piece((cell,)) for cell in cells]


def column(term: Term, writing: Writing) -> Piece | None:
    """A whole result that is a short list of long formulas, as a column vector."""
    if term.head != heads.LIST or not 2 <= len(term.args) <= _LONGEST_COLUMN:
        return None
    is_vector = not any(
        entry.head == heads.LIST or isinstance(entry, Folded) for entry in term.args
    )
    if not is_vector or term.size < _SHORTEST_IN_COLUMN * len(term.args):
        return None
    return _matrix([[entry] for entry in writing.parts(term)])


def _table(term: Term, writing: Writing) -> Piece:
    brackets = "{}" if term.head == heads.SET_TABLE else "[]"
    path: tuple[int, ...] = (0,) * (term.head == heads.SET_TABLE)
    clauses: list[Node | Piece] = []
    is_joined = True
    while is_joined:
        is_joined = subterm_at(term, path).head == heads.JOINED
        path += (0,) * is_joined
        clauses += [word("for"), writing.part(term, *path, 1), word("in")]
        clauses.append(writing.part(term, *path, 2, level=Level.CONVERT))
        if len(subterm_at(term, path).args) > 3:
            clauses += [word("if"), writing.part(term, *path, 3, level=Level.ARROW)]
        path += (0,)
    return fenced(sequence(writing.part(term, *path, level=Level.ARROW), *clauses), *brackets)


def _subscript(term: Term, writing: Writing) -> Piece:
    base, index = writing.parts(term)
    if writing.linear and term.args[0].head == heads.SUBSCRIPT:
        path: tuple[int, ...] = (0,)
        indices = [index]
        while subterm_at(term, path).head == heads.SUBSCRIPT:
            indices.insert(0, writing.part(term, *path, 1))
            path += (0,)
        return sequence(writing.part(term, *path), symbol("_"), fenced(separated(indices)))
    if writing.linear:
        is_label = isinstance(term.args[1], Name | Integer) and len(index.row) == 1
        is_label = is_label and not repr(term.args[1]).startswith("?")
        return sequence(base, symbol("_"), index if is_label else fenced(index))
    if isinstance(last := base.row[-1], Scripts) and last.subscript:
        return Piece((*base.row[:-1], Scripts((*last.subscript, symbol(","), *index.row))))
    return sequence(Piece(base.row), structure(Scripts(index.row), index))


def _guarded(term: Term, writing: Writing) -> Piece | None:
    if term.args[1] is not TRUE:
        return None
    value = writing.part(term, 0, level=Level.ARROW)
    return sequence(value, word("otherwise"), level=Level.GUARD)


def _where(term: Term, writing: Writing) -> Piece:
    clauses = separated(writing.parts(term, 1, level=Level.OR))
    return sequence(writing.part(term, 0), word("where"), clauses, level=Level.WHERE)


def _statement(term: Term, writing: Writing) -> Piece:
    parts = writing.parts(term, level=Level.WHERE)
    keyword = word(term.head[1:])
    if term.head == heads.DEFINE:
        target = functions.closed(term.args[0], writing) or parts[0]
        items: list[Node | Piece] = [placed(target, (0,)), symbol(":="), parts[1]]
    elif term.head == heads.DEPENDS:
        sides = [
            separated([writing.part(term, side, n) for n in range(len(term.args[side].args))])
            for side in (0, 1)
        ]
        items = [keyword, sides[0], word("on"), sides[1]]
    else:
        separator = {heads.RULE: ":", heads.SETTING: "="}.get(term.head, ",")
        items = [keyword, separated(parts, symbol(separator))]
    return sequence(*items, level=Level.STATEMENT)


FORMS: dict[str, Form] = {
    heads.ADD: _sum,
    heads.MULTIPLY: _product,
    heads.DIVIDE: _quotient,
    heads.POWER: _power,
    heads.AND: _conjunction,
    heads.LIST: _list,
    heads.SET: lambda term, writing: fenced(separated(writing.parts(term)), "{", "}"),
    heads.TUPLE: lambda term, writing: fenced(separated(writing.parts(term))),
    heads.INDEX: lambda term, writing: sequence(
        placed(functions.closed(term.args[0], writing) or writing.done[term.args[0]], (0,)),
        fenced(separated(writing.parts(term, 1)), "[", "]"),
    ),
    **dict.fromkeys((heads.TABLE, heads.JOINED, heads.SET_TABLE), _table),
    heads.CALL: functions.indexed_call,
    heads.OPERATOR: operator_statement,
    heads.SUBSCRIPT: _subscript,
    heads.IF: _guarded,
    heads.WHERE: _where,
    heads.REFERENCE: lambda term, writing: Piece(sequence(symbol("%"), *writing.parts(term)).row),
    **dict.fromkeys(
        (
            heads.DEFINE,
            heads.ASSUME,
            heads.DEPENDS,
            heads.RULE,
            heads.FORGET,
            heads.RESET,
            heads.NONCOMMUTING,
            heads.SETTING,
        ),
        _statement,
    ),
}
