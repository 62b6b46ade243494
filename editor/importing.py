"""Bringing in rows and text from elsewhere, so that editing does not change how they read."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from scarab.editor.names import Recogniser, Setting, offsets
from scarab.editor.state import MAX_DEPTH, Direction, EditState, depth_of
from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import format_term
from scarab.engine.notation.lexer import read_text
from scarab.engine.notation.nodes import (
    Fence,
    Kind,
    Node,
    Row,
    Space,
    Token,
    digits,
    is_token,
    name,
    symbol,
)
from scarab.engine.notation.parser import parse
from scarab.engine.notation.places import slots_of, with_slot
from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.terms import HOLE, subterms


def row_from_text(text: str, vocabulary: Vocabulary) -> Row:
    """The text in two dimensions if it is a whole formula, and otherwise as it stands."""
    text = _one_statement(text)
    with suppress(ScarabError):
        linear = read_text(text)
        if depth_of(linear) <= MAX_DEPTH:
            row = _in_two_dimensions(linear, vocabulary)
            return row if depth_of(row) <= MAX_DEPTH else linear
    return tuple(map(_character, text))


def _one_statement(text: str) -> str:
    """With its round brackets paired, and `;` between statements, which must not multiply."""
    joined, open_brackets = "", 0
    for line in filter(None, [line.partition("#")[0].strip() for line in text.splitlines()]):
        joined += (" " if open_brackets > 0 else ";") + line
        open_brackets += sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))
    unclosed = joined.count("(") - joined.count(")") if open_brackets else 0
    return "(" * -unclosed + joined[1:] + ")" * unclosed


def _in_two_dimensions(linear: Row, vocabulary: Vocabulary) -> Row:
    if not any(map(_stands_for_structure, _all_nodes(linear))):
        return linear
    try:
        term = parse(linear, vocabulary).term
        if HOLE in subterms(term):
            return linear
        row = format_term(term).row
        if parse(row, vocabulary).term is not term:
            return linear
    except ScarabError:
        return linear
    # A leading plus means nothing alone, but joins what is pasted to what stands before it.
    return (linear[0], *row) if linear[0] == symbol("+") != row[0] else row


def insert_row(state: EditState, row: Row, vocabulary: Vocabulary) -> EditState:
    """Insert the row so that its names neither split nor run into their neighbours."""
    if not row:
        return state
    state = state.inserted()
    whole_names = state.whole_names | frozenset(_whole_names(row, vocabulary))
    nodes = _kept_apart(row, Recogniser(vocabulary, whole_names), Setting(state.slot))
    if _is_lettered(state.neighbour(Direction.BACKWARD)) and _is_lettered(nodes[0]):
        nodes = (Space(), *nodes)
    if _is_lettered(state.neighbour(Direction.FORWARD)) and _is_lettered(nodes[-1]):
        nodes = (*nodes, Space())
    return replace(state.inserted(*nodes), whole_names=whole_names)


def _character(character: str) -> Node:
    if character.isspace() or not character.isprintable():
        return Space()
    if character in "0123456789":
        return digits(character)
    return name(character) if character.isalpha() else symbol(character)


def _stands_for_structure(node: Node) -> bool:
    if isinstance(node, Fence):
        return node.left == "[" and any(isinstance(inner, Fence) for inner in node.body)
    return is_token(node, Kind.SYMBOL, "/", "^", "_", "√") or is_token(node, Kind.NAME, "sqrt")


def _is_lettered(node: Node | None) -> bool:
    return is_token(node, Kind.NAME) or is_token(node, Kind.WORD)


def _all_rows(row: Row) -> Iterator[Row]:
    pending = [row]
    while pending:
        yield (row := pending.pop())
        pending += [inner for node in row for _, inner in slots_of(node)]


def _all_nodes(row: Row) -> Iterator[Node]:
    return (node for inner in _all_rows(row) for node in inner)


def _whole_names(top: Row, vocabulary: Vocabulary) -> Iterator[str]:
    for row in _all_rows(top):
        for node, following in zip(row, (*row[1:], None), strict=False):
            if isinstance(node, Token) and node.kind is Kind.NAME and len(node.text) > 1:
                is_called = isinstance(following, Fence) and following.left == "("
                if not (is_called and node.text in vocabulary.known_names):
                    yield node.text


def _kept_apart(row: Row, recogniser: Recogniser, setting: Setting) -> Row:
    """With a token for each digit, and a space wherever tokens would join: p i is not π."""
    nodes: list[Node] = []
    for node in row:
        if isinstance(node, Token) and node.kind is Kind.NUMBER:
            nodes += [replace(node, text=digit) for digit in node.text]
            continue
        for slot, inner in slots_of(node):
            inside = Setting.inside(slot, nodes[-1] if nodes else None)
            node = with_slot(node, slot, _kept_apart(inner, recogniser, inside))
        nodes.append(node)
    while gaps := _missing_gaps(tuple(nodes), recogniser, setting):
        for index in reversed(gaps):
            nodes.insert(index, Space())
    return tuple(nodes)


def _missing_gaps(row: Row, recogniser: Recogniser, setting: Setting) -> list[int]:
    read = recogniser.row(row, setting)
    found = dict(zip(offsets(read), read, strict=False))
    misread = [found.get(offset) != node for offset, node in zip(offsets(row), row, strict=False)]
    solid = [_is_lettered(node) or is_token(node, Kind.NUMBER) for node in row]
    return [
        index
        for index in range(1, len(row))
        if solid[index - 1] and solid[index] and (misread[index - 1] or misread[index])
        if _is_lettered(row[index - 1]) or _is_lettered(row[index])
    ]
