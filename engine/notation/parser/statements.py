"""A whole row: a formula, a definition, or a statement that starts with a keyword."""

from contextlib import suppress
from dataclasses import dataclass, replace

from scarab.engine.errors import ScarabError
from scarab.engine.limits import deep_recursion
from scarab.engine.notation.nodes import Fence, Kind, Row, Space, Token, is_token, symbol
from scarab.engine.notation.operators import Level
from scarab.engine.notation.parser import dressing, lists
from scarab.engine.notation.parser.cursor import Cursor, Part, PartSpans, Reading
from scarab.engine.notation.parser.expressions import expression
from scarab.engine.notation.parser.hints import hints
from scarab.engine.notation.parser.notation_statements import operator_statement
from scarab.engine.notation.parser.waiting_operators import with_holes
from scarab.engine.notation.places import slots_of
from scarab.engine.notation.symbols import STATEMENT_WORDS
from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.notation.written import Written
from scarab.engine.terms import Apply, Constant, Name, Term, heads, subterms
from scarab.engine.terms.binding import as_variables, open_subscripts, settle_bound_names
from scarab.engine.terms.names import split_indices

_DEFINABLE = "Left of := stands a name, a call such as f(x), or an indexed name such as p_n."


@dataclass(frozen=True)
class Parsed(Written):
    notes: tuple[str, ...] = ()


def parse(row: Row, vocabulary: Vocabulary, *, is_plain: bool = False) -> Parsed:
    """The meaning of a row. A missing operand is a hole; anything else amiss is a ScarabError."""
    with deep_recursion():
        reading = Reading(vocabulary, expression, is_plain=is_plain)
        part = _statement(Cursor(reading, row))
        if reading.called & reading.multiplied:
            # A later `y(0)` showed that an earlier `y(t + 1)` was a call.
            reading = Reading(vocabulary, expression, called=reading.called, is_plain=is_plain)
            part = _statement(Cursor(reading, row))
    term = settle_bound_names(with_holes(part.term) if reading.has_waiting_operator else part.term)
    notes = dict.fromkeys([*reading.notes, *hints(term, reading.vocabulary)])
    return Parsed(term, row, PartSpans(part), tuple(notes))


def _statement(cursor: Cursor) -> Part:
    while cursor.end and _is_trailing(cursor.row[cursor.end - 1]):
        cursor.end -= 1
    start, keyword = cursor.index, cursor.sign
    if keyword in STATEMENT_WORDS:
        cursor.advance()
        operands = _after_keyword(cursor, keyword)
        lists.finish(cursor)
        return cursor.apply(f"!{keyword}", operands, start)
    if any(is_token(node, Kind.SYMBOL, ":=") for node in cursor.row):
        return _definition(cursor)
    return lists.whole(cursor)


def _is_trailing(node: object) -> bool:
    return isinstance(node, Space) or (isinstance(node, Token) and node.text in (";", ".", ","))


def _after_keyword(cursor: Cursor, keyword: str) -> list[Part]:
    start = cursor.index
    if keyword == "assume":
        claims = lists.items(cursor)
        return [claims[0] if len(claims) == 1 else cursor.apply(heads.AND, claims, start)]
    if keyword == "forget":
        return _forgotten(cursor)
    if keyword == "depends":
        dependents = cursor.apply(heads.LIST, _names(cursor), start)
        cursor.expect("on", "depends u, v on x, y")
        start = cursor.index
        return [dependents, cursor.apply(heads.LIST, _names(cursor), start)]
    if keyword == "operator":
        return operator_statement(cursor)
    if keyword == "noncommuting":
        return _names(cursor)
    if keyword == "reset":
        return []
    label = _name(cursor)
    if keyword == "rule":
        cursor.expect(":", "rule r: f(?a) -> ?a")
    else:
        cursor.expect("=", "set digits = 30")
    return [label, lists.whole(cursor)]


def _name(cursor: Cursor) -> Part:
    start = cursor.index
    return cursor.leaf(dressing.dressed_name(cursor), start)


def _names(cursor: Cursor) -> list[Part]:
    found = [_name(cursor)]
    while cursor.take(","):
        found.append(_name(cursor))
    return found


def _forgotten(cursor: Cursor) -> list[Part]:
    """Names, even those of functions and constants, and assumptions."""
    found = []
    while True:
        before = cursor.consumed
        if (declared := _declared_sign(cursor)) is not None:
            found.append(declared)
            if cursor.take(","):
                continue
            return found
        part = _name(cursor) if dressing.starts_name(cursor.node) or cursor.node is None else None
        if part is None or (cursor.node is not None and cursor.sign != ","):
            cursor.move_to(before)
            part = cursor.expression(Level.OR)
        found.append(part)
        if not cursor.take(","):
            return found


