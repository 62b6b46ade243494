"""The 2D notation of calculus: ∑, ∏, ∫, lim, d/dx and ∂."""

from scarab.engine.notation.nodes import (
    BigOperator,
    Fence,
    Font,
    Fraction,
    Kind,
    Node,
    Scripts,
    Space,
    Token,
    digits,
    is_token,
    name,
)
from scarab.engine.notation.operators import Level
from scarab.engine.notation.parser import dressing, lists, names
from scarab.engine.notation.parser.cursor import Cursor, Part
from scarab.engine.notation.parser.waiting_operators import acted_on
from scarab.engine.notation.partial_signs import may_differ
from scarab.engine.terms import (
    INFINITY,
    ONE,
    Apply,
    Name,
    Term,
    add,
    as_integer,
    call,
    free_names,
    heads,
)

_UPRIGHT_D = Token(Kind.NAME, "d", Font.UPRIGHT)
_SIDES = {"+": "right", "-": "left"}
_ONE_SIDED = {"↓": "+", "↘": "+", "↑": "-", "↗": "-"}
_INCREMENTS = {"delta": "δ", "D": "D", "d": "d"}
_TENSOR_INDICES = frozenset(map(Name, ("i", "j", "k", "mu", "nu", "alpha", "beta")))


def big_operator(cursor: Cursor, operator: BigOperator) -> Part:
    if operator.symbol in ("∑", "∏"):
        return _counted(cursor, operator)
    if operator.symbol == "∫":
        return _integral(cursor, operator)
    if operator.symbol == "lim" and operator.lower is not None:
        return _limit(cursor)
    raise cursor.error(f"{operator.symbol} has no meaning here that Scarab can compute with.")


def _variable(cursor: Cursor) -> Part:
    start = cursor.index
    return cursor.leaf(dressing.dressed_name(cursor), start)


def _counted(cursor: Cursor, operator: BigOperator) -> Part:
    start = cursor.index
    if operator.lower is not None and operator.upper is not None:
        lower = cursor.inside("lower")
        index = _variable(lower)
        lower.expect("=", "k = 1")
        limits = [lists.whole(lower), lists.whole(cursor.inside("upper"))]
    elif operator.lower is not None and (found := _bounded(cursor.inside("lower"))):
        index, *limits = found
    else:
        raise cursor.error(f"{operator.symbol} needs both limits, such as k = 1 below and n above.")
    cursor.advance()
    cursor.reading.counters.append(repr(index.term))
    operand = cursor.expression(Level.PRODUCT)
    cursor.reading.counters.pop()
    head = "sum" if operator.symbol == "∑" else "product"
    return cursor.apply(head, [operand, index, *limits], start)


def _bounded(lower: Cursor) -> list[Part]:
    """The index and its limits, from `n ≥ 0` or `1 ≤ k ≤ n`."""
    signs = [n.text for n in lower.row if isinstance(n, Token) and n.text in heads.RELATIONS]
    if signs == [heads.AT_LEAST] and dressing.starts_name(lower.node):
        index = _variable(lower)
        lower.expect(heads.AT_LEAST, "n ≥ 0")
        return [index, lists.whole(lower), Part(INFINITY)]
    if signs == [heads.AT_MOST] * 2:
        first = lower.expression(Level.SUM)
        lower.expect(heads.AT_MOST, "1 ≤ k ≤ n")
        index = _variable(lower)
        lower.expect(heads.AT_MOST, "1 ≤ k ≤ n")
        return [index, first, lists.whole(lower)]
    return []


def _limit(cursor: Cursor) -> Part:
    start, lower = cursor.index, cursor.inside("lower")
    variable = _variable(lower)
    side = []
    if (sign := _ONE_SIDED.get(lower.sign)) is not None:
        lower.advance()
        side = [_side(sign)]
    elif not lower.take("⟶"):
        lower.expect("→", "x → 0")
    if lower.sign in _SIDES and lower.row[lower.index + 1 :] == (digits("0"),):
        side = [_side(lower.sign)]  # x → +0
        lower.advance()
    last = lower.row[-1]
    raised = last.superscript if isinstance(last, Scripts) and last.subscript is None else None
    mark = raised[0] if raised is not None and len(raised) == 1 else last
    if isinstance(mark, Token) and mark.text in _SIDES:
        lower.end -= 1
        side = [_side(mark.text)]
    point = lists.whole(lower)
    cursor.advance()
    return cursor.apply("limit", [cursor.expression(Level.PRODUCT), variable, point, *side], start)


