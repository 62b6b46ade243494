"""Words that become signs as they are spelt (`sqrt`, `int`, `sum`), and turn back if need be."""

from dataclasses import replace

from scarab.editor import structures
from scarab.editor.state import Caret, Direction, EditState
from scarab.engine.notation.nodes import (
    BigOperator,
    Fence,
    Kind,
    Node,
    Radical,
    Row,
    Token,
    is_token,
    name,
)
from scarab.engine.notation.places import Span
from scarab.engine.notation.vocabulary import Vocabulary

OPERATOR_WORDS = {"int": "∫", "sum": "∑", "prod": "∏", "lim": "lim"}
_WORDS = {BigOperator(sign): word for word, sign in OPERATOR_WORDS.items()}


def _is_letters(node: Node) -> bool:
    return isinstance(node, Token) and node == name(node.text)


def _run_round(row: Row, index: int) -> tuple[int, int]:
    start = end = index
    while start and _is_letters(row[start - 1]):
        start -= 1
    while end < len(row) and _is_letters(row[end]):
        end += 1
    return start, end


def _spelt(nodes: Row) -> str:
    return "".join(node.text for node in nodes if isinstance(node, Token))


def _is_call(node: Node | None) -> bool:
    return isinstance(node, Fence) and node.left == "("


def _only_names_stand_here(state: EditState) -> bool:
    index = state.caret.address[0][0] if state.caret.address else state.caret.index
    is_defined = any(is_token(node, Kind.SYMBOL, ":=") for node in state.row[index:])
    opening = state.row[0] if state.row else None
    return is_defined or (
        is_token(opening, Kind.WORD, "set", "forget", "depends", "operator", "noncommuting")
        or (is_token(opening, Kind.WORD, "rule") and not any(map(_is_colon, state.row[:index])))
    )


def _is_colon(node: Node) -> bool:
    return is_token(node, Kind.SYMBOL, ":")


def with_signs(state: EditState, vocabulary: Vocabulary) -> EditState:
    """Turn a word at the caret into its sign. The names must have been recognised."""
    row, caret = state.current_row, state.caret
    start, end = _run_round(row, caret.index)
    if len(_spelt(row[start:end])) < 3 or state.selection or _only_names_stand_here(state):
        return state
    following = row[end] if end < len(row) else None
    if row[end - 1] == name("sqrt") and caret.index == end:
        # Completed by an edit within it: `sqt(x)` mended takes its argument under the sign.
        if not isinstance(following, Fence) or not _is_call(following):
            return structures.radical(state.spliced(state.around(1, 0), ()))
        radical = Radical(structures.unbracketed((following,)))
        return state.spliced(state.around(1, 1), (radical,)).entered("radicand", Direction.BACKWARD)
    # The exponent of a Fourier series, i n t, is no integral.
    if any(slot in ("superscript", "subscript") for _, slot in caret.address):
        return state
    for stop in range(start + 1, min(end, start + 4) + 1):
        word = _spelt(row[start:stop])
        is_command = word == "sum" and stop == end and _is_call(following)
        if word in OPERATOR_WORDS and not is_command and not vocabulary.is_users(word):
            signed = state.spliced(Span(caret.address, start, stop), (_operator(word),))
            beyond = max(caret.index - stop, 0) - (caret.index == start)
            overhang = caret.overhang if beyond > 0 else 0
            return signed.at(Caret(caret.address, start + 1 + beyond, overhang))
    return state


def _operator(word: str) -> BigOperator:
    return BigOperator(OPERATOR_WORDS[word])


def spelt_out(state: EditState, vocabulary: Vocabulary, sign: str = "") -> EditState:
    """Turn a sign back into letters if they begin a longer name, as in `integrate`.

    `sign` is about to be typed: `(` makes `sum` the command, and `:=` makes a name of anything.
    """
    row, index = state.current_row, state.caret.index
    if state.selection:
        return state
    if sign == ":=":
        return _all_spelt_out(state)
    start, end = _run_round(row, index)
    operator = row[start - 1] if start else None
    if not isinstance(operator, BigOperator) or operator not in _WORDS:
        return state
    word = _WORDS[operator]
    if (start == end) != (sign == "(") or word + _spelt(
        row[start:end]
    ) not in vocabulary.known_names:
        return state
    letters = tuple(map(name, word))
    return state.spliced(Span(state.caret.address, start - 1, start), letters).stepped(
        index - start
    )


def _all_spelt_out(state: EditState) -> EditState:
    def letters(row: Row) -> Row:
        nodes: list[Node] = []
        for node in row:
            if isinstance(node, BigOperator) and node in _WORDS:
                nodes += map(name, _WORDS[node])
            elif isinstance(node, Fence):
                nodes.append(replace(node, body=letters(node.body)))
            else:
                nodes.append(node)
        return tuple(nodes)

    before = state.around(state.caret.index, 0)
    return state.spliced(before, letters(state.current_row[: state.caret.index]))