def _declared_sign(cursor: Cursor) -> Part | None:
    """The name of the operator whose sign stands here alone."""
    start, reading = cursor.index, cursor.reading
    operator = reading.after_operand.get(cursor.sign) or reading.prefix.get(cursor.sign)
    following = cursor.row[start + 1 : cursor.end][:1]
    if operator is None or not operator.glyph or following not in ((), (symbol(","),)):
        return None
    cursor.advance()
    return cursor.leaf(Name(operator.head), start)


def _definition(cursor: Cursor) -> Part:
    start = cursor.index
    target = _target(cursor)
    if not cursor.take(":="):
        raise cursor.error(_DEFINABLE)
    body = lists.whole(cursor)
    definition = cursor.apply(heads.DEFINE, [target, body], start)
    return replace(definition, term=_with_parameters_bound(target.term, body.term))


def _target(cursor: Cursor) -> Part:
    """Read what is being defined, and let the rest of the statement know it."""
    start, reading = cursor.index, cursor.reading
    if (operation := _operation_as_target(cursor)) is not None:
        return operation
    if not dressing.starts_name(cursor.node):
        raise cursor.error(_DEFINABLE)
    target = _name(cursor)
    known = reading.vocabulary
    functions, values = known.user_functions, known.user_names
    if isinstance(fence := cursor.node, Fence) and fence.left == "(":
        parameters = _parameters(cursor)
        cursor.advance()
        letter, indices = split_indices(target.term)
        if indices and (target.term.head or _is_mentioned_later(cursor, indices)):
            known = reading.vocabulary = replace(known, families=known.families | {repr(letter)})
        if not isinstance(target.term, Name):
            return cursor.apply(heads.CALL, [target, *parameters], start)
        if "'" in (function := target.term.name):
            raise ScarabError("Define the function itself, not its derivative.", span=target.span)
        shadowing = {p.term.name for p in parameters if isinstance(p.term, Name)}
        functions = functions | {function}
        values = (values - {function}) | (shadowing & known.builtin_functions.keys())
        target = cursor.apply(function, parameters, start)
    elif isinstance(target.term, Name):
        functions, values = functions - {target.term.name}, values | {target.term.name}
    reading.vocabulary = replace(known, user_functions=functions, user_names=values)
    return target


def _operation_as_target(cursor: Cursor) -> Part | None:
    """The left of `a ⊗ b := …`, for an operator that the user has declared."""
    reading = cursor.reading
    declared = {op.head for op in reading.vocabulary.operators if op.glyph}
    if declared & reading.vocabulary.user_functions:
        with suppress(ScarabError):
            trial = Cursor(Reading(reading.vocabulary, expression), cursor.row)
            head = trial.expression(Level.NOT).term.head
            if head in declared & reading.vocabulary.user_functions:
                return cursor.expression(Level.NOT)
    return None


def _is_mentioned_later(cursor: Cursor, indices: tuple[Term, ...]) -> bool:
    rest = cursor.row[cursor.index : cursor.end]
    return any(isinstance(index, Name) and _spells(rest, index.name) for index in indices)


def _spells(row: Row, letter: str) -> bool:
    return any(
        letter in node.text.split("_")
        if isinstance(node, Token)
        else any(_spells(inner, letter) for _, inner in slots_of(node))
        for node in row
    )


def _parameters(cursor: Cursor) -> list[Part]:
    body = cursor.inside("body")
    found = []
    while body.node is not None:
        found.append(body.expression(Level.SUM))
        if not body.take(","):
            lists.finish(body)
    return found


def _with_parameters_bound(target: Term, body: Term) -> Term:
    """Make parameters variables, even `e` and `i`, and indices of subscripts that are used."""
    if target.head == heads.CALL:
        defined, parameters = target.args[0], target.args[1:]
    elif heads.is_function(target.head):
        defined, parameters = Name(target.head), target.args
    else:
        defined, parameters = target, ()
    used = set(_mentioned(body))
    subscripts = [name for index in split_indices(defined)[1] for name in _mentioned(index)]
    indices = [name for name in subscripts if name in used or defined.head]
    names = [name for parameter in parameters for name in _mentioned(parameter)]
    definition = as_variables(Apply(heads.DEFINE, [target, body]), [*indices, *names])
    # In `f(v) := c_v v`, c_v is one name, unless a family is defined: the kernel knows that.
    return open_subscripts(definition, map(Name, indices))


def _mentioned(term: Term) -> list[str]:
    """The names in a term, and those in the subscripts of its names and functions."""
    found = []
    for part in subterms(term):
        if isinstance(part, Name | Constant):
            found.append(part.name)
        named = Name(part.head.rstrip("'")) if heads.is_function(part.head) else part
        if isinstance(named, Name):
            found += [index.name for index in split_indices(named)[1] if isinstance(index, Name)]
    return found