def _side(sign: str) -> Part:
    return Part(call(heads.EQUAL, Name("side"), Name(_SIDES[sign])))


def _is_differential(cursor: Cursor, index: int) -> bool:
    node = cursor.row[index]
    if not (isinstance(node, Token) and node.kind is Kind.NAME and node.text.startswith("d")):
        return False
    if node.text != "d":
        return len(node.text) == 2  # `dx` in plain text
    later = [n for n in cursor.row[index + 1 : cursor.end][:3] if not isinstance(n, Space)]
    if len(later) > 1 and is_token(later[0], Kind.NAME, "d") and dressing.starts_name(later[1]):
        return False  # the coefficient in ∫ cx + d dx
    return bool(later) and dressing.starts_name(later[0])


def _own_differential(cursor: Cursor) -> int | None:
    """The index of the `d` that closes an integral whose integrand starts here."""
    inner = 0
    # Where an upright d marks the differentials, an italic one is a variable.
    is_marked = _UPRIGHT_D in cursor.row
    for index in range(cursor.index, cursor.end):
        node = cursor.row[index]
        if isinstance(node, BigOperator) and node.symbol == "∫":
            inner += 1
        elif is_token(node, Kind.SYMBOL, *heads.RELATIONS):
            break
        elif _is_differential(cursor, index) and (node == _UPRIGHT_D or not is_marked):
            if not inner:
                return index
            inner -= 1
    return None


def _differential(cursor: Cursor) -> Part:
    token = cursor.node
    assert isinstance(token, Token)
    start = cursor.index
    cursor.advance()
    if isinstance(word := cursor.node, Token) and word.font is Font.OPERATOR and token.text == "d":
        raise cursor.error("A differential is that of a name, such as dx.", start)
    return _variable(cursor) if token.text == "d" else cursor.leaf(Name(token.text[1:]), start)


def _up_to_differential(cursor: Cursor, index: int) -> tuple[Part, Part]:
    """The integrand and the variable. With `∫ dx f`, the integrand follows."""
    if index == cursor.index:
        variable = _differential(cursor)
        follows = names.starts_operand(cursor) and not _is_differential(cursor, cursor.index)
        return cursor.expression(Level.PRODUCT) if follows else Part(ONE), variable
    end, cursor.end = cursor.end, index
    integrand = lists.whole(cursor)
    cursor.end = end
    cursor.move_to(index)
    return integrand, _differential(cursor)


def _integral(cursor: Cursor, operator: BigOperator) -> Part:
    start = cursor.index
    if (operator.lower is None) != (operator.upper is None):
        raise cursor.error("An integral needs both limits, or neither.")
    slots = () if operator.lower is None else ("lower", "upper")
    limits = [lists.whole(cursor.inside(slot)) for slot in slots]
    cursor.advance()
    if isinstance(cursor.node, Scripts) or cursor.sign in ("_", "^"):
        raise cursor.error("In plain text, write limits as integrate(f, x, a, b).")
    top = cursor.inside("numerator") if isinstance(cursor.node, Fraction) else None
    if (index := _own_differential(cursor)) is not None:
        integrand, variable = _up_to_differential(cursor, index)
        is_stacked = False
    elif top is not None and (index := _own_differential(top)) is not None:
        numerator, variable = _up_to_differential(top, index)
        lists.finish(top)
        quotient, fraction = [numerator, lists.whole(cursor.inside("denominator"))], cursor.index
        cursor.advance()
        integrand = cursor.apply(heads.DIVIDE, quotient, fraction)
        is_stacked = True
    else:
        raise cursor.error("This integral needs its differential, such as dx.", start)
    limits = [_without_variable(limit, variable.term) for limit in limits]
    if cursor.node is not None and _is_differential(cursor, cursor.index):
        raise cursor.error("Each differential needs an integral sign of its own.")
    if _is_integral_of_one(integrand.term) and names.starts_operand(cursor):
        raise cursor.error("Put the integrand before the differentials, as in ∫∫ f dx dy.")
    if (later := _later_factors(cursor, variable.term, limits, is_stacked)) is not None:
        integrand = Part(call(heads.MULTIPLY, integrand.term, later.term), None, (integrand, later))
    return cursor.apply("integrate", [integrand, variable, *limits], start)


def _is_integral_of_one(term: Term) -> bool:
    while term.head == "integrate" and term.args and term.args[0].head == "integrate":
        term = term.args[0]
    return term.head == "integrate" and term.args[:1] == (ONE,)


def _without_variable(limit: Part, variable: Term) -> Part:
    """The 0 of a limit that is written x = 0."""
    is_named = limit.term.head == heads.EQUAL and limit.term.args[0] is variable
    return limit.operands[1] if is_named and limit.operands else limit


def _later_factors(
    cursor: Cursor, variable: Term, limits: list[Part], is_stacked: bool
) -> Part | None:
    """The rest of an integrand whose differential stands inside it: ∫ dθ/2π cos²θ, ∫ r²dr e⁻ʳ."""
    before, place = cursor.consumed, (cursor.address, cursor.index)
    if place in cursor.reading.closed_integrals or cursor.is_after_wide_space:
        return None
    if is_stacked and limits:
        cursor.take("*")
    is_next = not limits and isinstance(cursor.node, BigOperator)
    if names.starts_operand(cursor) and not (is_next or _is_differential(cursor, cursor.index)):
        later = cursor.expression(Level.PRODUCT)
        in_limits = any(variable in free_names(limit.term) for limit in limits)
        if variable in free_names(later.term):
            is_inside = is_stacked or (bool(limits) and not in_limits)
            if not is_stacked:
                side = "inside" if is_inside else "outside"
                cursor.note(f"The factors after d{variable!r} are read as {side} the integral.")
            if is_inside:
                return later
    cursor.reading.closed_integrals.add(place)  # or a row of integrals would be read 2ⁿ times
    cursor.move_to(before)
    return None


def _is_d(node: Node | None) -> bool:
    is_letter = node in (name("d"), _UPRIGHT_D)
    return is_letter or is_token(node, Kind.SYMBOL, "∂")


def _order(cursor: Cursor) -> Part:
    if not (isinstance(node := cursor.node, Scripts) and node.superscript is not None):
        return Part(ONE)
    order = lists.whole(cursor.inside("superscript"))
    cursor.advance()
    return order


def looks_like_derivative(fraction: Fraction) -> bool:
    top, bottom = fraction.numerator, fraction.denominator
    return bool(top) and len(bottom) > 1 and _is_d(top[0]) and _is_d(bottom[0])


def derivative(cursor: Cursor, fraction: Fraction) -> Part | None:
    """`d/dx f`, `d²y/dx²` or `∂²u/∂x∂y`, if that is what this fraction is."""
    if (part := _leibniz(cursor, fraction)) is not None:
        return part
    match fraction.numerator, fraction.denominator:
        case (Token(Kind.NAME, sign), *_), (Token(Kind.NAME, below), Token(Kind.NAME), *_):
            if sign == below and (letter := _INCREMENTS.get(sign)):
                cursor.note(f"This is read as a quotient with a factor {letter}, not a derivative.")
    return None


def _leibniz(cursor: Cursor, fraction: Fraction) -> Part | None:
    if not (fraction.numerator and fraction.denominator and _is_d(fraction.denominator[0])):
        return None
    start, top, bottom = cursor.index, cursor.inside("numerator"), cursor.inside("denominator")
    is_partial = bottom.sign == "∂"
    variables: list[tuple[Part, Part]] = []
    while _is_d(bottom.node):
        bottom.advance()
        if not dressing.starts_name(bottom.node):
            return None
        variable = _variable_or_call(bottom) if is_partial else _variable(bottom)
        variables.append((variable, _order(bottom)))
    if bottom.node is not None or not _is_d(top.node):
        return None
    top.advance()
    order = _order(top)
    if top.node is not None and not names.starts_operand(top):
        return None
    if not _adds_up(order.term, [count.term for _, count in variables]):
        raise cursor.error("The orders above and below the bar of this derivative differ.")
    cursor.advance()
    function = _differentiated(cursor) if top.node is None else lists.whole(top)
    return _derivative_of(function, variables, is_partial, cursor, start)


def _differentiated(cursor: Cursor) -> Part:
    """Brackets end the operand in d/dx[u] v and d/dx(x²) v, but not in d/dx (x + 1)(x + 2)."""
    fence, before = cursor.node, cursor.consumed
    if not isinstance(fence, Fence) or fence.left not in ("(", "[", "{"):
        return acted_on(cursor, Level.PRODUCT)
    cursor.advance()
    is_dotted, is_followed = cursor.sign == "*", names.starts_operand(cursor)
    cursor.move_to(before)
    if not (is_dotted or is_followed):
        return acted_on(cursor, Level.PRODUCT)
    is_sum = any(is_token(node, Kind.SYMBOL, "+", "-") for node in fence.body[1:])
    is_closed = is_dotted or fence.left != "(" or not is_sum
    reach = "the bracket alone" if is_closed else "the whole product"
    cursor.note(f"The derivative is taken of {reach}. To change that, use brackets.")
    return acted_on(cursor, Level.PRODUCT + is_closed)


def _derivative_of(
    function: Part, variables: list[tuple[Part, Part]], is_partial: bool, cursor: Cursor, start: int
) -> Part:
    by = [variable.term for variable, _ in variables]
    is_by_call = not all(isinstance(variable, Name) for variable in by)
    differs = is_by_call or may_differ(function.term, by, cursor.reading.vocabulary)
    arguments = [part for pair in variables for part in pair if part.term is not ONE]
    if any(isinstance(count.term, Name) for _, count in variables):
        # A name after the variable would be a second variable.
        arguments = [Part(Apply(heads.LIST, [v.term, n.term])) for v, n in variables]
    head = "partial" if is_partial and differs else "diff"
    return cursor.apply(head, [function, *arguments], start)


def _variable_or_call(cursor: Cursor) -> Part:
    """The `q'(t)` of ∂L/∂q'(t), or a plain variable."""
    start, variable = cursor.index, _variable(cursor)
    if not (isinstance(cursor.node, Fence) and cursor.touches and isinstance(variable.term, Name)):
        return variable
    argument = lists.whole(cursor.inside("body"))
    cursor.advance()
    return cursor.apply(variable.term.name, [argument], start)


def plain_order(cursor: Cursor) -> Part:
    return cursor.expression(Level.ATOM) if cursor.take("^") else _order(cursor)


def plain_partial(cursor: Cursor) -> Part:
    """On one line: `∂u/∂t`, `∂²u/∂x∂y`, `∂/∂x f` or `∂_t u`."""
    start = cursor.index
    cursor.advance()
    if isinstance(node := cursor.node, Scripts) and node.subscript is not None:
        by = [(_variable(cursor.inside("subscript")), _order(cursor))]
        if node.superscript is None:
            cursor.advance()
        return _by_subscript(cursor, by, start)
    if cursor.take("_"):
        return _by_subscript(cursor, [(_variable(cursor), plain_order(cursor))], start)
    order = plain_order(cursor)
    function = None if cursor.sign == "/" else cursor.expression(Level.POWER)
    cursor.expect("/", "∂u/∂t")
    cursor.expect("∂", "∂u/∂t")
    read = _variable if function is None else _variable_or_call
    by = [(read(cursor), plain_order(cursor))]
    while not _adds_up(order.term, [count.term for _, count in by]):
        if not cursor.take("∂"):
            raise cursor.error(
                "The orders above and below the bar of this derivative differ.", start
            )
        by.append((read(cursor), plain_order(cursor)))
    return _derivative_of(function or acted_on(cursor, Level.PRODUCT), by, True, cursor, start)


def _by_subscript(cursor: Cursor, by: list[tuple[Part, Part]], start: int) -> Part:
    """In ∂_μ φ the subscript numbers the coordinates, and a derivative by μ would be 0."""
    function, variable = acted_on(cursor, Level.POWER), by[0][0].term
    if variable in _TENSOR_INDICES:
        own = free_names(function.term)
        if variable not in own.union(*map(cursor.reading.vocabulary.dependence.behind, own)):
            message = "Scarab does not read tensor indices. Name a variable, as in ∂_t u, or use ∇."
            raise cursor.error(message, start)
    return _derivative_of(function, by, True, cursor, start)


def _adds_up(total: Term, counts: list[Term]) -> bool:
    values = [value for count in counts if (value := as_integer(count)) is not None]
    return as_integer(total) == sum(values) if len(values) == len(counts) else total is add(*counts)
